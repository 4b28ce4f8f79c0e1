// A store's cell numbers, in each of the ways that they are written.
import { pause } from "../../core/abort.ts";
import { DataError } from "../../core/errors.ts";
import { DEEPEST } from "../../grid/orders.ts";
import type { Ranges } from "../../map/column.ts";
import { checkListed } from "../../map/coverage.ts";
import { MAX_RANGES } from "../../map/ranges.ts";
import type { NumberArray, Variable } from "./dataset.ts";
import { eachOf } from "./slices.ts";

const ALL_CELLS = 12n << 58n;
/** How many numbers are read at once where the store has no chunks. */
const PIECE = 2 ** 18;

/** The two halves of each 64-bit number, low first. They are many times quicker to read than bigints. */
function halvesOf(values: NumberArray): Int32Array | undefined {
  const isWide = values instanceof BigInt64Array || values instanceof BigUint64Array;
  return isWide ? new Int32Array(values.buffer, values.byteOffset, 2 * values.length) : undefined;
}

function pieceOf({ chunks }: Variable): number {
  return chunks?.[0] ?? PIECE;
}

function readPiece(ids: Variable, piece: number): Promise<NumberArray> {
  const start = piece * pieceOf(ids);
  return ids.read([start], [Math.min(pieceOf(ids), ids.shape[0] - start)]);
}

/** For a grid whose numbers a float holds exactly. */
export async function plainIds(ids: Variable, signal: AbortSignal | undefined): Promise<Float64Array> {
  checkListed(ids.shape[0]);
  const cells = new Float64Array(ids.shape[0]);
  await eachOf(0, Math.ceil(cells.length / pieceOf(ids)) - 1, async (piece) => {
    await pause(signal);
    const values = await readPiece(ids, piece);
    const [halves, start] = [halvesOf(values), piece * pieceOf(ids)];
    if (!halves) return cells.set(values as Float64Array, start);
    for (let i = 0; i < values.length; i++)
      cells[start + i] = halves[2 * i + 1] * 2 ** 32 + (halves[2 * i] >>> 0);
  });
  return cells;
}

function countsFrom(values: NumberArray, start: number): boolean {
  const halves = halvesOf(values);
  if (halves) {
    for (let i = 0; i < values.length; i++)
      if (halves[2 * i + 1] * 2 ** 32 + (halves[2 * i] >>> 0) !== start + i) return false;
  } else for (let i = 0; i < values.length; i++) if (values[i] !== start + i) return false;
  return true;
}

/** A test of whether some rows hold the cells of their own numbers. It reads each chunk of the list once. */
export function inOrderTest(ids: Variable): (start: number, count: number) => Promise<boolean> {
  const tested = new Map<number, Promise<boolean>>();
  const step = pieceOf(ids);
  return async (start, count) => {
    let isInOrder = true;
    await eachOf(Math.floor(start / step), Math.floor((start + count - 1) / step), async (piece) => {
      const test =
        tested.get(piece) ?? readPiece(ids, piece).then((values) => countsFrom(values, piece * step));
      tested.set(piece, test);
      test.catch(() => tested.delete(piece));
      if (!(await test)) isInOrder = false;
    });
    return isInOrder;
  };
}

async function wideIds(ids: Variable): Promise<BigInt64Array> {
  const { name, shape, type } = ids;
  if (shape[0] > MAX_RANGES)
    throw new DataError(
      `${name} lists ${shape[0]} cells of their own sizes, past the limit of ${MAX_RANGES}`,
      {
        code: "too-large",
        facts: { count: shape[0] },
      },
    );
  const values = await ids.read(
    shape.map(() => 0),
    shape,
  );
  if (halvesOf(values)) return new BigInt64Array(values.buffer, values.byteOffset, values.length);
  const most = type === "float32" ? 2 ** 24 : 2 ** 53;
  return BigInt64Array.from(values as Float64Array, (value, row) => {
    if (Number.isInteger(value) && Math.abs(value) < most) return BigInt(value);
    throw new DataError(`${name} is ${value} in row ${row + 1}, but as ${type} that is no exact cell number`);
  });
}

/** A cell as its first descendant of level 29, and the count of those. */
type Span = readonly [start: bigint, length: bigint];

function nestedSpan(cell: bigint, level: number): Span {
  const shift = BigInt(2 * (DEEPEST - level));
  return [cell << shift, 1n << shift];
}

/** CF 1.13, appendix F: nuniq = nested + 4^(level + 1). */
function nuniqSpan(id: bigint): Span {
  const level = (id.toString(2).length - 3) >> 1;
  return id < 4n || level > DEEPEST ? [0n, 0n] : nestedSpan(id - (4n << BigInt(2 * level)), level);
}

/** zuniq = (2·nested + 1)·4^(29 − level), so its lowest bit is the cell's size. */
function zuniqSpan(id: bigint): Span {
  const length = id & -id;
  const isPowerOfFour = (length & 0x555555555555555n) !== 0n;
  return isPowerOfFour ? [(id - length) / 2n, length] : [0n, 0n];
}

/** Cells as ranges of level 29. A number for `scheme` is the level of NESTED cells. */
export async function rangesOfIds(ids: Variable, scheme: "nuniq" | "zuniq" | number): Promise<Ranges> {
  const numbers = await wideIds(ids);
  const ranges = { starts: new BigInt64Array(numbers.length), ends: new BigInt64Array(numbers.length) };
  for (const [row, id] of numbers.entries()) {
    const [start, length] =
      typeof scheme === "number"
        ? nestedSpan(id, scheme)
        : scheme === "nuniq"
          ? nuniqSpan(id)
          : zuniqSpan(id);
    if (length === 0n || start < 0n || start + length > ALL_CELLS)
      throw new DataError(
        `${ids.name} is ${id} in row ${row + 1}, which is no ${typeof scheme === "number" ? `cell of level ${scheme}` : `${scheme} number`}`,
      );
    ranges.starts[row] = start;
    ranges.ends[row] = start + length;
  }
  return ranges;
}

/** From n × 2 numbers of level 29. */
export async function rangesOfPairs(ids: Variable): Promise<Ranges> {
  if (ids.shape.length !== 2 || ids.shape[1] !== 2)
    throw new DataError(
      `${ids.name} should hold ranges as n × 2 numbers, but its shape is ${ids.shape.join(" × ")}`,
    );
  const numbers = await wideIds(ids);
  const [starts, ends] = [0, 1].map((side) => numbers.filter((_, i) => i % 2 === side));
  const bad = starts.findIndex((start, row) => !(start >= 0n && start < ends[row] && ends[row] <= ALL_CELLS));
  if (bad >= 0) throw new DataError(`row ${bad + 1} of ${ids.name} is no range of cells of level 29`);
  return { starts, ends };
}

/** The `count` cells of a level that the ranges stand for. Undefined if they are not as many. */
export function expanded({ starts, ends }: Ranges, level: number, count: number): BigInt64Array | undefined {
  const shift = BigInt(2 * (DEEPEST - level));
  const isAligned = starts.every((start, row) => ((start | ends[row]) & ((1n << shift) - 1n)) === 0n);
  const total = starts.reduce((sum, start, row) => sum + ((ends[row] - start) >> shift), 0n);
  if (!isAligned || total !== BigInt(count)) return undefined;
  checkListed(count);
  const cells = new BigInt64Array(count);
  let place = 0;
  for (const [row, start] of starts.entries())
    for (let cell = start >> shift, end = ends[row] >> shift; cell < end; cell++) cells[place++] = cell;
  return cells;
}
