// Where a command's map goes: a file, or a Zarr store.
import { existsSync, realpathSync } from "node:fs";
import { sep } from "node:path";
import { ParameterError } from "../core/errors.ts";
import type { Progress } from "../core/progress.ts";
import { extensionOf, formatOfName, type OutputFormat } from "../formats/output-names.ts";
import { planOutput } from "../formats/outputs.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { pathOf } from "../node/input.ts";
import { namesStore } from "../node/output.ts";
import { checkTarget } from "./files.ts";
import { interrupted } from "./interrupt.ts";
import { writeOutput } from "./output.ts";

type MapWriter = (map: SkyMap, progress: Progress | undefined) => Promise<void>;

async function storeWriter(output: string, inputs: readonly string[], force: boolean): Promise<MapWriter> {
  const { checkStoreOutput, writeZarr } = await import("../node/write-zarr.ts");
  const target = checkStoreOutput(output, true);
  const paths = inputs.flatMap((input) => pathOf(input) ?? []).filter((path) => existsSync(path));
  if (paths.some((path) => `${realpathSync.native(path)}${sep}`.startsWith(`${target}${sep}`)))
    throw new ParameterError(`${output} is an input, or holds one; name another output`);
  checkStoreOutput(output, force);
  return (map, progress) => writeZarr(output, map, force, { progress, signal: interrupted });
}

/** Refuses a bad output before any work is done. */
export async function mapWriter(
  output: string,
  inputs: readonly string[],
  { format, force }: { format?: OutputFormat; force?: boolean },
): Promise<MapWriter> {
  if (!format && namesStore(output)) return storeWriter(output, inputs, Boolean(force));
  if (!format && /^(nc4?|tiff?|svg|png|jpe?g)$/.test(extensionOf(output))) {
    const mend = output.match(/\.nc4?$/i) ? "xarray turns a .zarr into NetCDF" : "hpx image draws it";
    throw new ParameterError(
      `a map is written as FITS, CSV or Zarr, so it cannot be named ${output}; ${mend}`,
    );
  }
  const chosen = format ?? formatOfName(output);
  checkTarget(output, inputs, force);
  return async (map, progress) => writeOutput(output, await planOutput(map, chosen), force, progress);
}
