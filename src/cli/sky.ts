import { targetGrid } from "../convert/target-grid.ts";
import { fromFile } from "../core/errors.ts";
import { checkLmax } from "../harmonics/alm.ts";
import { openSpectra } from "../harmonics/files.ts";
import { randomMap, usualSkyGrid } from "../harmonics/random-map.ts";
import { checkSpectra } from "../harmonics/spectra.ts";
import { nameOf } from "./files.ts";
import { mapWriter } from "./map-output.ts";
import { report, warn, withProgress } from "./messages.ts";
import { readNamed } from "./spectrum-files.ts";
import type { SkyFlags } from "./spectrum-options.ts";

export async function sky(input: string, output: string, flags: SkyFlags): Promise<void> {
  const { seed, lmax, smooth, window, frame, unit, form, nside, ordering } = flags;
  const write = await mapWriter(output, [input], flags);
  if (lmax !== undefined) checkLmax(lmax);
  const spectra = await readNamed(input, (source) =>
    openSpectra(source, { form, onWarning: (warning) => warn([warning]) }),
  );
  fromFile(nameOf(input), () => checkSpectra(spectra, lmax));
  const grid = await targetGrid({ grid: flags.grid, nside, ordering }, usualSkyGrid(spectra, lmax));
  const made = randomMap(spectra, { seed, grid, lmax, smooth, window, frame, unit });
  await withProgress("sky", (progress) => write(made, progress));
  report(made);
}
