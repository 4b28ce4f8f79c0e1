// Every format that can be written.

import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { type FilePlan, planBytes } from "../fits/write.ts";
import { SkyImage } from "../map/sky-image.ts";
import { SkyMap } from "../map/sky-map.ts";
import { watched } from "../map/watched.ts";
import type { PngOptions } from "../render/options.ts";
import type { OutputFormat } from "./output-names.ts";
import { planFits } from "./to-fits.ts";

type Planner = (data: SkyMap | SkyImage, options: PngOptions & ProgressOptions) => Promise<FilePlan>;

function imageToDraw(data: SkyMap | SkyImage, format: string): SkyImage {
  if (!(data instanceof SkyMap)) return data;
  throw new ParameterError(
    (terms) => `${format} is drawn from an image, which ${terms.call("toImage")} makes`,
  );
}

const PLANNERS: Readonly<Record<OutputFormat, Planner>> = {
  async fits(data, options): Promise<FilePlan> {
    checkKeys("a FITS file", options, ["onProgress", "signal"]);
    return planFits(data);
  },
  async png(data, options): Promise<FilePlan> {
    const { toPng } = await import("../render/png.ts");
    return planBytes(await toPng(imageToDraw(data, "a PNG"), options));
  },
  async svg(data, options): Promise<FilePlan> {
    const { toSvg } = await import("../render/to-svg.ts");
    return planBytes(new TextEncoder().encode(await toSvg(imageToDraw(data, "an SVG"), options)));
  },
  async geotiff(data, options): Promise<FilePlan> {
    checkKeys("a GeoTIFF", options, ["onProgress", "signal"]);
    return (await import("./geotiff/write.ts")).planGeoTiff(data, options.signal);
  },
  async csv(data, options): Promise<FilePlan> {
    checkKeys("a CSV file", options, ["onProgress", "signal"]);
    if (data instanceof SkyImage)
      throw new ParameterError((terms) => `CSV is written from a map, which ${terms.call("toMap")} makes`);
    if (data.parts.multiOrder?.isKept)
      throw new ParameterError(
        (terms) => `a multi-order map is written as FITS; for CSV, flatten it with ${terms.call("toMap")}`,
        { code: "options-clash" },
      );
    return (await import("./csv/write.ts")).planCsv(data);
  },
};

export function planOutput(
  data: SkyMap | SkyImage,
  format: OutputFormat,
  options: PngOptions & ProgressOptions = {},
): Promise<FilePlan> {
  // These heed the signal themselves, and add their warnings to the caller's own image.
  const takesOwn = format === "png" || format === "svg" || format === "geotiff";
  return PLANNERS[format](takesOwn ? data : watched(data, options.signal), options);
}
