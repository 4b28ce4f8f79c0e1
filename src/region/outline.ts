// What the search for cells needs to know of a region.
import type { Pair } from "../core/batch.ts";
import { DEGREES } from "../sphere/angles.ts";
import { across, along, distance, pointOf, vectorOf } from "../sphere/vector.ts";

/** A point this many degrees outside a shape is on its border: rounding must not decide. */
export const BORDER = 1e-12;

/** A smooth part of a region's border. */
export interface Edge {
  /** In degrees. An estimate is enough. */
  readonly length: number;
  /** Whether it is nearly straight, and need not be cut up before it is followed. */
  readonly isPlain?: boolean;
  /** For t from 0 to 1. */
  pointAt(t: number): Pair;
}

/** A quick way to a shape's points on each parallel, which are asked for from north to south. */
export interface Sweep {
  /** Every edge lies between these latitudes. */
  readonly north: number;
  readonly south: number;
  /** Gives the longitudes of each stretch, with west ≤ east. Stretches may overlap, and pass 0 or 360. */
  spansAt(lat: number, visit: (west: number, east: number) => void): void;
}

export interface Outline {
  readonly region: { holds(lon: number, lat: number): boolean };
  readonly edges: readonly Edge[];
  /** Whether an edge may have the region on both sides, as where two parts of it meet. */
  readonly hasSeams?: boolean;
  readonly sweep?: () => Sweep;
}

/** In degrees. */
export function borderLength({ edges }: Outline): number {
  return edges.reduce((total, { length }) => total + length, 0);
}

/** In radians: well past BORDER, and well within a cell of order 29. */
const BESIDE = 1e-12;

/** Whether the region lies on both sides of an edge from `from` to `to`. */
export function isSeam({ region, hasSeams }: Outline, edge: Edge, from: number, to: number): boolean {
  if (!hasSeams) return false;
  const [start, end] = [vectorOf(...edge.pointAt(from)), vectorOf(...edge.pointAt(to))];
  const left = across(start, end);
  const hasBothSides = (share: number): boolean => {
    const point = vectorOf(...edge.pointAt(from + share * (to - from)));
    return [BESIDE, -BESIDE].every((step) => region.holds(...pointOf(along(point, left, step))));
  };
  return distance(start, end) * DEGREES < BORDER || [0.01, 0.25, 0.5, 0.75, 0.99].every(hasBothSides);
}
