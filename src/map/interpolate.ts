// A column's values between the centers of its cells.
import { ParameterError } from "../core/errors.ts";
import { bytesPer } from "../fits/encoding.ts";
import { newCells } from "../fits/moves.ts";
import { decode } from "../fits/values.ts";
import type { Grid } from "../grid/grid.ts";
import type { Column } from "./column.ts";
import { GatherPlan } from "./gather.ts";

/** NaN for the cell −1. */
export async function valuesOfCells({ read, encoding }: Column, cells: Float64Array): Promise<Float64Array> {
  const stored = newCells(cells.length, bytesPer(encoding));
  await new GatherPlan(cells).gather(read, stored);
  return decode(stored.bytes, encoding, new Float64Array(cells.length)).map((value, i) =>
    cells[i] < 0 ? NaN : value,
  );
}

/** As resampling has it: a point in a blank cell is blank, and blanks around it give their weight to the others. */
export async function interpolated(
  grid: Grid,
  column: Column,
  lons: ArrayLike<number>,
  lats: ArrayLike<number>,
): Promise<Float64Array> {
  if (column.ranged)
    throw new ParameterError(
      (terms) =>
        `a multi-order map has no one grid to interpolate on; flatten it with ${terms.call("toMap")} and ${terms.option("nside")}`,
      { code: "grid-unsuitable" },
    );
  const [cells, weights] = grid.weightsMany(lons, lats);
  const around = await valuesOfCells(column, cells);
  const own = await valuesOfCells(column, grid.pixelAtMany(lons, lats));
  return own.map((value, point) => {
    let sum = 0;
    let weight = 0;
    for (let i = point * grid.stencilSize; i < (point + 1) * grid.stencilSize; i++) {
      if (Number.isNaN(around[i]) || weights[i] === 0) continue;
      sum += weights[i] * around[i];
      weight += weights[i];
    }
    return Number.isNaN(value) || weight === 0 ? value : sum / weight;
  });
}
