// Blanks count as zeros in an analysis, as a mask makes them.
import { DataError } from "../core/errors.ts";
import { UNSEEN } from "../map/column.ts";

export function maskedValue(values: ArrayLike<number>, cell: number): number {
  const value = values[cell];
  return Math.abs(value) < 1e30 ? value : unusual(value, cell);
}

function unusual(value: number, cell: number): number {
  if (Math.abs(value) === Infinity)
    throw new DataError(`cell ${cell} is infinite, so the map has no harmonics; make it blank`);
  return Math.abs(value / UNSEEN - 1) > 1e-6 ? value : 0;
}
