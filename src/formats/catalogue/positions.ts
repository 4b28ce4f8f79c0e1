// The positions in the rows of a text table.

import type { Frame } from "../../sphere/frame.ts";
import type { Row } from "./table-columns.ts";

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
  return { ...row, width: 2, fields: [fields.slice(0, 3).join(" "), fields.slice(3).join(" ")] };
}

export type PointKind = "world" | "pixel" | "healpix";
