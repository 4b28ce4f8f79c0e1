// A cube whose celestial axes are not its first two, seen as one whose are.

import { checkMemory } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import type { Card } from "../fits/card.ts";
import { bytesPer } from "../fits/encoding.ts";
import { product } from "../fits/hdu.ts";
import { type Cells, copyRun, newCells, span } from "../fits/moves.ts";
import { pixelReader, type Raster, rowsWithin, type Window } from "../fits/raster.ts";
import { withCards } from "../wcs/file-header.ts";
import { SkyImage } from "./sky-image.ts";

const ONE_AXIS = /^(NAXIS|CTYPE|CUNIT|CRPIX|CRVAL|CDELT|CROTA|CNAME|CRDER|CSYER)(\d+)([A-Z]?)$/;
const TWO_AXES = /^(PC|CD)(\d+)_(\d+)([A-Z]?)$/;
const OLD_TWO_AXES = /^(PC|CD)(\d{3})(\d{3})()$/;
const PARAMETER = /^(PV|PS|WAT)(\d+)(_\d+[A-Z]?)$/;

/** `order` lists the old axes in their new places. */
function renumbered(card: Card, order: readonly number[]): Card {
  const moved = (number: string): number => order.indexOf(Number(number) - 1) + 1 || Number(number);
  const pair = TWO_AXES.exec(card.key) ?? OLD_TWO_AXES.exec(card.key);
  if (pair) return { ...card, key: `${pair[1]}${moved(pair[2])}_${moved(pair[3])}${pair[4]}` };
  const single = ONE_AXIS.exec(card.key) ?? PARAMETER.exec(card.key);
  return single ? { ...card, key: `${single[1]}${moved(single[2])}${single[3]}` } : card;
}

/** A plane's pixels lie all through the file, so the file's values are read once and held. */
function transposed(raster: Raster, order: readonly number[]): Raster {
  const lengths = order.map((_, axis) => raster.shape[axis] ?? 1);
  const shape = order.map((axis) => lengths[axis]);
  const strides = order.map((axis) => product(lengths.slice(0, axis)));
  const size = bytesPer(raster.encoding);
  const readList = pixelReader(raster);
  // Axes of one pixel can move without moving any value.
  const inFileOrder = strides.every(
    (stride, axis) => shape[axis] === 1 || stride === product(shape.slice(0, axis)),
  );
  if (!inFileOrder) checkMemory(product(shape) * size, "make the celestial axes the cube's first two");
  let held: Promise<Cells> | undefined;
  const hold = async (): Promise<Cells> => {
    const cells = newCells(product(shape), size);
    await readList(0, cells.bytes);
    return cells;
  };
  const read = async ({ plane, x, y, width, height }: Window, into: Uint8Array): Promise<void> => {
    let start = x * strides[0] + y * strides[1];
    for (let axis = 2, rest = plane; axis < shape.length; rest = Math.floor(rest / shape[axis++]))
      start += (rest % shape[axis]) * strides[axis];
    const line = newCells(width, size);
    for (let row = 0; row < height; row++, start += strides[1]) {
      if (inFileOrder) await readList(start, line.bytes);
      else {
        held ??= hold();
        copyRun(line, 0, 1, await held, start, strides[0], width);
      }
      into.set(span(line, 0, width), row * width * size);
    }
  };
  const header = withCards(
    raster.header,
    raster.header.cards.map((card) => renumbered(card, order)),
  );
  return { header, shape, encoding: raster.encoding, bandRows: rowsWithin(2 ** 22, shape[0] * size), read };
}

export function withSkyFirst(image: SkyImage): SkyImage {
  const celestial = image.wcs.sky?.celestial;
  if (!celestial) return image;
  const pair = [celestial.lon, celestial.lat].sort((a, b) => a - b);
  const sky = celestial.face === undefined ? pair : [...pair, celestial.face];
  if (sky.every((axis, i) => axis === i)) return image;
  if (pair[1] >= image.shape.length)
    throw new DataError(
      `the celestial axis ${pair[1] + 1} has no pixels: the image has ${image.shape.length} axes`,
    );
  const order = [...new Set([...sky, ...image.wcs.axes.keys(), ...image.shape.keys()])];
  return new SkyImage({
    ...image.parts,
    rasters: image.parts.rasters.map((raster) => transposed(raster, order)),
  });
}
