// The units that positions are given in, as producers spell them.

import { DEGREES } from "../../sphere/angles.ts";
import { parseAngle, parseDecimal } from "../../sphere/sexagesimal.ts";

export interface AngleUnit {
  /** The degrees in one of it. */
  readonly degrees: number;
  /** Whether 12:30:00 is in hours. Undefined where the frame decides. */
  readonly inHours?: boolean;
}

const UNITS: readonly [RegExp, AngleUnit][] = [
  [/^(-*|none|j2000|b1950|icrs)$/, { degrees: 1 }],
  [/^(d|(decimal)?deg(rees?|s)?|°|d+:?m+:?s+(\.s*)?)$/, { degrees: 1, inHours: false }],
  [/^(h|hrs?|hours?|hourangle|h+:?m+:?s+(\.s*)?)$/, { degrees: 15, inHours: true }],
  [/^(rad|radians?)$/, { degrees: DEGREES }],
  [/^arcmin(utes?)?$/, { degrees: 1 / 60 }],
  [/^arcsec(onds?)?$/, { degrees: 1 / 3600 }],
  [/^mas$/, { degrees: 1 / 3600000 }],
];

/** Degrees if there is no unit, and undefined if the unit is not an angle's. */
export function angleUnit(unit = ""): AngleUnit | undefined {
  const word = unit.toLowerCase().replace(/["'\s]/g, "");
  return UNITS.find(([pattern]) => pattern.test(word))?.[1];
}

/** Degrees from a decimal number in `unit`, or from a sexagesimal angle. Undefined if the text is neither. */
export function degreesOfText(text: string, unit: AngleUnit, isRightAscension: boolean): number | undefined {
  const decimal = parseDecimal(text);
  return decimal === undefined ? parseAngle(text, unit.inHours ?? isRightAscension) : decimal * unit.degrees;
}
