// The part of a layout that holds values.
import type { ArrayPair } from "../core/batch.ts";
import { DataError } from "../core/errors.ts";
import type { Raster } from "../fits/raster.ts";
import { planeCount } from "../fits/raster.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Coverage } from "../map/coverage.ts";
import { eachRow } from "../map/sky-image.ts";
import { clamp } from "../sphere/angles.ts";
import { pixelsOfSky } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { type Placement, trimmed, windowOf } from "./placement.ts";
import type { Sheet } from "./sheet.ts";

const MARGIN = 4;

export class Box {
  left: number = Infinity;
  right: number = -Infinity;
  bottom: number = Infinity;
  top: number = -Infinity;

  add(x: number, y: number): void {
    this.left = Math.min(this.left, x);
    this.right = Math.max(this.right, x);
    this.bottom = Math.min(this.bottom, y);
    this.top = Math.max(this.top, y);
  }
}

/** From the list of cells alone, so that the time does not grow with the whole image. */
export function boxOfCoverage(grid: HealpixGrid, coverage: Coverage, placements: readonly Placement[]): Box {
  // One box for each half of each facet, since the halves may lie apart.
  const halves = new Map<number, Box>();
  const add = (pixel: number): void => {
    const { row, column, x, y } = grid.cellOf(pixel);
    const key = 2 * (row * grid.H + column) + Number(x > y);
    if (!halves.has(key)) halves.set(key, new Box());
    halves.get(key)?.add(x, y);
  };
  coverage.eachRun(0, coverage.count, (start, _place, count) => {
    for (let pixel = start, size = 1; pixel < start + count; pixel += size) {
      // In NESTED order an aligned run is a square, whose corners are enough.
      for (
        size = 1;
        grid.ordering === "nested" &&
        pixel % (4 * size) === 0 &&
        4 * size <= Math.min(start + count - pixel, 2 ** 12, grid.nside ** 2);
      )
        size *= 4;
      for (let corner = 0; corner < Math.min(size, 4); corner++) add(pixel + (corner * (size - 1)) / 3);
    }
  });
  const box = new Box();
  for (const placement of placements) {
    for (const east of [0, 1]) {
      const half = halves.get(2 * (placement.row * grid.H + placement.column) + east);
      if (!half || (east ? placement.diagonals[1] < 1 : placement.diagonals[0] > 0)) continue;
      const patch = trimmed(placement, {
        ...placement,
        x: half.left,
        y: half.bottom,
        width: half.right - half.left + 1,
        height: half.top - half.bottom + 1,
      });
      if (!patch) continue;
      const { x, y, width, height } = windowOf(placement, patch, 0);
      box.add(x, y);
      box.add(x + width - 1, y + height - 1);
    }
  }
  return box;
}

export async function boxOfValues(raster: Raster): Promise<Box> {
  const box = new Box();
  const isSet = (value: number): boolean => !Number.isNaN(value);
  for (let plane = 0; plane < planeCount(raster.shape); plane++) {
    await eachRow(raster, plane, (row, y) => {
      for (const x of [row.findIndex(isSet), row.findLastIndex(isSet)]) if (x >= 0) box.add(x, y);
    });
  }
  return box;
}

/** With a few cells around them. */
export function boxOfPoints(wcs: Wcs, { shape: [width, height] }: Sheet, points: ArrayPair): Box {
  const box = new Box();
  const [xs, ys] = pixelsOfSky(wcs, ...points);
  for (const [i, x] of xs.entries()) {
    for (const margin of Number.isNaN(x) ? [] : [-MARGIN, MARGIN])
      box.add(clamp(Math.round(x) + margin, 0, width - 1), clamp(Math.round(ys[i]) + margin, 0, height - 1));
  }
  return box;
}

export function cropped(sheet: Sheet, { left, right, bottom, top }: Box): Sheet {
  if (left > right) throw new DataError("the map has no values, so there is nothing to crop to");
  return {
    ...sheet,
    shape: [right - left + 1, top - bottom + 1],
    crpix: [sheet.crpix[0] - left, sheet.crpix[1] - bottom],
  };
}
