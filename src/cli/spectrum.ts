import { basename, resolve } from "node:path";
import { spectrumMaps } from "../convert/spectrum-maps.ts";
import { about, ParameterError } from "../core/errors.ts";
import { planBytes } from "../fits/write.ts";
import { spectraToFits } from "../harmonics/files.ts";
import { spectraOf } from "../harmonics/map-spectra.ts";
import { selectColumns } from "../map/sky-map.ts";
import { plotSpectra } from "../render/plot.ts";
import { pngOf } from "../render/png.ts";
import { svgOf } from "../render/svg.ts";
import { binningOf } from "./binning.ts";
import { columnChoice } from "./columns.ts";
import { checkTarget, nameOf, placeNamed, print, readingOf } from "./files.ts";
import { interrupted } from "./interrupt.ts";
import { report, say, withProgress } from "./messages.ts";
import { writeOutput } from "./output.ts";
import type { SpectrumFlags } from "./spectrum-options.ts";

export async function spectrum(input: string, flags: SpectrumFlags): Promise<void> {
  const inputs = flags.cross ? [input, flags.cross] : [input];
  const outputs = [flags.plot, flags.fits].filter((output) => output !== undefined);
  if (outputs.includes("-") || new Set(outputs.map((output) => resolve(output))).size < outputs.length)
    throw new ParameterError("--plot and --fits each need a file of their own; the CSV goes to stdout");
  if (flags.plot && !/\.(png|svg)$/i.test(flags.plot))
    throw new ParameterError(`the plot is a PNG or an SVG, so it cannot be named ${flags.plot}`);
  for (const output of outputs) checkTarget(output, inputs, flags.force);
  const places = await Promise.all(inputs.map(placeNamed));
  const options = { ...readingOf(flags), ...binningOf(flags), nside: flags.nside };
  const maps = await spectrumMaps(places, options, flags.column !== undefined);
  // A spectrum is the same in every frame.
  const warningDetails = maps
    .flatMap((map) => map.warningDetails)
    .filter(({ code }) => code !== "frame-unknown");
  const { lmax, iterations, removeMonopole } = flags;
  const column = flags.column === undefined ? undefined : columnChoice(maps[0].columns, flags.column);
  const spectra = await about(nameOf(input), () =>
    withProgress("spectrum", (onProgress) =>
      spectraOf(maps[0], {
        lmax,
        iterations,
        removeMonopole,
        column,
        cross: maps[1],
        onProgress,
        signal: interrupted,
        onWarning: (message) => say(`warning: ${message}`),
      }),
    ),
  );
  if (flags.fits) await writeOutput(flags.fits, planBytes(spectraToFits(spectra)), flags.force);
  if (flags.plot) {
    const title = inputs.map((path) => basename(nameOf(path))).join(" × ");
    const plot = plotSpectra(spectra, title, selectColumns(maps[0], column).columns[0].unit);
    const bytes = /\.svg$/i.test(flags.plot)
      ? new TextEncoder().encode(await svgOf(plot))
      : await pngOf(plot);
    await writeOutput(flags.plot, planBytes(bytes), flags.force);
  }
  const rows = Array.from(spectra.TT, (_, l) => [l, ...Object.values(spectra).map((power) => power[l])]);
  await print([["ell", ...Object.keys(spectra)], ...rows].map((row) => `${row.join(",")}\n`).join(""));
  report({ notes: maps.flatMap((map) => map.notes), warningDetails });
}
