// HEALPix to a whole multiple or fraction of its nside, where each cell lies in one cell of the other grid.

import { bytesPer } from "../fits/encoding.ts";
import { type Cells, cellsOf, copyValue, newCells, span } from "../fits/moves.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Column } from "../map/column.ts";
import { deferredMap } from "../map/deferred.ts";
import { cellsOfSize, wholeCells } from "../map/merge/merger.ts";
import { encodeNumbers, type Numbers } from "../map/merge/numbers.ts";
import { decodeFor, type Group, Merge, type MergePlan, planMerge } from "../map/merge/plan.ts";
import { factorForParts, type Merging } from "../map/merge/rules.ts";
import type { MapBody } from "../map/parts.ts";
import { type Patch, PatchMover, patchesOf, patchSide } from "../map/patch.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { dividedLayout, scaledCells } from "./divide.ts";
import { rescaledPartial } from "./rescale-partial.ts";

const READ_SIDE = 1024;
/** Rows are merged in bands: with a call for each row, compiling the callers outweighs the sums. */
const BAND_ROWS = 16;

function setShifted(into: Int32Array, at: number, values: Int32Array, shift: number): void {
  for (let i = 0; i < values.length; i++) into[at + i] = values[i] + shift;
}

/** Works out patches of the target grid. */
export class Rescaler {
  private readonly columns: readonly Column[];
  private readonly plan: MergePlan;
  private readonly mover: PatchMover;
  private readonly isEmpty: (patch: Patch) => boolean;
  private readonly factor: number;
  private readonly readSide: number;
  /** One for each input of a group. */
  private readonly buffers: Uint8Array[] = [];

  constructor({ grid, columns, coverage }: MapBody, plan: MergePlan, nside: number) {
    const source = grid as HealpixGrid;
    this.readSide = Math.min(source.nside, READ_SIDE);
    const square = this.readSide ** 2;
    // In NESTED order a square is one run, so a partial map's empty ones need not be read.
    this.isEmpty = (patch): boolean => {
      const start = source.indexOf(patch) - (source.indexOf(patch) % square);
      return (
        source.ordering === "nested" &&
        coverage !== undefined &&
        coverage.placeOf(start) === coverage.placeOf(start + square)
      );
    };
    this.columns = columns;
    this.plan = plan;
    this.mover = new PatchMover(source);
    this.factor = Math.max(source.nside / nside, nside / source.nside);
  }

  private async load({ read, encoding }: Column, patch: Patch, buffer = 0): Promise<Cells> {
    this.buffers[buffer] ??= new Uint8Array(8 * this.readSide ** 2);
    const cells = cellsOf(this.buffers[buffer], bytesPer(encoding));
    await this.mover.read(read, patch, { cells, origin: 0, stepX: 1, stepY: patch.width });
    return cells;
  }

  /** Merges the children of a patch's cells, row after row. The results are listed by the columns' places. */
  async coarser(group: Group, patch: Patch): Promise<Numbers[]> {
    const { factor } = this;
    const merge = new Merge(this.plan, [group], patch.width * patch.height);
    for (let y = 0; y < patch.height * factor; y += READ_SIDE) {
      for (let x = 0; x < patch.width * factor; x += READ_SIDE) {
        const width = Math.min(READ_SIDE, patch.width * factor - x);
        const height = Math.min(READ_SIDE, patch.height * factor - y);
        const part = { ...patch, x: patch.x * factor + x, y: patch.y * factor + y, width, height };
        if (!this.isEmpty(part)) await this.addPart(merge, part, patch);
      }
    }
    return merge.finish(cellsOfSize(factor ** 2));
  }

  private async addPart(merge: Merge, part: Patch, patch: Patch): Promise<void> {
    const { factor, columns, plan } = this;
    const { width, height } = part;
    const loaded: Cells[] = [];
    for (const [i, place] of merge.inputs.entries()) loaded.push(await this.load(columns[place], part, i));
    let rows = BAND_ROWS;
    while (height % rows !== 0) rows--;
    const bands = loaded.map(() => new Float64Array(rows * width));
    const firstParents = new Int32Array(width).map((_, i) => Math.floor((part.x + i) / factor) - patch.x);
    const parents = new Int32Array(rows * width);
    const pieces = wholeCells(parents);
    const inputs: Numbers[] = [];
    for (let top = 0; top < height; top += rows) {
      for (let j = 0; j < rows; j++) {
        const start = (Math.floor((part.y + top + j) / factor) - patch.y) * patch.width;
        setShifted(parents, j * width, firstParents, start);
      }
      for (const [i, place] of merge.inputs.entries())
        inputs[place] = decodeFor(
          plan.rules[place],
          span(loaded[i], top * width, rows * width),
          columns[place].encoding,
          bands[i],
        );
      merge.add(pieces, inputs);
    }
  }

  /** The parent's value, scaled if its rule says so. */
  async finer(place: number, patch: Patch, into: Cells): Promise<void> {
    const column = this.columns[place];
    const parentOf = (at: number): number => Math.floor(at / this.factor);
    const [x, y] = [parentOf(patch.x), parentOf(patch.y)];
    const width = parentOf(patch.x + patch.width - 1) - x + 1;
    const height = parentOf(patch.y + patch.height - 1) - y + 1;
    let cells = await this.load(column, { ...patch, x, y, width, height });
    const factor = factorForParts(this.plan.rules[place], this.factor ** 2);
    if (factor !== 1)
      cells = scaledCells(cells, width * height, column.encoding, this.plan.layouts[place].encoding, factor);
    const columns = new Int32Array(patch.width).map((_, i) => parentOf(patch.x + i) - x);
    for (let j = 0; j < patch.height; j++) {
      const start = (parentOf(patch.y + j) - y) * width;
      for (let i = 0; i < patch.width; i++) copyValue(into, j * patch.width + i, cells, start + columns[i]);
    }
  }
}

export async function rescaled(map: SkyMap, grid: HealpixGrid, merging: Merging): Promise<SkyMap> {
  const { parts } = map;
  const finer = grid.size > parts.grid.size;
  const plan = await planMerge([{ ...parts, size: parts.grid.size }], merging, { staysWhole: !finer });
  if (parts.coverage) return rescaledPartial(parts, parts.coverage, grid, plan);
  const layouts = finer
    ? parts.columns.map((column, place) => dividedLayout(column, plan, place))
    : plan.layouts;
  return deferredMap({ ...parts, grid }, layouts, async (write, { progress }) => {
    const side = Math.min(READ_SIDE, patchSide(grid.nside, 8 * layouts.length + 16));
    const rescaler = new Rescaler(parts, plan, grid.nside);
    const buffers = layouts.map(({ encoding }) => newCells(side * side, bytesPer(encoding)));
    const writer = new PatchMover(grid);
    const fill = async (patch: Patch): Promise<void> => {
      for (const [place, buffer] of finer ? buffers.entries() : [])
        await rescaler.finer(place, patch, buffer);
      for (const group of finer ? [] : plan.groups)
        (await rescaler.coarser(group, patch)).forEach((numbers, place) => {
          encodeNumbers(numbers, layouts[place].encoding, buffers[place].bytes);
        });
    };
    let done = 0;
    for (const patch of patchesOf(grid, side)) {
      done += patch.width * patch.height;
      await fill(patch);
      await writer.write(
        write,
        patch,
        buffers.map((cells) => ({ cells, origin: 0, stepX: 1, stepY: patch.width })),
      );
      progress?.(done / grid.size);
    }
  });
}
