// Catalogues of samples in time order to a map, by generalized least squares.

import { placeOf } from "../bytes/place.ts";
import { about, ParameterError } from "../core/errors.ts";
import { notice } from "../core/notice.ts";
import { stage } from "../core/progress.ts";
import { shown } from "../core/text.ts";
import { readNoiseTable } from "../formats/catalogue/noise-table.ts";
import type { Grid } from "../grid/grid.ts";
import { type NoiseSpectrum, noiseSpectrum } from "../harmonics/map-making/noise.ts";
import { solverLimits } from "../harmonics/map-making/solve.ts";
import { solvedMap } from "../harmonics/map-making/solved-map.ts";
import { checkSampleCount, Timeline } from "../harmonics/map-making/timeline.ts";
import { SkyMap } from "../map/sky-map.ts";
import type { MapOptions } from "./map-options.ts";
import { type Found, type NamedCatalogue, readPoints } from "./read-points.ts";

/** The part of the work that is reading. */
const READING = 0.1;

async function spectrumOf(
  noise: NonNullable<MapOptions["noise"]>,
  options: MapOptions,
): Promise<NoiseSpectrum> {
  if (typeof noise !== "object" || noise === null || !("spectrum" in noise)) return noiseSpectrum(noise);
  const { spectrum, ...rest } = noise;
  const [other] = Object.keys(rest).filter((key) => key !== "rate");
  if (other)
    throw new ParameterError(`a noise spectrum takes only a rate beside it, not ${shown(other)}`, {
      code: "options-clash",
    });
  const place = await placeOf(spectrum, options);
  try {
    return await about(place.name, async () => noiseSpectrum({ ...rest, ...(await readNoiseTable(place)) }));
  } finally {
    if (place !== spectrum && place.source !== spectrum) place.source?.close?.();
  }
}

export async function fromStreams(
  inputs: readonly NamedCatalogue[],
  { grid, isPartial }: { grid: Grid; isPartial: boolean },
  options: MapOptions,
): Promise<[SkyMap, Found]> {
  const { signal, onProgress } = options;
  const limits = solverLimits(options);
  const noise = await spectrumOf(options.noise as NonNullable<MapOptions["noise"]>, options);
  checkSampleCount(inputs.reduce((sum, { catalogue }) => sum + (catalogue.rowCount ?? 0), 0));
  const timeline = new Timeline(grid, noise.rate);
  const notes = new Set<string>();
  let stream = -1;
  const reading = { ...options, onProgress: stage(onProgress, 0, READING) };
  const found = await readPoints(inputs, reading, "mean", (batch, input) => {
    if (input !== stream) timeline.startStream();
    stream = input;
    const { values = [], weights } = batch;
    // As in binning, a sample whose error is of no use is left out.
    if (weights)
      for (let i = 0; i < weights.length; i++)
        if (Number.isNaN(weights[i])) (values as Float64Array)[i] = NaN;
    timeline.add({ ...batch, values });
    if (batch.streamNote) notes.add(batch.streamNote);
  });
  const { frame, value, weight } = found;
  const solving = {
    ...limits,
    frame,
    unit: value?.unit,
    isPartial,
    signal,
    onProgress: stage(onProgress, READING, 1),
  };
  const { parts } = await solvedMap(timeline, noise, solving);
  if (weight)
    found.warnings.push(
      notice(
        "left-out",
        `${shown(weight.name)} does not weight the samples, since the noise is taken as stationary`,
      ),
    );
  return [new SkyMap({ ...parts, notes: [...notes, ...(parts.notes ?? [])] }), found];
}
