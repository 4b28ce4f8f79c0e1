// The pixels of a projected image. Some columns are sampled window by window, and the others merged all at once.
import { SharedWork } from "../core/abort.ts";
import type { ArrayPair } from "../core/batch.ts";
import type { Progress } from "../core/progress.ts";
import { bytesPer, type Encoding, plain } from "../fits/encoding.ts";
import type { Window } from "../fits/raster.ts";
import { nearestPowerOfTwo } from "../grid/catalog.ts";
import { healpix } from "../grid/healpix.ts";
import type { Treatment } from "../map/account.ts";
import { type ColumnLayout, layoutOf } from "../map/column.ts";
import type { Needed } from "../map/companions.ts";
import { flatten } from "../map/flatten.ts";
import type { NewCells } from "../map/merge/merger.ts";
import { encodeNumbers, mapNumbers, type Numbers } from "../map/merge/numbers.ts";
import { type Group, keepsTotal, Merge, type MergePlan, planMerge } from "../map/merge/plan.ts";
import { isExact, type Merging, type Rule } from "../map/merge/rules.ts";
import { rangedOf } from "../map/multi-order.ts";
import { listedColumns } from "../map/partial.ts";
import type { MapParts } from "../map/parts.ts";
import { commonEncoding, recodedColumn } from "../map/recode.ts";
import { SkyMap } from "../map/sky-map.ts";
import type { Frame } from "../sphere/frame.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { MeasuredSquares } from "./area/measured-squares.ts";
import type { Surface } from "./area/overlap-finder.ts";
import { CLIPPING_SLACK, pushCells } from "./area/push.ts";
import { type Field, mapField } from "./field.ts";
import { isSampling, type Method, mergingOf } from "./methods.ts";
import { imagePlane, type Plane } from "./plane.ts";
import type { Polarization } from "./polarization.ts";
import { sampleField } from "./sample.ts";
import { sampledPixels } from "./sampled-pixels.ts";
import { splined } from "./spline.ts";

export interface Projecting {
  readonly needed: Needed;
  readonly wcs: Wcs;
  readonly plane: Plane;
  readonly method: Method | "show" | undefined;
  /** One for each needed column. */
  readonly treatments: readonly Treatment[];
  readonly polarization: Polarization;
}

export interface Pixels {
  readonly encoding: Encoding;
  /** The chosen columns, as the image records them. */
  readonly layouts: readonly ColumnLayout[];
  /** Merges the whole image, if any column is merged. Only the first call does the work. */
  readonly prepare?: (progress?: Progress, signal?: AbortSignal) => Promise<unknown>;
  /** How many pixels are best read at once, if they are worked out band by band. */
  readonly bandPixels?: number;
  /** One plane of a window, if that is less work than all of them. */
  readonly read?: (window: Window, into: Uint8Array) => Promise<void>;
  /** Every plane of a window, as stored. */
  readPlanes(window: Window, into: readonly Uint8Array[]): Promise<void>;
}

export function skyOf(wcs: Wcs, { x, y, width, height }: Window): ArrayPair {
  const [xs, ys] = [new Float64Array(width * height), new Float64Array(width * height)];
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) xs[j * width + i] = x + i;
    ys.fill(y + j, j * width, (j + 1) * width);
  }
  return skyOfPixels(wcs, xs, ys);
}

/** "nearest", with each value's own bits. */
async function copiedPixels({ parts }: SkyMap, { needed, wcs, polarization }: Projecting): Promise<Pixels> {
  const { columns, count } = needed;
  const chosen = columns.slice(0, count);
  const encoding = await commonEncoding(listedColumns(chosen), parts.coverage?.count ?? parts.grid.size);
  const field = mapField({ ...parts, columns: chosen.map((column) => recodedColumn(column, encoding)) });
  const pixels = sampledPixels({ field, wcs, bilinear: false, polarization, encoding, copies: true });
  return { ...pixels, encoding, layouts: chosen.map(layoutOf) };
}

/** The needed columns on one grid. A multi-order map is flattened to cells of about half a pixel. */
async function onOneGrid(map: SkyMap, { needed, plane }: Projecting, merging: Merging): Promise<MapParts> {
  const { parts } = map;
  if (!parts.multiOrder) return { ...parts, columns: needed.columns };
  const nside = Math.min(parts.multiOrder.finestNside, nearestPowerOfTwo(120 / plane.resolution), 2 ** 24);
  const { grid, columns } = await flatten(rangedOf(needed.columns), nside, merging, map.grid.ellipsoid);
  return { ...parts, grid, columns };
}

/** The pieces of a full map fill every pixel. Those of a partial map do not, so its pixels must be measured. */
async function pixelSizes(
  field: Field,
  image: Surface,
  group: Group,
  signal?: AbortSignal,
): Promise<NewCells> {
  const { plane, frame } = image;
  if (group.rule === "integral" && plane.areaOf) return { sizeOf: plane.areaOf, slack: 0, areExact: true };
  if (!field.coverage || (group.rule !== "fraction" && group.rule !== "integral"))
    return { sizeOf: () => 0, slack: 0, areExact: false };
  const ruler = healpix({
    nside: Math.min(Math.ceil(40 / plane.resolution), 2 ** 24),
    ellipsoid: field.grid?.ellipsoid,
  });
  const measured = await MeasuredSquares.measure({ ...image, circle: plane.circle }, ruler, frame, {
    signal,
  });
  return { sizeOf: (pixel) => measured.areaOf(pixel), slack: CLIPPING_SLACK, areExact: false };
}

