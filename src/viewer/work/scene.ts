// A layer on a surface: a globe in some projection and frame, a layout, or an image's own pixels.
import { checkWhole } from "../../core/check.ts";
import { HealpixGrid, healpix } from "../../grid/healpix.ts";
import type { Layout } from "../../layout/layouts.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import type { Lens } from "../../render/lens.ts";
import { framedWcs } from "../../resample/framing.ts";
import { resolutionOf } from "../../resample/plane.ts";
import { type Frame, frameFor } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Staged } from "../calls.ts";
import { type Field, wholeOf } from "../camera.ts";
import { numberOf, type Settings } from "../settings.ts";
import { type Globe, isCube, lensOf, type Shot, stepOf } from "../view.ts";
import type { Sight } from "./cells.ts";
import { AS_STORED, frameChoices, frameOf, layoutChoices, projectionChoices } from "./describe.ts";
import { imageSource } from "./image-source.ts";
import type { Input } from "./input.ts";
import { type Layer, sheetsOf } from "./layer.ts";
import { inFrame, ontoPixels, ontoSky } from "./lenses.ts";
import { mapSource } from "./map-source.ts";
import type { Sheet } from "./sheet.ts";
import type { Source } from "./source.ts";

export interface Scene {
  readonly input: Input;
  readonly layer: Layer;
  readonly staged: Staged;
  readonly source: Source;
  /** That in which positions are shown. */
  readonly frame: Frame;
  /** What a flat surface shows. */
  readonly sheet?: Sheet;
  sightOf(shot: Shot): Sight;
  /** Undefined for an image that has no place on the sky. */
  skyOf(shot: Shot): Lens | undefined;
}

interface Asked {
  readonly input: Input;
  readonly layer: Layer;
  readonly frame: Frame;
  readonly form: string;
  readonly facets: { readonly H: number; readonly K: number };
}

const MOST_FACETS = 24;

/** Its size reaches as far on each side of the reference point as the projection does on either. */
function globeOf({ form, facets, frame }: Asked): Globe {
  const framing = { projection: form, parameters: form === "HPX" ? facets : {} };
  const { axes, matrix, projection, description } = framedWcs(framing, frame, 1, 1000);
  const [width, height] = axes.map(({ crpix }, i) => {
    const length = description.shape?.[i] ?? 0;
    return 2 * Math.abs(matrix[i][i]) * Math.max(crpix - 0.5, length + 0.5 - crpix);
  });
  const parameters = projection?.parameters ?? {};
  return { type: "globe", code: form, parameters, frame, width: isCube(form) ? 360 : width, height };
}

function homeOn(globe: Globe, { input, layer: { field } }: Asked): Field {
  if (!field) return wholeOf(globe);
  const [x, y] = new FrameTransform(frameOf(input), globe.frame).convert(...field.center);
  return {
    x,
    y,
    width: Math.min(2 * field.radius, globe.width),
    height: Math.min(2 * field.radius, globe.height),
  };
}

function takenOf({ form, layer, facets }: Asked): Pick<Staged, "taken" | "unit"> {
  return {
    unit: layer.unit,
    taken: { form, column: layer.choice, H: String(facets.H), K: String(facets.K) },
  };
}

function globeScene(asked: Asked): Scene {
  const { input, layer, frame } = asked;
  const { source, sheet } = layer;
  const surface = globeOf(asked);
  const degrees = sheet?.degrees ?? 1;
  return {
    input,
    layer,
    source,
    frame,
    staged: {
      ...takenOf(asked),
      surface,
      home: homeOn(surface, asked),
      cellWidth: degrees * source.cellWidths[0],
    },
    sightOf(shot): Sight {
      const lens = inFrame(lensOf(shot), sheet?.frame ?? frameOf(input));
      const step = stepOf(shot) / degrees;
      return sheet ? { lens: ontoPixels(lens, sheet, layer.field), step, globe: lens } : { lens, step };
    },
    skyOf: lensOf,
  };
}

