// The borders of the HEALPix facets.

import { healpix } from "../grid/healpix.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";
import { INK } from "./colors.ts";
import type { Lens, SkyLine } from "./lens.ts";
import type { Mark } from "./marks.ts";
import { tracedPaths } from "./trace.ts";

const STEPS = 64;
/** Each border is drawn a little inside its own facet, so that both sides of a gap get one. */
const INSIDE = 1e-6;

export function facetMarks(
  lens: Lens,
  H: number,
  K: number,
  textSize: number,
  ellipsoid?: Ellipsoid,
): Mark[] {
  const facets = healpix({ nside: 1, H, K: Math.max(K, 2), ellipsoid });
  const lines = Array.from({ length: facets.size }, (_, facet): SkyLine => {
    const [lon0, lat0] = facets.center(facet);
    const points = facets.boundary(facet, STEPS);
    points.push(points[0]);
    return {
      lons: points.map(([lon]) => lon + INSIDE * Math.sin(((lon0 - lon) * Math.PI) / 180)),
      lats: points.map(([, lat]) => lat + INSIDE * Math.sign(lat0 - lat)),
    };
  });
  const paths = tracedPaths(lens, lines);
  const marks: Mark[] = [
    { type: "lines", paths, color: INK, width: Math.max(1.5, textSize / 11), opacity: 0.85 },
  ];
  return [{ type: "group", name: "facets", x: 0, y: 0, marks }];
}
