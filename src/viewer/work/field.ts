// Where on the sky an input's data is, if that is a small part of it.
import { signalOf } from "../../analysis/signal.ts";
import { WIDEST_FIELD } from "../../convert/figure-field.ts";
import { healpix } from "../../grid/healpix.ts";
import { type Pyramid, pyramidOf } from "../../map/pyramid.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { circleAround } from "../../resample/cells-near.ts";
import { type Circle, EVERYWHERE } from "../../resample/plane.ts";
import { boundingCircle } from "../../wcs/footprint.ts";
import type { Input } from "./input.ts";

/** The search may read a sparse map three times, and the first picture waits for it. */
const [MOST_SEARCHED, MOST_FETCHED] = [2 ** 24, 2 ** 22];
const MOST_TILES = 2 ** 16;
/** A field is at least so many cells in radius, up to so many degrees. */
const [FEWEST_CELLS, NARROW_FIELD] = [8, 30];

/** From its list of tiles, so that none is fetched. */
async function circleOfTiles({ usable, tilesAt }: Pyramid): Promise<Circle> {
  for (const order of usable.toReversed()) {
    const tiles = await tilesAt(order);
    if (tiles.count <= MOST_TILES)
      return circleAround(healpix({ nside: 2 ** order, ordering: "nested" }), tiles);
  }
  return EVERYWHERE;
}

async function circleOfMap(map: SkyMap, place: number, isFar: boolean, signal: AbortSignal): Promise<Circle> {
  const pyramid = pyramidOf(map.parts);
  if (pyramid) return circleOfTiles(pyramid);
  const count = map.parts.coverage?.count ?? map.grid.size;
  if (count > (isFar && !map.parts.coverage ? MOST_FETCHED : MOST_SEARCHED)) return EVERYWHERE;
  const extent = await signalOf(map, place, WIDEST_FIELD, { signal });
  if (!extent) return EVERYWHERE;
  const least = Math.min(FEWEST_CELLS * extent.finest, NARROW_FIELD);
  return { center: extent.center, radius: Math.max(extent.radius, least) };
}

/** In the input's own frame. */
export async function fieldOf(
  { map, image, isFar }: Input,
  place: number,
  signal: AbortSignal,
): Promise<Circle | undefined> {
  const circle = map
    ? await circleOfMap(map, place, isFar, signal)
    : image?.wcs.sky && boundingCircle(image.wcs, image.shape);
  return circle && circle.radius < 180 ? circle : undefined;
}
