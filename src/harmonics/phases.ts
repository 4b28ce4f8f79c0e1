// Between coefficients and the Fourier terms along each parallel, for a chunk of latitudes and their mirror images.
import { almIndex } from "./alm.ts";
import { unfoldBand } from "./folds.ts";
import { type Complexes, ordersAt } from "./legendre.ts";
import { BAND, type Chunk, PITCH, phaseIndex } from "./phase-table.ts";
import { ScalarLegendre, SpinLegendre } from "./recursions.ts";
import type { StageTask } from "./stages.ts";

export interface BandPart {
  /** The first of the band. */
  readonly m: number;
  /** The band's real and imaginary parts, for each field. A synthesis reads them, and an analysis writes them. */
  readonly coefficients: readonly Float64Array[];
}

/** The real and the imaginary parts of one field's band. */
type Band = readonly Float64Array[];

// With ± for the spin's sign: Q ± iU = Σ −(E ± iB) · Y(±2), as in Zaldarriaga & Seljak 1997 and HEALPix.
const SIGNS = [1, -1];

/** Where a band's coefficients begin and end among all. */
export function bandRange(lmax: number, m: number): [start: number, end: number] {
  return [almIndex(lmax, m, m), almIndex(lmax, lmax, Math.min(m + BAND - 1, lmax)) + 1];
}

/** One m at a time. */
class Orders {
  private readonly lmax: number;
  private readonly chunk: Chunk;
  /** For each field, the terms of one band. */
  private tables: readonly Complexes[];
  /** How many m each latitude has. */
  private readonly reaches: readonly number[];
  private readonly scalar: ScalarLegendre;
  private readonly spins: readonly SpinLegendre[];
  /** Work arrays: by l for each spin's sign, and by latitude for each side. */
  private readonly byDegree: Complexes[];
  private readonly byLatitude: Complexes[];
  private m = 0;
  /** The first latitude that this m reaches, and the place of its first coefficient. */
  private first = 0;
  private start = 0;

  constructor(chunk: Chunk) {
    const { lmax, latitudes, tables, folds } = chunk;
    this.chunk = chunk;
    this.lmax = lmax;
    this.tables = folds ? tables.map(() => new Float64Array(latitudes.length * PITCH)) : [];
    this.reaches = latitudes.map((latitude) => ordersAt(lmax, latitude));
    this.scalar = new ScalarLegendre(lmax, latitudes);
    const signs = tables.length > 1 && lmax >= 2 ? SIGNS : [];
    this.spins = signs.map((sign) => new SpinLegendre(lmax, 2 * sign, latitudes));
    this.byDegree = [0, 1].map(() => new Float64Array(2 * lmax + 6));
    this.byLatitude = [0, 1].map(() => new Float64Array(2 * latitudes.length));
  }

  /** Writes over what it gives, so it may be done twice. */
  transform({ m: firstM, coefficients }: BandPart): void {
    const { lmax, reaches } = this;
    const { isAnalysis } = this.chunk;
    this.openBand(firstM);
    const [start] = bandRange(lmax, firstM);
    const bands = this.tables.map((_, field) => coefficients.slice(2 * field, 2 * field + 2));
    const firstReached = (m: number): number => reaches.findIndex((reach) => reach > m);
    if (isAnalysis) for (const part of coefficients) part.fill(0);
    else for (const table of this.tables) table.fill(0, firstReached(firstM) * PITCH);
    for (let m = firstM; m < Math.min(firstM + BAND, reaches[reaches.length - 1]); m++) {
      [this.m, this.first, this.start] = [m, firstReached(m), almIndex(lmax, m, m) - start];
      if (isAnalysis) this.analyze(bands);
      else this.synthesize(bands);
    }
  }

  private openBand(firstM: number): void {
    const { tables, folds } = this.chunk;
    const [start, end] = [firstM, firstM + BAND].map((m) => phaseIndex(this.reaches.length, m, 0, 0));
    if (folds)
      for (const [field, band] of this.tables.entries()) unfoldBand(folds, tables[field], firstM, band);
    else this.tables = tables.map((table) => table.subarray(start, end));
  }

