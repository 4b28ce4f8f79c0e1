import { extname } from "node:path";
import { checkFinite } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Progress } from "../core/progress.ts";
import { oneOf, shown } from "../core/text.ts";
import { openHdus } from "../fits/open.ts";
import { imageOfHdus } from "../formats/fits-image.ts";
import { holdsMap, mapOfHdus } from "../formats/fits-map/find.ts";
import { openContents } from "../formats/header-text.ts";
import { layoutsFor } from "../layout/sheets.ts";
import { mapToImage } from "../layout/to-image.ts";
import { withKinds } from "../map/restate.ts";
import { usualChoice } from "../map/select.ts";
import { figureOf, type SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { planOutput } from "../node/save.ts";
import { findProjection } from "../projection/registry.ts";
import { checkPngOptions, type PngOptions } from "../render/options.ts";
import { project } from "../resample/project.ts";
import { regrid } from "../resample/regrid.ts";
import { Wcs } from "../wcs/wcs.ts";
import { columnChoice, kindChoices } from "./columns.ts";
import { about, checkTarget, openInput } from "./files.ts";
import type { ImageFlags } from "./image-options.ts";
import { report, withProgress } from "./messages.ts";
import { writeOutput } from "./output.ts";

const FIGURE_WIDTH = 1200;

function wantsPng(output: string, format: ImageFlags["format"]): boolean {
  const extension = extname(output).toLowerCase();
  if (format) return format === "png";
  if (["", ".png", ".fits", ".fit", ".fts"].includes(extension)) return extension === ".png";
  throw new ParameterError(
    `cannot write ${extension} files; name the output .fits or .png, or give --format`,
  );
}

function refuse(flags: ImageFlags, names: readonly (keyof ImageFlags)[], reason: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given) throw new ParameterError(`--${given} ${reason}`);
}

function figureOptions(flags: ImageFlags, png: boolean): PngOptions {
  const { colormap, stretch, min, max, facets, title, width, bare } = flags;
  const options = {
    colormap,
    stretch,
    min,
    max,
    graticule: flags.graticule,
    facets,
    title,
    width,
    bare,
    plane: flags.plane && flags.plane - 1,
  };
  if (!png)
    refuse(flags, Object.keys(options) as (keyof ImageFlags)[], "is for PNG figures, but the output is FITS");
  const graticule = flags.graticule ?? (Boolean(flags.projection ?? flags.like) && !bare);
  return png ? checkPngOptions({ ...options, graticule }) : {};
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

async function projected(
  map: SkyMap,
  flags: ImageFlags,
  png: boolean,
  onProgress?: Progress,
): Promise<SkyImage> {
  refuse(flags, ["layout", "seam", "crop"], "is for lossless layouts, not for --projection or --like");
  const { like: path, projection, size, center, scale, frame, method, nside } = flags;
  const like =
    path &&
    (await about(path, async () => {
      const contents = await openContents(path, {});
      if ("map" in contents)
        throw new ParameterError(`--like needs an image or a header, but ${path} is a map`);
      return Wcs.fromHeader(contents.header);
    }));
  return project(
    nside
      ? await regrid(map, {
          nside,
          method: method === "conserve" || method === "average" ? method : undefined,
        })
      : map,
    {
      ...{ like, projection, size, center, scale, frame, method, onProgress },
      parameters: flags.pv === undefined ? undefined : parametersOf(projection ?? "", flags.pv),
      column: flags.column && columnChoice(map.columns, flags.column),
      defaultWidth: png && !flags.bare ? (flags.width ?? FIGURE_WIDTH) : undefined,
    },
  );
}

async function laidOut(given: SkyMap, flags: ImageFlags, png: boolean): Promise<SkyImage> {
  refuse(flags, ["size", "scale", "pv"], "needs --projection");
  const { layout, seam, nside, frame, method, center = [] } = flags;
  if (center[1])
    throw new ParameterError("a lossless layout is centered on the equator; --projection allows any center");
  const column = flags.column ? columnChoice(given.columns, flags.column) : usualChoice(given.parts.columns);
  if (method && !nside && !frame && !given.parts.multiOrder)
    throw new ParameterError("--method needs --projection, --nside or --frame; a layout changes no value");
  const map = await regrid(given, { nside, frame, method, column });
  // A small patch would be lost in a picture of the whole sky.
  const crop =
    flags.crop ??
    (png &&
      layout !== "cube" &&
      layout !== "facets" &&
      20 * (map.parts.coverage?.count || Infinity) < map.grid.size);
  return mapToImage(map, { column: "all", layout, seam, center: center[0], crop });
}

async function makeImage(
  input: string,
  flags: ImageFlags,
  png: boolean,
  onProgress?: Progress,
): Promise<SkyImage> {
  const hdus = await openHdus(await openInput(input));
  const changes = [
    "column",
    "kind",
    "layout",
    "seam",
    "center",
    "crop",
    "nside",
    "frame",
    "method",
    "projection",
    "like",
  ] as const;
  if (png && changes.every((name) => flags[name] === undefined) && !holdsMap(hdus, flags.hdu))
    return imageOfHdus(hdus, flags);
  const opened = await mapOfHdus(hdus, flags);
  const map = await withKinds(opened, kindChoices(opened.columns, flags.kind));
  if (flags.projection || flags.like) return projected(map, flags, png, onProgress);
  const needsProjection = png && !flags.layout && layoutsFor(map.grid).length === 0;
  return needsProjection
    ? projected(
        map,
        {
          ...flags,
          projection: "MOL",
        },
        png,
      )
    : laidOut(map, flags, png);
}

export async function image(input: string, output: string, flags: ImageFlags): Promise<void> {
  const png = wantsPng(output, flags.format);
  const options = figureOptions(flags, png);
  const inputs = [input, ...(flags.like ? [flags.like] : [])];
  checkTarget(output, inputs, flags.force);
  await about(input, async () => {
    const made = await withProgress("resample", async (onProgress) => {
      const found = await makeImage(input, flags, png, onProgress);
      return png ? figureOf(found) : found;
    });
    await withProgress("image", async (onProgress) =>
      writeOutput(output, await planOutput(made, png, { ...options, onProgress }), inputs, flags, onProgress),
    );
    report(made);
  });
}
