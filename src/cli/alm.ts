import { spectrumMaps } from "../convert/spectrum-maps.ts";
import { about, ParameterError } from "../core/errors.ts";
import { planBytes } from "../fits/write.ts";
import { almToFits } from "../harmonics/files.ts";
import { almOf } from "../harmonics/maps.ts";
import { binningOf } from "./binning.ts";
import { columnChoice } from "./columns.ts";
import { checkTarget, nameOf, placeNamed, readingOf } from "./files.ts";
import { interrupted } from "./interrupt.ts";
import { say, withProgress } from "./messages.ts";
import { writeOutput } from "./output.ts";
import { reportButFrame } from "./spectrum-files.ts";
import type { AlmFlags } from "./spectrum-options.ts";

export async function alm(input: string, output: string, flags: AlmFlags): Promise<void> {
  if (/\.(csv|txt|png|svg|jpe?g|tiff?|zarr|nc|gz)$/i.test(output))
    throw new ParameterError(`coefficients are written as plain FITS, so they cannot be named ${output}`);
  checkTarget(output, [input], flags.force);
  const reading = { ...readingOf(flags), ...binningOf(flags), nside: flags.nside };
  const [map] = await spectrumMaps([await placeNamed(input)], reading, flags.column !== undefined);
  const { lmax, iterations, frame } = flags;
  const column = flags.column === undefined ? undefined : columnChoice(map.columns, flags.column);
  const onWarning = (message: string): void => say(`warning: ${message}`);
  const made = await about(nameOf(input), () =>
    withProgress("alm", (onProgress) =>
      almOf(map, { lmax, iterations, column, frame, onProgress, onWarning, signal: interrupted }),
    ),
  );
  await writeOutput(output, planBytes(almToFits(made)), flags.force);
  reportButFrame([map]);
}
