// Values at any points, by the "nearest" and "bilinear" methods. sampler.ts does whole maps and images.
import type { ArrayPair } from "../core/batch.ts";
import type { Numbers } from "../map/merge/numbers.ts";
import type { Frame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import type { Field } from "./field.ts";
import { StencilReader } from "./stencil-reader.ts";
import { stencilsAt } from "./stencils.ts";

/** Points that are in `frame`, in the field's own. */
export function inFrameOf(field: Field, [lons, lats]: ArrayPair, frame: Frame): ArrayPair {
  const transform = new FrameTransform(frame, field.frame);
  return transform.isIdentity ? [lons, lats] : transform.convertMany(lons, lats);
}

/** One array a column, at points that are in `frame`. */
export async function sampleField(
  field: Field,
  points: ArrayPair,
  frame: Frame,
  bilinear: boolean,
): Promise<Float64Array[]> {
  const [lons, lats] = inFrameOf(field, points, frame);
  const { columns, locator } = field;
  if (!bilinear && columns[0].lookUp)
    return columns.map((column) => column.lookUp?.(lons, lats) as Float64Array);
  const results = await new StencilReader().numbers(columns, stencilsAt(locator, [lons, lats], bilinear));
  return (results as Numbers[]).map(({ values }) => values);
}
