// The closed lines of a polygon, on the sphere or in a plane. A point (x, y) of a plane is the vector (x, y, 1),
// so that in both a triple product tells which side of a line it is on.

import { along, cross, distance, dot, scaled, type Vector3 } from "../../sphere/vector.ts";
import { boundsPassed } from "../runs.ts";

export interface Corner {
  readonly vector: Vector3;
  /** How far east it is. */
  readonly east: number;
}

/** A side, or its part on one side of the cut where `east` starts again. */
interface Side {
  readonly from: Vector3;
  readonly to: Vector3;
  /** Its product with a point is about the distance to the left. */
  readonly normal: Vector3;
  readonly west: number;
  readonly east: number;
  readonly runsEast: boolean;
}

const SIDES_A_SLAB = 4;
/** Long sides are listed in many slabs. Past this many entries a side, slabs are made wider. */
const MOST_ENTRIES = 32;

function sidesOf(loop: readonly Corner[], period: number): Side[] {
  return loop.flatMap((corner, i): Side[] => {
    const next = loop[(i + 1) % loop.length];
    const [from, to] = [corner.vector, next.vector];
    const normal = scaled(cross(from, along(to, from, -1)), 1 / distance(from, to));
    const west = Math.min(corner.east, next.east);
    const east = Math.max(corner.east, next.east);
    if (east - west <= period / 2) return [{ from, to, normal, west, east, runsEast: corner.east === west }];
    const runsEast = corner.east === east;
    return [
      { from, to, normal, west: -Infinity, east: west, runsEast },
      { from, to, normal, west: east, east: Infinity, runsEast },
    ];
  });
}

function leftOf({ from, normal }: Side, point: Vector3): number {
  return (
    normal[0] * (point[0] - from[0]) + normal[1] * (point[1] - from[1]) + normal[2] * (point[2] - from[2])
  );
}

/** The sides are sorted into slabs from west to east, so that a question meets only those near it. */
export class Loops {
  private readonly slabs: Side[][];
  /** Where each slab but the first begins. */
  private bounds: Float64Array;
  private readonly tolerance: number;

  /** `east` starts again after `period`. A point within `tolerance` of a side is on it. */
  constructor(loops: readonly (readonly Corner[])[], period: number, tolerance: number) {
    this.tolerance = tolerance;
    const sides = loops.flatMap((loop) => sidesOf(loop, period));
    const wests = new Float64Array(sides.map(({ west }) => west)).sort();
    const entries = (): number =>
      sides.reduce((total, { west, east }) => total + this.slabAt(east) - this.slabAt(west), 0);
    this.bounds = wests.filter((_, i) => i > 0 && i % SIDES_A_SLAB === 0);
    while (entries() > MOST_ENTRIES * sides.length) this.bounds = this.bounds.filter((_, i) => i % 2 === 1);
    this.slabs = Array.from({ length: this.bounds.length + 1 }, () => []);
    for (const side of sides) {
      const last = this.slabAt(side.east);
      for (let slab = this.slabAt(side.west); slab <= last; slab++) this.slabs[slab].push(side);
    }
  }

  /** How many sides lie due north of a point, or −1 if it is on one. */
  sidesAbove({ vector, east }: Corner): number {
    let count = 0;
    for (const side of this.slabs[this.slabAt(east)]) {
      if (east < side.west || east > side.east) continue;
      const left = leftOf(side, vector);
      if (Math.abs(left) <= this.tolerance && this.isBetweenEnds(side, vector)) return -1;
      if (east < side.east && left < 0 === side.runsEast) count++;
    }
    return count;
  }

  /** A place where two sides cross, if there is one. Sides that only touch do not count. */
  crossing(): Vector3 | undefined {
    for (const slab of this.slabs) {
      for (let i = 0; i < slab.length; i++) {
        for (let j = 0; j < i; j++) {
          const place = this.crossingOf(slab[i], slab[j]);
          if (place) return place;
        }
      }
    }
    return undefined;
  }

  private crossingOf(one: Side, other: Side): Vector3 | undefined {
    const before = leftOf(one, other.from);
    const after = leftOf(one, other.to);
    if (before * after >= 0) return undefined;
    // On a sphere, opposite signs mean that the two great circles meet at the far side.
    const turns = [-before, after, leftOf(other, one.from), -leftOf(other, one.to)];
    if (!turns.every((turn) => turn * Math.sign(after) > this.tolerance)) return undefined;
    return along(other.from, along(other.to, other.from, -1), before / (before - after));
  }

  private isBetweenEnds({ from, to }: Side, point: Vector3): boolean {
    return dot(along(point, from, -1), along(point, to, -1)) <= this.tolerance * distance(from, to);
  }

  private slabAt(east: number): number {
    return boundsPassed(this.bounds, east);
  }
}
