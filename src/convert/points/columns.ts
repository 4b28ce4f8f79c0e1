// Which columns of a table hold the points, and what kind of points they are.

import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { joinSexagesimal, type PointColumns, type PointKind } from "../../formats/catalogue/positions.ts";
import {
  findColumns,
  findSkyColumns,
  namedColumn,
  rowName,
  type Titles,
} from "../../formats/catalogue/table-columns.ts";
import { isNumeric } from "../../formats/catalogue/text-quotes.ts";
import type { TextRows } from "../../formats/catalogue/text-table.ts";
import type { Frame } from "../../sphere/frame.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import type { PointOptions } from "./options.ts";
import type { Space } from "./space.ts";

/** The kinds that the points may be, the usual one first. */
export function sourceKinds({ hasPixels }: Space, { from, to }: PointOptions): PointKind[] {
  if (from) return [from];
  const kinds: PointKind[] = hasPixels ? ["pixel", "world", "healpix"] : ["world", "healpix"];
  const others = kinds.filter((kind) => kind !== to);
  return to === "world" ? [...others, to] : others;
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

export function pointColumns(
  { titles, rows: [first] }: TextRows,
  space: Space,
  options: PointOptions,
): PointColumns {
  const kinds = sourceKinds(space, options);
  const named = kinds.flatMap((kind) => namedColumns(titles, kind, space.frame) ?? []);
  if (options.positions) {
    const places = options.positions.map((name) => namedColumn(titles, name.trim()));
    return { kind: kinds[0], ...named.find((each) => each.places[0] === places[0]), places };
  }
  if (named.length > 0) {
    const others = findColumns(
      titles,
      space.furtherNames(named[0].kind).map((name) => new RegExp(`^${name}$`)),
    );
    return { ...named[0], places: [...named[0].places, ...(others ?? [])] };
  }
  const { fields } = joinSexagesimal(first);
  const places = fields.flatMap((field, i) => (isNumeric(field) || /^[+-]?[\d.]/.test(field) ? [i] : []));
  const sexagesimal = places.some((i) => parseDecimal(fields[i]) === undefined && isNumeric(fields[i]));
  const kind =
    kinds.find((each) => (fields.length === 1 ? each === "healpix" : sexagesimal && each === "world")) ??
    kinds[0];
  const counts = kind === "healpix" ? [1] : [2, 2 + space.furtherNames(kind).length];
  if (counts.includes(places.length)) return { kind, places };
  const expected = [...new Set(counts)].join(" or ");
  const problem = `${rowName(first)}: expected ${expected} numbers, got ${places.length} in ${shown(fields.join(" "))}`;
  if (first.isArgument) throw new DataError(problem);
  throw new DataError(
    (terms) =>
      `${problem}; choose columns with ${terms.option("positions")}, and with decimal commas separate fields by semicolons`,
    { code: "no-such-column" },
  );
}