/** `cell` is the width of one of the sheet's pixels, in the source's coordinates. */
function flatScene(asked: Asked, sheet: Sheet, source: Source, cell: number): Scene {
  const { input, layer, frame, form } = asked;
  const surface = { type: "flat", width: sheet.width, height: sheet.height } as const;
  const skyOf = (shot: Shot): Lens => ontoSky(lensOf(shot), sheet, form === "rotated");
  return {
    input,
    layer,
    source,
    frame,
    sheet,
    staged: { ...takenOf(asked), surface, home: wholeOf(surface), cellWidth: source.cellWidths[0] / cell },
    sightOf: (shot) => ({
      lens: source.lies === "sky" ? skyOf(shot) : lensOf(shot),
      step: cell * stepOf(shot),
    }),
    skyOf: (shot) => (sheet.hasSky ? inFrame(skyOf(shot), frame) : undefined),
  };
}

/** A layout with another H or K is of the nearest grid that has them. */
async function withFacets(map: SkyMap, { form, facets, layer }: Asked, signal: AbortSignal): Promise<SkyMap> {
  const { grid } = map;
  const isOwn = !(grid instanceof HealpixGrid) || (grid.H === facets.H && grid.K === facets.K);
  if (isOwn || (form !== "rotated" && form !== "facets")) return map;
  const nside = Math.max(1, Math.round(Math.sqrt(grid.size / (facets.H * facets.K))));
  const { regrid } = await import("../../resample/regrid.ts");
  return regrid(map, {
    grid: healpix({ nside, ...facets, ellipsoid: grid.ellipsoid }),
    column: layer.places,
    method: "nearest",
    signal,
  });
}

async function layoutScene(asked: Asked, signal: AbortSignal): Promise<Scene> {
  const { input, layer, form } = asked;
  const map = await withFacets(input.map as SkyMap, asked, signal);
  const isOwn = map === input.map;
  const planes = [...layer.places.keys()];
  const { mapToImage } = await import("../../layout/to-image.ts");
  const image = await mapToImage(map, { layout: form as Layout, column: isOwn ? layer.places : planes });
  const sheets = sheetsOf(image, planes);
  // Where each pixel is a cell, the map itself is looked at, and no layout need be made to show it.
  if (!(map.grid instanceof HealpixGrid) || form === "double" || form === "cube")
    return flatScene(asked, sheets[0], imageSource(sheets, layer.merging), 1);
  const source = isOwn ? layer.source : mapSource(map, planes, layer.merging, input.isFar);
  return flatScene(asked, sheets[0], source, resolutionOf(map.grid));
}

/** The Sun's images have west on the right, which a globe would mirror. */
function usualForm({ map, image }: Input, { field }: Layer): string {
  const frame = image?.wcs.frame;
  if (!map && (!frame || frame.label === "HPLN")) return AS_STORED;
  return field ? "SIN" : "MOL";
}

function facetsOf({ map }: Input, settings: Settings): Asked["facets"] {
  const own = map?.grid instanceof HealpixGrid ? map.grid : { H: 4, K: 3 };
  const count = (name: "H" | "K"): number =>
    checkWhole(name, numberOf(settings[name]) ?? own[name], 1, MOST_FACETS);
  return { H: count("H"), K: count("K") };
}

/** A form or a frame that does not suit the input gives way to its usual one. */
export async function sceneOf(
  input: Input,
  layer: Layer,
  settings: Settings,
  signal: AbortSignal,
): Promise<Scene> {
  const own = frameOf(input);
  const isOffered = (choices: readonly (readonly string[])[], value: string): boolean =>
    choices.some(([offered]) => offered === value);
  const projections = projectionChoices(input);
  const form = isOffered([...projections, ...layoutChoices(input)], settings.form)
    ? settings.form
    : usualForm(input, layer);
  const frame = frameFor((isOffered(frameChoices(own), settings.frame) && settings.frame) || undefined, own);
  const asked = { input, layer, frame, form, facets: facetsOf(input, settings) };
  if (isOffered(projections, form)) return globeScene(asked);
  if (form !== AS_STORED) return layoutScene(asked, signal);
  const sheets = sheetsOf(input.image as SkyImage, layer.places);
  return flatScene(asked, sheets[0], layer.sheet ? layer.source : imageSource(sheets, layer.merging), 1);
}
