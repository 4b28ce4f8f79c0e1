// Q and U are measured from the local meridian, which a change of frame turns.

import { type ArrayPair, outputPair } from "../core/batch.ts";
import type { Notice } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import type { Card } from "../fits/card.ts";
import type { ColumnLayout } from "../map/column.ts";
import type { Needed } from "../map/companions.ts";
import type { Numbers } from "../map/merge/numbers.ts";
import { findTurning, isPolarized, statedConvention } from "../map/stokes.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";
import { sinCosMany } from "../sphere/many-angles.ts";

/** The old north pole in the new frame, and the sense in which the map's angles are counted. */
export interface OldNorth {
  readonly pole: readonly number[];
  readonly sign: number;
}

/** Fills in the cosine and sine of twice the angle between the old meridian and the new, at points of the new frame. */
export function findTurns({ pole, sign }: OldNorth, [lons, lats]: ArrayPair, [cos, sin]: ArrayPair): void {
  const [x, y, z] = pole;
  const [sinLons, sinLats] = [lons.slice(), lats.slice()];
  const [cosLons, cosLats] = [cos, sin];
  sinCosMany(sinLons, cosLons);
  sinCosMany(sinLats, cosLats);
  for (let i = 0; i < lons.length; i++) {
    // The old north, in the new east and north.
    const east = sign * (y * cosLons[i] - x * sinLons[i]);
    const north = z * cosLats[i] - sinLats[i] * (x * cosLons[i] + y * sinLons[i]);
    const square = east * east + north * north;
    cos[i] = (north * north - east * east) / square;
    sin[i] = (2 * east * north) / square;
  }
}

// At a pole of the old frame there is no angle, and values stay as they are.

function turnPair([q, u]: readonly Float64Array[], [cos, sin]: ArrayPair): void {
  for (let i = 0; i < cos.length; i++) {
    if (Number.isNaN(cos[i])) continue;
    const oldQ = q[i];
    q[i] = oldQ * cos[i] - u[i] * sin[i];
    u[i] = oldQ * sin[i] + u[i] * cos[i];
  }
}

/** R·C·Rᵀ: the trace stays, and the rest turns by twice the angle of Q and U. */
function turnCovariance([qq, qu, uu]: readonly Float64Array[], [cos, sin]: ArrayPair): void {
  for (let i = 0; i < cos.length; i++) {
    if (Number.isNaN(cos[i])) continue;
    const cos2 = cos[i] * cos[i] - sin[i] * sin[i];
    const sin2 = 2 * cos[i] * sin[i];
    const mean = (qq[i] + uu[i]) / 2;
    const half = (qq[i] - uu[i]) / 2;
    const newHalf = half * cos2 - qu[i] * sin2;
    qu[i] = half * sin2 + qu[i] * cos2;
    qq[i] = mean + newHalf;
    uu[i] = mean - newHalf;
  }
}

/** Turns the polarized columns among those that are worked out. */
export class Polarization {
  readonly warnings: Notice[] = [];
  readonly oldNorth: OldNorth;
  /** The places of each pair or covariance. */
  private readonly sets: readonly (readonly number[])[];

  constructor({ columns, count }: Needed, cards: readonly Card[], transform: FrameTransform) {
    const sets = transform.isIdentity ? [] : findTurning<ColumnLayout>(columns);
    this.sets = sets.map((set) => set.map((column) => (columns as readonly ColumnLayout[]).indexOf(column)));
    const convention = this.turns ? statedConvention(cards, "to turn Q and U") : undefined;
    this.oldNorth = { pole: [2, 5, 8].map((k) => transform.matrix[k]), sign: convention === "IAU" ? 1 : -1 };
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
  turn(results: readonly Numbers[], points: ArrayPair): void {
    if (!this.turns) return;
    const turns = outputPair(points[0].length);
    findTurns(this.oldNorth, points, turns);
    this.turnBy(results, turns);
  }

  /** The same, given what `findTurns` found. */
  turnBy(results: readonly Numbers[], turns: ArrayPair): void {
    for (const set of this.sets)
      (set.length === 2 ? turnPair : turnCovariance)(
        set.map((place) => results[place].values),
        turns,
      );
  }
}
