// A ring of n even cells has only the Fourier terms to m = n/2. Each higher one is an alias: F(m + n) = twist·F(m), and
// F(−m) is the conjugate of F(m). So the terms of a whole map, folded, take no more room than its values. They lie in
// bands as a table's do, but a band leaves out the rings that are too short for it.
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { type Complexes, ordersAt } from "./legendre.ts";
import type { Couple, Parallel } from "./parallels.ts";
import { BAND, type Folds, PITCH } from "./phase-table.ts";

function halfTurnsOf({ count, firstLongitude }: Parallel): number {
  return (count * firstLongitude) / 180;
}

/** That of all its cells; NaN unless they are alike, evenly spaced, and the same to either side of longitude 0. */
function evenArea(grid: Grid, parallel: Parallel): number {
  const halfTurns = halfTurnsOf(parallel);
  if (parallel.longitudes || Math.abs(halfTurns - Math.round(halfTurns)) > 1e-11) return NaN;
  if (grid instanceof HealpixGrid) return parallel.count * grid.area(0);
  const areas = grid.areaMany(parallel.pixels());
  return areas.every((area) => Math.abs(area / areas[0] - 1) < 1e-14) ? parallel.count * areas[0] : NaN;
}

function keptOf(count: number, reach: number): number {
  return Math.min(reach, (count >> 1) + 1);
}

/** Undefined unless every ring can be folded. */
export function foldsOf(grid: Grid, couples: readonly Couple[], lmax: number): Folds | undefined {
  const [counts, reaches, twists] = [0, 1, 2].map(() => new Int32Array(2 * couples.length));
  const areas = new Float64Array(2 * couples.length);
  const bandStarts: number[] = [];
  let length = 0;
  for (const [i, couple] of couples.entries()) {
    for (const [side, parallel] of couple.entries()) {
      const ring = 2 * i + side;
      areas[ring] = evenArea(grid, parallel);
      if (Number.isNaN(areas[ring])) return undefined;
      counts[ring] = parallel.count;
      reaches[ring] = ordersAt(lmax, couple[0].latitude);
      twists[ring] = Math.round(halfTurnsOf(parallel)) % 2 === 0 ? 1 : -1;
      while (BAND * bandStarts.length < keptOf(counts[ring], reaches[ring])) {
        bandStarts.push(length - i * PITCH);
        length += (couples.length - i) * PITCH;
      }
    }
  }
  const starts = new Int32Array(BAND * bandStarts.length).map(
    (_, m) => bandStarts[Math.floor(m / BAND)] + 2 * (m % BAND),
  );
  return { counts, reaches, twists, areas, starts, length };
}

/** Those of some of the couples, in the same terms. */
export function someFolds(folds: Folds, first: number, end: number): Folds {
  const [counts, reaches, twists] = [folds.counts, folds.reaches, folds.twists].map((each) =>
    each.slice(2 * first, 2 * end),
  );
  const starts = folds.starts.map((start) => start + first * PITCH);
  return {
    counts,
    reaches,
    twists,
    areas: folds.areas.slice(2 * first, 2 * end),
    starts,
    length: folds.length,
  };
}

/** Keeps what is not an alias among one ring's terms. */
export function keepTerms(
  { counts, reaches, starts }: Folds,
  folded: Complexes,
  ring: number,
  terms: Complexes,
): void {
  const [kept, place] = [keptOf(counts[ring], reaches[ring]), 2 * BAND * ring];
  for (let m = 0; m < kept; m++) {
    folded[starts[m] + place] = terms[2 * m];
    folded[starts[m] + place + 1] = terms[2 * m + 1];
  }
}

// The next two choose between values rather than between branches, since V8 compiles again at each branch that is new.

/** Writes the terms of the band that begins at `firstM`, laid out as one band of a table. */
export function unfoldBand(folds: Folds, folded: Complexes, firstM: number, band: Complexes): void {
  const { counts, reaches, twists, starts } = folds;
  band.fill(0);
  for (let ring = 0, place = 0; ring < counts.length; ring++, place += 2 * BAND) {
    const count = counts[ring];
    const twist = twists[ring];
    const end = Math.min(firstM + BAND, reaches[ring]);
    let turns = (firstM / count) | 0;
    for (let m = firstM, at = place; m < end; m++, at += 2) {
      turns += m - turns * count === count ? 1 : 0;
      const k = m - turns * count;
      const sign = turns & 1 ? twist : 1;
      const mirrored = sign * twist;
      const conjugated = -mirrored;
      const from = starts[Math.min(k, count - k)] + place;
      band[at] = (2 * k <= count ? sign : mirrored) * folded[from];
      band[at + 1] = (2 * k <= count ? sign : conjugated) * folded[from + 1];
    }
  }
}

/** Takes from the folded terms what an analysis would find of a sky that has this band, at m and at −m. */
export function subtractBand(folds: Folds, folded: Complexes, firstM: number, band: Complexes): void {
  const { counts, reaches, twists, areas, starts } = folds;
  for (let ring = 0, place = 0; ring < counts.length; ring++, place += 2 * BAND) {
    const count = counts[ring];
    const twist = twists[ring];
    const end = Math.min(firstM + BAND, reaches[ring]);
    let turns = (firstM / count) | 0;
    for (let m = firstM, at = place; m < end; m++, at += 2) {
      turns += m - turns * count === count ? 1 : 0;
      const k = m - turns * count;
      const weight = (turns & 1 ? twist : 1) * areas[ring];
      // One of m and −m falls on a term that is kept; at either end of those, both do.
      const hasOpposite = m > 0 ? 1 : 0;
      const own = 2 * k <= count ? 1 : 0;
      const opposite = (2 * k >= count ? twist : 0) + (k === 0 ? hasOpposite : 0);
      const to = starts[Math.min(k, count - k)] + place;
      folded[to] -= weight * (own + opposite) * band[at];
      folded[to + 1] -= weight * (own - opposite) * band[at + 1];
    }
  }
}
