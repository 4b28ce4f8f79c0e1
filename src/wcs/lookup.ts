// Distortions that are tabulated: Calabretta et al. 2004, "Representations of distortions in FITS world
// coordinate systems", section 3.4. Only readers of files need this, so a `Wcs` does not import it.
import { clamp } from "../sphere/angles.ts";
import type { PixelDistortion } from "./description.ts";

/** One axis of a table. */
export interface TableAxis {
  /** The image's axis that it follows: 0 or 1. */
  readonly along: number;
  readonly length: number;
  /** The pixel, from 0, of its first entry. */
  readonly first: number;
  /** Pixels from one entry to the next. */
  readonly step: number;
}

/** What is added to one pixel coordinate. */
export interface OffsetTable {
  readonly axes: readonly [TableAxis, TableAxis];
  readonly values: Float64Array;
}

/** For x and for y. */
export type TablePair = readonly (OffsetTable | undefined)[];

const MAX_STEPS = 60;
const SETTLED_PIXELS = 1e-9;

/** Bilinear. Past the table's edge, the edge's value holds. */
function addOffsets(table: OffsetTable, at: readonly Float64Array[], sign: number, sums: Float64Array): void {
  const { values } = table;
  const [across, up] = table.axes;
  const [us, vs] = [at[across.along], at[up.along]];
  for (let k = 0; k < sums.length; k++) {
    const u = clamp((us[k] - across.first) / across.step, 0, across.length - 1);
    const v = clamp((vs[k] - up.first) / up.step, 0, up.length - 1);
    const [i, j] = [Math.floor(u), Math.floor(v)];
    const low = j * across.length + i;
    const high = v > j ? low + across.length : low;
    const next = u > i ? 1 : 0;
    const below = values[low] + (u - i) * (values[low + next] - values[low]);
    const above = values[high] + (u - i) * (values[high + next] - values[high]);
    sums[k] += sign * (below + (v - j) * (above - below));
  }
}

function copyOf(pixels: readonly Float64Array[]): Float64Array[] {
  return [pixels[0].slice(), pixels[1].slice()];
}

/** The tables' offsets are taken at the same pixel as SIP's, and added to them. */
function withOffsets(tables: TablePair, sip?: PixelDistortion): PixelDistortion | undefined {
  if (!tables.some(Boolean)) return sip;
  const shift = (pixels: readonly Float64Array[], at: readonly Float64Array[], sign: number): void => {
    for (const [axis, table] of tables.entries()) if (table) addOffsets(table, at, sign, pixels[axis]);
  };
  return {
    apply(pixels): void {
      const given = copyOf(pixels);
      sip?.apply(pixels);
      shift(pixels, given, 1);
    },
    // The offsets change slowly, so each guess gives a better one. NaN where the guesses do not settle.
    undo(pixels): void {
      const goal = copyOf(pixels);
      const [xs, ys] = pixels;
      sip?.undo(pixels);
      for (let step = 1, isSettled = false; !isSettled; step++) {
        const last = copyOf(pixels);
        xs.set(goal[0]);
        ys.set(goal[1]);
        shift(pixels, last, -1);
        sip?.undo(pixels);
        isSettled = true;
        for (let k = 0; k < xs.length; k++) {
          const change = Math.abs(xs[k] - last[0][k]) + Math.abs(ys[k] - last[1][k]);
          if (!(change > SETTLED_PIXELS * (1 + 1e-4 * (Math.abs(xs[k]) + Math.abs(ys[k]))))) continue;
          if (step < MAX_STEPS) isSettled = false;
          else xs[k] = ys[k] = NaN;
        }
      }
    },
  };
}

/** The detector's tables (D2IM) come first, and the prior ones (CPDIS) go with SIP. */
export function tabulated(
  detector: TablePair,
  prior: TablePair,
  sip: PixelDistortion | undefined,
): PixelDistortion {
  const stages = [withOffsets(detector), withOffsets(prior, sip)];
  return {
    apply(pixels): void {
      for (const stage of stages) stage?.apply(pixels);
    },
    undo(pixels): void {
      for (const stage of stages.toReversed()) stage?.undo(pixels);
    },
  };
}
