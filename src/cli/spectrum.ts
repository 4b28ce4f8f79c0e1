import { basename, resolve } from "node:path";
import { spectrumMaps } from "../convert/spectrum-maps.ts";
import { toMap } from "../convert/to-map.ts";
import { about, ParameterError } from "../core/errors.ts";
import { planBytes } from "../fits/write.ts";
import type { BinnedSpectra } from "../harmonics/bins.ts";
import { openBeam, spectraToFits } from "../harmonics/files.ts";
import { almBehind } from "../harmonics/map-alm.ts";
import { spectraOf } from "../harmonics/map-spectra.ts";
import type { Spectra } from "../harmonics/spectra.ts";
import type { Beam } from "../harmonics/transfer.ts";
import { type SkyMap, selectColumns } from "../map/sky-map.ts";
import { namesShape } from "../region/text/recognize.ts";
import type { Drawing } from "../render/marks.ts";
import { plotSpectra } from "../render/plot.ts";
import { pngOf } from "../render/png.ts";
import { svgOf } from "../render/svg.ts";
import { angleSize } from "./arguments.ts";
import { binningOf } from "./binning.ts";
import { columnChoice } from "./columns.ts";
import { checkTarget, nameOf, placeNamed, print, readingOf, regionNamed } from "./files.ts";
import { interrupted } from "./interrupt.ts";
import { say, withProgress } from "./messages.ts";
import { writeOutput } from "./output.ts";
import { readNamed, reportButFrame } from "./spectrum-files.ts";
import type { SpectrumFlags } from "./spectrum-options.ts";

const WIDTH = /^[+-]?[\d.]+(e[+-]?\d+)?\s*(deg|arcmin|arcsec)?$/i;

function checkOutputs(inputs: readonly string[], { plot, fits, bins, force }: SpectrumFlags): void {
  const outputs = [plot, fits].filter((output) => output !== undefined);
  if (outputs.includes("-") || new Set(outputs.map((output) => resolve(output))).size < outputs.length)
    throw new ParameterError("--plot and --fits each need a file of their own; the CSV goes to stdout");
  if (plot && !/\.(png|svg)$/i.test(plot))
    throw new ParameterError(`the plot is a PNG or an SVG, so it cannot be named ${plot}`);
  if (fits && bins)
    throw new ParameterError("healpy's file has a row for every l, so --fits cannot go with --bins", {
      code: "options-clash",
    });
  for (const output of outputs) checkTarget(output, inputs, force);
}

async function beamNamed(word: string | undefined): Promise<Beam | undefined> {
  if (word === undefined || word === "header") return word;
  return WIDTH.test(word) ? angleSize(word.toLowerCase()) : readNamed(word, openBeam);
}

/** A shape has made blanks already. */
async function maskNamed(word: string | undefined): Promise<SkyMap | "blanks" | undefined> {
  if (word === undefined) return undefined;
  if (word === "blanks" || namesShape(word)) return "blanks";
  return toMap(await regionNamed(word), { signal: interrupted });
}

async function savePlot(path: string, plot: Drawing, force: boolean | undefined): Promise<void> {
  const bytes = /\.svg$/i.test(path) ? new TextEncoder().encode(await svgOf(plot)) : await pngOf(plot);
  await writeOutput(path, planBytes(bytes), force);
}

export async function spectrum(input: string, flags: SpectrumFlags): Promise<void> {
  const inputs = flags.cross ? [input, flags.cross] : [input];
  checkOutputs(inputs.concat(flags.mask ?? [], flags.beam ?? []), flags);
  const beam = await beamNamed(flags.beam);
  const places = await Promise.all(inputs.map(placeNamed));
  const within = flags.mask && namesShape(flags.mask) ? flags.mask : undefined;
  const options = { ...readingOf(flags), ...binningOf(flags), nside: flags.nside, within };
  const maps = await spectrumMaps(places, options, flags.column !== undefined);
  if (flags.window && flags.nside === undefined && maps.some(almBehind))
    throw new ParameterError(
      "coefficients have no cells; for --window, give the --nside of the map that they came from",
    );
  const mask = await maskNamed(flags.mask);
  const { lmax, iterations, remove, removeMonopole, window } = flags;
  const bins = flags.bins?.length === 1 ? flags.bins[0] : flags.bins;
  const column = flags.column === undefined ? undefined : columnChoice(maps[0].columns, flags.column);
  const spectra: Spectra & Partial<BinnedSpectra> = await about(nameOf(input), () =>
    withProgress("spectrum", (onProgress) =>
      spectraOf(maps[0], {
        ...{ lmax, iterations, remove, removeMonopole, column, mask, window, beam, bins },
        cross: maps[1],
        onProgress,
        signal: interrupted,
        onWarning: (message) => say(`warning: ${message}`),
      }),
    ),
  );
  const { ell = spectra.TT.map((_, l) => l), ellMin, ellMax, ...powers } = spectra;
  if (flags.fits) await writeOutput(flags.fits, planBytes(spectraToFits(powers)), flags.force);
  if (flags.plot) {
    const title = inputs.map((path) => basename(nameOf(path))).join(" × ");
    const { unit } = selectColumns(maps[0], column).columns[0];
    await savePlot(
      flags.plot,
      plotSpectra(powers, title, unit, ellMin && ellMax && { ell, ellMin, ellMax }),
      flags.force,
    );
  }
  const table = { ell, ...spectra };
  const rows = Array.from(ell, (_, row) => Object.values(table).map((values) => values[row]));
  await print([Object.keys(table), ...rows].map((row) => `${row.join(",")}\n`).join(""));
  reportButFrame(typeof mask === "object" ? [...maps, mask] : maps);
}
