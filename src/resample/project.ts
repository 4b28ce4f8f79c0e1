import type { AbortOptions } from "../core/abort.ts";
import { ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { headerNotices, notice } from "../core/notice.ts";
import type { ProgressOptions } from "../core/progress.ts";
import type { Card } from "../fits/card.ts";
import type { HeaderLike } from "../fits/header-input.ts";
import { type Raster, rowsWithin } from "../fits/raster.ts";
import { imageCards } from "../fits/write.ts";
import { briefGrid } from "../grid/grid.ts";
import type { Treatment } from "../map/account.ts";
import type { KindOptions } from "../map/choose-kinds.ts";
import { type Needed, withCompanions } from "../map/companions.ts";
import { kindOf } from "../map/kind.ts";
import { layersWith, ruleOf } from "../map/merge/rules.ts";
import { withoutUsualAccount } from "../map/multi-order.ts";
import type { MapParts } from "../map/parts.ts";
import { planesFor } from "../map/planes.ts";
import { withKinds } from "../map/restate.ts";
import { type ColumnChoices, chooseColumns } from "../map/select.ts";
import { figureOf, SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { changedCards } from "../map/stale-cards.ts";
import { watchedImage, watchedMap } from "../map/watched.ts";
import { type Frame, type FrameName, frameFor } from "../sphere/frame.ts";
import { withCards } from "../wcs/file-header.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { atOrderForImage } from "./choose-order.ts";
import { type Framing, framedWcs, wcsLike } from "./framing.ts";
import { checkMethod, type Method } from "./methods.ts";
import { type Pixels, type Projecting, pixelsOfMap } from "./pixel-values.ts";
import { imagePlane, resolutionOf } from "./plane.ts";
import { Polarization } from "./polarization.ts";
import { accountOfResampling, cardsInFrame, changedColumns, type Resampled, treatmentsOf } from "./record.ts";
import { frameChange } from "./regrid.ts";

export interface ProjectOptions extends Framing, KindOptions, ProgressOptions, AbortOptions {
  /** A header to follow, in place of the projection, size, center, scale and frame. */
  like?: HeaderLike | Wcs;
  frame?: Frame | FrameName;
  /** Default: "nearest" for a map's intensities, and "area" for its other kinds and for an image. */
  method?: Method;
  /** Default: the first column, with all its planes. */
  column?: ColumnChoices;
  /** The width of a whole sky whose size and scale are left open. Default: what keeps the map's resolution. */
  defaultWidth?: number;
}

const BAND_PIXELS = 2 ** 16;

/** A map or an image, as much of it as a new image needs. */
export interface Projectable
  extends Pick<
    MapParts,
    "frame" | "columns" | "cards" | "warnings" | "notes" | "scratch" | "close" | "prepare"
  > {
  /** For the HISTORY card. */
  readonly name: string;
  /** In degrees. */
  readonly resolution: number;
  readonly map?: SkyMap;
  /** Cards that a change of frame drops, with their new values. */
  readonly turnedCards?: readonly Card[];
  pixels(job: Projecting): Promise<Pixels>;
  /** The same, but that reading it stops at this signal. */
  watched(signal: AbortSignal | undefined): Projectable;
  /** For a HiPS: the same, at the order that suits the image. */
  suitedTo?(wcs: Wcs, method: Method | "show" | undefined): Promise<Projectable>;
}

/** The header to follow, if there is one. */
export function followedWcs(options: ProjectOptions): Wcs | undefined {
  const { like, projection, parameters, size, center, scale, frame } = options;
  if (like && [projection, parameters, size, center, scale, frame].some((value) => value !== undefined))
    throw new ParameterError(
      "a header to follow (like) already gives the projection, size, center, scale and frame",
    );
  return like ? wcsLike(like) : undefined;
}

export function methodOf({ method }: ProjectOptions): Method | undefined {
  return method === undefined ? undefined : checkMethod(method);
}

function wholeSkyWcs(map: SkyMap, options: ProjectOptions): Wcs {
  if (!options.projection)
    throw new ParameterError("give a projection, such as MOL or TAN, or a header to follow (like)");
  return framedWcs(options, frameFor(options.frame, map.frame), resolutionOf(map.grid), options.defaultWidth);
}

/** With no method, an intensity is sampled. So are distances beside a density, which must stay in step with it. */
function usualTreatments({ columns }: Needed): Treatment[] {
  return columns.map((column) => {
    const leader = kindOf(column) === "distance" ? columns[layersWith(column, columns).probability] : column;
    return leader && kindOf(leader) === "intensity" ? "nearest" : ruleOf(column, columns, "area");
  });
}

/** The variance of a pixel's mean does not describe one cell that was sampled in it. */
function mismatchWarnings({ needed, treatments }: Resampled, isCoarser: boolean): Notice[] {
  const chosen = needed.columns.slice(0, needed.count);
  const sampled = chosen.find((_, place) => treatments[place] === "nearest");
  const noise = chosen.find((column) => ["variance", "weight"].includes(kindOf(column)));
  if (!sampled || !noise || !isCoarser) return [];
  return [
    notice(
      "method-spoils",
      (terms) =>
        `${sampled.name} is sampled at the pixels' centers, but ${noise.name} is for their means; ${terms.option("method", "area")} averages it`,
    ),
  ];
}

export async function projected(
  given: Projectable,
  wcs: Wcs,
  options: ProjectOptions,
  method?: Method | "show",
): Promise<SkyImage> {
  const source = (await given.suitedTo?.(wcs, method)) ?? given;
  const [frame, size] = [wcs.frame as Frame, wcs.description.shape as number[]];
  const transform = frameChange(source.frame, frame);
  const needed = withCompanions(source.columns, options.column, !transform.isIdentity);
  const polarization = new Polarization(needed, source.cards, transform);
  const treatments = method ? treatmentsOf({ ...needed, count: Infinity }, method) : usualTreatments(needed);
  const plane = imagePlane(wcs, size);
  const pixels = await source.pixels({ needed, wcs, plane, method, treatments, polarization });
  if (method) await pixels.prepare?.(options.onProgress, options.signal);
  const done: Resampled = {
    what: `${source.name} to the ${wcs.projection?.code} projection`,
    method: method === undefined || method === "show" ? "area" : method,
    needed,
    treatments: treatments.slice(0, needed.count),
    polarization,
  };
  const account = accountOfResampling(done);
  const cards = transform.isIdentity
    ? source.cards
    : [...cardsInFrame(source.cards, frame, transform), ...(source.turnedCards ?? [])];
  const planes = planesFor(changedColumns(pixels.layouts, done), changedCards(cards, account.history));
  const shape = [...size, ...planes.shape];
  const { encoding, readPlanes } = pixels;
  const coordinates = planes.withAxes(wcs).toHeader();
  const raster: Raster = {
    header: withCards(coordinates, [...imageCards(shape, encoding), ...coordinates.cards, ...planes.cards]),
    shape,
    encoding,
    bandRows: rowsWithin(pixels.bandPixels ?? BAND_PIXELS, size[0]),
    prepare: method ? undefined : pixels.prepare,
    readPlanes,
    read:
      pixels.read ??
      ((window, into) =>
        readPlanes(window, [
          ...Array.from({ length: window.plane }, () => new Uint8Array(into.length)),
          into,
        ])),
  };
  const isCoarser = plane.resolution > 1.2 * source.resolution;
  const warnings = [...source.warnings, ...headerNotices(wcs)];
  const common = {
    shown: source.map && {
      map: source.map,
      columns: chooseColumns(source.columns, options.column).map(({ place }) => place),
      isSampled: options.method === undefined && !polarization.turns,
    },
    rasters: [raster],
    ...planes.parts,
    scratch: source.scratch,
    close: source.close,
    prepare: source.prepare,
  };
  // A figure shows the map's own values, which no method but one that sums can spoil.
  const drawn = new SkyImage({
    ...common,
    warnings: [...warnings, ...polarization.warnings],
    notes: source.notes,
  });
  const isRescaled =
    done.method === "area" && method !== "show" && treatments.some((each) => each !== "nearest");
  // Q and U that turn are merged as they are turned, so that a figure loses no cell of them either.
  const redrawing =
    !method && polarization.turns && isCoarser ? "show" : isRescaled && (method ? "show" : "nearest");
  return new SkyImage({
    ...common,
    warnings: [...warnings, ...account.warnings, ...(method ? [] : mismatchWarnings(done, isCoarser))],
    notes: [...(source.notes ?? []), ...account.notes],
    figure: async (signal = options.signal) =>
      redrawing
        ? figureOf(await projected(given.watched(signal), wcs, { ...options, signal }, redrawing))
        : drawn,
  });
}

function projectable(given: SkyMap, signal: AbortSignal | undefined): Projectable {
  const map = watchedMap(given, signal);
  return {
    ...withoutUsualAccount(map.parts),
    columns: map.parts.columns,
    map,
    name: briefGrid(map.grid),
    resolution: resolutionOf(map.grid),
    pixels: (job) => pixelsOfMap(map, job),
    watched: (own) => projectable(given, own ?? signal),
    suitedTo: async (wcs, method) => projectable(await atOrderForImage(given, wcs, method), signal),
  };
}

export async function projectedMap(given: SkyMap, options: ProjectOptions): Promise<SkyImage> {
  const method = methodOf(options);
  const wcs = followedWcs(options) ?? wholeSkyWcs(given, options);
  const map = await withKinds(given, options.kind);
  return watchedImage(
    await projected(projectable(map, options.signal), wcs, options, method),
    options.signal,
  );
}
