import { checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";

export const MAX_LMAX: number = 8192;

/** Coefficients for m ≥ 0 in healpy's order: m by m, and within each from l = m to lmax. */
export interface Alm {
  readonly lmax: number;
  readonly real: Float64Array;
  readonly imaginary: Float64Array;
}

export function checkLmax(lmax: number): number {
  return checkWhole("lmax", lmax, 0, MAX_LMAX);
}

export function almIndex(lmax: number, l: number, m: number): number {
  return (m * (2 * lmax + 1 - m)) / 2 + l;
}

/** All zeros. */
export function createAlm(lmax: number): Alm {
  const count = almIndex(checkLmax(lmax), lmax, lmax) + 1;
  return { lmax, real: new Float64Array(count), imaginary: new Float64Array(count) };
}

/** As a list of one or three, with one lmax. */
export function checkAlms(given: Alm | readonly Alm[]): readonly Alm[] {
  const alms = [given].flat();
  const count = almIndex(checkLmax(alms[0]?.lmax), alms[0].lmax, alms[0].lmax) + 1;
  if (alms.length !== 1 && alms.length !== 3)
    throw new ParameterError(`expected one set of coefficients, or T, E and B; got ${alms.length}`);
  if (
    alms.every(
      (alm) => alm?.lmax === alms[0].lmax && alm.real?.length === count && alm.imaginary?.length === count,
    )
  )
    return alms;
  throw new ParameterError(
    `coefficients to lmax ${alms[0].lmax} need ${count} real and imaginary parts in every set`,
  );
}

/** A copy with another lmax: cut short, or filled with zeros. */
export function resizedAlm(alm: Alm, lmax: number): Alm {
  const result = createAlm(lmax);
  const top = Math.min(lmax, alm.lmax);
  for (let m = 0; m <= top; m++) {
    const [start, end] = [almIndex(alm.lmax, m, m), almIndex(alm.lmax, top, m) + 1];
    for (const part of ["real", "imaginary"] as const)
      result[part].set(alm[part].slice(start, end), almIndex(lmax, m, m));
  }
  return result;
}

/** Each coefficient times the factor of its l. A list that ends before lmax counts as zeros from there. */
export function filterAlm(alm: Alm, factors: ArrayLike<number>): Alm {
  const [{ lmax }] = checkAlms(alm);
  const result = createAlm(lmax);
  for (let m = 0, at = 0; m <= lmax; m++) {
    for (let l = m; l <= lmax; l++, at++) {
      result.real[at] = alm.real[at] * (factors[l] ?? 0);
      result.imaginary[at] = alm.imaginary[at] * (factors[l] ?? 0);
    }
  }
  return result;
}
