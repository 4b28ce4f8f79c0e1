// What a unit says about area, in the many ways that producers spell it.
import { RADIANS } from "../sphere/angles.ts";

/** A word of a unit, in lower case, and its power. */
type Factor = readonly [word: string, power: number];

const PIXEL = /^(pix|pixel|pixels|px|cell)$/;
const COUNT = /^(count|counts|ct|cts|cnt|cnts|photon|photons|ph|hit|hits)$/;
const SECOND_OR_BIN = /^(s|sec|second|bin)$/;
const LENGTH = /^([mck]?m|(milli|centi|kilo)?met(er|re)s?)$/;
const STATE = /^(k|kelvin|c|degc|celsius|h?pa)$/;
const STERADIAN = /^(sr|ster|sterad|steradians?)$/;
const ANGLES: readonly [RegExp, number][] = [
  [/^(rad|radians?)$/, 1],
  [/^(deg|degrees?)$/, RADIANS],
  [/^(arcmin|arcminutes?)$/, RADIANS / 60],
  [/^(arcsec|arcseconds?)$/, RADIANS / 3600],
];

/** A factor at the start, such as 10**-3 or 1e-6. */
const SCALE = /^\s*(10(\^|\*\*)\(?[+-]?\d+\)?|[\d.]+e[+-]?\d+)/i;

/** Everything after the first "/" divides, since few producers write the brackets. */
function factorsOf(unit: string): Factor[] {
  const text = unit
    .replace(SCALE, "")
    .toLowerCase()
    .replaceAll("²", "2")
    .replaceAll("⁻", "-")
    .replaceAll("¹", "1")
    .replace(/\bper\b/g, "/")
    .replace(/\b(?:sq|square)[. _]*(deg|degree|arcmin|arcsec)s?/g, "$12");
  const slash = text.includes("/") ? text.indexOf("/") : Infinity;
  return Array.from(text.matchAll(/([a-z]+)(?:\^|\*\*)?[({]?([+-]?\d+)?/g), (match): Factor => {
    const power = Number(match[2] ?? 1);
    return [match[1], match.index > slash ? -Math.abs(power) : power];
  });
}

function steradiansOf([word, power]: Factor): number | undefined {
  if (power === -1 && STERADIAN.test(word)) return 1;
  const angle = power === -2 ? ANGLES.find(([pattern]) => pattern.test(word)) : undefined;
  return angle && angle[1] ** 2;
}

/** The solid angle, in steradians, that the unit is per. */
export function solidAngleOf(unit = ""): number | undefined {
  return factorsOf(unit)
    .map(steradiansOf)
    .find((each) => each !== undefined);
}

export function mentionsBeam(unit = ""): boolean {
  return factorsOf(unit).some(([word]) => word === "beam");
}

/** Per solid angle, or per beam. */
export function isDensityUnit(unit = ""): boolean {
  return (
    solidAngleOf(unit) !== undefined || factorsOf(unit).some(([word, power]) => word === "beam" && power < 0)
  );
}

/** Depths of rain, heights, speeds, temperatures, pressures, and whatever is per area of the ground. */
export function isPerGroundUnit(unit = ""): boolean {
  return factorsOf(unit).some(
    ([word, power]) => (LENGTH.test(word) && power < 2) || (STATE.test(word) && power === 1),
  );
}

/** Counts, or counts a second. */
export function isCountUnit(unit = ""): boolean {
  const factors = factorsOf(unit).filter(
    ([word, power]) => !(power === -1 && (SECOND_OR_BIN.test(word) || PIXEL.test(word))),
  );
  return factors.length === 1 && factors[0][1] === 1 && COUNT.test(factors[0][0]);
}

export function isAmountUnit(unit = ""): boolean {
  return isCountUnit(unit) || factorsOf(unit).some(([word, power]) => power === -1 && PIXEL.test(word));
}

/** A density's unit once it is multiplied by the area of a cell: "MJy/sr" becomes "MJy pix-1". */
export function perCellUnit(unit: string): string {
  const spelled = (word: string): string => new RegExp(word, "i").exec(unit)?.[0] ?? word;
  const scale = SCALE.exec(unit)?.[0].trim();
  const kept = factorsOf(unit)
    .filter((factor) => steradiansOf(factor) === undefined)
    .map(([word, power]) => spelled(`(?<![a-z])${word}(?![a-z])`) + (power === 1 ? "" : power));
  return [scale, ...kept, "pix-1"].filter(Boolean).join(" ");
}
