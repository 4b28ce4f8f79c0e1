// Q and U are measured from the local meridian, which a change of frame turns.

import type { ArrayPair } from "../core/batch.ts";
import type { Notice } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import type { Card } from "../fits/card.ts";
import type { ColumnLayout } from "../map/column.ts";
import type { Needed } from "../map/companions.ts";
import type { Numbers } from "../map/merge/numbers.ts";
import { findTurning, isPolarized, statedConvention } from "../map/stokes.ts";
import { cosd, sind } from "../sphere/angles.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";

function turnPair([q, u]: readonly Float64Array[], i: number, cos: number, sin: number): void {
  const oldQ = q[i];
  q[i] = oldQ * cos - u[i] * sin;
  u[i] = oldQ * sin + u[i] * cos;
}

/** R·C·Rᵀ: the trace stays, and the rest turns by twice the angle of Q and U. */
function turnCovariance([qq, qu, uu]: readonly Float64Array[], i: number, cos: number, sin: number): void {
  const [cos2, sin2] = [cos * cos - sin * sin, 2 * cos * sin];
  const mean = (qq[i] + uu[i]) / 2;
  const half = (qq[i] - uu[i]) / 2;
  const newHalf = half * cos2 - qu[i] * sin2;
  qu[i] = half * sin2 + qu[i] * cos2;
  qq[i] = mean + newHalf;
  uu[i] = mean - newHalf;
}

/** Turns the polarised columns among those that are worked out. */
export class Polarization {
  readonly warnings: Notice[] = [];
  /** The places of each pair or covariance. */
  private readonly sets: readonly (readonly number[])[];
  private readonly pole: readonly number[];
  private readonly sign: number;

  constructor({ columns, count }: Needed, cards: readonly Card[], transform: FrameTransform) {
    const sets = transform.isIdentity ? [] : findTurning<ColumnLayout>(columns);
    this.sets = sets.map((set) => set.map((column) => (columns as readonly ColumnLayout[]).indexOf(column)));
    this.pole = [2, 5, 8].map((k) => transform.matrix[k]);
    const convention = this.turns ? statedConvention(cards, "to turn Q and U") : undefined;
    this.sign = convention === "IAU" ? 1 : -1;
    if (this.turns && !convention)
      this.warnings.push(
        notice(
          "convention-assumed",
          "there is no POLCCONV card, so Q and U are turned as COSMO, the HEALPix default",
          { polcconv: "COSMO" },
        ),
      );
    const stray = columns
      .slice(0, count)
      .find((column, place) => isPolarized(column) && !this.isTurned(place));
    if (stray && !transform.isIdentity)
      this.warnings.push(
        notice(
          "not-turned",
          `${stray.name} is not half of a Q and U pair, or one of QQ, QU and UU together, so it is moved to the new frame but not turned`,
          { column: stray.name },
        ),
      );
  }

  get turns(): boolean {
    return this.sets.length > 0;
  }

  isTurned(place: number): boolean {
    return this.sets.some((set) => set.includes(place));
  }

  /** Turns the values at these points of the new frame, in place. */
  turn(results: readonly Numbers[], [lons, lats]: ArrayPair): void {
    const [x, y, z] = this.pole;
    const sets = this.sets.map((set) => set.map((place) => results[place].values));
    for (let i = 0; i < lons.length && this.turns; i++) {
      // The old north, in the new east and north.
      const east = this.sign * (y * cosd(lons[i]) - x * sind(lons[i]));
      const north = z * cosd(lats[i]) - sind(lats[i]) * (x * cosd(lons[i]) + y * sind(lons[i]));
      const square = east * east + north * north;
      if (!(square > 0)) continue;
      const cos = (north * north - east * east) / square;
      const sin = (2 * east * north) / square;
      for (const set of sets) (set.length === 2 ? turnPair : turnCovariance)(set, i, cos, sin);
    }
  }
}
