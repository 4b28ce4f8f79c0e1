// Which columns hold the values and their weights, in a table of any format.

import { DataError } from "../../core/errors.ts";
import { oneOf } from "../../core/text.ts";
import type { PointRequest } from "../../map/catalogue.ts";
import { findColumns, namedColumn, plainName, type Titles } from "./table-columns.ts";

const VALUE = /^(value|val|signal|data|tod|flux|temperature|temp|intensity)$/;
const ERROR = "sigma|error|err|std|stddev|uncertainty|noise";
const VARIANCE = /^(variance|var)$/;
const WEIGHT = /^(weight|weights|ivar|invvar|w)$/;

export interface WeightColumn {
  readonly place: number;
  /** The weight is the column to this power. */
  readonly power: number;
}

export interface ValueColumns {
  readonly value?: number;
  readonly weight?: WeightColumn;
}

export const MISSING: RegExp = /^(|na|n\/a|null|none|--|#n\/a)$/i;

/** The error of a flux is not that of any other column. */
function errorPattern(value: string | undefined): RegExp {
  const stems = ["value", "signal", "flux"].filter((stem) => !value || plainName(value).includes(stem));
  return new RegExp(`^(${[ERROR, ...stems.map((stem) => `${stem}(err|error|sigma)|e${stem}`)].join("|")})$`);
}

function weightColumn(titles: Titles, value: number, request: PointRequest): WeightColumn | undefined {
  const { error, weight } = request;
  if (error) return { place: namedColumn(titles, error), power: -2 };
  if (weight) return weight === "none" ? undefined : { place: namedColumn(titles, weight), power: 1 };
  const name = titles.findLast((row) => row[value])?.[value];
  const usual: [RegExp, number][] = [
    [errorPattern(name && !VALUE.test(plainName(name)) ? name : undefined), -2],
    [VARIANCE, -1],
    [WEIGHT, 1],
  ];
  return usual
    .flatMap(([pattern, power]) => (findColumns(titles, [pattern]) ?? []).map((place) => ({ place, power })))
    .find(({ place }) => place !== value);
}

/** `unnamed` is the value's place in a table whose columns have no names. */
export function valueColumns(titles: Titles, request: PointRequest, unnamed?: number): ValueColumns {
  const value = request.value
    ? namedColumn(titles, request.value)
    : (findColumns(titles, [VALUE])?.[0] ?? unnamed);
  if (!request.withValues) return {};
  if (value !== undefined)
    return { value, weight: request.withWeights ? weightColumn(titles, value, request) : undefined };
  const choices = titles.length > 0 ? ` among ${oneOf([...(titles.at(-1) ?? [])], 12)}` : "";
  throw new DataError(
    (terms) =>
      `a sum or a mean needs values, and no column is named like value or flux${choices}; give ${terms.option("value")}`,
    { code: "no-such-column" },
  );
}

/** In place. An error or a weight that is not above 0 gives NaN. */
export function toWeights(numbers: Float64Array, { power }: WeightColumn): Float64Array {
  for (let i = 0; i < numbers.length; i++) {
    const number = numbers[i];
    numbers[i] = number > 0 ? (power === 1 ? number : 1 / (power === -1 ? number : number * number)) : NaN;
  }
  return numbers;
}
