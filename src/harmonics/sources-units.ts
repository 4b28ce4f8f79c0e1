// From a source's flux to the values of a column.

import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Header } from "../fits/header.ts";
import type { Column } from "../map/column.ts";
import { kindOf } from "../map/kind.ts";
import { mentionsBeam, perCellUnit, solidAngleOf } from "../map/units.ts";
import { RADIANS } from "../sphere/angles.ts";

const PREFIXES: Readonly<Record<string, number>> = {
  n: 1e-9,
  u: 1e-6,
  µ: 1e-6,
  μ: 1e-6,
  m: 1e-3,
  "": 1,
  k: 1e3,
  K: 1e3,
  M: 1e6,
  G: 1e9,
};
const JANSKY = /^([nuµμmkKMG]?)(?:Jy|JY|jy)$/;

/** What is left of a unit without "per steradian", "per beam", "per pixel" or "times a steradian". */
function bareUnit(unit: string): string {
  const words = perCellUnit(unit.replace(/[µμ]/, "u")).split(" ");
  return words.filter((word) => !/^((beam|pix|pixel|cell)-1|sr)$/i.test(word)).join(" ");
}

/** A unit that is not stated is taken on trust. */
function conversion(fluxUnit: string | undefined, mapUnit: string | undefined, name: string): number {
  if (!fluxUnit || !mapUnit) return 1;
  const [from, to] = [fluxUnit, mapUnit].map(bareUnit);
  if (from === to) return 1;
  const [fromJansky, toJansky] = [from, to].map((unit) => JANSKY.exec(unit));
  if (fromJansky && toJansky) return PREFIXES[fromJansky[1]] / PREFIXES[toJansky[1]];
  throw new DataError(
    `the fluxes are in ${shown(fluxUnit)}, which cannot be turned into the ${shown(mapUnit)} of ${name}`,
    {
      code: "inputs-differ",
      facts: { units: [fluxUnit, mapUnit] },
    },
  );
}

/** In steradians: that of the header's beam, or else of the sources' own. */
function beamArea(header: Header, fwhm: number, name: string): number {
  const [major, minor] = ["BMAJ", "BMIN"].map((key) => Number(header.string(key)?.replace(/d/i, "e")));
  const square = major > 0 ? major * (minor || major) : fwhm * fwhm;
  if (square > 0) return (Math.PI / (4 * Math.LN2)) * square * RADIANS ** 2;
  throw new DataError(`${name} is per beam, but there is no BMAJ card, and the sources are given no width`, {
    code: "beam-unknown",
  });
}

export interface FluxScale {
  /** A cell gains this much for each unit of flux that falls in it… */
  readonly factor: number;
  /** …divided by its area in steradians, unless the column is an amount. */
  readonly isPerArea: boolean;
  readonly words: string;
}

export function fluxScale(
  column: Column,
  header: Header,
  fluxUnit: string | undefined,
  fwhm: number,
): FluxScale {
  const unit = column.unit ?? header.string("BUNIT");
  const factor = conversion(fluxUnit, unit, column.name);
  if (kindOf(column) === "amount") return { factor, isPerArea: false, words: "per cell" };
  if (mentionsBeam(unit))
    return { factor: factor * beamArea(header, fwhm, column.name), isPerArea: true, words: "per beam" };
  const solidAngle = solidAngleOf(unit);
  return {
    factor: factor * (solidAngle ?? 1),
    isPerArea: true,
    words: solidAngle ? `per solid angle, in ${unit}` : "per steradian",
  };
}
