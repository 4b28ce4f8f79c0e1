// An analysis and then a synthesis, from Fourier terms to Fourier terms, with no coefficients between. For each m that is
// the kernel Σ λ(l, x)·λ(l, y) over l ≤ L, and the Christoffel–Darboux formula gives it from the top degree alone:
//
//   (2L + 1)·K(x, y) = (L + 1 + m)·v(x)·v(y) + (g(x)·v(y) − v(x)·g(y))/(x − y)
//   (2L + 1)·K(x, x) = ((L + 1)² − m²)·v² + h² + 2·h·v·(m·x + spin)/sin θ
//
// with v = λ(L, m), h = √((L + m + 1)(L − m))·λ(L, m + 1) and g = h·sin θ. So it takes L² steps in all, and not L³.
import { sind } from "../sphere/angles.ts";
import { type CauchySums, cauchySumsAt } from "./cauchy.ts";
import { unfoldBand } from "./folds.ts";
import type { Complexes } from "./legendre.ts";
import { BAND, type Folds } from "./phase-table.ts";
import { WIDTH } from "./products.ts";
import type { StageTask } from "./stages.ts";
import { TopDegree } from "./top-degree.ts";

export interface RoundTripSetup {
  readonly lmax: number;
  /** Of each couple's first ring. */
  readonly latitudes: readonly number[];
  readonly folds: Folds;
  /** For each field, folded. */
  readonly terms: readonly Complexes[];
}

export interface RoundTripPart {
  /** The first of the band. */
  readonly m: number;
  /** For each field, where the result goes: one band of a table. */
  readonly bands: readonly Complexes[];
}

/** Turns Q and U into Q + iU and Q − iU, whose spins are 2 and −2. */
function toSpins(Q: Complexes, U: Complexes): void {
  for (let k = 0; k < Q.length; k += 2) {
    const re = -U[k + 1];
    const im = U[k];
    U[k] = Q[k] - re;
    U[k + 1] = Q[k + 1] - im;
    Q[k] += re;
    Q[k + 1] += im;
  }
}

function toStokes(plus: Complexes, minus: Complexes): void {
  for (let k = 0; k < plus.length; k += 2) {
    const re = (plus[k] - minus[k]) / 2;
    const im = (plus[k + 1] - minus[k + 1]) / 2;
    plus[k] -= re;
    plus[k + 1] -= im;
    minus[k] = im;
    minus[k + 1] = -re;
  }
}

/** The rings are taken from south to north. A row of the sums has v·f and g·f, both complex, for each m of a band. */
class RoundTrip {
  private readonly setup: RoundTripSetup;
  /** For each ring: cos θ, sin θ, where its terms are in a band, and how many m reach it. */
  private readonly xs: Float64Array;
  private readonly sines: Float64Array;
  private readonly places: Int32Array;
  private readonly reaches: Int32Array;
  private readonly functions: readonly TopDegree[];
  /** For each ring and each m of the band: v, g, and what the diagonal has over the first term. */
  private readonly factors: Float64Array;
  /** For each m of the band, (L + 1 + m)·Σ v·f. */
  private readonly totals: Complexes = new Float64Array(2 * BAND);
  /** The rings that the band reaches. */
  private first = 0;
  private end = 0;

  constructor(setup: RoundTripSetup) {
    const { lmax, latitudes, folds, terms } = setup;
    const rings = Array.from(folds.reaches, (reach, ring) => ({
      x: (ring % 2 ? -1 : 1) * sind(latitudes[ring >> 1]),
      place: 2 * BAND * ring,
      reach,
    }))
      .filter(({ reach }) => reach > 0)
      .sort((a, b) => a.x - b.x);
    this.setup = setup;
    this.xs = Float64Array.from(rings, ({ x }) => x);
    this.sines = this.xs.map((x) => Math.sqrt((1 - x) * (1 + x)));
    this.places = Int32Array.from(rings, ({ place }) => place);
    this.reaches = Int32Array.from(rings, ({ reach }) => reach);
    this.functions = [0, 2, -2].slice(0, terms.length).map((spin) => new TopDegree(lmax, spin, this.xs));
    this.factors = new Float64Array(3 * BAND * rings.length);
  }

