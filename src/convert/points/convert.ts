// Points between pixels, the sky and cells, with the values there.

import { type Input, placeOf } from "../../bytes/place.ts";
import { pause } from "../../core/abort.ts";
import { checkChoice, checkKeys, checkWhole } from "../../core/check.ts";
import { about } from "../../core/errors.ts";
import { distinct, messagesOf, type Notice, notice } from "../../core/notice.ts";
import type { TableColumn, TableValues } from "../../formats/csv/lines.ts";
import { OPEN_KEYS } from "../../formats/format.ts";
import { Catalogue } from "../../map/catalogue.ts";
import { isPolarized } from "../../map/stokes.ts";
import { describeFrame, sameFrame, toFrame } from "../../sphere/frame.ts";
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
  if (options.frame === undefined || sameFrame(toFrame(options.frame), frame) || !values.some(isPolarized))
    return [];
  return [
    notice(
      "not-turned",
      `Q and U are as the input has them, with their axes in its own frame, ${describeFrame(frame)}`,
    ),
  ];
}

async function converted(space: Space, points: PointList, options: PointOptions): Promise<PointTable> {
  const lookUp = options.values || options.column !== undefined ? await lookUpIn(space, options) : undefined;
  const [name, batches] = await batchesOf(points, space, options);
  const kept: TableColumn[][] = [];
  let told: Notice[] = [];
  await about(name, async () => {
    for await (const [converter, given, doubts] of batches) {
      await pause(options.signal);
      const values = (await lookUp?.(converter.worldOf(given))) ?? [];
      const columns = [...converter.convert(given), ...values];
      told = [...doubts, ...converter.warnings, ...unturned(values, space, options)];
      if (options.onRows) await options.onRows(columns);
      else kept.push(columns);
    }
  });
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
  const { hdu, distortion, assumeOrdering, assumeFrame, assumeNside, signal } = options;
  const input = await opened(data, { hdu, distortion, assumeOrdering, assumeFrame, assumeNside, signal });
  return converted(await about(input.name, () => new Space(input, options)), points, options);
}
