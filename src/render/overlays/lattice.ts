// Values at the middles of a picture's pixels, or of squares of them.
import type { ArrayPair } from "../../core/batch.ts";
import type { Lens } from "../lens.ts";
import { reachOf } from "../lens-reach.ts";
import type { Sampler } from "./samplers.ts";

/** Row by row from the top. The first value is at (step/2, step/2). */
export interface Lattice {
  readonly columns: number;
  readonly rows: number;
  /** In pixels. */
  readonly step: number;
  readonly values: Float64Array;
}

/** Cells that are more pixels across would show as stairs. */
export const SMOOTH_FROM = 1.5;
const CHUNK = 2 ** 17;

export function pixelsPerCell(lens: Lens, sampler: Sampler): number {
  return sampler.cell / reachOf(lens).pixel;
}

/** `lens` is in the sampler's frame. Off the sky, values are NaN. */
export async function sampledLattice(lens: Lens, sampler: Sampler, signal?: AbortSignal): Promise<Lattice> {
  const size = pixelsPerCell(lens, sampler);
  const step = size >= 4 && !sampler.isMixed ? 2 : 1;
  const [columns, rows] = [Math.floor(lens.width / step), Math.floor(lens.height / step)];
  const values = new Float64Array(columns * rows);
  for (let start = 0; start < values.length; start += CHUNK) {
    const count = Math.min(CHUNK, values.length - start);
    const places: ArrayPair = [new Float64Array(count), new Float64Array(count)];
    for (let i = 0; i < count; i++) {
      places[0][i] = (((start + i) % columns) + 0.5) * step;
      places[1][i] = (Math.floor((start + i) / columns) + 0.5) * step;
    }
    const [lons, lats] = lens.toSky(...places);
    const found = await sampler.at(lons, lats, { isSmooth: size > SMOOTH_FROM, signal });
    for (let i = 0; i < count; i++) values[start + i] = Number.isNaN(lons[i]) ? NaN : found[i];
  }
  return { columns, rows, step, values };
}
