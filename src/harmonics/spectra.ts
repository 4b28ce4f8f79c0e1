import { checkFinite, checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { RADIANS } from "../sphere/angles.ts";
import { type Alm, almIndex, checkAlms, checkLmax, createAlm } from "./alm.ts";

/** C(l) from l = 0. With polarization, TE is the first map's T with the second's E, and so on. */
export type Spectra = { readonly TT: Float64Array } & {
  readonly [name in "EE" | "BB" | "TE" | "EB" | "TB"]?: Float64Array;
};

export type GivenSpectra = { readonly TT: ArrayLike<number> } & Partial<
  Record<keyof Spectra, ArrayLike<number>>
>;

/** In healpy's order. */
export const SPECTRUM_NAMES: readonly (keyof Spectra)[] = ["TT", "EE", "BB", "TE", "EB", "TB"];

function crossPower(a: Alm, b: Alm): Float64Array {
  const power = new Float64Array(a.lmax + 1);
  for (let m = 0, at = 0; m <= a.lmax; m++)
    for (let l = m; l <= a.lmax; l++, at++)
      power[l] += (m > 0 ? 2 : 1) * (a.real[at] * b.real[at] + a.imaginary[at] * b.imaginary[at]);
  return power.map((sum, l) => sum / (2 * l + 1));
}

/** Of one sky, or the cross spectra of two. */
export function powerSpectra(first: Alm | readonly Alm[], second: Alm | readonly Alm[] = first): Spectra {
  const [a, b] = [checkAlms(first), checkAlms(second)];
  if (a.length !== b.length || a[0].lmax !== b[0].lmax)
    throw new ParameterError("cross spectra need the same lmax and the same fields on both sides");
  const names = SPECTRUM_NAMES.slice(0, a.length > 1 ? 6 : 1);
  return Object.fromEntries(
    names.map((name) => [name, crossPower(a["TEB".indexOf(name[0])], b["TEB".indexOf(name[1])])]),
  ) as Spectra;
}

/** The factors by l of a Gaussian beam whose full width at half maximum is `fwhm` degrees. E and B have spin 2. */
export function gaussianBeam(fwhm: number, lmax: number, spin: 0 | 2 = 0): Float64Array {
  if (!(checkFinite("fwhm", fwhm) >= 0 && fwhm <= 180))
    throw new ParameterError(`fwhm must be from 0 to 180 degrees, got ${fwhm}`);
  const variance = (fwhm * RADIANS) ** 2 / (8 * Math.LN2);
  return new Float64Array(checkLmax(lmax) + 1).map((_, l) =>
    Math.exp((-(l * (l + 1) - spin * spin) * variance) / 2),
  );
}

/** Standard normal numbers: Chris Doty-Humphrey's sfc32, through the Box–Muller transform. */
function normals(seed: number): () => number {
  let [a, b, c, counter] = [0, seed | 0, Math.floor(seed / 2 ** 32), 1];
  const uniform = (): number => {
    const word = (a + b + counter++) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + word) | 0;
    return ((word >>> 0) + 0.5) / 2 ** 32;
  };
  for (let i = 0; i < 20; i++) uniform();
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

function faultOf(name: keyof Spectra, value: number): string {
  if (!Number.isFinite(value)) return "";
  if (name[0] !== name[1]) return ", where TT is 0";
  if (value < 0) return ", and power cannot be negative";
  return name === "EE" ? ", so TE² is more than TT·EE" : ", which is too little for its TB and EB";
}

/** The lower triangle L, row by row, with L·Lᵀ the covariance of T, E and B at one l. */
function rootAt(spectra: Partial<Record<keyof Spectra, ArrayLike<number>>>, l: number): number[][] {
  const rows: number[][] = [[], [], []];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j <= i; j++) {
      const name = ("TEB"[j] + "TEB"[i]) as keyof Spectra;
      const given = l < 2 && i > 0 ? 0 : (spectra[name]?.[l] ?? 0);
      const rest = given - rows[j].slice(0, j).reduce((sum, value, k) => sum + value * rows[i][k], 0);
      const isImpossible =
        i === j ? !(rest >= -1e-6 * Math.abs(given)) : rows[j][j] === 0 && given !== 0 && j === 0;
      if (isImpossible || !Number.isFinite(given))
        throw new ParameterError(
          `no sky has these spectra: ${name} is ${given} at l = ${l}${faultOf(name, given)}`,
        );
      rows[i][j] = i === j ? Math.sqrt(Math.max(rest, 0)) : rows[j][j] && rest / rows[j][j];
    }
  }
  return rows;
}

/** Refuses spectra that no sky has, up to `lmax` or their end. */
export function checkSpectra(spectra: GivenSpectra, lmax: number = Infinity): void {
  checkKeys("the spectra", spectra, SPECTRUM_NAMES);
  if (!spectra.TT?.length) throw new ParameterError("the spectra need TT, as in { TT: [0, 0, 1, 0.5] }");
  for (let l = 0; l <= lmax && l < spectra.TT.length; l++) rootAt(spectra, l);
}

/**
 * A random sky with these spectra: [T], or [T, E, B] if there are more than TT. The same seed gives the same sky,
 * and a higher lmax only adds to it.
 */
export function gaussianSky(spectra: GivenSpectra, options: { seed: number; lmax?: number }): Alm[] {
  checkKeys("gaussianSky", options, ["seed", "lmax"]);
  checkSpectra(spectra, 0);
  const lmax = checkLmax(options.lmax ?? spectra.TT.length - 1);
  const normal = normals(checkWhole("seed", options.seed, 0, Number.MAX_SAFE_INTEGER));
  const alms = Array.from(
    { length: SPECTRUM_NAMES.some((name) => name !== "TT" && spectra[name]) ? 3 : 1 },
    () => createAlm(lmax),
  );
  const draws = new Float64Array(3);
  for (let l = 0; l <= lmax; l++) {
    const root = rootAt(spectra, l);
    for (let m = 0; m <= l; m++) {
      for (const part of m > 0 ? (["real", "imaginary"] as const) : (["real"] as const)) {
        for (let i = 0; i < alms.length; i++) {
          draws[i] = normal() * (m > 0 ? Math.SQRT1_2 : 1);
          for (let k = 0; k <= i; k++) alms[i][part][almIndex(lmax, l, m)] += root[i][k] * draws[k];
        }
      }
    }
  }
  return alms;
}
