// Reading cells: at scattered places, or all of them in some runs. Reads go out many at a time.
import { pause } from "../../core/abort.ts";
import { cellRange } from "../../core/batch.ts";
import { bytesPer } from "../../fits/encoding.ts";
import { decode } from "../../fits/values.ts";
import type { Column } from "../../map/column.ts";
import { type Coverage, lastAtMost } from "../../map/coverage.ts";
import { listedColumns } from "../../map/partial.ts";
import type { Runs } from "../../region/runs.ts";
import { gatherValues } from "../../resample/field.ts";
import type { Cells } from "./cells.ts";

/** For each column, its values. */
export type Channels = Float64Array[];

type Piece = readonly [start: number, count: number];

const BATCH_VALUES = 2 ** 18;
const BATCH_PIECES = 1200;
/** Cells that are no farther apart than this are read as one piece. */
const NEAR = 256;
/** From this many cells on, a source is read sparingly. */
export const MANY_CELLS = 2 ** 23;

function* batchesOf(pieces: Iterable<Piece>, mostValues: number): Generator<Piece[]> {
  let [batch, total]: [Piece[], number] = [[], 0];
  for (const [first, length] of pieces) {
    for (let start = first; start < first + length; start += mostValues) {
      const count = Math.min(mostValues, first + length - start);
      if (total + count > mostValues || batch.length === BATCH_PIECES) {
        yield batch;
        [batch, total] = [[], 0];
      }
      batch.push([start, count]);
      total += count;
    }
  }
  if (batch.length > 0) yield batch;
}

/** The pieces' values, one after another. */
async function readPieces(columns: readonly Column[], pieces: readonly Piece[]): Promise<Channels> {
  const total = pieces.reduce((sum, [, count]) => sum + count, 0);
  const channels: Channels = [];
  for (const { read, encoding } of columns) {
    const size = bytesPer(encoding);
    const bytes = new Uint8Array(total * size);
    let end = 0;
    await Promise.all(
      pieces.map(([start, count]) => {
        end += count * size;
        return read(start, bytes.subarray(end - count * size, end));
      }),
    );
    channels.push(decode(bytes, encoding, new Float64Array(total)));
  }
  return channels;
}

function distinctOf(indices: Float64Array): Float64Array {
  const sorted = indices.filter((index, i) => index >= 0 && index !== indices[i - 1]).sort();
  return sorted.filter((index, i) => index !== sorted[i - 1]);
}

function* piecesOver(sorted: Float64Array): Generator<Piece> {
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (to < sorted.length && sorted[to] - sorted[to - 1] <= NEAR) to++;
    yield [sorted[from], sorted[to - 1] - sorted[from] + 1];
  }
}

async function gatheredSparingly(
  { columns }: Cells,
  indices: Float64Array,
  signal: AbortSignal,
): Promise<Channels> {
  const wanted = distinctOf(indices);
  const found = columns.map(() => new Float64Array(wanted.length));
  let next = 0;
  for (const batch of batchesOf(piecesOver(wanted), 8 * BATCH_VALUES)) {
    await pause(signal);
    const channels = await readPieces(columns, batch);
    let before = 0;
    for (const [start, count] of batch) {
      for (; wanted[next] < start + count; next++)
        for (let c = 0; c < columns.length; c++) found[c][next] = channels[c][before + wanted[next] - start];
      before += count;
    }
  }
  const places = indices.map((index) => (index < 0 ? -1 : lastAtMost(wanted, index)));
  return found.map((values) => places.map((place) => (place < 0 ? NaN : values[place])));
}

/** The values at `indices`, with NaN for -1. */
export async function gathered(cells: Cells, indices: Float64Array, signal: AbortSignal): Promise<Channels> {
  await pause(signal);
  if (cells.count >= MANY_CELLS || cells.coverage) return gatheredSparingly(cells, indices, signal);
  return gatherValues({ columns: cells.columns }, indices);
}

/** As places among the listed cells, for a partial map. */
function piecesOf(runs: Runs, coverage: Coverage | undefined): Piece[] {
  const bounds = coverage ? runs.map((cell) => coverage.placeOf(cell)) : runs;
  return Array.from({ length: runs.length / 2 }, (_, i) => [
    bounds[2 * i],
    bounds[2 * i + 1] - bounds[2 * i],
  ]);
}

/** How many cells of the runs have values. */
export function countIn({ coverage }: Cells, runs: Runs): number {
  return piecesOf(runs, coverage).reduce((sum, [, count]) => sum + count, 0);
}

export interface Batch {
  readonly indices: Float64Array;
  readonly channels: Channels;
}

/** Every cell of the runs that has a value, in rising order. */
export async function* everyCell(cells: Cells, runs: Runs, signal: AbortSignal): AsyncGenerator<Batch> {
  const { coverage } = cells;
  const columns = coverage ? listedColumns(cells.columns) : cells.columns;
  for (const batch of batchesOf(piecesOf(runs, coverage), BATCH_VALUES)) {
    await pause(signal);
    const channels = await readPieces(columns, batch);
    const indices = new Float64Array(channels[0].length);
    let at = 0;
    for (const [start, count] of batch) {
      indices.set(coverage ? coverage.cells(start, start + count) : cellRange(start, count), at);
      at += count;
    }
    yield { indices, channels };
  }
}
