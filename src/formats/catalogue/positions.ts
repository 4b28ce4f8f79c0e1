// The positions in the rows of a text table.

import type { Frame } from "../../sphere/frame.ts";
import { parseAngle, parseDecimal } from "../../sphere/sexagesimal.ts";
import { fieldOf } from "./table-columns.ts";
import type { Row } from "./text-table.ts";

export interface PointColumns {
  readonly kind: PointKind;
  readonly places: readonly number[];
  /** What the columns' names say of the frame. */
  readonly frame?: Frame;
}

/** Joins "12 30 45 -05 30 00" into its two angles. */
export function joinSexagesimal(row: Row): Row {
  const { fields } = row;
  if (fields.length !== 6 || ![0, 1, 3, 4].every((i) => /^[+\-−]?\d+$/.test(fields[i]))) return row;
  return { ...row, fields: [fields.slice(0, 3).join(" "), fields.slice(3).join(" ")] };
}

export function readLatitude(row: Row, place: number): number {
  return fieldOf(row, place, "a latitude within ±90°", (text) => {
    const angle = parseAngle(text, false);
    return Math.abs(angle ?? 0) > 90 || /h/i.test(text) ? undefined : angle;
  });
}

/** One array a coordinate. `hours` is for a longitude such as 12:30:00. */
export function readCoordinates(
  rows: readonly Row[],
  { kind, places }: PointColumns,
  hours: boolean,
): Float64Array[] {
  const read = (row: Row, axis: number): number => {
    if (kind === "pixel" || axis > 1) return fieldOf(row, places[axis], "a number", parseDecimal);
    return axis === 1
      ? readLatitude(row, places[1])
      : fieldOf(row, places[0], "a longitude", (text) => parseAngle(text, hours));
  };
  const axes = places.map(() => new Float64Array(rows.length));
  for (const [i, row] of rows.entries())
    for (const [axis, values] of axes.entries()) values[i] = read(row, axis);
  return axes;
}

export type PointKind = "world" | "pixel" | "healpix";
