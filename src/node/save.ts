import { fileURLToPath } from "node:url";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { mocFormatOfName, planMoc } from "../formats/moc-outputs.ts";
import { formatOfName } from "../formats/output-names.ts";
import { planOutput } from "../formats/outputs.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { Moc } from "../region/moc/moc.ts";
import type { PngOptions } from "../render/options.ts";
import { writeWhole } from "./output.ts";

export interface SaveOptions extends PngOptions, ProgressOptions {
  /** Whether an existing file may be replaced. Default false. */
  overwrite?: boolean;
}

/** Writes FITS, or what the name asks for: .png, .svg, .csv, or a further .gz. The file appears whole or not at all. */
export async function save(
  path: string | URL,
  data: SkyMap | SkyImage | Moc,
  options: SaveOptions = {},
): Promise<void> {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  if (typeof name !== "string") throw new ParameterError(`save takes the path first, got ${typeof name}`);
  const { overwrite = false, ...rest } = options;
  const plan =
    data instanceof Moc
      ? planMoc(data, mocFormatOfName(name))
      : await planOutput(data, formatOfName(name), rest);
  const { onProgress: progress, signal } = options;
  await writeWhole(name, plan.size, overwrite, (store) => plan.writeTo(store, { progress, signal }), signal);
}
