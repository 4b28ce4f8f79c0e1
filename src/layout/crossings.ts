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

/** A range of whole numbers n, which each condition narrows. */
class Steps {
  from = -Infinity;
  to = Infinity;

  /** Keeps those for which start + n·step is from `least` to `most`. */
  keep(start: number, step: number, least: number, most: number): this {
    if (step === 0) {
      if (start < least || start > most) this.to = -Infinity;
      return this;
    }
    const a = (least - start) / step;
    const b = (most - start) / step;
    this.from = Math.max(this.from, Math.ceil(Math.min(a, b)));
    this.to = Math.min(this.to, Math.floor(Math.max(a, b)));
    return this;
  }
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
    return this.rings
      .depthsBetween(...within(within(reached, depths), this.piece.depthRange))
      .map((depth) => this.crossingAt(depth, window))
      .filter((crossing) => crossing !== undefined);
  }

  /** The ring's centers are counted from the one nearest the origin, as `n`. */
  private crossingAt(depth: number, window: Window): Crossing | undefined {
    const { rings, piece, stepX, stepY } = this;
    const { nside, H, K, height } = rings.plane;
    const { kind, spacing } = rings.pattern;
    const origin = kind.isCenter(0, depth, nside) ? 0 : 1;
    const x = pixelOfPiece(piece, origin, depth, 0);
    const y = pixelOfPiece(piece, origin, depth, 1);
    const { from: west, to: east } = new Steps()
      .keep(x, stepX, window.x, window.x + window.width - 1)
      .keep(y, stepY, window.y, window.y + window.height - 1)
      .keep(origin, spacing, piece.eastRange[0], piece.eastRange[1]);
    const halfWidth = rings.plane.halfWidth(depth);
    const isInCap = halfWidth < nside;
    // For even K, the southern gores are half a facet from the northern.
    const shift = K % 2 === 0 && 2 * depth > height ? 1 : 0;
    const runs: Run[] = [];
    for (let n = west; n <= east; ) {
      const gore = Math.floor((origin + n * spacing + shift * nside) / (2 * nside));
      const middle = 2 * gore + 1 - shift;
      const toMiddle = middle * nside - origin;
      const from = Math.max(n, Math.ceil((toMiddle - halfWidth) / spacing));
      const to = Math.min(east, Math.floor((toMiddle + (isInCap ? halfWidth : Infinity)) / spacing));
      n = Math.max(to + 1, Math.ceil((toMiddle + nside) / spacing));
      if (from > to) continue;
      const endsOnEdge = to * spacing - toMiddle === halfWidth;
      runs.push({
        first: rings.placeOf(middle, from * spacing - toMiddle, depth),
        count: to - from + 1,
        x: x + from * stepX,
        y: y + from * stepY,
        endsOnSeam: halfWidth === 0 ? modulo(middle, 2 * H) !== 1 : endsOnEdge && isInCap,
      });
    }
    if (runs.length === 0) return undefined;
    const { first } = runs[0];
    const last = runs[runs.length - 1];
    return { depth, first, count: last.first + last.count - first, runs };
  }
}
