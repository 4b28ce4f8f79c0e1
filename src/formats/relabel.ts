// The `assumeEllipsoid` option, for a map in any format.
import { notice, type Terms } from "../core/notice.ts";
import { onEllipsoid } from "../map/on-ellipsoid.ts";
import { SkyMap } from "../map/sky-map.ts";
import { type EllipsoidLike, toEllipsoid } from "../sphere/ellipsoid.ts";
import type { Contents } from "./format.ts";

export function onAssumedEllipsoid(contents: Contents, ellipsoid: EllipsoidLike): Contents {
  toEllipsoid(ellipsoid);
  if (contents.map) return { sort: "map", map: new SkyMap(onEllipsoid(contents.map.parts, ellipsoid)) };
  const wording = (terms: Terms): string =>
    `this is no map of cells, so ${terms.option("assumeEllipsoid")} is not used`;
  (contents.image ?? contents.catalogue)?.parts.warnings.push(notice("assumption-unused", wording));
  return contents;
}