  /** Writes over what it gives, so it may be done twice. */
  transform({ m, bands }: RoundTripPart): void {
    const { lmax, folds, terms } = this.setup;
    const cauchy = cauchySumsAt(this.xs);
    this.first = this.reaches.findIndex((reach) => reach > m);
    this.end = this.reaches.findLastIndex((reach) => reach > m) + 1;
    for (const [field, band] of bands.entries()) unfoldBand(folds, terms[field], m, band);
    if (bands.length > 1) toSpins(bands[1], bands[2]);
    for (const [field, band] of bands.entries()) {
      for (let own = Math.min(m + BAND - 1, lmax); own >= m; own--)
        this.setFactors(this.functions[field], own);
      cauchy.clear();
      this.load(band, m, cauchy);
      cauchy.sum(this.first, this.end);
      this.store(band, cauchy);
    }
    if (bands.length > 1) toStokes(bands[1], bands[2]);
  }

  private setFactors(functions: TopDegree, m: number): void {
    const { xs, sines, factors, first, end } = this;
    const { values, raised, cosecants, scales, spin } = functions;
    const weight = (this.setup.lmax + 1 + m) * (this.setup.lmax - m);
    functions.moveTo(m);
    for (let ring = first, at = 3 * (BAND * first + (m % BAND)); ring < end; ring++, at += 3 * BAND) {
      const counts = scales[ring] > 0 ? 0 : 1;
      const v = counts * values[ring];
      const h = counts * raised[ring];
      factors[at] = v;
      factors[at + 1] = h * sines[ring];
      factors[at + 2] = weight * v * v + h * (h + 2 * v * (m * xs[ring] + spin) * cosecants[ring]);
    }
  }

  private load(band: Complexes, firstM: number, { memory }: CauchySums): void {
    const { places, factors, totals, first, end } = this;
    totals.fill(0);
    for (let ring = first, at = first * WIDTH, own = 3 * BAND * first; ring < end; ring++) {
      for (let k = 0, term = places[ring]; k < totals.length; k += 2, term += 2, at += 4, own += 3) {
        const re = band[term];
        const im = band[term + 1];
        const v = factors[own];
        const g = factors[own + 1];
        memory[at] = v * re;
        memory[at + 1] = v * im;
        memory[at + 2] = g * re;
        memory[at + 3] = g * im;
        totals[k] += v * re;
        totals[k + 1] += v * im;
      }
    }
    for (let k = 0; k < totals.length; k++) totals[k] *= this.setup.lmax + 1 + firstM + (k >> 1);
  }

  private store(band: Complexes, { memory, sums }: CauchySums): void {
    const { places, factors, totals, first, end } = this;
    const scale = 1 / (2 * this.setup.lmax + 1);
    for (let ring = first, at = (sums + first) * WIDTH, own = 3 * BAND * first; ring < end; ring++) {
      for (let k = 0, term = places[ring]; k < totals.length; k += 2, term += 2, at += 4, own += 3) {
        const v = factors[own];
        const g = factors[own + 1];
        const rest = factors[own + 2];
        band[term] = scale * (v * (totals[k] - memory[at + 2]) + g * memory[at] + rest * band[term]);
        band[term + 1] =
          scale * (v * (totals[k + 1] - memory[at + 3]) + g * memory[at + 1] + rest * band[term + 1]);
      }
    }
  }
}

export const ROUND_TRIP_TASK: StageTask<RoundTripSetup, RoundTripPart> = {
  name: "harmonic-round-trips",
  start(setup) {
    const trip = new RoundTrip(setup);
    return (part) => trip.transform(part);
  },
};
