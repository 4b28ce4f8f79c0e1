// The columns of a time stream, beside its positions and values, in a table of any format.

import { DataError, ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { ColumnLabel, PointBatch, StreamChoices } from "../../map/catalogue.ts";
import type { PolarizationConvention } from "../../map/stokes.ts";
import { angleUnit } from "./angle-units.ts";
import { findColumns, namedColumn, plainName, type Titles } from "./table-columns.ts";

type Role = keyof StreamChoices;

const USUAL: readonly [Role, RegExp][] = [
  ["angle", /^(psi|psipol|pa|angle|pol(ari[sz]ation)?ang(le)?)(rad|radians?)?$/],
  ["time", /^(t|times?|timestamp|seconds|m?jd)(s|sec)?$/],
  ["flag", /^(flags?|flagged)$/],
];

const SECONDS: readonly [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^ms$/, 1e-3],
  [/^[uµμ]s$/, 1e-6],
  [/^ns$/, 1e-9],
  [/^min(utes?)?$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?|m?jd)$/, 86400],
];

export interface StreamColumn {
  readonly role: Role;
  readonly place: number;
}

/** `taken` are the places of the positions and values. */
export function streamColumns(
  { titles, width }: { titles: Titles; width: number },
  choices: StreamChoices | undefined,
  taken: readonly (number | undefined)[],
): StreamColumn[] {
  if (!choices) return [];
  const free = titles.map((row) => row.map((title, place) => (taken.includes(place) ? "" : title)));
  return USUAL.flatMap(([role, pattern]) => {
    const given = choices[role];
    if (given === "none") return [];
    const places = given ? [namedColumn(titles, given)] : (findColumns(free, [pattern]) ?? []);
    if (given && places[0] >= width)
      throw new ParameterError(`there is no column ${places[0] + 1}; the table has ${width}`, {
        code: "no-such-column",
      });
    return places.map((place) => ({ role, place }));
  });
}

/** To degrees, or to seconds. */
function scaleOf(role: Role, { name, unit }: ColumnLabel): number {
  if (role === "flag") return 1;
  const timeUnit = unit?.toLowerCase() || (/^m?jd$/.test(plainName(name)) ? "d" : "s");
  const scale =
    role === "angle" ? angleUnit(unit)?.degrees : SECONDS.find(([pattern]) => pattern.test(timeUnit))?.[1];
  if (scale !== undefined) return scale;
  throw new DataError(
    (terms) =>
      `column ${shown(name)} has the unit ${shown(unit)}, which is not one of ${role}; name another with ${terms.option(role)}, or give ${terms.option(role, "none")}`,
  );
}

/** The stream's part of a batch. It scales `numbers`, one array a column, in place. */
export function streamParts(
  columns: readonly StreamColumn[],
  numbers: readonly Float64Array[],
  labelAt: (place: number) => ColumnLabel,
  convention?: () => PolarizationConvention | undefined,
): Pick<PointBatch, "angles" | "times" | "flags" | "streamNote"> {
  if (columns.length === 0) return {};
  const parts: Partial<Record<Role, Float64Array>> = {};
  const notes = columns.map(({ role, place }, k) => {
    const label = labelAt(place);
    const isWestward = role === "angle" && convention?.() === "COSMO";
    const scale = scaleOf(role, label) * (isWestward ? -1 : 1);
    const column = numbers[k];
    if (scale !== 1) for (let i = 0; i < column.length; i++) column[i] *= scale;
    parts[role] = column;
    const sense = `, in ${label.unit || "degrees"} from north through ${isWestward ? "west" : "east"}`;
    return `the ${role} is ${shown(label.name)}${role === "angle" ? sense : ""}`;
  });
  return { angles: parts.angle, times: parts.time, flags: parts.flag, streamNote: notes.join("; ") };
}
