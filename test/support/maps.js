import { imageToMap, mapToImage, openImage, openMap, toFits } from "fits-hpx";
import { indices } from "./fits.js";

/** Map to image to map, through the bytes of both files. */
export async function thereAndBack(given, options) {
  const map = given instanceof Uint8Array ? await openMap(given) : given;
  const file = await toFits(await mapToImage(map, options));
  const image = await openImage(file);
  return { map, file, image, back: await openMap(await toFits(await imageToMap(image))) };
}

/** The world coordinates of every pixel of one plane. */
export function worldOf({ wcs, shape }, plane = 0) {
  const places = indices(shape[0] * shape[1], Float64Array);
  const [xs, ys] = [places.map((i) => i % shape[0]), places.map((i) => Math.floor(i / shape[0]))];
  return wcs.pixelToWorldMany([xs, ys, ...wcs.axes.slice(2).map(() => xs.map(() => plane))]);
}

export function filled(values) {
  const kept = [];
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) kept.push(values[i]);
  return kept;
}
