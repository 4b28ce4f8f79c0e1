// Something made of unit squares: an image, or the HEALPix grid in its own projection.

import type { ArrayPair, Pair } from "../core/batch.ts";
import type { Facets } from "../grid/facets.ts";
import type { Grid } from "../grid/grid.ts";
import { HealpixGrid } from "../grid/healpix.ts";
import { widthOfCells } from "../grid/orders.ts";
import { createProjection } from "../projection/registry.ts";
import { boundingCircle, pixelsOfSky } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { FacetSquares } from "./facet-squares.ts";
import { type Graticule, graticuleOf } from "./graticule.ts";
import { exactPixelAreas, hasEqualPixels, type PixelAreas } from "./pixel-areas.ts";

export interface Circle {
  readonly center: Pair;
  /** In degrees; 180 is everywhere. */
  readonly radius: number;
}

export const EVERYWHERE: Circle = { center: [0, 90], radius: 180 };

/** Square (i, j) is centered on those whole coordinates. */
export interface Plane {
  /** The number of squares. */
  readonly size: number;
  /** The first and last i, then j. */
  readonly bounds: readonly [number, number, number, number];
  /** About how many degrees a square is across. */
  readonly resolution: number;
  readonly circle: Circle;
  /** A grid's plane overwrites its arguments. An image's may do so only if they are `spent`. */
  place(lons: Float64Array, lats: Float64Array, spent?: boolean): ArrayPair;
  /** The number of a square within the bounds, or -1 in a gap. */
  squareAt(i: number, j: number): number;
  /** The same for as many as `out` holds. False if any is in a gap. */
  squaresAt(is: Int32Array, js: Int32Array, out: Float64Array): boolean;
  /** Whether equal areas of the sky are equal in it. */
  readonly isEqualArea: boolean;
  /** For an image whose pixels need not be measured. */
  readonly areaOf?: PixelAreas;
  readonly graticule?: Graticule;
}

export function resolutionOf({ size }: Grid): number {
  return widthOfCells(size);
}

export type Numbering = Pick<Plane, "squareAt" | "squaresAt">;

function numberRows(is: Int32Array, js: Int32Array, width: number, origin: number, out: Float64Array): void {
  for (let k = 0; k < out.length; k++) out[k] = origin + js[k] * width + is[k];
}

/** Squares numbered row after row, with (0, 0) as `origin`. */
export function inRows(width: number, origin: number): Numbering {
  return {
    squareAt: (i, j): number => origin + j * width + i,
    squaresAt(is, js, out): boolean {
      numberRows(is, js, width, origin, out);
      return true;
    },
  };
}

/** The faces of a cube lie one above another, as they do in the file. */
export function imagePlane(wcs: Wcs, [width, height]: readonly number[]): Plane {
  const [[a, b], [c, d]] = (wcs.celestialAxes ?? [0, 1]).map((axis) => wcs.matrix[axis]);
  const faces = wcs.sky?.celestial.face === undefined ? 1 : 6;
  return {
    size: width * height * faces,
    bounds: [0, width - 1, 0, height * faces - 1],
    resolution: Math.sqrt(Math.abs(a * d - b * c)),
    circle: boundingCircle(wcs, [width, height]),
    place(lons, lats, spent): ArrayPair {
      if (spent && wcs.axes.length === 2) {
        const world = wcs.celestialAxes?.[0] === 1 ? [lats, lons] : [lons, lats];
        return wcs.worldToPixelMany(world, world) as ArrayPair;
      }
      const [xs, ys, onFace] = pixelsOfSky(wcs, lons, lats);
      return [
        xs,
        onFace
          ? ys.map((y, i) => (y >= -0.5 && y <= height - 0.5 ? y + Math.round(onFace[i]) * height : NaN))
          : ys,
      ];
    },
    ...inRows(width, 0),
    isEqualArea: hasEqualPixels(wcs),
    areaOf: exactPixelAreas(wcs, width),
    graticule: graticuleOf(wcs, [width, height]),
  };
}

/** From HPX's degrees to the squares of a grid, which are turned by 45°. */
function toSquares({ nside, H, height, originLongitude }: Facets, xs: Float64Array, ys: Float64Array): void {
  const perDegree = (H * nside) / 180;
  for (let k = 0; k < xs.length; k++) {
    const east = (xs[k] - originLongitude) * perDegree;
    const depth = height / 2 - ys[k] * perDegree - (nside + 1);
    xs[k] = (east - depth) / 2;
    ys[k] = (east + depth) / 2;
  }
}

export function gridPlane(grid: Grid): Plane | undefined {
  if (!(grid instanceof HealpixGrid)) return undefined;
  const { H, K } = grid;
  const projection = createProjection("HPX", { H, K });
  const { latitudes } = grid.facets;
  const squares = new FacetSquares(grid);
  return {
    size: grid.size,
    bounds: [-Infinity, Infinity, -Infinity, Infinity],
    resolution: resolutionOf(grid),
    circle: EVERYWHERE,
    place(lons, lats): ArrayPair {
      if (latitudes) for (let k = 0; k < lats.length; k++) lats[k] = latitudes.toAuthalic(lats[k]);
      const [xs, ys] = projection.forwardMany(lons, lats, [lons, lats]);
      toSquares(grid.facets, xs, ys);
      return [xs, ys];
    },
    squareAt: (i, j): number => squares.cellAt(i, j),
    squaresAt: (is, js, out): boolean => squares.cellsAt(is, js, out),
    isEqualArea: true,
  };
}
