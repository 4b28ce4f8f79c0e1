// The ways from one grid and frame to another, cheapest first. The first that applies is taken.
import { type Job, stage } from "../core/progress.ts";
import { type Grid, sameBody, sameGrid } from "../grid/grid.ts";
import { HealpixGrid, healpix } from "../grid/healpix.ts";
import { doubled, undoubled } from "../map/double.ts";
import { kindOf } from "../map/kind.ts";
import { reordered } from "../map/reorder.ts";
import { SkyMap } from "../map/sky-map.ts";
import { type Frame, sameFrame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { circleAround } from "./cells-near.ts";
import { mapField } from "./field.ts";
import { isSampling, type Method, mergingOf } from "./methods.ts";
import { EVERYWHERE } from "./plane.ts";
import { Polarization } from "./polarization.ts";
import { rescaled } from "./rescale.ts";
import { splined } from "./spline.ts";
import { fieldsToMap } from "./to-grid.ts";

/** Its progress and signal are for a partial map, which is worked out at once. */
export interface Trip extends Job {
  readonly map: SkyMap;
  readonly grid: Grid;
  readonly frame: Frame;
  /** Undefined if the user named none. */
  readonly method: Method | undefined;
}

export interface Route {
  /** What becomes of the values: they are the map's own, or each is copied into smaller cells, or worked out. */
  readonly values: "kept" | "divided" | "new";
  applies(trip: Trip): boolean;
  take(trip: Trip): Promise<SkyMap> | SkyMap;
}

/** And on its body, since an ellipsoid moves the cells as a frame does. */
function staysInFrame({ map, grid, frame }: Trip): boolean {
  return sameFrame(map.frame, frame) && sameBody(map.grid, grid);
}

/** The new nside over the old, between HEALPix grids that have the same facets in the same frame. */
function nsideRatio(trip: Trip): number {
  const [from, to] = [trip.map.grid, trip.grid];
  const shareFacets =
    from instanceof HealpixGrid && to instanceof HealpixGrid && from.H === to.H && from.K === to.K;
  return shareFacets && staysInFrame(trip) ? to.nside / from.nside : NaN;
}

/** Standard HEALPix and the double grid of its nside, either way round, with no method named. */
function areTwins(trip: Trip): boolean {
  const [plain, double] =
    trip.grid.name === "double" ? [trip.map.grid, trip.grid] : [trip.grid, trip.map.grid];
  const isStandard = plain instanceof HealpixGrid && plain.H === 4 && plain.K === 3;
  return (
    isStandard &&
    double.name === "double" &&
    double.parameters.nside === plain.nside &&
    staysInFrame(trip) &&
    !trip.method
  );
}

function toTwin({ map, grid }: Trip): Promise<SkyMap> | SkyMap {
  return grid.name === "double" ? doubled(map) : undoubled(map, grid as HealpixGrid);
}

/** Intensities keep their bits. The cells of twins differ in size, so other kinds go by area. */
async function toTwinByKind(trip: Trip): Promise<SkyMap> {
  const [moved, merged] = [await toTwin(trip), await byGeometry(trip)];
  const columns = trip.map.parts.columns.map(
    (column, i) => (kindOf(column) === "intensity" ? moved : merged).parts.columns[i],
  );
  const close = (): void => {
    moved.close();
    merged.close();
  };
  return new SkyMap({ ...moved.parts, columns, produce: undefined, close });
}

async function byGeometry({ map, grid, frame, method = "area", progress, signal }: Trip): Promise<SkyMap> {
  const { columns, coverage, cards } = map.parts;
  const circle = coverage ? circleAround(map.grid, coverage) : EVERYWHERE;
  const polarization = new Polarization({ columns, count: 0 }, cards, new FrameTransform(map.frame, frame));
  return fieldsToMap([{ ...mapField(map.parts), circle }], {
    parts: { ...map.parts, grid, frame, coverage: undefined, produce: undefined },
    partial: circle.radius < 180 || undefined,
    method,
    polarization,
    progress,
    signal,
  });
}

function rescale({ map, grid, method = "area" }: Trip): Promise<SkyMap> {
  return rescaled(map, grid as HealpixGrid, mergingOf(method));
}

function isSameGrid(trip: Trip): boolean {
  return staysInFrame(trip) && sameGrid(trip.map.grid, trip.grid);
}

function hasSameCells(trip: Trip): boolean {
  return nsideRatio(trip) === 1;
}

function reorder({ map, grid }: Trip): Promise<SkyMap> | SkyMap {
  return reordered(map, (grid as HealpixGrid).ordering);
}

function areTwinsOfIntensities(trip: Trip): boolean {
  return areTwins(trip) && trip.map.columns.every(({ kind }) => kind === "intensity");
}

function dividesCells(trip: Trip): boolean {
  return Number.isInteger(nsideRatio(trip)) && trip.method !== "bilinear" && trip.method !== "spline";
}

function joinsCells(trip: Trip): boolean {
  const { map, grid, method = "area" } = trip;
  const nests = Number(map.grid.parameters.nside) % Number(grid.parameters.nside) === 0;
  return nsideRatio(trip) < 1 && nests && !isSampling(method);
}

/** A splined column is looked up at any point. */
async function bySpline(trip: Trip): Promise<SkyMap> {
  return byGeometry({ ...trip, map: await splined(trip.map), method: "nearest" });
}

function mergesWithoutHealpix({ map, grid, method = "area" }: Trip): boolean {
  return map.grid.name !== "healpix" && grid.name !== "healpix" && !isSampling(method);
}

/** Overlaps are clipped in the HEALPix plane, so two other grids meet on a finer HEALPix one. */
async function throughHealpix(trip: Trip): Promise<SkyMap> {
  const nside = Math.ceil(3 * Math.sqrt(Math.max(trip.grid.size, trip.map.grid.size) / 12));
  const map = await byGeometry({
    ...trip,
    grid: healpix({ nside }),
    frame: trip.map.frame,
    progress: stage(trip.progress, 0, 0.5),
  });
  return byGeometry({ ...trip, map, progress: stage(trip.progress, 0.5, 1) });
}

const ROUTES: readonly Route[] = [
  { applies: isSameGrid, take: ({ map }) => map, values: "kept" },
  { applies: hasSameCells, take: reorder, values: "kept" },
  { applies: areTwinsOfIntensities, take: toTwin, values: "kept" },
  { applies: areTwins, take: toTwinByKind, values: "new" },
  { applies: dividesCells, take: rescale, values: "divided" },
  { applies: joinsCells, take: rescale, values: "new" },
  { applies: ({ method }) => method === "spline", take: bySpline, values: "new" },
  { applies: mergesWithoutHealpix, take: throughHealpix, values: "new" },
  { applies: () => true, take: byGeometry, values: "new" },
];

export function routeFor(trip: Trip): Route {
  return ROUTES.find((route) => route.applies(trip)) as Route;
}
