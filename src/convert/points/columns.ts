// The points that `hpx coords` is given, in arguments or in a table.

import { existsSync } from "node:fs";
import { DataError, ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { PointColumns, PointKind } from "../../formats/catalogue/positions.ts";
import { joinSexagesimal } from "../../formats/catalogue/positions.ts";
import { findColumns, findSkyColumns, namedColumn, type Titles } from "../../formats/catalogue/table-columns.ts";
import { isNumeric, type TextRows, textRows } from "../../formats/catalogue/text-table.ts";
import type { Frame } from "../../sphere/frame.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import { placeNamed } from "../../cli/files.ts";

/** The file among the arguments, or stdin when there are none. Undefined when they are points. */
export function tablePath(words: readonly string[]): string | undefined {
  if (words.length === 0) return "-";
  const [word] = words;
  return words.length === 1 && (word === "-" || existsSync(word) || !word.split(/[,;\s]+/).some(isNumeric))
    ? word
    : undefined;
}

/** Arguments are points such as 10,20, or bare numbers to be taken `width` at a time. */
export function rowsOfArguments(words: readonly string[], width: number): TextRows {
  const split = words.map((word) =>
    word.trim().split(word.includes(";") ? ";" : word.includes(",") ? "," : /\s+/),
  );
  const bare = split.every((fields) => fields.length === 1);
  if (bare && words.length % width !== 0)
    throw new ParameterError(`each point needs ${width} numbers, such as 10,20; got ${words.length}`);
  const points = bare
    ? split.flatMap((_, i) => (i % width === 0 ? [split.slice(i, i + width).flat()] : []))
    : split;
  return {
    titles: [],
    rows: points.map((fields, i) => ({ line: i + 1, fields: fields.map((field) => field.trim()) })),
  };
}

export async function* rowsOfFile(path: string): AsyncGenerator<TextRows> {
  if (path === "-" && process.stdin.isTTY)
    throw new ParameterError("give points such as 10,20, or a CSV file, or pipe them in");
  const { source } = await placeNamed(path);
  if (!source) throw new DataError("this is a folder, not a table of points");
  yield* textRows(source);
}

function namedColumns(titles: Titles, kind: PointKind, frame: Frame | undefined): PointColumns | undefined {
  const found = kind === "world" ? findSkyColumns(titles, frame) : undefined;
  if (kind === "world") return found && { kind, ...found };
  const places =
    kind === "pixel"
      ? findColumns(titles, [
          /^(x|xpix|xpixel|ximage|pixelx|xcentroid|col|column)$/,
          /^(y|ypix|ypixel|yimage|pixely|ycentroid|row)$/,
        ])
      : findColumns(titles, [/^(healpix|hpix|ipix|pix|pixel|cell|index)$/]);
  return places && { kind, places };
}

/** `kinds` are those that the points may be, the usual one first. `further` names the other axes of each kind. */
export function pointColumns(
  { titles, rows: [first] }: TextRows,
  kinds: readonly PointKind[],
  further: (kind: PointKind) => readonly string[],
  frame: Frame | undefined,
  given: string | undefined,
): PointColumns {
  const named = kinds.flatMap((kind) => namedColumns(titles, kind, frame) ?? []);
  if (given) {
    const places = given.split(",").map((name) => namedColumn(titles, name.trim()));
    return { kind: kinds[0], ...named.find((each) => each.places[0] === places[0]), places };
  }
  if (named.length > 0) {
    const others = findColumns(
      titles,
      further(named[0].kind).map((name) => new RegExp(`^${name}$`)),
    );
    return { ...named[0], places: [...named[0].places, ...(others ?? [])] };
  }
  const { fields, line } = joinSexagesimal(first);
  const places = fields.flatMap((field, i) => (isNumeric(field) || /^[+-]?[\d.]/.test(field) ? [i] : []));
  const sexagesimal = places.some((i) => parseDecimal(fields[i]) === undefined && isNumeric(fields[i]));
  const kind =
    kinds.find((each) => (fields.length === 1 ? each === "healpix" : sexagesimal && each === "world")) ??
    kinds[0];
  const counts = kind === "healpix" ? [1] : [2, 2 + further(kind).length];
  if (counts.includes(places.length)) return { kind, places };
  throw new DataError(
    `line ${line}: expected ${[...new Set(counts)].join(" or ")} numbers, got ${places.length} in ${shown(fields.join(" "))}; ` +
      "choose columns with --columns, and with decimal commas separate fields by semicolons",
  );
}
