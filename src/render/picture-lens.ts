// The lens of a picture that is made of an image's panels.

import type { ArrayPair } from "../core/batch.ts";
import { splitAuthalic } from "../sphere/authalic-frame.ts";
import { latitudesOf } from "../sphere/ellipsoid.ts";
import type { Frame } from "../sphere/frame.ts";
import { pixelsOfSky, skyOfPixels } from "../wcs/footprint.ts";
import type { Lens } from "./lens.ts";
import type { Panel } from "./panels.ts";

/** A panel's place in the picture. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** A place in the picture is origin + step × pixel. */
interface Ruler {
  readonly origin: number;
  readonly step: number;
}

function rulersOf({ raster: { shape }, mirrored }: Panel, box: Box): [Ruler, Ruler] {
  const [across, up] = [((mirrored ? -1 : 1) * box.width) / shape[0], -box.height / shape[1]];
  return [
    { origin: box.left + (mirrored ? box.width : 0) + across / 2, step: across },
    { origin: box.top + box.height + up / 2, step: up },
  ];
}

/** Lines end a little outside the box that they leave. */
function holds({ left, top, width, height }: Box, x: number, y: number): boolean {
  return x >= left - 1e-3 && x <= left + width + 1e-3 && y >= top - 1e-3 && y <= top + height + 1e-3;
}

/** Whether the picture's own axes are those of the sky. */
export function showsSky({ wcs }: Panel): boolean {
  return Boolean(wcs.frame && wcs.celestialAxes?.every((axis) => axis < 2));
}

/** It goes on past the box, and past the sky that the image holds. Its latitudes are geodetic. */
export function panelLens(panel: Panel, box: Box): Lens {
  const { wcs, face } = panel;
  const rulers = rulersOf(panel, box);
  const [frame, ellipsoid] = wcs.frame ? splitAuthalic(wcs.frame) : [];
  const latitudes = ellipsoid && latitudesOf(ellipsoid);
  return {
    width: box.left + box.width,
    height: box.top + box.height,
    frame: frame as Frame,
    toSky(xs, ys): ArrayPair {
      const [columns, rows] = [xs, ys].map((places, axis) => {
        const { origin, step } = rulers[axis];
        const pixels = new Float64Array(places.length);
        for (let i = 0; i < places.length; i++) pixels[i] = (places[i] - origin) / step;
        return pixels;
      });
      const [lons, lats] = skyOfPixels(wcs, columns, rows, face);
      return [lons, latitudes ? lats.map(latitudes.toGeodetic) : lats];
    },
    toPicture(lons, lats): ArrayPair {
      const [xs, ys, faces] = pixelsOfSky(wcs, lons, latitudes ? lats.map(latitudes.toAuthalic) : lats);
      const [across, up] = rulers;
      for (let i = 0; i < xs.length; i++) {
        xs[i] = faces && Math.round(faces[i]) !== face ? NaN : across.origin + across.step * xs[i];
        ys[i] = up.origin + up.step * ys[i];
      }
      return [xs, ys];
    },
  };
}

/** `sky` has 1 for each pixel of the picture that is on the sky. */
export function pictureLens(
  panels: readonly Panel[],
  boxes: readonly Box[],
  { width, height, sky }: { width: number; height: number; sky: Uint8Array },
): Lens {
  const lenses = panels.map((panel, i) => panelLens(panel, boxes[i]));
  /** From each panel, the results for the points that it holds. */
  const joined = (count: number, resultsOf: (lens: Lens) => ArrayPair, places?: ArrayPair): ArrayPair => {
    if (lenses.length === 1) return resultsOf(lenses[0]);
    const all: ArrayPair = [new Float64Array(count).fill(NaN), new Float64Array(count).fill(NaN)];
    for (const [p, lens] of lenses.entries()) {
      const results = resultsOf(lens);
      const [xs, ys] = places ?? results;
      for (let i = 0; i < count; i++)
        if (holds(boxes[p], xs[i], ys[i])) [all[0][i], all[1][i]] = [results[0][i], results[1][i]];
    }
    return all;
  };
  return {
    width,
    height,
    frame: lenses[0].frame,
    toPicture: (lons, lats) => joined(lons.length, (lens) => lens.toPicture(lons, lats)),
    toSky(xs, ys): ArrayPair {
      const [lons, lats] = joined(xs.length, (lens) => lens.toSky(xs, ys), [xs, ys]);
      for (let i = 0; i < xs.length; i++) {
        const isInside = xs[i] >= 0 && xs[i] < width;
        if (isInside && sky[Math.floor(ys[i]) * width + Math.floor(xs[i])] === 0) lons[i] = lats[i] = NaN;
      }
      return [lons, lats];
    },
  };
}
