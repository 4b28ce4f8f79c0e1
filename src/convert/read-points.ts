// The points of several catalogues, as if they were one.

import { pause } from "../core/abort.ts";
import { outputPair } from "../core/batch.ts";
import { about, DataError } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import { stage } from "../core/progress.ts";
import { shown } from "../core/text.ts";
import type { Catalogue, ColumnLabel, PointBatch } from "../map/catalogue.ts";
import type { Statistic } from "../resample/bin.ts";
import { findTurns } from "../resample/polarization.ts";
import { frameChange } from "../resample/regrid.ts";
import { DEGREES } from "../sphere/angles.ts";
import { describeFrame, type Frame, frameFor, isBareTurn, toFrame, UNKNOWN_FRAME } from "../sphere/frame.ts";
import type { FrameTransform } from "../sphere/frame-transform.ts";
import type { MapOptions } from "./map-options.ts";

export interface NamedCatalogue {
  readonly name: string;
  readonly catalogue: Catalogue;
}

/** Values in Jy and in mJy cannot be added, nor weights compared. A column with no unit is taken on trust. */
function commonLabel(first: ColumnLabel | undefined, next: ColumnLabel | undefined): ColumnLabel | undefined {
  if (!first?.unit || !next?.unit) return first && !next?.unit ? first : next;
  if (first.unit.replace(/\s/g, "") === next.unit.replace(/\s/g, "")) return first;
  throw new DataError(
    `${shown(next.name)} is in ${shown(next.unit)}, but ${shown(first.name)} of an earlier catalogue is in ${shown(first.unit)}`,
    { code: "inputs-differ", facts: { units: [first.unit, next.unit] } },
  );
}

/** Among several inputs, the number of a line says little alone. */
function naming(input: string, doubt: Notice): Notice {
  return input
    ? notice(doubt.code, (terms) => `${input}: ${doubt.wordedFor(terms)}`, { ...doubt.facts, input })
    : doubt;
}

/** Angles are counted from north, which a change of frame moves. The points are in the new frame already. */
function turnAngles({ lons, lats }: PointBatch, angles: Float64Array, { matrix }: FrameTransform): void {
  const [cos, sin] = outputPair(angles.length);
  findTurns({ pole: [matrix[2], matrix[5], matrix[8]], sign: 1 }, [lons, lats], [cos, sin]);
  for (let i = 0; i < angles.length; i++) angles[i] += (DEGREES * Math.atan2(sin[i], cos[i])) / 2;
}

/** What the catalogues have said of their points. */
export interface Found {
  frame: Frame;
  value?: ColumnLabel;
  weight?: ColumnLabel;
  warnings: Notice[];
}

/** Hands over every point, in the frame that is asked for, or else in that of the first catalogue. */
export async function readPoints(
  inputs: readonly NamedCatalogue[],
  options: MapOptions,
  statistic: Statistic,
  take: (batch: PointBatch, input: number) => void,
): Promise<Found> {
  const { positions, value, error, weight, assumeFrame, signal, onProgress } = options;
  const asked = options.frame === undefined || isBareTurn(options.frame) ? undefined : toFrame(options.frame);
  const assumed = assumeFrame === undefined ? UNKNOWN_FRAME : toFrame(assumeFrame, "assumeFrame");
  const wants = { withValues: statistic !== "count", withWeights: statistic === "mean" };
  const stream = options.noise && { angle: options.angle, time: options.time, flag: options.flag };
  const request = { stream, positions, value, error, weight, frame: asked, signal, ...wants };
  let found: Found | undefined;
  for (const [i, { name, catalogue }] of inputs.entries()) {
    await about(name, async () => {
      const progress = stage(onProgress, i / inputs.length, (i + 1) / inputs.length);
      let last: PointBatch | undefined;
      for await (const batch of catalogue.parts.points({ ...request, progress })) {
        await pause(signal);
        const own = batch.frame.name === "unknown" ? assumed : batch.frame;
        found ??= { frame: frameFor(options.frame, own), warnings: [] };
        if (!last) {
          found.value = commonLabel(found.value, batch.valueColumn);
          found.weight = commonLabel(found.weight, batch.weightColumn);
        }
        last = batch;
        if (found.frame.name === "unknown" && own.name !== "unknown")
          throw new DataError(
            (terms) =>
              `it is ${describeFrame(own)}, but the frame of the first catalogue is unknown; ${terms.option("assumeFrame")} names it`,
            { code: "frame-unknown" },
          );
        const change = frameChange(own, found.frame);
        if (!change.isIdentity) change.convertMany(batch.lons, batch.lats, [batch.lons, batch.lats]);
        if (!change.isIdentity && batch.angles) turnAngles(batch, batch.angles, change);
        take(batch, i);
      }
      progress?.(1);
      const doubts = (last?.warnings ?? []).map((each) => (inputs.length > 1 ? naming(name, each) : each));
      found?.warnings.push(...catalogue.warningDetails, ...doubts);
    });
  }
  return found as Found;
}
