// The six faces of the cube layout, side by side as in the rHEALPix plane. Neighbors share their edge pixels.
import { bytesPer } from "../../fits/encoding.ts";
import { planeCount, type Raster, rowsWithin, type Window } from "../../fits/raster.ts";
import { blankBytes, fillWith } from "../../fits/values.ts";
import type { Transform } from "./tags.ts";

/** Each face's place, in faces from the lower left. As in the layout, longitude runs to the left. */
const PLACES = [
  [1, 2],
  [1, 1],
  [0, 1],
  [3, 1],
  [2, 1],
  [1, 0],
];

/** `side` is that of a face, in pixels. */
export function netTransform(side: number): Transform {
  const step = 90 / (side - 1);
  return [180 + step / 2, -step, 0, -135 - step / 2, 0, step];
}

/** It is read in whole rows. */
export function netOfCube(cube: Raster): Raster {
  const [side] = cube.shape;
  const size = bytesPer(cube.encoding);
  const [width, height] = [4 * side - 3, 3 * side - 2];
  return {
    ...{ header: cube.header, encoding: cube.encoding, prepare: cube.prepare },
    shape: [width, height, planeCount(cube.shape) / PLACES.length],
    bandRows: rowsWithin(2 ** 25, width * size),
    async read(window: Window, into: Uint8Array): Promise<void> {
      fillWith(into, blankBytes(cube.encoding));
      for (const [face, place] of PLACES.entries()) {
        const [left, bottom] = place.map((faces) => faces * (side - 1));
        const first = Math.max(window.y, bottom);
        const count = Math.min(window.y + window.height, bottom + side) - first;
        if (count <= 0) continue;
        const rows = new Uint8Array(count * side * size);
        const plane = window.plane * PLACES.length + face;
        await cube.read({ plane, x: 0, y: first - bottom, width: side, height: count }, rows);
        for (let j = 0; j < count; j++) {
          const row = rows.subarray(j * side * size, (j + 1) * side * size);
          into.set(row, ((first + j - window.y) * width + left) * size);
        }
      }
    },
  };
}

export function cubeOfNet(net: Raster["read"], side: number): Raster["read"] {
  return (window, into) => {
    const [left, bottom] = PLACES[window.plane % PLACES.length].map((faces) => faces * (side - 1));
    const plane = Math.floor(window.plane / PLACES.length);
    return net({ ...window, plane, x: window.x + left, y: window.y + bottom }, into);
  };
}
