// Where the rings of a grid cross a window. In any image of cells, a ring is a straight line of pixels.
import type { Window } from "../fits/raster.ts";
import type { Arc, RingLattice } from "../grid/ring-lattice.ts";
import { modulo } from "../sphere/angles.ts";
import { type Piece, pixelOfPiece } from "../wcs/chart.ts";

type Range = readonly [least: number, most: number];

/** The cells of a crossing that lie in one gore. The first is at the pixel (x, y). */
export interface Run {
  readonly first: number;
  readonly count: number;
  readonly x: number;
  readonly y: number;
  /** Whether the last cell belongs to another gore: on a polar seam the next, and at a pole the first. */
  readonly endsOnSeam: boolean;
}

/** The cells of one ring in a window. The runs are from west to east, and the gaps of a cap part them. */
export interface Crossing extends Arc {
  readonly runs: readonly Run[];
}

function within(a: Range, b: Range): Range {
  return [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
}

/** The whole numbers n for which start + n·step is in a range. */
function stepsInto(start: number, step: number, [least, most]: Range): Range {
  if (step === 0) return start >= least && start <= most ? [-Infinity, Infinity] : [1, 0];
  const [near, far] = step > 0 ? [least, most] : [most, least];
  return [Math.ceil((near - start) / step), Math.floor((far - start) / step)];
}

/** One piece of a chart, seen along the rings of a grid. */
export class RingWalk {
  /** From a cell's pixel to that of its eastern neighbor. */
  readonly stepX: number;
  readonly stepY: number;
  private readonly rings: RingLattice;
  private readonly piece: Piece;

  constructor(rings: RingLattice, piece: Piece) {
    const { spacing } = rings.pattern;
    const step = (axis: 0 | 1): number => pixelOfPiece(piece, piece.east[2] + spacing, piece.depth[2], axis);
    this.rings = rings;
    this.piece = piece;
    this.stepX = step(0);
    this.stepY = step(1);
  }

  /** From north to south, for the rings between these depths. */
  crossings(window: Window, depths: Range = [0, Infinity]): Crossing[] {
    const [perX, perY, origin] = this.piece.depth;
    const corner = origin + perX * window.x + perY * window.y;
    const [across, up] = [perX * (window.width - 1), perY * (window.height - 1)];
    const reached: Range = [
      corner + Math.min(0, across) + Math.min(0, up),
      corner + Math.max(0, across) + Math.max(0, up),
    ];
    const crossings: Crossing[] = [];
    for (const depth of this.rings.depthsBetween(...within(within(reached, depths), this.piece.depthRange))) {
      const runs = this.runsAt(depth, window);
      if (runs.length === 0) continue;
      const [{ first }, last] = [runs[0], runs[runs.length - 1]];
      crossings.push({ depth, first, count: last.first + last.count - first, runs });
    }
    return crossings;
  }

  /** The ring's centers are counted from the one nearest the origin, as `n`. */
  private runsAt(depth: number, window: Window): Run[] {
    const { rings, piece, stepX, stepY } = this;
    const { nside, H, K, height } = rings.plane;
    const { kind, spacing } = rings.pattern;
    const origin = kind.isCenter(0, depth, nside) ? 0 : 1;
    const x = pixelOfPiece(piece, origin, depth, 0);
    const y = pixelOfPiece(piece, origin, depth, 1);
    const inWindow = within(
      stepsInto(x, stepX, [window.x, window.x + window.width - 1]),
      stepsInto(y, stepY, [window.y, window.y + window.height - 1]),
    );
    const [west, east] = within(inWindow, stepsInto(origin, spacing, piece.eastRange));
    const halfWidth = rings.plane.halfWidth(depth);
    const runs: Run[] = [];
    const add = (middle: number, [from, to]: Range): void => {
      if (from > to) return;
      const offset = origin + from * spacing - middle * nside;
      const endsOnEdge = halfWidth < nside && offset + (to - from) * spacing === halfWidth;
      runs.push({
        first: rings.placeOf(middle, offset, depth),
        count: to - from + 1,
        x: x + from * stepX,
        y: y + from * stepY,
        endsOnSeam: halfWidth === 0 ? modulo(middle, 2 * H) !== 1 : endsOnEdge,
      });
    };
    if (halfWidth === nside) {
      add(1, [west, east]);
      return runs;
    }
    // For even K, the southern gores are half a facet from the northern.
    const shift = K % 2 === 0 && 2 * depth > height ? 1 : 0;
    const goreOf = (n: number): number => Math.floor((origin + n * spacing + shift * nside) / (2 * nside));
    for (let gore = goreOf(west); gore <= goreOf(east); gore++) {
      const middle = 2 * gore + 1 - shift;
      const inGore = stepsInto(origin, spacing, [middle * nside - halfWidth, middle * nside + halfWidth]);
      add(middle, within([west, east], inGore));
    }
    return runs;
  }
}
