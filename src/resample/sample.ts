// Values at points: the "nearest" and "bilinear" methods.
import type { ArrayPair } from "../core/batch.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { type Field, gatherValues } from "./field.ts";

/** Points that are in `frame`, in the field's own. */
export function inFrameOf(field: Field, [lons, lats]: ArrayPair, frame: Frame): ArrayPair {
  const transform = new FrameTransform(frame, field.frame);
  return transform.isIdentity ? [lons, lats] : transform.convertMany(lons, lats);
}

/** Blanks give up their weight to the others. Returns the points where that happened. */
function blend(values: Float64Array, weights: Float64Array, out: Float64Array): number[] {
  const size = values.length / out.length;
  const doubtful: number[] = [];
  for (let point = 0, k = 0; point < out.length; point++) {
    let sum = 0;
    let total = 0;
    let lost = false;
    for (const end = k + size; k < end; k++) {
      if (!(weights[k] > 0)) continue;
      if (Number.isNaN(values[k])) lost = true;
      else {
        sum += weights[k] * values[k];
        total += weights[k];
      }
    }
    out[point] = sum / total;
    if (lost) doubtful.push(point);
  }
  return doubtful;
}

/** A point is blank exactly where its own cell is, so blanks neither spread nor fill. */
export async function interpolate(field: Field, [lons, lats]: ArrayPair): Promise<Float64Array[]> {
  const [indices, weights] = field.weights(lons, lats);
  const results: Float64Array[] = [];
  for (const [i, values] of (await gatherValues(field, indices)).entries()) {
    const out = new Float64Array(lons.length);
    const doubtful = blend(values, weights, out);
    results.push(out);
    if (doubtful.length === 0) continue;
    const [atLons, atLats] = [lons, lats].map((axis) =>
      new Float64Array(doubtful).map((point) => axis[point]),
    );
    const [own] = await gatherValues(
      { ...field, columns: [field.columns[i]] },
      field.nearest(atLons, atLats),
    );
    for (const [k, point] of doubtful.entries()) if (Number.isNaN(own[k] + out[point])) out[point] = own[k];
  }
  return results;
}

/** One array a column, at points that are in `frame`. */
export async function sampleField(
  field: Field,
  points: ArrayPair,
  frame: Frame,
  bilinear: boolean,
): Promise<Float64Array[]> {
  const [lons, lats] = inFrameOf(field, points, frame);
  if (bilinear) return interpolate(field, [lons, lats]);
  if (field.columns[0].lookUp)
    return field.columns.map((column) => column.lookUp?.(lons, lats) as Float64Array);
  return gatherValues(field, field.nearest(lons, lats));
}
