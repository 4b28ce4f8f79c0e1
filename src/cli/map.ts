import { statSync } from "node:fs";
import { Inflater, isGzip } from "../bytes/gzip.ts";
import { type ByteSource, readBytes } from "../bytes/source.ts";
import { targetGrid } from "../convert/target-grid.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { type Hdu, latin1 } from "../fits/hdu.ts";
import { openHdus } from "../fits/open.ts";
import { imageOfHdus } from "../formats/fits-image.ts";
import { holdsMap, mapOfHdus } from "../formats/fits-map/find.ts";
import { mapOfTiles, openHips, tileNamed } from "../formats/hips/open.ts";
import { planFits } from "../formats/to-fits.ts";
import type { Grid } from "../grid/grid.ts";
import { imageToMap } from "../layout/to-map.ts";
import { keepingCompanions } from "../map/companions.ts";
import { withFrameCards } from "../map/map-cards.ts";
import { asPartial } from "../map/relist.ts";
import { withKinds } from "../map/restate.ts";
import type { SkyImage } from "../map/sky-image.ts";
import { firstColumns, SkyMap } from "../map/sky-map.ts";
import type { PolarizationConvention } from "../map/stokes.ts";
import { spool } from "../node/input.ts";
import { imageField } from "../resample/field.ts";
import { mosaic } from "../resample/mosaic.ts";
import { regrid } from "../resample/regrid.ts";
import { toFrame, UNKNOWN_FRAME } from "../sphere/frame.ts";
import { chartOf } from "../wcs/chart.ts";
import { columnChoice, kindChoices } from "./columns.ts";
import { about, checkTarget, openInput } from "./files.ts";
import type { MapFlags } from "./map-options.ts";
import { report, withProgress } from "./messages.ts";
import { writeOutput } from "./output.ts";
import { checkSmoothing, smoothed } from "./smoothing.ts";

/** The HDUs of a FITS file, or else the text of a catalogue. */
async function openFile(path: string): Promise<Hdu[] | ByteSource> {
  const source = await openInput(path);
  const inflater = isGzip(await readBytes(source, 0, 2)) ? new Inflater(source) : undefined;
  const start = inflater ? await inflater.peek(10) : await readBytes(source, 0, 10);
  if (!/^SIMPLE\s*=/.test(latin1(start)) && start.length > 0 && !/\.(fits?|fts|fz)(\.gz)?$/i.test(path))
    return inflater ? spool(inflater.pieces(), path) : source;
  await inflater?.cancel();
  return openHdus(source);
}

/** A map that is already on some grid, changed as the flags ask. */
async function changed(given: SkyMap, flags: MapFlags): Promise<SkyMap> {
  const assumed =
    given.frame.name === "unknown" && flags.assumeFrame !== undefined
      ? toFrame(flags.assumeFrame, "--assume-frame")
      : undefined;
  const map = assumed
    ? new SkyMap({ ...given.parts, frame: assumed, cards: withFrameCards(given.parts.cards, assumed) })
    : given;
  const kind = kindChoices(map.columns, flags.kind);
  return finished(await withKinds(map, kind), flags, await targetGrid(flags, map.grid, false));
}

/** The steps that every map goes through. Q keeps its U, and a distance its layers, until the last. */
async function finished(given: SkyMap, flags: MapFlags, grid: Grid = given.grid): Promise<SkyMap> {
  const { frame, method, perCell } = flags;
  const polcconv = flags.polcconv?.toUpperCase() as PolarizationConvention | undefined;
  const restated = await regrid(given, { polcconv, perCell });
  const column = flags.column && columnChoice(restated.columns, flags.column);
  if (flags.smooth === undefined) return regrid(restated, { grid, frame, method, column });
  const [map, count] = keepingCompanions(restated, column ?? "all");
  // Unless a method is named, the coefficients take the map straight to its new grid.
  const { parts } = await regrid(await smoothed(map, flags, method ? undefined : grid), {
    grid,
    frame,
    method,
  });
  return new SkyMap(firstColumns(parts, count));
}

