// The measures of a standard HEALPix grid's fineness, and the UNIQ numbers that name cells of any order.
import { checkFinite, checkWhole, isPowerOfTwo } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { clamp, DEGREES } from "../sphere/angles.ts";

export const DEEPEST = 29;
/** The resolution of nside 1. */
const FACET_WIDTH = Math.sqrt(Math.PI / 3) * DEGREES;

function checkNside(nside: number): number {
  return checkWhole("nside", nside, 1, 2 ** DEEPEST);
}

export function checkOrder(order: unknown): number {
  return checkWhole("order", order, 0, DEEPEST);
}

export function orderToNside(order: number): number {
  return 2 ** checkOrder(order);
}

export function nsideToOrder(nside: number): number {
  if (isPowerOfTwo(checkNside(nside))) return Math.round(Math.log2(nside));
  throw new ParameterError(`only an nside that is a power of two has an order, got ${nside}`);
}

export function nsideToCellCount(nside: number): number {
  return 12 * checkNside(nside) ** 2;
}

export function cellCountToNside(count: number): number {
  const nside = Math.round(Math.sqrt(checkFinite("the count of cells", count) / 12));
  if (nside >= 1 && nsideToCellCount(nside) === count) return nside;
  throw new ParameterError(`${count} is not 12 · nside² for any nside`);
}

/** The square root of a cell's area, in degrees. */
export function nsideToResolution(nside: number): number {
  return FACET_WIDTH / checkNside(nside);
}

/** The same for any grid of so many cells, by their mean area. */
export function widthOfCells(count: number): number {
  return Math.sqrt((4 * Math.PI) / count) * DEGREES;
}

/** The power of two whose resolution is nearest to so many degrees, by their ratio. */
export function resolutionToNside(resolution: number): number {
  if (!(checkFinite("the resolution", resolution) > 0))
    throw new ParameterError(`the resolution must be above 0, got ${resolution}`);
  return 2 ** clamp(Math.round(Math.log2(FACET_WIDTH / resolution)), 0, DEEPEST);
}

/** A number past 2^53 has lost digits already. */
export function exactInteger(name: string, value: number | bigint): bigint {
  if (typeof value === "bigint") return value;
  if (Number.isSafeInteger(value)) return BigInt(value);
  throw new ParameterError(`${name} must be a whole number below 2^53, or a bigint, got ${shown(value)}`);
}

export function checkCellAt(order: number, cell: number | bigint): bigint {
  const index = exactInteger("a cell", cell);
  const count = 12n << BigInt(2 * order);
  if (index >= 0n && index < count) return index;
  throw new ParameterError(`the cells of order ${order} are 0 to ${count - 1n}, got ${cell}`);
}

/** 4 · 4^order + cell, for a NESTED cell. */
export function toUniq(order: number, cell: number | bigint): bigint {
  return checkCellAt(checkOrder(order), cell) + (4n << BigInt(2 * order));
}

export function fromUniq(uniq: number | bigint): [order: number, cell: bigint] {
  const number = exactInteger("a UNIQ number", uniq);
  const order = (number.toString(2).length - 3) >> 1;
  if (number >= 4n && order <= DEEPEST) return [order, number - (4n << BigInt(2 * order))];
  throw new ParameterError(`the UNIQ number ${uniq} is no cell of order 0 to ${DEEPEST}`);
}
