// Fields to the cells of any grid, in any frame.

import { runPausing } from "../core/abort.ts";
import { joined, joinedBytes } from "../core/batch.ts";
import type { Job } from "../core/progress.ts";
import { bytesPer } from "../fits/encoding.ts";
import { type Column, layoutOf } from "../map/column.ts";
import { bytesReader } from "../map/column-values.ts";
import { deferredMap } from "../map/deferred.ts";
import { encodeNumbers, mapNumbers, type Numbers } from "../map/merge/numbers.ts";
import { planMerge } from "../map/merge/plan.ts";
import type { MapParts, Producer } from "../map/parts.ts";
import { listedBody } from "../map/relist.ts";
import { SkyMap } from "../map/sky-map.ts";
import { BandWriter, bandsOf } from "./bands.ts";
import { candidateCells } from "./candidates.ts";
import { CellValues, picked } from "./cell-values.ts";
import { CHUNK, cellsIn, skyShare } from "./cells-near.ts";
import type { Field } from "./field.ts";
import { type Method, mergingOf } from "./methods.ts";
import type { Polarization } from "./polarization.ts";
import type { Resampling } from "./resampling.ts";
import { isPlainSampling, sampledCells, writeSampled } from "./sampled-cells.ts";
import { endToEnd, type Stretches, stretchesOf } from "./stretches.ts";

/** Its progress and signal are for the work that is done at once. */
export interface GridTarget extends Job {
  readonly parts: Omit<MapParts, "columns">;
  readonly method: Method;
  readonly polarization: Polarization;
  readonly partial?: boolean;
}

function placesWithValues(results: readonly Numbers[], length: number): Float64Array {
  const isSet = new Uint8Array(length);
  for (const { values } of results)
    for (let i = 0; i < length; i++) if (!Number.isNaN(values[i])) isSet[i] = 1;
  const places = new Float64Array(length);
  let count = 0;
  for (let i = 0; i < length; i++) if (isSet[i]) places[count++] = i;
  return places.subarray(0, count);
}

async function* listedValues(
  job: Resampling,
  listed: Float64Array,
  watch: Job,
): AsyncGenerator<[Float64Array, Numbers[]]> {
  const source = new CellValues({ ...job, listed });
  function* parts(): Generator<Stretches> {
    for (let start = 0; start < listed.length; start += CHUNK)
      yield* endToEnd(stretchesOf(listed.subarray(start, start + CHUNK)), source.partSize);
  }
  for await (const [part, results] of source.valuesOf(parts(), watch)) yield [cellsIn(part), results];
}

async function* sampledValues(
  job: Resampling,
  listed: Float64Array,
  { progress, signal }: Job,
): AsyncGenerator<[Float64Array, Numbers[]]> {
  let done = 0;
  for await (const part of sampledCells(job, listed, signal)) {
    yield part;
    done += part[0].length;
    progress?.(done / listed.length);
  }
}

/** Only the cells near the fields are worked out, and those that get a value are held in memory. */
async function sparseMap(job: Resampling, target: GridTarget): Promise<SkyMap> {
  const { fields, grid, frame, plan } = job;
  const candidates = await runPausing(candidateCells(fields, grid, frame), target.signal);
  const valuesOf = isPlainSampling(job) ? sampledValues : listedValues;
  const keptCells: Float64Array[] = [];
  const keptBytes: Uint8Array[][] = plan.layouts.map(() => []);
  for await (const [cells, results] of valuesOf(job, candidates, target)) {
    const places = placesWithValues(results, cells.length);
    const kept = (all: Float64Array): Float64Array => picked(all, places);
    keptCells.push(kept(cells));
    for (const [i, { encoding }] of plan.layouts.entries())
      keptBytes[i].push(encodeNumbers(mapNumbers(results[i], kept), encoding));
  }
  const cells = joined(keptCells);
  const columns = plan.layouts.map(
    (layout, i): Column => ({
      ...layout,
      read: bytesReader(joinedBytes(keptBytes[i]), bytesPer(layout.encoding)),
    }),
  );
  const body = await listedBody(grid, cells, columns, "the cell");
  return new SkyMap({
    ...target.parts,
    ...body,
    coverage: (target.partial ?? grid.size > LARGEST_FULL) ? body.coverage : undefined,
  });
}

/** No less than the part of the sky that the fields cover. */
export function skyShareOf(fields: readonly Field[]): number {
  return fields.reduce((total, { circle }) => total + skyShare(circle), 0);
}

/** Past nside 2048, a map that is mostly blank is partial unless asked otherwise. */
const LARGEST_FULL = 12 * 2048 ** 2;

export async function fieldsToMap(fields: readonly Field[], target: GridTarget): Promise<SkyMap> {
  const { parts, method, polarization } = target;
  const { grid, frame } = parts;
  const [first] = fields;
  const clipsWholeSky = method === "area" && first.grid !== undefined && !first.coverage;
  const plan = await planMerge(fields, mergingOf(method), { hasGaps: !first.grid, clipsWholeSky });
  const job = { fields, grid, frame, method, plan, polarization };
  const copies = method === "nearest" && first.grid && !polarization.turns && !first.columns[0].lookUp;
  const layouts = copies ? first.columns.map(layoutOf) : plan.layouts;
  const share = skyShareOf(fields);
  if (target.partial || (share < 0.25 && grid.ringCount > 0 && share * grid.size < 2 ** 24))
    return sparseMap({ ...job, plan: { ...plan, layouts } }, target);
  // Far from a small image, its distortion may have a false inverse.
  if (isPlainSampling(job) && (first.grid || first.circle.radius === 180))
    return deferredMap(parts, layouts, (write, own) =>
      writeSampled(job, layouts, Boolean(copies), write, own),
    );
  const source = new CellValues(job);
  const produce: Producer = async (write, own) => {
    const writer = new BandWriter(layouts, write);
    const cells = writer.parts(bandsOf(grid, source.bandSize), (band) => source.partsOf(band));
    for await (const [part, results] of source.valuesOf(cells, own))
      await writer.add(part, (i) => encodeNumbers(results[i], layouts[i].encoding));
  };
  return deferredMap(parts, layouts, produce);
}
