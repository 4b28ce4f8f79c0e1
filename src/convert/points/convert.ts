// Points between pixels, the sky and cells, with the values there.

import { type Input, placeOf } from "../../bytes/place.ts";
import { pause } from "../../core/abort.ts";
import { joined } from "../../core/batch.ts";
import { checkChoice, checkKeys, checkWhole } from "../../core/check.ts";
import { about } from "../../core/errors.ts";
import { distinct, messagesOf, type Notice, notice } from "../../core/notice.ts";
import type { TableColumn, TableValues } from "../../formats/csv/lines.ts";
import { OPEN_KEYS, readingOptions } from "../../formats/format.ts";
import { wrongSort } from "../../formats/open.ts";
import { Catalogue } from "../../map/catalogue.ts";
import { isPolarized } from "../../map/stokes.ts";
import { describeFrame, frameFor, sameFrame } from "../../sphere/frame.ts";
import { type Data, opened } from "../inputs.ts";
import type { PointArgument } from "./arguments.ts";
import { POINT_KEYS, POINT_KINDS, type PointOptions } from "./options.ts";
import { type PointBatches, pointsOfArguments, pointsOfCatalogue, pointsOfFile } from "./read.ts";
import { Space } from "./space.ts";
import { lookUpIn } from "./values.ts";

/** A list of points, or a table of them. */
export type PointList = readonly PointArgument[] | Input | Catalogue;

export interface PointTable {
  /** The converted coordinates, then any values. Empty if `onRows` has taken them. */
  readonly columns: readonly TableColumn[];
  readonly warnings: readonly string[];
  readonly warningDetails: readonly Notice[];
}

function checkPointOptions(options: PointOptions): void {
  checkKeys("convertPoints", options, [...POINT_KEYS, ...OPEN_KEYS]);
  for (const key of ["from", "to"] as const)
    if (options[key] !== undefined) checkChoice(key, options[key], POINT_KINDS);
  if (options.method !== undefined) checkChoice("method", options.method, ["nearest", "bilinear"]);
  checkWhole("origin", options.origin ?? 0, 0, 1);
}

async function batchesOf(
  points: PointList,
  space: Space,
  options: PointOptions,
): Promise<[name: string, PointBatches]> {
  if (Array.isArray(points)) return ["", pointsOfArguments(points, space, options)];
  if (points instanceof Catalogue) return ["", pointsOfCatalogue(points, space, options)];
  const place = await placeOf(points as Input, options);
  return [place.name, pointsOfFile(place, space, options)];
}

function joinedValues(parts: readonly TableValues[]): TableValues {
  if (parts.length === 1) return parts[0];
  const all = parts.flatMap((part) => Array.from<number | bigint | string>(part));
  if (parts[0] instanceof Float32Array) return new Float32Array(all as number[]);
  return parts[0] instanceof Float64Array ? new Float64Array(all as number[]) : all;
}

function unturned(values: readonly TableColumn[], { frame }: Space, options: PointOptions): Notice[] {
  if (sameFrame(frameFor(options.frame, frame), frame) || !values.some(isPolarized)) return [];
  return [
    notice(
      "not-turned",
      `Q and U are as the input has them, with their axes in its own frame, ${describeFrame(frame)}`,
    ),
  ];
}

/** The levels of all the points take one search of the map, so they wait for the last. */
async function addLevels(
  { contents }: Space,
  batches: readonly TableColumn[][],
  worlds: readonly Float64Array[][],
  options: PointOptions,
): Promise<Notice[]> {
  if (!contents.map && !contents.image) throw wrongSort(contents.sort, ["map"]);
  const { levelsIn, namedMap } = await import("../stats.ts");
  const { map } = await namedMap(contents.map ?? contents.image, "the map", { signal: options.signal });
  const [lons, lats] = [0, 1].map((axis) => joined(worlds.map((world) => world[axis])));
  const [levels, warnings] = await levelsIn(map, lons, lats, options);
  let start = 0;
  for (const [i, batch] of batches.entries()) {
    batch.push({ name: "credible_level", values: levels.subarray(start, start + worlds[i][0].length) });
    start += worlds[i][0].length;
  }
  return warnings;
}

async function converted(space: Space, points: PointList, options: PointOptions): Promise<PointTable> {
  const wantsValues = options.values || options.method || (options.column !== undefined && !options.credible);
  const lookUp = wantsValues ? await lookUpIn(space, options) : undefined;
  const [name, batches] = await batchesOf(points, space, options);
  const kept: TableColumn[][] = [];
  const worlds: Float64Array[][] = [];
  let told: Notice[] = [];
  await about(name, async () => {
    for await (const [converter, given, doubts] of batches) {
      await pause(options.signal);
      const values = (await lookUp?.(converter.worldOf(given))) ?? [];
      const columns = [...converter.convert(given), ...values];
      told = [...doubts, ...converter.warnings, ...unturned(values, space, options)];
      if (options.credible) worlds.push(converter.worldOf(given));
      if (options.onRows && !options.credible) await options.onRows(columns);
      else kept.push(columns);
    }
  });
  if (options.credible) {
    told.push(...(await addLevels(space, kept, worlds, options)));
    if (options.onRows) for (const batch of kept.splice(0)) await options.onRows(batch);
  }
  const columns = (kept[0] ?? []).map(({ name }, i) => ({
    name,
    values: joinedValues(kept.map((batch) => batch[i].values)),
  }));
  const warningDetails = distinct([...told, ...space.warnings]);
  return { columns, warnings: messagesOf(warningDetails), warningDetails };
}

/** Converts points by an image, a header, a map or a catalogue's frame. It is what `hpx coords` prints. */
export async function convertPoints(
  data: Data,
  points: PointList,
  options: PointOptions = {},
): Promise<PointTable> {
  checkPointOptions(options);
  const input = await opened(data, { ...readingOptions(options), signal: options.signal });
  return converted(await about(input.name, () => new Space(input, options)), points, options);
}
