// Maps and images that heed a signal. All work reads its input, so it can be stopped at each read.
import { checkSignal, isPauseDue, pause } from "../core/abort.ts";
import type { Raster } from "../fits/raster.ts";
import type { ReadValues } from "../fits/table.ts";
import type { Producer } from "./parts.ts";
import { prepareImage, SkyImage } from "./sky-image.ts";
import { SkyMap } from "./sky-map.ts";

function after<Arguments extends unknown[]>(
  first: () => Promise<void>,
  then: (...given: Arguments) => Promise<void> | void,
): (...given: Arguments) => Promise<void> {
  return async (...given) => {
    await first();
    await then(...given);
  };
}

export function watchedMap(map: SkyMap, signal: AbortSignal | undefined): SkyMap {
  if (!signal) return map;
  checkSignal(signal);
  const { parts } = map;
  const { produce } = parts;
  let isPrepared = false;
  const ready = async (): Promise<void> => {
    await parts.prepare?.(signal);
    isPrepared = true;
    await pause(signal);
  };
  const watch =
    (read: ReadValues): ReadValues =>
    (start, into) =>
      (isPrepared && !isPauseDue(signal) ? read : after(ready, read))(start, into);
  const columns = parts.columns.map((column) => ({
    ...column,
    read: watch(column.read),
    listed: column.listed && watch(column.listed),
  }));
  const pausing: Producer | undefined =
    produce &&
    ((write, job) =>
      produce(
        after(() => pause(signal), write),
        { ...job, signal: job.signal ?? signal },
      ));
  return new SkyMap({ ...parts, columns, produce: pausing });
}

export function watchedImage(image: SkyImage, signal: AbortSignal | undefined): SkyImage {
  if (!signal) return image;
  checkSignal(signal);
  const { parts } = image;
  const { figure } = parts;
  const ready = async (): Promise<void> => {
    await prepareImage(image, signal);
    await pause(signal);
  };
  const rasters = parts.rasters.map((raster): Raster => {
    const { read, readPlanes, scan, prepare } = raster;
    return {
      ...raster,
      read: after(ready, read),
      readPlanes: readPlanes && after(ready, readPlanes),
      scan: scan && (() => after(ready, scan())),
      prepare:
        prepare &&
        (async (progress, own = signal) => {
          await parts.prepare?.(own);
          await prepare(progress, own);
        }),
    };
  });
  return new SkyImage({
    ...parts,
    rasters,
    figure: figure && (async (own = signal) => watchedImage(await figure(own), signal)),
  });
}

export function watched(data: SkyMap | SkyImage, signal: AbortSignal | undefined): SkyMap | SkyImage {
  if (data instanceof SkyImage) return watchedImage(data, signal);
  return data instanceof SkyMap ? watchedMap(data, signal) : data;
}
