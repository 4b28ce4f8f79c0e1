import type { AbortOptions } from "../core/abort.ts";
import { checkChoice, checkKeys, checkWhole, isPowerOfTwo } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { makeGrid, nearestPowerOfTwo } from "../grid/catalog.ts";
import { briefGrid, type Grid, sameBody, sameGrid } from "../grid/grid.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import type { Treatment } from "../map/account.ts";
import type { KindOptions } from "../map/choose-kinds.ts";
import { type Needed, withCompanions } from "../map/companions.ts";
import { accountOfFlat, type Flat, flatten } from "../map/flatten.ts";
import { lostDetail, rangedOf, withoutUsualAccount } from "../map/multi-order.ts";
import { perCell, withConvention, withKinds } from "../map/restate.ts";
import type { ColumnChoices } from "../map/select.ts";
import { checkMap, type HealpixMap, SkyMap, withColumns } from "../map/sky-map.ts";
import { withAccount } from "../map/stale-cards.ts";
import type { PolarizationConvention } from "../map/stokes.ts";
import { watchedMap } from "../map/watched.ts";
import { bodyName, type EllipsoidLike, ellipsoidName, toEllipsoid } from "../sphere/ellipsoid.ts";
import { unturned } from "../sphere/euler.ts";
import { describeFrame, type Frame, type FrameName, frameFor, sameFrame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { atOrderForGrid } from "./choose-order.ts";
import { checkMethod, type Method, mergingOf } from "./methods.ts";
import { Polarization } from "./polarization.ts";
import { cardsInFrame, recorded, treatmentsOf } from "./record.ts";
import { routeFor, type Trip } from "./routes.ts";

export interface RegridOptions extends KindOptions, ProgressOptions, AbortOptions {
  /** Default: the map's own, with any `nside`, `ordering` or `ellipsoid` below. */
  grid?: Grid;
  nside?: number;
  ordering?: Ordering;
  ellipsoid?: EllipsoidLike;
  frame?: Frame | FrameName;
  /** Default "area", which follows each column's kind. */
  method?: Method;
  /** Default: all. */
  column?: ColumnChoices;
  /** Changes the sign of U, and of its covariances, if the map has the other convention. */
  polcconv?: PolarizationConvention;
  /** Multiplies each density by its cell's area. PROBDENSITY becomes PROB. */
  perCell?: boolean;
}

/** The change from data's own frame to another, which needs that frame to be known. */
export function frameChange(from: Frame, to: Frame): FrameTransform {
  if (from.name === "unknown" && unturned(to)[0].name !== "unknown")
    throw new DataError(
      (terms) =>
        `the frame is unknown, so it cannot be changed to ${describeFrame(to)}; say what it is with ${terms.option("assumeFrame")}`,
      { code: "frame-unknown" },
    );
  return new FrameTransform(from, to);
}

async function targetGrid({ grid, parts }: SkyMap, options: RegridOptions): Promise<Grid> {
  const { nside, ordering, ellipsoid } = options;
  if (options.grid && (nside || ordering))
    throw new ParameterError("give either a grid, or an nside and ordering");
  if (options.grid && ellipsoid !== undefined) throw new ParameterError("give either a grid or an ellipsoid");
  const body = toEllipsoid(ellipsoid ?? grid.ellipsoid);
  const keepsBody = bodyName(body) === bodyName(grid.ellipsoid);
  if (nside === undefined && ordering === undefined && keepsBody) return options.grid ?? grid;
  const changes = {
    // A multi-order map has no ordering of its own to keep.
    ...(parts.multiOrder && !isPowerOfTwo(nside ?? 1) && { ordering: "ring" }),
    ...(nside !== undefined && { nside: checkWhole("nside", nside, 1) }),
    ...(ordering && { ordering: checkChoice("ordering", ordering, ORDERINGS) }),
    ellipsoid: body && ellipsoidName(body),
  };
  return makeGrid(grid.name, { ...grid.parameters, ...changes });
}

/** A multi-order map at the nside from which a trip is best begun. Undefined if its usual one will do. */
async function flatFor(
  given: SkyMap,
  needed: Needed,
  trip: Omit<Trip, "map">,
  isAsked: boolean,
): Promise<Flat | undefined> {
  const { multiOrder } = given.parts;
  const { grid, frame, method = "area" } = trip;
  const staysInFrame = sameFrame(given.frame, frame) && sameBody(given.grid, grid);
  if (!multiOrder || (staysInFrame && sameGrid(grid, given.grid) && !trip.method && !isAsked))
    return undefined;
  const matching = nearestPowerOfTwo(Math.sqrt(grid.size / 12));
  const isOwn = staysInFrame && grid.size === 12 * matching ** 2;
  const nside = isOwn ? matching : Math.min(2 * matching, multiOrder.finestNside);
  return flatten(rangedOf(needed.columns), nside, mergingOf(method), given.grid.ellipsoid);
}

function withFlat({ parts }: SkyMap, { grid, columns }: Flat): SkyMap {
  const base = withoutUsualAccount(parts);
  const lost = lostDetail(parts.multiOrder?.finestNside ?? 0, Number(grid.parameters.nside));
  return new SkyMap({ ...base, grid, columns, multiOrder: undefined, warnings: [...base.warnings, ...lost] });
}

function describeTrip({ map, grid, frame }: Trip): string {
  const frames = sameFrame(map.frame, frame)
    ? ""
    : `, and ${describeFrame(map.frame)} to ${describeFrame(frame)}`;
  return `${briefGrid(map.grid)} to ${briefGrid(grid)}${frames}`;
}

/** The map on another grid, in another frame, or with fewer columns. Where cells coincide, values keep their bits. */
export function regrid(input: SkyMap, options: RegridOptions & { grid: HealpixGrid }): Promise<HealpixMap>;
export function regrid(
  input: HealpixMap,
  options?: RegridOptions & { grid?: undefined },
): Promise<HealpixMap>;
export function regrid(input: SkyMap, options?: RegridOptions): Promise<SkyMap>;
export async function regrid(input: SkyMap, options: RegridOptions = {}): Promise<SkyMap> {
  checkMap(input);
  checkKeys(
    "regrid",
    options,
    "grid nside ordering ellipsoid frame method column kind polcconv perCell onProgress signal".split(" "),
  );
  const method = options.method && checkMethod(options.method);
  const whole = await withKinds(input, options.kind);
  const frame = frameFor(options.frame, whole.frame);
  const transform = frameChange(whole.frame, frame);
  const grid = await targetGrid(whole, options);
  const isMoved = options.grid ?? options.nside ?? options.ordering ?? options.ellipsoid ?? options.frame;
  const source = isMoved ? await atOrderForGrid(whole, grid, { frame, method }) : whole;
  const restated = await withConvention(watchedMap(source, options.signal), options.polcconv);
  const given = options.perCell ? await perCell(restated) : restated;
  const needed = withCompanions(given.parts.columns, options.column ?? "all", !transform.isIdentity);
  const flat = await flatFor(given, needed, { grid, frame, method }, options.nside !== undefined);
  const map = flat ? watchedMap(withFlat(given, flat), options.signal) : withColumns(given, needed.columns);
  const trip = { map, grid, frame, method, progress: options.onProgress, signal: options.signal };
  const route = routeFor(trip);
  if (route.values === "kept") {
    const moved = await route.take({
      ...trip,
      map: withColumns(map, map.parts.columns.slice(0, needed.count)),
    });
    const named = method === "area" ? undefined : method;
    return flat ? new SkyMap(withAccount(moved.parts, accountOfFlat(flat, needed.count, named))) : moved;
  }
  const polarization = new Polarization(needed, map.parts.cards, transform);
  const treatments = treatmentsOf(needed, method ?? "area");
  const { parts } = await route.take(trip);
  const cards = route.values === "new" ? cardsInFrame(parts.cards, frame, transform) : parts.cards;
  return recorded(new SkyMap({ ...parts, cards }), {
    what: describeTrip(trip),
    method: method ?? "area",
    needed,
    treatments: route.values === "divided" ? treatments.map(whenDivided) : treatments,
    polarization,
  });
}

/** A cell that is divided keeps its value, unless its rule scales it. */
function whenDivided(treatment: Treatment): Treatment {
  return treatment === "sum" || treatment === "variance" ? treatment : "copy";
}
