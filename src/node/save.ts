import { fileURLToPath } from "node:url";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import type { FilePlan } from "../fits/write.ts";
import { planFits } from "../formats/to-fits.ts";
import { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { PngOptions } from "../render/options.ts";
import { planBytes, writeWhole } from "./output.ts";

export interface SaveOptions extends PngOptions, ProgressOptions {
  /** Whether an existing file may be replaced. Default false. */
  overwrite?: boolean;
}

export async function planOutput(
  data: SkyMap | SkyImage,
  png: boolean,
  options: PngOptions,
): Promise<FilePlan> {
  if (!png) {
    checkKeys("a FITS file", options, ["onProgress"]);
    return planFits(data);
  }
  if (!(data instanceof SkyImage))
    throw new ParameterError("a PNG is drawn from an image; call mapToImage first");
  const { toPng } = await import("../render/png.ts");
  return planBytes(await toPng(data, options));
}

/** Writes a PNG figure if the name ends in .png, and FITS otherwise. The file appears whole or not at all. */
export async function save(
  path: string | URL,
  data: SkyMap | SkyImage,
  options: SaveOptions = {},
): Promise<void> {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  if (typeof name !== "string") throw new ParameterError(`save takes the path first, got ${typeof name}`);
  const { overwrite = false, ...rest } = options;
  const png = /\.png$/i.test(name);
  const plan = await planOutput(data, png, rest);
  await writeWhole(name, plan.size, overwrite, (store) =>
    plan.writeTo(store, { progress: options.onProgress }),
  );
}
