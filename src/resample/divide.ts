import { bytesPer, type Encoding } from "../fits/encoding.ts";
import { type Cells, newCells } from "../fits/moves.ts";
import { decode, encode } from "../fits/values.ts";
import { type Column, type ColumnLayout, layoutOf } from "../map/column.ts";
import type { MergePlan } from "../map/merge/plan.ts";
import { factorForParts } from "../map/merge/rules.ts";

/** A column whose cells are divided keeps its bits, unless its rule scales it. */
export function dividedLayout(column: Column, plan: MergePlan, place: number): ColumnLayout {
  return factorForParts(plan.rules[place], 4) === 1 ? layoutOf(column) : plan.layouts[place];
}

export function scaledCells(
  cells: Cells,
  count: number,
  from: Encoding,
  to: Encoding,
  factor: number,
): Cells {
  const values = decode(cells.bytes, from, new Float64Array(count));
  const scaled = newCells(count, bytesPer(to));
  encode(
    values.map((value) => value * factor),
    to,
    scaled.bytes,
  );
  return scaled;
}
