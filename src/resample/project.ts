import type { AbortOptions } from "../core/abort.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { headerNotices, notice } from "../core/notice.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { Header } from "../fits/header.ts";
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
import { planesFor } from "../map/planes.ts";
import { withKinds } from "../map/restate.ts";
import type { ColumnChoices } from "../map/select.ts";
import { figureOf, SkyImage } from "../map/sky-image.ts";
import { checkMap, type SkyMap } from "../map/sky-map.ts";
import { changedCards } from "../map/stale-cards.ts";
import { watchedImage, watchedMap } from "../map/watched.ts";
import { type Frame, toFrame } from "../sphere/frame.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { type Framing, framedWcs, wcsLike } from "./framing.ts";
import { checkMethod, type Method } from "./methods.ts";
import { pixelsOf } from "./pixel-values.ts";
import { imagePlane, resolutionOf } from "./plane.ts";
import { Polarization } from "./polarization.ts";
import { accountOfResampling, cardsInFrame, changedColumns, type Resampled, treatmentsOf } from "./record.ts";
import { frameChange } from "./regrid.ts";

export interface ProjectOptions extends Framing, KindOptions, ProgressOptions, AbortOptions {
  /** A header to follow, in place of the projection, size, center, scale and frame. */
  like?: HeaderLike | Wcs;
  frame?: Frame | string;
  /** Default: "nearest" for intensities, and "area" for the other kinds. */
  method?: Method;
  /** Default: the first column, with all its planes. */
  column?: ColumnChoices;
  /** The width of a whole sky whose size and scale are left open. Default: what keeps the map's resolution. */
  defaultWidth?: number;
}

const BAND_PIXELS = 2 ** 16;

function targetOf(map: SkyMap, options: ProjectOptions): Wcs {
  const { like, projection, parameters, size, center, scale, frame } = options;
  if (like && [projection, parameters, size, center, scale, frame].some((value) => value !== undefined))
    throw new ParameterError(
      "a header to follow (like) already gives the projection, size, center, scale and frame",
    );
  if (like) return wcsLike(like);
  if (!projection)
    throw new ParameterError("give a projection, such as MOL or TAN, or a header to follow (like)");
  return framedWcs(
    options,
    frame === undefined ? map.frame : toFrame(frame),
    resolutionOf(map.grid),
    options.defaultWidth,
  );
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

async function projected(
  map: SkyMap,
  wcs: Wcs,
  options: ProjectOptions,
  method?: Method | "show",
): Promise<SkyImage> {
  const [frame, size] = [wcs.frame as Frame, wcs.description.shape as number[]];
  const transform = frameChange(map.frame, frame);
  const needed = withCompanions(map.parts.columns, options.column, !transform.isIdentity);
  const polarization = new Polarization(needed, map.parts.cards, transform);
  const treatments = method ? treatmentsOf({ ...needed, count: Infinity }, method) : usualTreatments(needed);
  const pixels = await pixelsOf({ map, needed, wcs, method, treatments, polarization });
  if (method) await pixels.prepare?.(options.onProgress, options.signal);
  const done: Resampled = {
    what: `${briefGrid(map.grid)} to the ${wcs.projection?.code} projection`,
    method: method === undefined || method === "show" ? "area" : method,
    needed,
    treatments: treatments.slice(0, needed.count),
    polarization,
  };
  const account = accountOfResampling(done);
  const base = withoutUsualAccount(map.parts);
  const cards = transform.isIdentity ? base.cards : cardsInFrame(base.cards, frame, transform);
  const planes = planesFor(changedColumns(pixels.layouts, done), changedCards(cards, account.history));
  const shape = [...size, ...planes.shape];
  const { encoding, readPlanes } = pixels;
  const raster: Raster = {
    header: new Header([
      ...imageCards(shape, encoding),
      ...planes.withAxes(wcs).toHeader().cards,
      ...planes.cards,
    ]),
    shape,
    encoding,
    bandRows: rowsWithin(BAND_PIXELS, size[0]),
    computed: treatments.every((treatment) => treatment === "nearest" || treatment === "bilinear"),
    prepare: method ? undefined : pixels.prepare,
    readPlanes,
    read: (window, into) =>
      readPlanes(window, [...Array.from({ length: window.plane }, () => new Uint8Array(into.length)), into]),
  };
  const isCoarser = imagePlane(wcs, size).resolution > 1.2 * resolutionOf(map.grid);
  const warnings = [...base.warnings, ...headerNotices(wcs)];
  const common = {
    rasters: [raster],
    ...planes.parts,
    scratch: base.scratch,
    close: base.close,
    prepare: base.prepare,
  };
  // A figure shows the map's own values, which no method but one that sums can spoil.
  const drawn = new SkyImage({
    ...common,
    warnings: [...warnings, ...polarization.warnings],
    notes: base.notes,
  });
  const isRescaled =
    done.method === "area" && method !== "show" && treatments.some((each) => each !== "nearest");
  return new SkyImage({
    ...common,
    warnings: [...warnings, ...account.warnings, ...(method ? [] : mismatchWarnings(done, isCoarser))],
    notes: [...(base.notes ?? []), ...account.notes],
    figure: async (signal = options.signal) =>
      isRescaled
        ? figureOf(
            await projected(
              watchedMap(map, signal),
              wcs,
              { ...options, signal },
              method ? "show" : "nearest",
            ),
          )
        : drawn,
  });
}

/** The map as an image in any projection. Pixels are worked out as they are read or saved. */
export async function project(map: SkyMap, options: ProjectOptions): Promise<SkyImage> {
  checkMap(map);
  checkKeys(
    "project",
    options,
    "projection parameters size center scale like frame method column kind defaultWidth onProgress signal".split(
      " ",
    ),
  );
  const method = options.method === undefined ? undefined : checkMethod(options.method);
  const given = await withKinds(watchedMap(map, options.signal), options.kind);
  return watchedImage(await projected(given, targetOf(map, options), options, method), options.signal);
}
