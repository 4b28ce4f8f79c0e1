import type { ImageOptions } from "../convert/image-request.ts";
import { toImage } from "../convert/to-image.ts";
import { checkFinite } from "../core/check.ts";
import { about, ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";
import { openData, SORT_NAMES } from "../formats/open.ts";
import { extensionOf, formatOfName, type OutputFormat } from "../formats/output-names.ts";
import { planOutput } from "../formats/outputs.ts";
import { findProjection } from "../projection/registry.ts";
import { checkPngOptions, type PngOptions } from "../render/options.ts";
import { OVERLAY_KEYS } from "../render/overlays/options.ts";
import { wcsLike } from "../resample/framing.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { binningOf } from "./binning.ts";
import { columnOptions } from "./columns.ts";
import { checkTarget, nameOf, placeNamed, readingOf, regionNamed } from "./files.ts";
import type { ImageFlags } from "./image-options.ts";
import { interrupted } from "./interrupt.ts";
import { report, withProgress } from "./messages.ts";
import { writeOutput } from "./output.ts";
import { overlayOptionsOf } from "./overlays.ts";

function formatOf(output: string, format: ImageFlags["format"]): OutputFormat {
  const extension = extensionOf(output);
  if (format) return format;
  if (["", "png", "svg", "fits", "fit", "fts", "tif", "tiff"].includes(extension))
    return formatOfName(output);
  const mend =
    extension === "csv"
      ? "hpx map writes them"
      : "name the output .fits, .tif, .png or .svg, or give --format";
  throw new ParameterError(`cannot write .${extension} files; ${mend}`);
}

function refuse(flags: ImageFlags, names: readonly (keyof ImageFlags)[], reason: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new ParameterError(`--${given} ${reason}`);
}

function isFigureFormat(format: OutputFormat): boolean {
  return format === "png" || format === "svg";
}

/** In a GeoTIFF, rHEALPix is the cube layout, unfolded. */
function geoTiffFlags(flags: ImageFlags): ImageFlags {
  if (flags.seam && flags.seam !== "both")
    throw new ParameterError(
      "a GeoTIFF has the facet across longitude 180 at both ends, so --seam can only be both",
    );
  if (findProjection(flags.projection ?? "")?.code !== "rHEALPix") return flags;
  refuse(
    flags,
    ["layout", "pv", "size", "scale"],
    "is not for rHEALPix, whose pixels are cells; --nside sets their size",
  );
  return { ...flags, projection: undefined, layout: "cube" };
}

function figureOptions(flags: ImageFlags, format: OutputFormat): PngOptions {
  const { colormap, stretch, min, max, limits, graticule, facets, title, width, bare } = flags;
  const plane = flags.plane && flags.plane - 1;
  const options = { colormap, stretch, min, max, limits, graticule, facets, title, width, bare, plane };
  if (!isFigureFormat(format)) {
    const reason = `is for PNG and SVG figures, but the output is ${format === "fits" ? "FITS" : "GeoTIFF"}`;
    refuse(flags, Object.keys(options) as (keyof ImageFlags)[], reason);
    refuse(flags, OVERLAY_KEYS as (keyof ImageFlags)[], reason);
    return {};
  }
  checkPngOptions(options);
  return options;
}

/** Reads "6,3", "H=6,K=3" or "1=6,2=3". */
function parametersOf(code: string, text: string): Record<string, number> {
  const slots = findProjection(code)?.parameters ?? [];
  const entries = text.split(",").map((setting, i) => {
    const [, key, value] = /^(?:(?:PV\d_)?(\w+)=)?(.*)$/i.exec(setting.trim()) ?? [];
    const slot =
      key === undefined
        ? slots[i]
        : slots.find(({ name, pv }) => [name.toLowerCase(), String(pv)].includes(key.toLowerCase()));
    if (!slot)
      throw new ParameterError(
        `${code} takes ${
          oneOf(
            slots.map(({ name }) => name),
            6,
          ) || "no parameters"
        }, got ${shown(setting)}`,
      );
    return [slot.name, checkFinite(slot.name, Number(value || NaN))];
  });
  return Object.fromEntries(entries);
}

async function headerToFollow(input: string, distortion: boolean | undefined): Promise<Wcs> {
  const { sort, image, header } = await openData(await placeNamed(input), { distortion });
  const found = image?.header ?? header;
  if (!found)
    throw new ParameterError(
      `--like needs an image or a header, but ${nameOf(input)} is ${SORT_NAMES[sort]}`,
    );
  return about(nameOf(input), () => wcsLike(found));
}

async function imageOptions(flags: ImageFlags): Promise<ImageOptions> {
  const { layout, seam, crop, center, nside, frame, method, projection, size, scale } = flags;
  if (flags.pv !== undefined && !projection) throw new ParameterError("--pv needs --projection");
  return {
    ...readingOf(flags),
    ...columnOptions(flags),
    ...binningOf(flags),
    ...{ layout, seam, crop, center, nside, frame, method, projection, size, scale },
    parameters: flags.pv === undefined ? undefined : parametersOf(projection ?? "", flags.pv),
    within: flags.within === undefined ? undefined : await regionNamed(flags.within),
    like: flags.like === undefined ? undefined : await headerToFollow(flags.like, flags.distortion),
  };
}

export async function image(input: string, output: string, given: ImageFlags): Promise<void> {
  const format = formatOf(output, given.format);
  const flags = format === "geotiff" ? geoTiffFlags(given) : given;
  const isFigure = isFigureFormat(format);
  const style = figureOptions(flags, format);
  checkTarget(output, [input].concat(flags.like ?? [], flags.within ?? [], flags.overlay ?? []), flags.force);
  const drawing = isFigure ? { ...style, ...(await overlayOptionsOf(flags)) } : style;
  const options = { ...(await imageOptions(flags)), figure: isFigure && drawing };
  const place = await placeNamed(input);
  const made = await withProgress("resample", (onProgress) => toImage(place, { ...options, onProgress }));
  await about(place.name, () =>
    withProgress("image", async (onProgress) =>
      writeOutput(
        output,
        await planOutput(made, format, { ...drawing, onProgress, signal: interrupted }),
        flags.force,
        onProgress,
      ),
    ),
  );
  report(made);
}
