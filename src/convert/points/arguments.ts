// Points that are given directly: as lists of coordinates, or as people type them.

import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { joinSexagesimal } from "../../formats/catalogue/positions.ts";
import { isNumeric } from "../../formats/catalogue/text-quotes.ts";
import type { TextRows } from "../../formats/catalogue/text-table.ts";
import type { Frame } from "../../sphere/frame.ts";
import { parseAngle } from "../../sphere/sexagesimal.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";

/** Such as [10, 20], "12:30:00,-05:10:00", or the number of a cell. */
export type PointArgument = readonly (number | bigint | string)[] | number | bigint | string;

function fieldsOf(point: PointArgument): string[] {
  if (typeof point === "object") return Array.from(point, String);
  const text = String(point).trim();
  const separator = [";", ","].find((mark) => text.includes(mark)) ?? /\s+/;
  return text.split(separator).map((field) => field.trim());
}

export function looksLikePoint(text: string): boolean {
  return text.split(/[,;\s]+/).some(isNumeric);
}

/** Bare numbers are taken `width` at a time. */
export function rowsOfArguments(given: readonly PointArgument[], width: number): TextRows {
  let points = given.map(fieldsOf);
  if (given.every((point, i) => typeof point !== "object" && points[i].length === 1)) {
    const numbers = points.flat();
    if (numbers.length % width !== 0)
      throw new ParameterError(`each point needs ${width} numbers, such as 10,20; got ${numbers.length}`);
    points = Array.from({ length: numbers.length / width }, (_, i) =>
      numbers.slice(i * width, (i + 1) * width),
    );
  }
  return {
    above: [],
    titles: [],
    separator: ",",
    rows: points.map((fields, i) => ({ line: i + 1, fields, width: fields.length, isArgument: true })),
  };
}

/** [lon] or [lon, lat] from text. As in any point, 05:35:17 is in hours if the frame is equatorial. */
export function centerOfText(text: string, frame: Frame): number[] {
  const given = fieldsOf(text);
  const { fields } = joinSexagesimal({ line: 1, fields: given, width: given.length });
  const angles = fields.map(
    (field, i) => parseAngle(field, i === 0 && longitudeLabel(frame) === "RA") ?? NaN,
  );
  if (fields.length > 2 || !angles.every(Number.isFinite) || /h/i.test(fields[1] ?? ""))
    throw new ParameterError(
      (terms) =>
        `${terms.option("center")} takes a point such as 83.8,-5.4 or 05:35:17,-05:23:28, got ${shown(text)}`,
    );
  if (frame.name === "unknown" && /\d[: ]\d/.test(fields[0]))
    throw new ParameterError(
      (terms) =>
        `the frame is unknown, so ${shown(fields[0])} may be hours or degrees; give it with units, as in 5h35m17s, or give ${terms.option("assumeFrame")}`,
      { code: "frame-unknown" },
    );
  return angles;
}
