// Merging by area, with the new cells clipped in the planes of the old ones. Constants are kept exactly.
import { pause } from "../../core/abort.ts";
import { type Job, stage } from "../../core/progress.ts";
import { bytesPer } from "../../fits/encoding.ts";
import type { NewCells, Pieces } from "../../map/merge/merger.ts";
import type { Numbers } from "../../map/merge/numbers.ts";
import { decodeFor, type Group, keepsTotal, Merge } from "../../map/merge/plan.ts";
import { areasOf, cellsIn } from "../cells-near.ts";
import type { Field } from "../field.ts";
import { geometryOf } from "../geometry.ts";
import { LONGEST_READ, type Reads, readPages } from "../pages.ts";
import type { Plane } from "../plane.ts";
import { type NearCells, nearCells, type Resampling } from "../resampling.ts";
import { Room } from "../room.ts";
import { countOf, type Stretches } from "../stretches.ts";
import { type Measured, MeasuredSquares } from "./measured-squares.ts";
import { OverlapFinder, type Visit } from "./overlap-finder.ts";
import type { Batch } from "./overlap-task.ts";

/** Areas are in units of the new cell. */
export const PULLED_CELLS: NewCells = { sizeOf: () => 1, slack: 1e-6, areExact: true };

/** The straightened sides of very large cells measure a whole pixel a few hundredths too small or too large. */
const LEAST_WHOLE = 0.95;

/** A pixel that measures well short of its formula is cut by the sky's outline, and only the rest counts. */
function pixelArea({ areaOf }: Plane, pixel: number, asMeasured: number): number {
  const exact = areaOf ? areaOf(pixel) : NaN;
  return asMeasured > LEAST_WHOLE * exact ? exact : asMeasured;
}

function surfaceOf(field: Field): Measured {
  return { ...field, plane: field.plane as Plane, geometry: geometryOf(field) };
}

/** The cells of a part that are near one field. */
interface FieldVisit extends Visit, NearCells {
  readonly part: Stretches;
  /** Whether the part goes to no more fields. */
  readonly isLast: boolean;
}

export class Puller {
  readonly finder: OverlapFinder;
  /** Whether `measure` has work to do. */
  readonly measures: boolean;
  private readonly job: Resampling;
  private readonly groups: readonly Group[];
  private readonly surfaces: readonly Measured[];
  /** Whether any rule asks for more of a piece than its area. */
  private readonly needsSizes: boolean;
  private readonly measured: MeasuredSquares[] = [];

  constructor(job: Resampling, groups: readonly Group[]) {
    this.job = job;
    this.groups = groups;
    this.surfaces = job.fields.map(surfaceOf);
    this.finder = new OverlapFinder(job.grid, job.frame, this.surfaces, true);
    this.needsSizes = groups.some((group) => keepsTotal(group) || group.rule === "variance");
    // A map's plane is HEALPix, whose cells all have one area.
    this.measures = groups.some(keepsTotal) || (this.needsSizes && !job.fields[0].grid);
  }

  async measure({ progress, signal }: Job): Promise<void> {
    const { grid, frame } = this.job;
    const { length } = this.surfaces;
    for (const [i, surface] of this.measures ? this.surfaces.entries() : []) {
      const own = { progress: stage(progress, i / length, (i + 1) / length), signal };
      this.measured[i] ??= await MeasuredSquares.measure(surface, grid, frame, own);
    }
  }

  /** Each part with its results, by the columns' places. `cells` is about how many of all are near the fields. */
  async *valuesOf(
    parts: Iterable<Stretches>,
    cells: number,
    signal?: AbortSignal,
  ): AsyncGenerator<[Stretches, Numbers[]]> {
    const { fields, plan } = this.job;
    const rooms = [new Room(), new Room()];
    let merge: Merge | undefined;
    for await (const [visit, batches] of this.finder.overlapsOf(this.visitsOf(parts), cells, signal)) {
      merge ??= new Merge(plan, this.groups, countOf(visit.part));
      for (const batch of batches) {
        await pause(signal);
        const inputs = await this.read(fields[visit.plane], merge.inputs, batch.reads, rooms);
        merge.add(this.piecesOf(visit, batch), inputs);
      }
      if (!visit.isLast) continue;
      yield [visit.part, merge.finish(PULLED_CELLS)];
      merge = undefined;
    }
  }

  /** At least one for each part. */
  private *visitsOf(parts: Iterable<Stretches>): Generator<FieldVisit> {
    for (const part of parts) {
      const visits = nearCells(this.job, part)
        .map((near, plane) => ({ ...near, plane, part }))
        .filter(({ stretches, plane }) => plane === 0 || stretches.starts.length > 0);
      for (const [i, visit] of visits.entries()) yield { ...visit, isLast: i === visits.length - 1 };
    }
  }

  private async read(
    { columns }: Field,
    places: readonly number[],
    reads: Reads,
    [stored, decoded]: readonly Room[],
  ): Promise<Numbers[]> {
    const { held } = reads;
    const all = decoded.numbers(held * places.length);
    const inputs: Numbers[] = [];
    for (const [i, place] of places.entries()) {
      const { encoding } = columns[place];
      const room = stored.bytes((held + LONGEST_READ) * bytesPer(encoding));
      const { bytes } = await readPages(columns[place], reads, room);
      const out = all.subarray(i * held, (i + 1) * held);
      inputs[place] = decodeFor(this.job.plan.rules[place], bytes, encoding, out);
    }
    return inputs;
  }

  private piecesOf(visit: FieldVisit, batch: Batch): Pieces {
    const { count, owners, shares: areas } = batch;
    const [sizes, shares] = this.needsSizes ? this.sizesAndShares(visit, batch) : [areas, areas];
    const { places } = visit;
    if (places) for (let k = 0; k < count; k++) owners[k] = places[owners[k]];
    return { count, to: owners, from: batch.places, areas, sizes, shares };
  }

  private sizesAndShares({ stretches, plane }: Visit, batch: Batch): Float64Array[] {
    const { count, owners, squares, shares: areas } = batch;
    const [field, measured] = [this.job.fields[plane], this.measured[plane]];
    const cellAreas = areasOf(this.job.grid, cellsIn(stretches));
    const oldArea = field.grid?.area(0);
    const [sizes, shares] = [new Float64Array(count), new Float64Array(count)];
    for (let k = 0; k < count; k++) {
      const asMeasured = measured ? measured.areaOf(squares[k]) : NaN;
      sizes[k] = (oldArea ?? pixelArea(field.plane as Plane, squares[k], asMeasured)) / cellAreas[owners[k]];
      shares[k] = areas[k] * (cellAreas[owners[k]] / asMeasured);
    }
    return [sizes, shares];
  }
}