async function fromImages(images: readonly SkyImage[], flags: MapFlags): Promise<SkyMap> {
  const partial = flags.full ? false : flags.partial;
  const resamples = flags.nside !== undefined || /[:,]/.test(flags.grid ?? "");
  try {
    const charts = images.map((image) => chartOf(image.wcs));
    const isHealpix = charts.every((chart) => "kind" in chart && chart.kind.name === "healpix");
    const grid =
      flags.grid?.toLowerCase() === "double" &&
      !isHealpix &&
      charts.every((chart) => "kind" in chart && chart.kind.name === "double")
        ? "double"
        : undefined;
    const exact = await imageToMap(images, {
      partial,
      grid,
      ordering: isHealpix && !flags.nside && !flags.grid ? flags.ordering : undefined,
    });
    return await changed(exact, flags);
  } catch (error) {
    if (!(resamples && error instanceof DataError && error.message.includes("to resample them"))) throw error;
  }
  const map = await mosaic(images, {
    grid: await targetGrid(flags),
    frame: flags.frame,
    method: flags.method,
    partial,
    assumeFrame: flags.assumeFrame,
    kind: kindChoices(imageField(images[0]).columns, flags.kind),
  });
  return finished(map, flags);
}

async function makeMap(inputs: readonly string[], flags: MapFlags): Promise<SkyMap> {
  const tileOptions = {
    assumeFrame: flags.assumeFrame,
    ordering: flags.grid || flags.nside ? undefined : flags.ordering,
  };
  if (inputs.length === 1 && statSync(inputs[0], { throwIfNoEntry: false })?.isDirectory())
    return changed(await openHips(inputs[0], tileOptions), flags);
  const files: (Hdu[] | ByteSource)[] = [];
  for (const input of inputs) files.push(await about(input, () => openFile(input)));
  const kinds = files.map((file) =>
    Array.isArray(file) ? (holdsMap(file, flags.hdu) ? "a map" : "an image") : "a catalogue",
  );
  const odd = kinds.findIndex((kind, i) => i > 0 && (kind !== kinds[0] || kind === "a map"));
  if (odd >= 0)
    throw new ParameterError(
      `${inputs[odd]} is ${kinds[odd]} and ${inputs[0]} is ${kinds[0]}; give images, catalogues, or one map`,
    );
  if (kinds[0] === "a catalogue") {
    const { binCatalogs } = await import("../formats/catalogue/text.ts");
    const map = await binCatalogs(
      files.map((file, i) => [inputs[i], file as ByteSource]),
      await targetGrid(flags),
      flags,
    );
    return finished(await withKinds(map, kindChoices(map.columns, flags.kind)), flags);
  }
  const stray = (["bin", "columns", "value", "error", "weight"] as const).find((name) => flags[name]);
  if (stray) throw new ParameterError(`--${stray} is for catalogues, but ${inputs[0]} is ${kinds[0]}`);
  if (kinds[0] === "a map") return changed(await mapOfHdus(files[0] as Hdu[], flags), flags);
  const images: SkyImage[] = [];
  for (const [i, hdus] of files.entries()) {
    images.push(await about(inputs[i], () => imageOfHdus(hdus as Hdu[], flags)));
    await about(inputs[i], () => images[i].wcs);
  }
  if (inputs.every(tileNamed) && images.every(({ wcs }) => !wcs.sky))
    return changed(await mapOfTiles(inputs, UNKNOWN_FRAME, tileOptions), flags);
  return fromImages(images, flags);
}

export async function map(files: string[], flags: MapFlags): Promise<void> {
  if (files.length < 2)
    throw new ParameterError("map takes one or more inputs and an output: hpx map INPUT... OUT.fits");
  const [inputs, output] = [files.slice(0, -1), files[files.length - 1]];
  if (/\.(png|gz|csv|jpe?g)$/i.test(output))
    throw new ParameterError(`a map is written as plain FITS, so it cannot be named ${output}`);
  if (flags.partial && flags.full) throw new ParameterError("give --partial or --full, not both");
  checkSmoothing(flags);
  checkTarget(output, inputs, flags.force);
  await about(inputs.length > 1 ? `${inputs[0]} and others` : inputs[0], async () => {
    const found = await makeMap(inputs, flags);
    const made = flags.partial
      ? await asPartial(found)
      : flags.full && found.parts.coverage
        ? new SkyMap({ ...found.parts, coverage: undefined })
        : found;
    // A helper thread would do all the smoothing again.
    const threads = flags.smooth === undefined ? flags.threads : 1;
    await withProgress("map", (progress) =>
      writeOutput(output, planFits(made), inputs, { threads, force: flags.force }, progress),
    );
    report(made);
  });
}
