import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Header } from "../fits/header.ts";
import { type CelestialType, celestialType, findCelestialAxes, isLinear, typeText } from "./axis-types.ts";
import { WcsCards } from "./cards.ts";
import { carriedCards } from "./carried-cards.ts";
import { withCautions } from "./cautions.ts";
import type { Axis, Celestial, Description } from "./description.ts";
import type { Reading } from "./file-header.ts";
import { modernized } from "./old-cards.ts";
import { readCelestial } from "./read-celestial.ts";
import { reportUnapplied } from "./read-distortion.ts";
import { readMatrix } from "./read-matrix.ts";
import { degreesPerUnit } from "./units.ts";

const MAX_AXES = 32;

function axisCount(cards: WcsCards): number {
  const named = cards.matching(/^(?:CTYPE|CRPIX|CRVAL|CDELT)(\d+)$/).map(({ indices }) => indices[0]);
  if (named.length === 0 && cards.alt)
    throw new DataError(`the header has no description ${cards.alt}: no CTYPE1${cards.alt}`);
  const least = cards.number("WCSAXES") ?? cards.header.count("NAXIS", 0);
  const count = named.reduce((most, each) => Math.max(most, each), least);
  if (count === 0) throw new DataError("the header has no NAXIS, WCSAXES or CTYPE1 card");
  if (Number.isInteger(count) && count > 0 && count <= MAX_AXES) return count;
  throw new DataError(`WCSAXES or NAXIS must be from 1 to ${MAX_AXES}, got ${count}`);
}

export function readShape(header: Header): number[] | undefined {
  const shape: number[] = [];
  while (header.has(`NAXIS${shape.length + 1}`)) shape.push(header.count(`NAXIS${shape.length + 1}`, 0));
  return shape.length > 0 ? shape : undefined;
}

/** How far past a pole rounding may have put CRVAL. */
const POLE_SLACK = 1e-3;

function readAxis(cards: WcsCards, type: string, i: number, pair: readonly number[] | undefined): Axis {
  const [crpix, crval] = ["CRPIX", "CRVAL"].map((stem) => cards.number(`${stem}${i + 1}`) ?? 0);
  const parsed = pair?.includes(i) && celestialType(type);
  if (!parsed)
    return {
      type,
      unit: cards.string(`CUNIT${i + 1}`) ?? "",
      crpix,
      crval,
      computable: isLinear(cards, type, i),
    };
  if (typeText(parsed) !== type)
    cards.warn(`CTYPE${i + 1}${cards.alt} = ${shown(type)} is read as '${typeText(parsed)}'`);
  let degrees = crval * degreesPerUnit(cards, i);
  if (i === pair?.[1] && Math.abs(degrees) > 90) {
    const card = `CRVAL${i + 1}${cards.alt} = ${crval}`;
    if (Math.abs(degrees) > 90 + POLE_SLACK)
      throw new DataError(`${card} is not a latitude: it lies past the pole`);
    cards.warn(`${card} is just past the pole; read as the pole`);
    degrees = 90 * Math.sign(degrees);
  }
  return { type: typeText(parsed), unit: "deg", crpix, crval: degrees, computable: true };
}

/** The type of a celestial axis, with the code and suffix that state what is applied. */
function standardType(type: string, { projection, distortion }: Celestial): string {
  const { label } = celestialType(type) as CelestialType;
  const isSip = distortion?.name === "SIP";
  return typeText({
    label,
    code: distortion && !isSip ? distortion.name : projection.code,
    suffix: isSip ? "SIP" : "",
  });
}

export function readDescription(given: Header, alt: string, reading: Reading): Description {
  const warnings = [...(reading.warnings ?? [])];
  const header = alt ? given : modernized(given, (message) => warnings.push(message));
  const cards = new WcsCards(header, alt, warnings, reading);
  const types = Array.from({ length: axisCount(cards) }, (_, i) => cards.string(`CTYPE${i + 1}`) ?? "");
  const pair = findCelestialAxes(cards, types);
  const axes = types.map((type, i) => readAxis(cards, type, i, pair));
  const matrix = readMatrix(cards, axes.length, pair);
  for (const i of pair ?? []) matrix[i] = matrix[i].map((value) => value * degreesPerUnit(cards, i));
  const celestial = pair && readCelestial(cards, axes, ...pair);
  const description = {
    axes: axes.map((axis, i) =>
      celestial && pair.includes(i) ? { ...axis, type: standardType(axis.type, celestial) } : axis,
    ),
    matrix,
    celestial,
    shape: readShape(header),
    carried: carriedCards(cards, pair),
    warnings,
  };
  if (reading.distortion) reportUnapplied(cards, celestial);
  return withCautions(cards, description);
}
