import { fileURLToPath } from "node:url";
import type { Input } from "../bytes/place.ts";
import { openOverlay } from "../convert/open-overlay.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { mocFormatOfName, planMoc } from "../formats/moc-outputs.ts";
import { formatOfName } from "../formats/output-names.ts";
import { planOutput } from "../formats/outputs.ts";
import type { SkyImage } from "../map/sky-image.ts";
import { SkyMap } from "../map/sky-map.ts";
import { Moc } from "../region/moc/moc.ts";
import type { PngOptions } from "../render/options.ts";
import { type OverlayInput, overlayInputsOf } from "../render/overlays/options.ts";
import { regionReached } from "./input.ts";
import { namesStore, writeWhole } from "./output.ts";

type OverlayFile = OverlayInput | Input;

export interface SaveOptions extends Omit<PngOptions, "overlay">, ProgressOptions {
  /** As for `toPng`, and paths too. */
  overlay?: OverlayFile | readonly OverlayFile[];
  /** Whether an existing file may be replaced. Default false. */
  overwrite?: boolean;
}

async function withOverlaysRead({
  overlay,
  ...options
}: Omit<SaveOptions, "overwrite">): Promise<PngOptions> {
  if (overlay === undefined) return options;
  const { signal } = options;
  const read: OverlayInput[] = [];
  for (const input of overlayInputsOf<OverlayFile>(overlay))
    read.push(await openOverlay(await regionReached(input, { signal }), { signal }));
  return { ...options, overlay: read };
}

async function saveStore(
  name: string,
  data: unknown,
  overwrite: boolean,
  options: SaveOptions,
): Promise<void> {
  checkKeys("a Zarr store", options, ["onProgress", "signal"]);
  if (!(data instanceof SkyMap))
    throw new ParameterError((terms) => `Zarr is written from a map, which ${terms.call("toMap")} makes`);
  const { writeZarr } = await import("./write-zarr.ts");
  return writeZarr(name, data, overwrite, { progress: options.onProgress, signal: options.signal });
}

/** Writes FITS, or what the name asks for: .png, .svg, .tif, .csv, .zarr, or a further .gz. It appears whole or not at all. */
export async function save(
  path: string | URL,
  data: SkyMap | SkyImage | Moc,
  options: SaveOptions = {},
): Promise<void> {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  if (typeof name !== "string") throw new ParameterError(`save takes the path first, got ${typeof name}`);
  const { overwrite = false, ...rest } = options;
  if (namesStore(name)) return saveStore(name, data, overwrite, rest);
  const plan =
    data instanceof Moc
      ? planMoc(data, mocFormatOfName(name))
      : await planOutput(data, formatOfName(name), await withOverlaysRead(rest));
  const { onProgress: progress, signal } = options;
  await writeWhole(name, plan.size, overwrite, (store) => plan.writeTo(store, { progress, signal }), signal);
}
