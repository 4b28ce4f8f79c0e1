// The longitudes and latitudes of a CF grid: CF 1.13, sections 4.1 and 4.2.
import { DataError } from "../../core/errors.ts";
import { DEGREES, wrap180 } from "../../sphere/angles.ts";
import { textOf, variableNamed } from "./attributes.ts";
import { readAxis } from "./axis.ts";
import type { Group, Variable } from "./dataset.ts";
import type { EvenAxis } from "./lon-lat-image.ts";

export const REMAP = "put it on even longitudes and latitudes first, as cdo remapcon does";

const SIGNS = {
  longitude: { unit: /^degrees?[_ ]?e(ast)?$/i, name: /^lon(g|gitude)?s?$/i, axis: "X" },
  latitude: { unit: /^degrees?[_ ]?n(orth)?$/i, name: /^lat(itude)?s?$/i, axis: "Y" },
};
const ANGLE = /^(deg(rees?)?|rad(ians?)?)$/i;
/** Of a step: how far from even the coordinates may be, if they were rounded to few digits. */
const ROUNDING = 0.1;

export type Direction = "longitude" | "latitude";

export function measures({ name, attributes, type }: Variable, direction: Direction): boolean {
  const signs = SIGNS[direction];
  const [unit = "", standard] = [textOf(attributes, "units"), textOf(attributes, "standard_name")];
  if (!type || /^(grid|projection)_/.test(standard ?? "")) return false;
  if (signs.unit.test(unit) || standard === direction) return true;
  if (signs.name.test(name)) return unit === "" || ANGLE.test(unit);
  return textOf(attributes, "axis")?.toUpperCase() === signs.axis && ANGLE.test(unit);
}

export interface Coordinates extends EvenAxis {
  /** Whether the file has them falling. */
  readonly isFlipped: boolean;
  /** For rows that are not even: the latitudes between them, rising. `first` and `step` are then only means. */
  readonly edges?: Float64Array;
}

function inDegrees(values: Float64Array, { attributes }: Variable): Float64Array {
  return /^rad/i.test(textOf(attributes, "units") ?? "") ? values.map((value) => value * DEGREES) : values;
}

async function risingValues(variable: Variable, direction: Direction): Promise<[Float64Array, boolean]> {
  const { name, shape } = variable;
  if (shape[0] < 2)
    throw new DataError(`${name} has ${shape[0]} ${direction}, which gives its pixels no size`);
  const alone = { path: "", attributes: {}, variables: [{ ...variable, dimensions: [name] }] };
  const values = inDegrees((await readAxis(alone, name, shape[0])).numbers as Float64Array, variable);
  // Longitudes may pass from 359 to 0, or from 179 to -180.
  if (direction === "longitude")
    for (let i = 1; i < values.length; i++)
      if (Math.abs(values[i] - values[i - 1]) > 180)
        values[i] = values[i - 1] + wrap180(values[i] - values[i - 1]);
  const isFlipped = values[1] < values[0];
  if (isFlipped) values.reverse();
  if (!values.every((value, i) => Number.isFinite(value) && (i === 0 || value > values[i - 1])))
    throw new DataError(`the ${direction}s of ${name} do not all rise, nor all fall; sort the grid by them`);
  return [values, isFlipped];
}

async function statedEdges(
  group: Group,
  variable: Variable,
  middles: Float64Array,
): Promise<Float64Array | undefined> {
  const bounds = variableNamed(group, textOf(variable.attributes, "bounds"));
  if (!bounds?.type || bounds.shape.join() !== `${middles.length},2`) return undefined;
  const stored = await bounds.read([0, 0], bounds.shape);
  const ends = inDegrees(Float64Array.from(stored as Float64Array, Number), variable).sort();
  const edges = Float64Array.from({ length: middles.length + 1 }, (_, i) => ends[Math.max(0, 2 * i - 1)]);
  return middles.every((middle, i) => edges[i] <= middle && middle <= edges[i + 1]) ? edges : undefined;
}

/** A row that is less than its spacing from a pole reaches it. */
function midwayEdges(middles: Float64Array): Float64Array {
  const outer = (end: number, next: number): number => {
    const pole = 90 * Math.sign(end - next);
    return Math.abs(pole - end) < Math.abs(end - next) ? pole : end + (end - next) / 2;
  };
  const last = middles.length - 1;
  const between = middles.subarray(1).map((middle, i) => (middle + middles[i]) / 2);
  return Float64Array.from([
    outer(middles[0], middles[1]),
    ...between,
    outer(middles[last], middles[last - 1]),
  ]);
}

export async function coordinatesOf(
  group: Group,
  variable: Variable,
  direction: Direction,
): Promise<Coordinates> {
  const [values, isFlipped] = await risingValues(variable, direction);
  const [count, first] = [values.length, values[0]];
  const step = (values[count - 1] - first) / (count - 1);
  const even = { count, first, step, isFlipped };
  const miss =
    values.reduce((most, value, i) => Math.max(most, Math.abs(value - first - i * step)), 0) / step;
  if (direction === "longitude") {
    if (miss <= ROUNDING) return even;
    throw new DataError(`the longitudes of ${variable.name} are not evenly spaced; ${REMAP}`, {
      code: "unknown-format",
    });
  }
  // Gaussian latitudes are within 2% of even, but start 0.77 of a step from the pole.
  const isGaussian =
    miss > 0.003 && [90 + first, 90 - values[count - 1]].every((gap) => Math.abs(gap / step - 0.77) < 0.03);
  if ((miss <= ROUNDING && !isGaussian) || Math.max(-first, values[count - 1]) > 90) return even;
  const edges = (await statedEdges(group, variable, values)) ?? midwayEdges(values);
  return { ...even, edges: edges.map((edge) => Math.max(-90, Math.min(90, edge))) };
}
