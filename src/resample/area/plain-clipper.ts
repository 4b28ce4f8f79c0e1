// Clips the cells of a net that land with straight sides, where there is no WebAssembly.
import type { Plane } from "../plane.ts";
import { MOST_SPAN, type Overlaps, Polygon, toleranceFor } from "./clip.ts";
import type { Net } from "./net.ts";
import { finenessLeft } from "./quarters.ts";

/** The places of the cells that are not straight. The curved ones would be, on a finer lattice. */
export interface Unclipped {
  readonly bent: number[];
  readonly curved: number[];
}

/** Adds to `out`, and lists the cells that it leaves. */
export type NetClipper = (net: Net, plane: Plane, out: Overlaps, rest: Unclipped) => void;

/**
 * How far from straight the lattice is at each corner, in squares. NaN beside a point that is off the plane.
 * A side's middle is an eighth of the second difference from its chord, and two of the three directions show it.
 */
function bendsOf({ xs, ys, cornerRows }: Net): Float64Array {
  const bends = new Float64Array(xs.length);
  for (const all of [xs, ys]) {
    for (let row = 0; row < cornerRows.length; row += 4) {
      const [first, end, down, up] = cornerRows.subarray(row, row + 4);
      for (let k = first; k < end; k++) {
        const twice = 2 * all[k];
        const along = Math.abs(all[k - 1] + all[k + 1] - twice);
        const across = Math.abs(all[k + down] + all[k + up] - twice);
        const aslant = Math.abs(all[k + down - 1] + all[k + up + 1] - twice);
        bends[k] += (along + across + aslant) / 16;
      }
    }
  }
  return bends;
}

export function clipPlainly(net: Net, plane: Plane, out: Overlaps, rest: Unclipped): void {
  const { xs, ys, starts, cells, bottom } = net;
  const { is, js, shapes, pattern, parts } = net.lattice;
  const { outlines, middle } = pattern;
  const finer = finenessLeft(net.lattice);
  const bends = bendsOf(net);
  const polygon = new Polygon();
  const corners = outlines[0].length >> 1;
  polygon.corners = corners;
  polygon.share = 1;
  for (const cell of cells) {
    const outline = outlines[shapes[cell]];
    const i = is[cell];
    const row = js[cell] - bottom;
    let bend = middle ? bends[starts[row + middle[1]] + i + middle[0]] : 0;
    let least = Infinity;
    let most = 0;
    for (let k = 0; k < corners; k++) {
      const at = starts[row + outline[2 * k + 1]] + i + outline[2 * k];
      polygon.xs[k] = xs[at];
      polygon.ys[k] = ys[at];
      bend += bends[at];
      least = Math.min(least, bends[at]);
      most = Math.max(most, bends[at]);
    }
    polygon.measure();
    const { span } = polygon;
    polygon.owner = cell;
    const tolerance = toleranceFor(span * parts);
    // A curve bends the corners alike, and a kink or a cut only some.
    const isSmooth = most <= 3 * least + tolerance;
    if (span <= MOST_SPAN && bend <= corners * tolerance) polygon.spread(plane, out);
    else if (isSmooth && span <= MOST_SPAN * finer && bend <= corners * tolerance * finer * finer)
      rest.curved.push(cell);
    else rest.bent.push(cell);
  }
}