  private synthesize([T, E, B]: readonly Band[]): void {
    const { m, first, scalar, tables, byDegree: coefficients, byLatitude: sides } = this;
    this.load(T, 1, 0, coefficients[0].fill(0, 2 * m));
    scalar.moveTo(m, first);
    scalar.synthesize(coefficients[0], sides[0], sides[1]);
    for (const side of [0, 1]) this.spread(side, tables[0], 1, 0, sides[side]);
    if (this.spins.length === 0) return;
    for (const [k, sign] of SIGNS.entries()) {
      this.load(E, -1, 0, coefficients[k].fill(0, 2 * m));
      this.load(B, 0, -sign, coefficients[k]);
    }
    for (const [k, functions] of this.spins.entries()) {
      functions.moveTo(m, first);
      functions.synthesize(coefficients[k], coefficients[1 - k], sides[0], sides[1]);
      for (const side of [0, 1]) {
        this.spread(side, tables[1], 0.5, 0, sides[side]);
        this.spread(side, tables[2], 0, -SIGNS[k ^ side] / 2, sides[side]);
      }
    }
  }

  private analyze([T, E, B]: readonly Band[]): void {
    const { m, first, scalar, tables, byDegree: coefficients, byLatitude: sides } = this;
    for (const side of [0, 1]) this.collect(side, tables[0], 1, 0, sides[side].fill(0));
    scalar.moveTo(m, first);
    scalar.analyze(coefficients[0].fill(0, 2 * m), sides[0], sides[1]);
    this.store(T, 1, 0, coefficients[0]);
    if (this.spins.length === 0) return;
    for (const each of coefficients) each.fill(0, 2 * m);
    for (const [k, functions] of this.spins.entries()) {
      for (const side of [0, 1]) {
        this.collect(side, tables[1], 1, 0, sides[side].fill(0));
        this.collect(side, tables[2], 0, SIGNS[k ^ side], sides[side]);
      }
      functions.moveTo(m, first);
      functions.analyze(coefficients[k], coefficients[1 - k], sides[0], sides[1]);
    }
    for (const [k, sign] of SIGNS.entries()) {
      this.store(E, -0.5, 0, coefficients[k]);
      this.store(B, 0, sign / 2, coefficients[k]);
    }
  }

  /** Adds (re + i·im) times this m's coefficients to `into`. */
  private load([real, imaginary]: Band, re: number, im: number, into: Complexes): void {
    for (let l = this.m, at = this.start; l <= this.lmax; l++, at++) {
      into[2 * l] += re * real[at] - im * imaginary[at];
      into[2 * l + 1] += re * imaginary[at] + im * real[at];
    }
  }

  /** The other way. */
  private store([real, imaginary]: Band, re: number, im: number, from: Complexes): void {
    for (let l = this.m, at = this.start; l <= this.lmax; l++, at++) {
      real[at] += re * from[2 * l] - im * from[2 * l + 1];
      imaginary[at] += re * from[2 * l + 1] + im * from[2 * l];
    }
  }

  /** Adds (re + i·im) times this m's terms on one side to the table. */
  private spread(side: number, table: Complexes, re: number, im: number, terms: Complexes): void {
    let at = phaseIndex(this.reaches.length, this.m % BAND, this.first, side);
    for (let i = 2 * this.first; i < terms.length; i += 2, at += PITCH) {
      table[at] += re * terms[i] - im * terms[i + 1];
      table[at + 1] += re * terms[i + 1] + im * terms[i];
    }
  }

  /** The other way. */
  private collect(side: number, table: Complexes, re: number, im: number, terms: Complexes): void {
    let at = phaseIndex(this.reaches.length, this.m % BAND, this.first, side);
    for (let i = 2 * this.first; i < terms.length; i += 2, at += PITCH) {
      terms[i] += re * table[at] - im * table[at + 1];
      terms[i + 1] += re * table[at + 1] + im * table[at];
    }
  }
}

export const BAND_TASK: StageTask<Chunk, BandPart> = {
  name: "harmonic-bands",
  start(chunk) {
    const orders = new Orders(chunk);
    return (part) => orders.transform(part);
  },
};
