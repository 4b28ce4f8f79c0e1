// The weights that a mask and blanks give a map's cells, and the share of the power that they leave.
import { cellRange } from "../core/batch.ts";
import { DataError } from "../core/errors.ts";
import { type Grid, sameGrid } from "../grid/grid.ts";
import { numbersOf } from "../map/column-values.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { regrid } from "../resample/regrid.ts";

/** Resampling may leave this much under 0. */
const ROUNDING = 1e-9;

export interface Weights {
  readonly grid: Grid;
  readonly values: Float64Array;
}

/** The mask's first column on the map's cells, with 0 for a blank. A frame that is unknown is taken for the other's. */
export async function maskOn(map: SkyMap, mask: SkyMap, signal?: AbortSignal): Promise<Float64Array> {
  const frame = [map, mask].some((each) => each.frame.name === "unknown") ? undefined : map.frame;
  const kind = mask.columns[0].kind;
  if (kind === "flags" || kind === "label")
    throw new DataError(
      `a mask holds weights, but ${mask.columns[0].name} holds ${kind === "label" ? "labels" : kind}`,
    );
  const { parts } = await regrid(mask, { grid: map.grid, frame, column: 0, signal });
  const weights = await numbersOf(parts.columns[0], map.grid.size, signal);
  const odd = weights.find((weight) => weight < -ROUNDING || weight === Infinity);
  if (odd !== undefined) throw new DataError(`a mask's weights must be finite and not negative, got ${odd}`);
  return weights.map((weight) => weight || 0);
}

/** The weights of fields that are analyzed together: 0 wherever one is blank. */
export function weightsOf(
  grid: Grid,
  fields: readonly Float64Array[],
  mask: Float64Array | undefined,
): Weights {
  const values = mask?.slice() ?? new Float64Array(grid.size).fill(1);
  for (const field of fields)
    for (let cell = 0; cell < values.length; cell++) if (Number.isNaN(field[cell])) values[cell] = 0;
  return { grid, values };
}

export function weigh(field: Float64Array, { values }: Weights): void {
  for (let cell = 0; cell < field.length; cell++)
    field[cell] = values[cell] > 0 ? field[cell] * values[cell] : 0;
}

/** The mean of a·b over the sphere, by which the weights lower a flat spectrum. */
export function skyFraction(a: Weights, b: Weights): number {
  if (b.grid.size > a.grid.size) return skyFraction(b, a);
  const { grid } = a;
  const under = sameGrid(grid, b.grid)
    ? undefined
    : b.grid.pixelAtMany(...grid.centerMany(cellRange(0, grid.size)));
  let sum = 0;
  for (let cell = 0; cell < grid.size; cell++)
    sum += a.values[cell] * b.values[under ? under[cell] : cell] * grid.area(cell);
  if (sum > 0) return sum / (4 * Math.PI);
  throw new DataError("the mask and the blanks leave no sky to take a spectrum of");
}
