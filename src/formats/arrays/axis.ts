// A dimension other than the map's own, with its coordinates.
import { DataError } from "../../core/errors.ts";
import { bytesPer } from "../../fits/encoding.ts";
import { decode } from "../../fits/values.ts";
import { textOf } from "./attributes.ts";
import { clockOf, isVerticalUnit } from "./axis-units.ts";
import { type Calendar, calendarNamed, DAY_MS, dateText } from "./calendars.ts";
import type { Attributes, Group, Variable } from "./dataset.ts";
import { packingOf } from "./packing.ts";

/** An axis's coordinates are held in memory. A century of minutes has fewer. */
const MAX_PLACES = 2 ** 26;
/** Three million years. Past it, a float no longer holds every second. */
const MAX_MOMENT = 1e17;

export interface Axis {
  readonly name: string;
  readonly length: number;
  /** Those of its coordinate variable. */
  readonly attributes: Attributes;
  readonly unit: string | undefined;
  readonly numbers?: Float64Array;
  readonly texts?: readonly string[];
  readonly dates?: { readonly calendar: Calendar; readonly moments: Float64Array };
  /** The coordinate in words, or an empty text if there is none. */
  labelAt(index: number): string;
}

/** Without `_FillValue`, since Zarr's usual one for integers is 0, which is also a time and a level. */
async function numbersIn(variable: Variable): Promise<Float64Array> {
  const { scale_factor, add_offset, _Unsigned } = variable.attributes;
  const { encoding, store } = packingOf({ ...variable, attributes: { scale_factor, add_offset, _Unsigned } });
  const values = await variable.read(
    variable.shape.map(() => 0),
    variable.shape,
  );
  const bytes = new Uint8Array(values.length * bytesPer(encoding));
  store(values, bytes);
  const numbers = decode(bytes, encoding, new Float64Array(values.length));
  return variable.type === "float32" ? numbers.map(shortestSingle) : numbers;
}

/** The decimal that was meant: 0.1, and not 0.10000000149. */
function shortestSingle(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value && !Number.isInteger(value) ? short : value;
}

function datesOf(numbers: Float64Array, attributes: Attributes): Axis["dates"] {
  const calendar = calendarNamed(textOf(attributes, "calendar"));
  const clock = calendar && clockOf(textOf(attributes, "units") ?? "", calendar);
  if (!calendar || !clock) return undefined;
  return { calendar, moments: numbers.map(clock).map((each) => (Math.abs(each) < MAX_MOMENT ? each : NaN)) };
}

/** Every label of an axis is as long as the finest needs. */
function dateLabels({ calendar, moments }: NonNullable<Axis["dates"]>): Axis["labelAt"] {
  const areWhole = (step: number): boolean => moments.every((moment) => !(Math.abs(moment % step) > 0));
  const end = areWhole(DAY_MS) ? -13 : areWhole(60_000) ? -7 : areWhole(1000) ? -4 : undefined;
  return (index) => (Number.isNaN(moments[index]) ? "" : dateText(moments[index], calendar).slice(0, end));
}

export async function readAxis(group: Group, name: string, length: number): Promise<Axis> {
  const variable = group.variables.find(
    (each) => each.name === name && (each.dimensions[0] ?? name) === name && (each.shape[0] ?? 1) === length,
  );
  const attributes = variable?.attributes ?? {};
  const unit = textOf(attributes, "units")?.replace(/^(1|-|none)$/i, "") || undefined;
  const common = { name, length, attributes, unit };
  if (variable && length > MAX_PLACES)
    throw new DataError(`the axis ${name} has ${length} places, past the limit of ${MAX_PLACES}`, {
      code: "too-large",
    });
  const texts = await variable?.readText?.();
  if (texts) return { ...common, texts, labelAt: (index) => texts[index] };
  if (!variable?.type || variable.shape.length > 1) return { ...common, labelAt: () => "" };
  const numbers = await numbersIn(variable);
  const dates = datesOf(numbers, attributes);
  const plain = (index: number): string => `${Number(numbers[index].toPrecision(12))} ${unit ?? ""}`.trim();
  return { ...common, numbers, dates, labelAt: dates ? dateLabels(dates) : plain };
}

/** "time" and "level" also name the one axis of that sort that has a choice, whatever the store calls it: CF 1.13, chapter 4. */
export function aliasesOf(axis: Axis, all: readonly Axis[]): string[] {
  const isLevel = ({ attributes, unit }: Axis): boolean =>
    attributes.axis === "Z" || attributes.positive !== undefined || isVerticalUnit(unit);
  const sorts = { time: all.filter(({ dates }) => dates), level: all.filter(isLevel) };
  return Object.entries(sorts)
    .filter(
      ([, axes]) =>
        axes.includes(axis) &&
        axes.every((other) => other === axis || (other.length === 1 && axis.length > 1)),
    )
    .map(([alias]) => alias)
    .filter((alias) => !all.some(({ name }) => name.toLowerCase() === alias));
}
