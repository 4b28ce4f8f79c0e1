// Q and U are measured from the local meridian, which a change of frame turns.
import type { ArrayPair } from "../core/batch.ts";
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import type { Column } from "../map/column.ts";
import { findStokes } from "../map/stokes.ts";
import { cosd, sind } from "../sphere/angles.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";

/** The columns to work out so that the wanted ones can be turned, and how to turn them. */
export class Polarization {
  /** The wanted columns, then any partner that they need. */
  readonly columns: readonly Column[];
  private readonly pairs: readonly (readonly number[])[];
  private readonly pole: readonly number[];
  private readonly sign: number;

  constructor(
    all: readonly Column[],
    wanted: readonly Column[],
    cards: readonly Card[],
    transform: FrameTransform,
    warnings: string[],
  ) {
    const isWanted = ({ name }: Column): boolean => wanted.some((column) => column.name === name);
    const pairs = transform.isIdentity ? [] : findStokes(all).filter((pair) => pair.some(isWanted));
    this.columns = [...wanted, ...pairs.flat().filter((column) => !isWanted(column))];
    this.pairs = pairs.map((pair) =>
      pair.map(({ name }) => this.columns.findIndex((column) => column.name === name)),
    );
    this.pole = [2, 5, 8].map((k) => transform.matrix[k]);
    const convention = new Header(cards).string("POLCCONV")?.toUpperCase();
    this.sign = convention === "IAU" ? 1 : -1;
    if (pairs.length > 0 && !convention)
      warnings.push("there is no POLCCONV card, so Q and U are turned as COSMO, the HEALPix default");
    if (pairs.length > 0 && !/^(IAU|COSMO.*|)$/.test(convention ?? ""))
      throw new DataError(`POLCCONV must be COSMO or IAU to turn Q and U, got ${shown(convention)}`);
    const stray = wanted.find(
      (column, i) =>
        /(^|[^A-Z])([QU]|I[QU]|Q[QU]|UU)([^A-Z]|$)/i.test(column.name) && !this.pairs.flat().includes(i),
    );
    if (stray && !transform.isIdentity)
      warnings.push(
        `${stray.name} is not half of a Q and U pair, so it is moved to the new frame but not turned`,
      );
  }

  get turns(): boolean {
    return this.pairs.length > 0;
  }

  /** Turns the values at these points of the new frame, in place. */
  turn(values: readonly Float64Array[], [lons, lats]: ArrayPair): void {
    const [x, y, z] = this.pole;
    for (const [q, u] of this.pairs.map((pair) => pair.map((place) => values[place]))) {
      for (let i = 0; i < lons.length; i++) {
        // The old north, in the new east and north.
        const east = this.sign * (y * cosd(lons[i]) - x * sind(lons[i]));
        const north = z * cosd(lats[i]) - sind(lats[i]) * (x * cosd(lons[i]) + y * sind(lons[i]));
        const square = east * east + north * north;
        if (!(square > 0)) continue;
        const cos = (north * north - east * east) / square;
        const sin = (2 * east * north) / square;
        const oldQ = q[i];
        q[i] = oldQ * cos - u[i] * sin;
        u[i] = oldQ * sin + u[i] * cos;
      }
    }
  }
}
