// The geometry of sampling: for each of many points, which values it needs and with what weights.
import type { ArrayPair } from "../core/batch.ts";
import type { Locator } from "./locator.ts";
import { PageList, type Reads } from "./pages.ts";

/** Points worked on at once, so that each step finds them in the cache. */
export const STEP: number = 2048;

/** A place is where a value will be held, once the pages are read. */
export interface StencilArrays {
  /** How many points there are. */
  readonly count: number;
  /** The place of the value under each point. "bilinear" needs it only beside blanks, and may leave it empty. */
  readonly own: Int32Array;
  /** The same number of places and weights for each point. Empty for "nearest". */
  readonly around: Int32Array;
  readonly weights: Float64Array;
  /** See `findTurns`. Empty if nothing is turned. */
  readonly turns: ArrayPair;
}

export interface Stencils extends StencilArrays {
  readonly reads: Reads;
}

export interface StencilShape {
  /** Places and weights a point: 0 for "nearest". */
  readonly size: number;
  readonly hasOwn: boolean;
  readonly isTurned: boolean;
}

/** Arrays for `count` points, in one buffer. */
export function stencilArrays(
  count: number,
  { size, hasOwn, isTurned }: StencilShape,
  bufferOf: (bytes: number) => ArrayBufferLike = (bytes) => new ArrayBuffer(bytes),
): StencilArrays {
  const [owned, turned] = [hasOwn ? count : 0, isTurned ? count : 0];
  const [floats, integers] = [count * size + 2 * turned, count * size + owned];
  const buffer = bufferOf(8 * floats + 4 * integers);
  const numbers = new Float64Array(buffer, 0, floats);
  const places = new Int32Array(buffer, 8 * floats, integers);
  return {
    count,
    own: places.subarray(0, owned),
    around: places.subarray(owned),
    weights: numbers.subarray(2 * turned),
    turns: [numbers.subarray(0, turned), numbers.subarray(turned, 2 * turned)],
  };
}

/** Fills stencil arrays a step at a time. */
export class StencilFinder {
  private readonly locator: Locator;
  private readonly size: number;
  private readonly pages: PageList;
  private readonly indices: Float64Array;

  constructor(locator: Locator, size: number) {
    this.locator = locator;
    this.size = size;
    this.pages = new PageList(locator.size);
    this.indices = new Float64Array(STEP * (size + 1));
  }

  /** The points from number `first`, in the locator's frame. They may be changed. */
  add(points: ArrayPair, first: number, into: StencilArrays): void {
    const { size, pages } = this;
    const count = points[0].length;
    const [from, to] = [first * size, (first + count) * size];
    const own = into.own.length > 0 ? this.indices.subarray(0, count) : undefined;
    const around = this.indices.subarray(count, count * (size + 1));
    this.locator.locate(points, own, size > 0 ? [around, into.weights.subarray(from, to)] : undefined);
    if (own) pages.add(own, into.own.subarray(first, first + count));
    pages.add(around, into.around.subarray(from, to));
  }

  finish(): Reads {
    return this.pages.finish();
  }
}

/** For points in the locator's frame. */
export function stencilsAt(locator: Locator, [lons, lats]: ArrayPair, bilinear: boolean): Stencils {
  const size = bilinear ? locator.stencilSize : 0;
  const arrays = stencilArrays(lons.length, { size, hasOwn: true, isTurned: false });
  const finder = new StencilFinder(locator, size);
  for (let first = 0; first < lons.length; first += STEP)
    finder.add([lons.slice(first, first + STEP), lats.slice(first, first + STEP)], first, arrays);
  return { ...arrays, reads: finder.finish() };
}
