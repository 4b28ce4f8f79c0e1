import type { Place } from "../bytes/place.ts";
import type { MapOptions } from "../convert/map-options.ts";
import { toMap } from "../convert/to-map.ts";
import { about, ParameterError } from "../core/errors.ts";
import type { PolarizationConvention } from "../map/stokes.ts";
import { binningOf } from "./binning.ts";
import { columnOptions } from "./columns.ts";
import { placeNamed, readingOf, regionNamed } from "./files.ts";
import type { MapFlags } from "./map-options.ts";
import { mapWriter } from "./map-output.ts";
import { report, withProgress } from "./messages.ts";
import { parseNoise } from "./noise.ts";

function mapOptions(flags: MapFlags): MapOptions {
  const { grid, nside, ordering, frame, method, perCell, smooth, lmax, iterations } = flags;
  const { angle, time, flag, tolerance, maxIterations } = flags;
  if (flags.partial && flags.full) throw new ParameterError("give --partial or --full, not both");
  return {
    ...readingOf(flags),
    ...columnOptions(flags),
    ...binningOf(flags),
    ...{ grid, nside, ordering, frame, method, perCell, smooth, lmax, iterations },
    ...{ angle, time, flag, tolerance, maxIterations },
    remove: flags.remove,
    fitCut: flags.fitCut,
    sourceFwhm: flags.sourceFwhm,
    multiOrder: flags.multiOrder,
    ellipsoid: flags.ellipsoid,
    polcconv: flags.polcconv?.toUpperCase() as PolarizationConvention | undefined,
    partial: flags.full ? false : flags.partial,
  };
}

export async function map(files: string[], flags: MapFlags): Promise<void> {
  if (files.length < 2)
    throw new ParameterError("map takes one or more inputs and an output: hpx map INPUT... OUT.fits");
  const [inputs, output] = [files.slice(0, -1), files[files.length - 1]];
  const options = mapOptions(flags);
  const { numbers, file } = flags.noise === undefined ? {} : parseNoise(flags.noise);
  const others = [file, flags.within, flags.fitWithin, flags.addSources].filter((name) => name !== undefined);
  const write = await mapWriter(output, [...inputs, ...others], flags);
  const places: Place[] = [];
  for (const input of inputs) places.push(await placeNamed(input));
  const within = flags.within === undefined ? undefined : await regionNamed(flags.within);
  const fitWithin = flags.fitWithin === undefined ? undefined : await regionNamed(flags.fitWithin);
  const addSources = flags.addSources === undefined ? undefined : await placeNamed(flags.addSources);
  const noise = (file ? { ...numbers, spectrum: await placeNamed(file) } : numbers) as MapOptions["noise"];
  const label = noise ? "solve" : options.smooth === undefined ? "resample" : "smooth";
  const made = await withProgress(label, (onProgress) =>
    toMap(places, { ...options, within, fitWithin, addSources, noise, onProgress }),
  );
  await about(inputs.length > 1 ? `${places[0].name} and others` : places[0].name, () =>
    withProgress("map", (progress) => write(made, progress)),
  );
  report(made);
}
