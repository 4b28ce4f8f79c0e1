// The place on an axis that a choice names. A near match is never taken.
import { ParameterError } from "../../core/errors.ts";
import { type Notice, notice, type Terms, type Wording } from "../../core/notice.ts";
import { allOf, oneOf, shown } from "../../core/text.ts";
import type { Choice } from "../selection.ts";
import type { Axis } from "./axis.ts";
import { factorBetween } from "./axis-units.ts";
import { dateText, periodOf } from "./calendars.ts";

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;

function noSuchPlace({ name, length }: Axis, wording: Wording): ParameterError {
  return new ParameterError(wording, { code: "no-such-place", facts: { axis: name, length } });
}

function placesWhere({ length }: Axis, test: (index: number) => boolean): number[] {
  const places: number[] = [];
  for (let index = 0; index < length; index++) if (test(index)) places.push(index);
  return places;
}

/** Equal but for the rounding of a change of unit. */
function isSame(a: number, b: number): boolean {
  return Math.abs(a - b) <= 1e-11 * Math.abs(b);
}

/** The option that chooses this place by its coordinate. */
function byValue(axis: Axis, index: number, terms: Terms): string {
  const text = axis.labelAt(index).replace(" ", "");
  return terms.option("select", { [axis.name]: /^\d+$/.test(text) ? `${text}.0` : text });
}

/** The nearest coordinates on either side of `wanted`, in words. */
function neighbors(axis: Axis, values: Float64Array, wanted: number): string {
  let [below, above] = [-1, -1];
  for (const [index, value] of values.entries()) {
    if (value < wanted && (below < 0 || value > values[below])) below = index;
    if (value >= wanted && (above < 0 || value < values[above])) above = index;
  }
  const labels = [below, above].filter((index) => index >= 0).map(axis.labelAt);
  return `the nearest ${labels.length > 1 ? "are" : "is"} ${allOf(labels)}`;
}

function placesAtDate(axis: Axis, { calendar, moments }: NonNullable<Axis["dates"]>, text: string): number[] {
  const period = periodOf(text, calendar);
  if (!period)
    throw noSuchPlace(
      axis,
      `${shown(text)} is no date in the ${axis.attributes.calendar ?? "standard"} calendar of ${axis.name}, which runs from ${axis.labelAt(0)} to ${axis.labelAt(axis.length - 1)}`,
    );
  const places = placesWhere(axis, (index) => moments[index] >= period.start && moments[index] < period.end);
  if (places.length > 0) return places;
  throw noSuchPlace(axis, `${axis.name} has no ${text}; ${neighbors(axis, moments, period.start)}`);
}

function placesAtNumber(axis: Axis, numbers: Float64Array, text: string): number[] {
  const [, digits, unit] = QUANTITY.exec(text) ?? [];
  const factor = unit ? factorBetween(unit, axis.unit ?? "") : 1;
  if (!digits || factor === undefined) {
    const own = axis.unit ? `is in ${axis.unit}` : "states no unit";
    throw noSuchPlace(
      axis,
      (terms) =>
        `${axis.name} ${own}, so ${shown(text)} is no value of it; ${byValue(axis, 0, terms)} is one`,
    );
  }
  const wanted = Number(digits) * factor;
  const places = placesWhere(axis, (index) => isSame(numbers[index], wanted));
  if (places.length > 0) return places;
  throw noSuchPlace(axis, `${axis.name} has no ${text}; ${neighbors(axis, numbers, wanted)}`);
}

function placesAt(axis: Axis, text: string): number[] {
  const { name, dates, numbers, texts } = axis;
  if (dates) return placesAtDate(axis, dates, text);
  if (numbers) return placesAtNumber(axis, numbers, text);
  if (!texts) throw noSuchPlace(axis, `${name} has no coordinates, so give the number of a place on it`);
  if (texts.includes(text)) return placesWhere(axis, (index) => texts[index] === text);
  const places = placesWhere(axis, (index) => texts[index].toLowerCase() === text.toLowerCase());
  if (places.length > 0) return places;
  throw noSuchPlace(axis, `${name} has no ${shown(text)}; choose ${oneOf(texts, 12)}`);
}

/** The place whose coordinate a bare number may have meant: a level in the axis's unit or in hPa, or a year. */
function placeMeant(axis: Axis, text: string): number {
  const { dates, numbers, texts, unit = "" } = axis;
  if (dates)
    return text.length === 4
      ? dates.moments.findIndex(
          (each) => !Number.isNaN(each) && dateText(each, dates.calendar).startsWith(text),
        )
      : -1;
  const wanted = [1, factorBetween("hPa", unit) ?? 1].map((factor) => factor * Number(text));
  return (
    texts?.indexOf(text) ?? numbers?.findIndex((each) => wanted.some((value) => isSame(each, value))) ?? -1
  );
}

function numberedPlace(axis: Axis, { text, first }: Choice, index: number, warnings: Notice[]): number {
  const { name, length } = axis;
  const meant = placeMeant(axis, text);
  if (index < 0 || index >= length) {
    const mend = (terms: Terms): string =>
      axis.labelAt(0) && `; a value is given as in ${byValue(axis, Math.max(0, meant), terms)}`;
    throw noSuchPlace(
      axis,
      (terms) =>
        `a bare whole number is a place, and those of ${name} are ${first} to ${length - 1 + first}, not ${text}${mend(terms)}`,
    );
  }
  // A program that counts from 0 gives places on purpose.
  if (first === 1 && meant >= 0 && meant !== index) {
    const wording = (terms: Terms): string =>
      `${name}=${text} is taken as place ${text}, which is ${axis.labelAt(index)}; ${byValue(axis, meant, terms)} chooses by value`;
    warnings.push(notice("place-not-value", wording, { axis: name, index }));
  }
  return index;
}

export function findPlace(axis: Axis, choice: Choice, warnings: Notice[]): number {
  const { text, index } = choice;
  if (index !== undefined) return numberedPlace(axis, choice, index, warnings);
  if (/^(first|last)$/i.test(text) && !axis.texts?.includes(text))
    return /^last$/i.test(text) ? axis.length - 1 : 0;
  const places = placesAt(axis, text);
  if (places.length === 1) return places[0];
  const [from, to] = [places[0], places[places.length - 1]].map(axis.labelAt);
  throw noSuchPlace(axis, (terms) =>
    from === to
      ? `${axis.name} has ${from} at ${places.length} places, so give the number of one`
      : `${axis.name} has ${places.length} places in ${text}, from ${from} to ${to}; choose one, as in ${byValue(axis, places[0], terms)}`,
  );
}