/** Flags and labels keep their type if every plane has it. */
export function imageEncoding(layouts: readonly ColumnLayout[], exact: readonly boolean[]): Encoding {
  const [first] = layouts.map(({ encoding }) => encoding);
  const isFirst = ({ encoding }: ColumnLayout): boolean =>
    encoding.type === first.type && encoding.zero === first.zero && encoding.blank === first.blank;
  if (exact.every(Boolean) && first.blank !== undefined && layouts.every(isFirst)) return first;
  const narrow = layouts.every(
    ({ encoding }, i) => encoding.type === "float32" || (exact[i] && bytesPer(encoding) < 4),
  );
  return plain(narrow ? "float32" : "float64");
}

function merger(
  field: Field,
  plan: MergePlan,
  groups: readonly Group[],
  wcs: Wcs,
): (progress?: Progress, signal?: AbortSignal) => Promise<Numbers[]> {
  const shape = wcs.description.shape as number[];
  const image = { plane: imagePlane(wcs, shape), geometry: { wcs, shape }, frame: wcs.frame as Frame };
  const mergeAll = async (progress?: Progress, signal?: AbortSignal): Promise<Numbers[]> => {
    const merge = new Merge(plan, groups, image.plane.size);
    await pushCells(field, { ...image, merge, rules: plan.rules }, { progress, signal });
    const sizes = new Map<Rule, NewCells>();
    for (const group of groups)
      sizes.set(group.rule, sizes.get(group.rule) ?? (await pixelSizes(field, image, group, signal)));
    return merge.finish(({ rule }) => sizes.get(rule) as NewCells);
  };
  const merging = new SharedWork<Numbers[]>();
  return (progress, signal) => merging.result(() => mergeAll(progress, signal), signal);
}

/** The values of a window, from those of the whole image. They are blank where its longitudes, if given, are. */
function within(all: Float64Array, pitch: number, window: Window, lons?: Float64Array): Float64Array {
  const { x, y, width, height } = window;
  const values = new Float64Array(width * height);
  for (let row = 0, start = y * pitch + x; row < height; row++, start += pitch)
    values.set(all.subarray(start, start + width), row * width);
  for (let k = 0; lons && k < values.length; k++) if (Number.isNaN(lons[k])) values[k] = NaN;
  return values;
}

export async function pixelsOfMap(map: SkyMap, job: Projecting): Promise<Pixels> {
  const { needed, wcs, method, treatments, polarization } = job;
  const isNearest = treatments.every((treatment) => treatment === "nearest");
  if (isNearest && !polarization.turns && !map.parts.multiOrder) return copiedPixels(map, job);

  const [width] = wcs.description.shape as number[];
  const merging = mergingOf(method ?? "area");
  const own = { ...map.parts, columns: needed.columns };
  const flat = isNearest ? own : await onOneGrid(map, job, merging);
  const plan = await planMerge([mapField(flat)], isNearest ? "average" : merging, { hasGaps: true });
  const groups = plan.groups.filter(({ outputs }) => !isSampling(treatments[outputs[0]]));
  const prepare = groups.length > 0 ? merger(mapField(flat), plan, groups, wcs) : undefined;

  const sampledPlaces = [...treatments.keys()].filter((place) => isSampling(treatments[place]));
  const sampledParts =
    method === "spline" ? (await splined(new SkyMap(flat))).parts : method === "bilinear" ? flat : own;
  const sampled = mapField({
    ...sampledParts,
    columns: sampledPlaces.map((place) => sampledParts.columns[place]),
  });

  const chosen = plan.layouts.slice(0, needed.count);
  const exact = chosen.map((_, place) => isExact(plan.rules[place]));
  const encoding = imageEncoding(chosen, exact);
  const layouts = chosen.map((layout, place) => (exact[place] ? layout : { ...layout, encoding }));
  const bilinear = method === "bilinear";
  if (groups.length === 0 && (bilinear || !sampled.columns[0].lookUp))
    return { ...sampledPixels({ field: sampled, wcs, bilinear, polarization, encoding }), encoding, layouts };
  const readPlanes = async (window: Window, into: readonly Uint8Array[]): Promise<void> => {
    const sky = skyOf(wcs, window);
    const results: Numbers[] = [];
    if (sampledPlaces.length > 0)
      for (const [i, values] of (await sampleField(sampled, sky, wcs.frame as Frame, bilinear)).entries())
        results[sampledPlaces[i]] = { values };
    const merged = (await prepare?.()) ?? [];
    for (const group of groups) {
      // A pixel that the outline cuts keeps its part of a total, or its flags, though its center is off the sky.
      const keepsCut = keepsTotal(group) || group.rule === "or";
      for (const place of group.outputs.filter((each) => each >= 0))
        results[place] = mapNumbers(merged[place], (all) =>
          within(all, width, window, keepsCut ? undefined : sky[0]),
        );
    }
    polarization.turn(results, sky);
    for (const [i, bytes] of into.entries()) encodeNumbers(results[i], encoding, bytes);
  };
  return { encoding, layouts, prepare, readPlanes };
}
