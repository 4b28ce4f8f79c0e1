// The units of the celestial axes.
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { DEGREES } from "../sphere/angles.ts";
import { SOLAR_AXIS } from "./axis-types.ts";
import type { WcsCards } from "./cards.ts";

const ANGLE_UNITS: readonly [RegExp, number][] = [
  [/^deg(ree)?s?$/i, 1],
  [/^arc.?min(ute)?s?$/i, 1 / 60],
  [/^arc.?sec(ond)?s?$/i, 1 / 3600],
  [/^(mas|milliarcsec)$/i, 1 / 3600000],
  [/^uas$/i, 1 / 3600000000],
  [/^rad(ian)?s?$/i, DEGREES],
  [/^mrad$/i, DEGREES / 1e3],
  [/^urad$/i, DEGREES / 1e6],
];

/** The Sun's synoptic maps step in the sine of latitude, and say so only by spanning −1 to 1, or in CUNIT. */
function stepsInSine(cards: WcsCards, number: number, type: string, unit: string | undefined): boolean {
  const step = cards.number(`CDELT${number}`) ?? cards.number(`CD${number}_${number}`) ?? 1;
  const span = Math.abs(step) * cards.header.count(`NAXIS${number}`, 0);
  if (unit) return /^sin/i.test(unit) && /(LAT|LT|DEC-)-CEA/i.test(type);
  return /^(CR|HG)LT-CEA/i.test(type) && Math.abs(span - 2) < 0.05;
}

/** Degrees of the plane in one unit of a celestial axis. */
export function degreesPerUnit(cards: WcsCards, axis: number): number {
  const number = axis + 1;
  const [type = "", given] = ["CTYPE", "CUNIT"].map((stem) => cards.string(stem + number));
  const key = `CUNIT${number}${cards.alt}`;
  if (stepsInSine(cards, number, type, given) && !cards.number(`CRVAL${number}`)) {
    cards.warn(`the step of axis ${number} is read as one in the sine of latitude, not in degrees`);
    return DEGREES / (cards.number(`PV${number}_1`) || 1);
  }
  const unit = given ?? (SOLAR_AXIS.test(type) ? "arcsec" : "deg");
  const factor = ANGLE_UNITS.find(([pattern]) => pattern.test(unit))?.[1];
  if (!factor) throw new DataError(`${key} must be deg, arcmin, arcsec, mas or rad, got ${shown(unit)}`);
  if (!given && factor !== 1) cards.warn(`${key} is read as arcsec`);
  if (!/^(deg|arcmin|arcsec|mas|rad)$/.test(unit))
    cards.warn(`${key} = ${shown(unit)} is not a standard unit; read as ${factor} deg`);
  return factor;
}
