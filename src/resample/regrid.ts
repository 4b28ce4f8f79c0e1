import { checkChoice, checkKeys, checkWhole, isPowerOfTwo } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { makeGrid, nearestPowerOfTwo } from "../grid/catalog.ts";
import { type Grid, sameGrid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import { doubled, undoubled } from "../map/double.ts";
import { withFrameCards } from "../map/map-cards.ts";
import { reordered } from "../map/reorder.ts";
import type { ColumnChoices } from "../map/select.ts";
import { checkMap, SkyMap, selectColumns } from "../map/sky-map.ts";
import { describeFrame, type Frame, sameFrame, toFrame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { circleAround } from "./cells-near.ts";
import { mapField } from "./field.ts";
import { checkMethod, type Method } from "./methods.ts";
import { EVERYWHERE } from "./plane.ts";
import { Polarization } from "./polarization.ts";
import { rescaled } from "./rescale.ts";
import { splined } from "./spline.ts";
import { fieldsToMap } from "./to-grid.ts";

export interface RegridOptions {
  /** Default: the map's own, with any `nside` or `ordering` below. */
  grid?: Grid;
  nside?: number;
  ordering?: Ordering;
  frame?: Frame | string;
  /** Default "average". */
  method?: Method;
  /** Default: all. */
  column?: ColumnChoices;
}

/** The change from data's own frame to another, which needs that frame to be known. */
export function frameChange(from: Frame, to: Frame): FrameTransform {
  if (from.name === "unknown" && to.name !== "unknown")
    throw new DataError(
      `the frame is unknown, so it cannot be changed to ${describeFrame(to)}; say what it is with --assume-frame (assumeFrame)`,
    );
  return new FrameTransform(from, to);
}

async function targetGrid({ grid }: SkyMap, options: RegridOptions): Promise<Grid> {
  const { nside, ordering } = options;
  if (options.grid && (nside || ordering))
    throw new ParameterError("give either a grid, or an nside and ordering");
  if (nside === undefined && ordering === undefined) return options.grid ?? grid;
  const changes = {
    ...(nside !== undefined && { nside: checkWhole("nside", nside, 1) }),
    ...(ordering && { ordering: checkChoice("ordering", ordering, ORDERINGS) }),
  };
  return makeGrid(grid.name, { ...grid.parameters, ...changes });
}

/** A multi-order map at one nside, which takes the place of its default. */
export function flattened(map: SkyMap, nside: number, sum: boolean): SkyMap {
  const { multiOrder, warnings } = map.parts;
  if (!multiOrder) return map;
  const [body, lost] = multiOrder.flatten(nside, sum);
  return new SkyMap({
    ...map.parts,
    ...body,
    multiOrder: undefined,
    warnings: [...withoutFlattening(warnings), ...lost],
  });
}

export function withoutFlattening(warnings: readonly string[]): string[] {
  return warnings.filter((warning) => !warning.includes("flattened"));
}

/** The changes that need no geometry, or undefined. */
async function exactly(map: SkyMap, grid: Grid, method: Method | undefined): Promise<SkyMap | undefined> {
  const source = map.grid;
  if (sameGrid(source, grid)) return map;
  const [from, to] = [source.parameters, grid.parameters];
  const [plain, other] = source.name === "healpix" ? [from, grid] : [to, source];
  if (other.name === "double" && plain.H === 4 && plain.K === 3 && from.nside === to.nside && !method)
    return other === grid ? doubled(map) : undoubled(map, grid as HealpixGrid);
  if (
    !(source instanceof HealpixGrid && grid instanceof HealpixGrid) ||
    source.H !== grid.H ||
    source.K !== grid.K
  )
    return undefined;
  if (source.nside === grid.nside) return reordered(map, grid.ordering);
  const finer = grid.nside % source.nside === 0;
  const whole =
    (finer || source.nside % grid.nside === 0) &&
    method !== "bilinear" &&
    method !== "spline" &&
    (finer || method !== "nearest");
  return whole ? rescaled(map, grid, method === "conserve") : undefined;
}

/** The map on another grid, in another frame, or with fewer columns. Where cells coincide, values keep their bits. */
export async function regrid(given: SkyMap, options: RegridOptions = {}): Promise<SkyMap> {
  checkMap(given);
  checkKeys("regrid", options, ["grid", "nside", "ordering", "frame", "method", "column"]);
  const method = options.method && checkMethod(options.method);
  const frame = options.frame === undefined ? given.frame : toFrame(options.frame);
  const transform = frameChange(given.frame, frame);
  const grid = await targetGrid(
    given.parts.multiOrder && !isPowerOfTwo(options.nside ?? 1) ? await reordered(given, "ring") : given,
    options,
  );
  const matching = nearestPowerOfTwo(Math.sqrt(grid.size / 12));
  const isOwn = transform.isIdentity && grid.size === 12 * matching ** 2;
  const isKept =
    sameGrid(grid, given.grid) && transform.isIdentity && method !== "conserve" && !options.nside;
  const map = isKept
    ? given
    : flattened(
        given,
        isOwn ? matching : Math.min(2 * matching, given.parts.multiOrder?.finestNside ?? 1),
        method === "conserve",
      );
  const chosen = selectColumns(map, options.column ?? "all");
  const exact = sameFrame(map.frame, frame) && (await exactly(chosen, grid, method));
  if (exact) return exact;

  const warnings = [...map.warnings];
  const polarization = new Polarization(
    map.parts.columns,
    chosen.parts.columns,
    map.parts.cards,
    transform,
    warnings,
  );
  let source = new SkyMap({ ...map.parts, columns: polarization.columns, produce: undefined });
  if (method === "spline") source = await splined(source);
  else if (![map.grid.name, grid.name].includes("healpix") && method !== "nearest" && method !== "bilinear") {
    // Overlaps are clipped in the HEALPix plane, so two other grids meet on a finer HEALPix one.
    source = await regrid(source, {
      grid: healpix({ nside: Math.ceil(3 * Math.sqrt(Math.max(grid.size, map.grid.size) / 12)) }),
      method,
    });
  }
  const circle = source.parts.coverage ? circleAround(source.grid, source.parts.coverage) : EVERYWHERE;
  const parts = {
    ...source.parts,
    grid,
    frame,
    warnings,
    cards: withFrameCards(map.parts.cards, frame),
    coverage: undefined,
  };
  return fieldsToMap([{ ...mapField(source.parts), circle }], {
    parts,
    partial: circle.radius < 180 || undefined,
    method: method === "spline" ? "nearest" : (method ?? "average"),
    polarization,
    count: chosen.columns.length,
  });
}
