// The ways in to a HiPS: the registry of formats, `openHips`, and tiles that are given one by one.

import type { Folder } from "../../bytes/folder.ts";
import { type Input, placeOf, type ReachOptions } from "../../bytes/place.ts";
import { checkKeys } from "../../core/check.ts";
import { about, DataError } from "../../core/errors.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import type { Contents, Probe } from "../format.ts";
import { listedSurvey, looseSurvey } from "./listed.ts";
import { mapOfSurvey, type SurveyOptions } from "./map.ts";
import { servedSurvey } from "./served.ts";

export interface OpenHipsOptions extends ReachOptions, SurveyOptions {}

async function hipsIn(folder: Folder, name: string, options: OpenHipsOptions): Promise<SkyMap | undefined> {
  const survey = await (folder.list ? listedSurvey : servedSurvey)(folder, name, options.order);
  if (!survey && !folder.list)
    throw new DataError("the server has no properties file here, so no HiPS", { code: "not-found" });
  return survey && mapOfSurvey(survey, options);
}

export async function open({ folder, name, options }: Probe): Promise<Contents | undefined> {
  const map = folder && (await hipsIn(folder, name, { assumeFrame: options.assumeFrame }));
  return map && { sort: "map", map };
}

/** Undefined unless every image is named as a tile. */
export async function mapOfTiles(
  inputs: readonly { name: string; image: SkyImage }[],
  options: SurveyOptions,
): Promise<SkyMap | undefined> {
  const survey = await looseSurvey(inputs, inputs[0].image.parts.scratch);
  return survey && mapOfSurvey(survey, options);
}

/** Opens a HiPS at one of its orders. The tiles are read when their values are asked for. */
export async function openHips(input: Input, options: OpenHipsOptions = {}): Promise<SkyMap> {
  checkKeys("openHips", options, ["order", "ordering", "assumeFrame", "signal"]);
  const { folder, name, source } = await placeOf(input, options);
  if (source !== input) source?.close?.();
  return about(name, async () => {
    const map = folder && (await hipsIn(folder, name, options));
    if (map) return map;
    const problem = folder
      ? "the folder is not a HiPS: it has no Norder folders"
      : "this is a file, not the folder of a HiPS";
    throw new DataError(problem, { code: "unknown-format" });
  });
}
