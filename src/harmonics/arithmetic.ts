// Work on coefficients one by one: Verkhodanov & Doroshkevich 2013, appendix B. Nothing here changes its input.
import { checkFinite, checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { atan2d, cosd, sind } from "../sphere/angles.ts";
import { type Alm, almIndex, checkAlms, checkLmax, createAlm, resizedAlm } from "./alm.ts";
import { isList } from "./transform.ts";

/** One set; or T, E and B. */
type Sets = Alm | readonly Alm[];
/** One set for one, and a list for a list. */
type Like<Given> = Given extends readonly unknown[] ? Alm[] : Alm;

/** Both ends count. */
type Range = readonly [least: number, most: number];

export interface ModeOptions {
  /** Of the result. A higher one adds zeros. Default: the input's. */
  lmax?: number;
  /** The one l to keep, or the least and the most. */
  l?: number | Range;
  m?: number | Range;
  /** Whether to keep a mode that is within the ranges. */
  where?: (l: number, m: number) => boolean;
}

/** a(l, m) = amplitude·exp(i·phase), in the order of an `Alm`. */
export interface PolarAlm {
  readonly lmax: number;
  readonly amplitude: Float64Array;
  /** In degrees, from −180 to 180. */
  readonly phase: Float64Array;
}

function eachSet<Given extends Sets>(given: Given, change: (alm: Alm, place: number) => Alm): Like<Given> {
  const results = checkAlms(given).map(change);
  return (isList<Alm>(given) ? results : results[0]) as Like<Given>;
}

/** `change` works on a copy of the first set. Both have the higher lmax. */
function eachPair<Given extends Sets>(
  a: Given,
  b: Sets,
  change: (own: Alm, other: Alm) => void,
): Like<Given> {
  const [{ length }, others] = [checkAlms(a), checkAlms(b)];
  if (others.length !== length)
    throw new ParameterError(
      `expected one set of coefficients on each side, or T, E and B on each; got ${length} and ${others.length}`,
    );
  return eachSet(a, (alm, place) => {
    const other = others[place];
    const own = resizedAlm(alm, Math.max(alm.lmax, other.lmax));
    change(own, other.lmax === own.lmax ? other : resizedAlm(other, own.lmax));
    return own;
  });
}

/** a + factor·b, to the higher of the two lmax. A factor of −1 gives the difference. */
export function addAlm<Given extends Sets>(a: Given, b: Sets, factor: number = 1): Like<Given> {
  checkFinite("factor", factor);
  return eachPair(a, b, ({ real, imaginary }, other) => {
    for (let at = 0; at < real.length; at++) {
      real[at] += factor * other.real[at];
      imaginary[at] += factor * other.imaginary[at];
    }
  });
}

function eachPart<Given extends Sets>(given: Given, change: (part: number) => number): Like<Given> {
  return eachSet(given, ({ lmax, real, imaginary }) => ({
    lmax,
    real: new Float64Array(real).map(change),
    imaginary: new Float64Array(imaginary).map(change),
  }));
}

/** Times a number; or term by term times other coefficients, as complex numbers. */
export function multiplyAlm<Given extends Sets>(alm: Given, by: number | Sets): Like<Given> {
  if (typeof by !== "object") {
    checkFinite("the factor", by);
    return eachPart(alm, (part) => part * by);
  }
  return eachPair(alm, by, ({ real, imaginary }, other) => {
    for (let at = 0; at < real.length; at++) {
      const productReal = real[at] * other.real[at] - imaginary[at] * other.imaginary[at];
      imaginary[at] = real[at] * other.imaginary[at] + imaginary[at] * other.real[at];
      real[at] = productReal;
    }
  });
}

/** The other way. A mode that the divisor lacks is 0, so that it cannot spoil a whole map. */
export function divideAlm<Given extends Sets>(alm: Given, by: number | Sets): Like<Given> {
  if (typeof by !== "object") {
    if (checkFinite("the divisor", by) === 0) throw new ParameterError("the divisor must not be 0");
    return eachPart(alm, (part) => part / by);
  }
  return eachPair(alm, by, ({ real, imaginary }, other) => {
    for (let at = 0; at < real.length; at++) {
      const measured = Math.hypot(other.real[at], other.imaginary[at]);
      const size = measured === 0 ? Infinity : measured;
      const cos = other.real[at] / size;
      const sin = other.imaginary[at] / size;
      const quotientReal = (real[at] * cos + imaginary[at] * sin) / size;
      imaginary[at] = (imaginary[at] * cos - real[at] * sin) / size;
      real[at] = quotientReal;
    }
  });
}

function checkRange(name: string, given: number | Range = [0, Infinity]): Range {
  const range = typeof given === "number" ? ([given, given] as const) : given;
  if (Array.isArray(range) && range.length === 2) {
    const [least, most] = range;
    if (
      Number.isInteger(least) &&
      (Number.isInteger(most) || most === Infinity) &&
      least >= 0 &&
      least <= most
    )
      return range;
  }
  const got = Array.isArray(given) ? `[${given.map((end) => shown(end)).join(", ")}]` : shown(given);
  throw new ParameterError(`${name} must be a whole number from 0, or [least, most] of such; got ${got}`);
}

/** The modes that pass every test that is given, with zeros for the rest. */
export function selectAlm<Given extends Sets>(given: Given, options: ModeOptions): Like<Given> {
  checkKeys("selectAlm", options, ["lmax", "l", "m", "where"]);
  const [[leastL, mostL], [leastM, mostM]] = [checkRange("l", options.l), checkRange("m", options.m)];
  const { where } = options;
  if (where !== undefined && typeof where !== "function")
    throw new ParameterError(`where must be a function of l and m, got ${shown(where)}`);
  const alms = checkAlms(given);
  const [from, to] = [alms[0].lmax, options.lmax ?? alms[0].lmax];
  const results = alms.map(() => createAlm(to));
  const top = Math.min(from, to, mostL);
  for (let m = leastM; m <= Math.min(top, mostM); m++) {
    for (let l = Math.max(m, leastL); l <= top; l++) {
      if (where && !where(l, m)) continue;
      for (let set = 0; set < alms.length; set++) {
        results[set].real[almIndex(to, l, m)] = alms[set].real[almIndex(from, l, m)];
        results[set].imaginary[almIndex(to, l, m)] = alms[set].imaginary[almIndex(from, l, m)];
      }
    }
  }
  return eachSet(given, (_, place) => results[place]);
}

/** The amplitudes and phases of one set. */
export function almToPolar(alm: Alm): PolarAlm {
  const [{ lmax, real, imaginary }, ...others] = checkAlms(alm);
  if (others.length > 0) throw new ParameterError("almToPolar takes one set of coefficients at a time");
  const amplitude = new Float64Array(real).map((part, at) => Math.hypot(part, imaginary[at]));
  return { lmax, amplitude, phase: amplitude.map((size, at) => size && atan2d(imaginary[at], real[at])) };
}

/** The other way. At m = 0 only the real part is kept, since a real sky has no other. */
export function almFromPolar(polar: PolarAlm): Alm {
  const result = createAlm(checkLmax(polar?.lmax));
  const { lmax, amplitude, phase } = polar;
  const count = result.real.length;
  if (amplitude?.length !== count || phase?.length !== count)
    throw new ParameterError(`coefficients to lmax ${lmax} need ${count} amplitudes and as many phases`);
  for (let at = 0; at < count; at++) {
    result.real[at] = amplitude[at] * cosd(phase[at]);
    if (at > lmax) result.imaginary[at] = amplitude[at] * sind(phase[at]);
  }
  return result;
}
