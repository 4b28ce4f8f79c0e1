import { checkKeys, checkWhole } from "../core/check.ts";
import type { ProgressOptions } from "../core/progress.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { OPEN_KEYS } from "../formats/format.ts";
import type { Grid } from "../grid/grid.ts";
import type { Ordering } from "../grid/healpix-options.ts";
import type { PolarizationConvention } from "../map/stokes.ts";
import type { Method } from "../resample/methods.ts";
import { type EllipsoidLike, toEllipsoid } from "../sphere/ellipsoid.ts";
import type { Frame, FrameName } from "../sphere/frame.ts";
import { BINNING_KEYS, type BinningOptions } from "./binning-options.ts";
import type { ColumnOptions } from "./choices.ts";
import { refuseOptions } from "./choices.ts";
import type { Data, RegionInput } from "./inputs.ts";
import { type NoiseOptions, SOLVING_KEYS } from "./noise-options.ts";

export interface MapOptions
  extends OpenMapOptions,
    ColumnOptions,
    BinningOptions,
    NoiseOptions,
    ProgressOptions {
  /** A grid, or its name, as in "htm" or "healpix:H=6". Default: the input's, or HEALPix. */
  grid?: Grid | string;
  /** Default: the input's; or the nearest to an image's pixels; or one that suits the number of points. */
  nside?: number;
  /** Default: the input's, or "ring". */
  ordering?: Ordering;
  /** What the result's cells are on. Values are resampled to it. Default: the input's, or "sphere". */
  ellipsoid?: EllipsoidLike;
  frame?: Frame | FrameName;
  /** Default "area", which follows each column's kind. */
  method?: Method;
  /** Changes the sign of U, and of its covariances, if the map has the other convention. */
  polcconv?: PolarizationConvention;
  /** Fits and subtracts the mean, or the mean and the dipole. */
  remove?: "monopole" | "dipole";
  /** For `remove`: fits only the cells whose centers are in this region. */
  fitWithin?: RegionInput;
  /** For `remove`: fits only the cells at least so many degrees from the input's equator, or the result's if that is galactic. */
  fitCut?: number;
  /** A catalogue of point sources to add to the map. `value` and `positions` then name its columns. */
  addSources?: Data;
  /** For `addSources`: the FWHM of a Gaussian beam, in degrees. Default: each lies in its own cell. */
  sourceFwhm?: number;
  /** Multiplies each density by its cell's area. */
  perCell?: boolean;
  /** Whether to list only the cells that have values. Default: as the input does, or if it covers little. */
  partial?: boolean;
  /** Keeps only the cells whose centers are in this region. One that states no frame is in the result's. */
  within?: RegionInput;
  /** Gives a map that is saved with cells of many sizes. */
  multiOrder?: boolean;
  /** The FWHM of a Gaussian beam, in degrees. 0 changes the grid or frame through the coefficients alone. */
  smooth?: number;
  /** For `smooth`. */
  lmax?: number;
  /** For `smooth`. */
  iterations?: number;
}

const OWN_KEYS =
  "grid nside ordering ellipsoid frame method column kind polcconv remove fitWithin fitCut addSources sourceFwhm perCell partial within multiOrder smooth lmax iterations onProgress";

export function checkMapOptions(options: MapOptions): void {
  checkKeys("toMap", options, [
    ...OWN_KEYS.split(" "),
    ...BINNING_KEYS,
    "noise",
    ...SOLVING_KEYS,
    ...OPEN_KEYS,
  ]);
  if (options.nside !== undefined) checkWhole("nside", options.nside, 1);
  toEllipsoid(options.ellipsoid);
  if (options.smooth === undefined)
    refuseOptions(options, ["lmax", "iterations"], (terms) => `needs ${terms.option("smooth")}`);
  if (options.noise === undefined)
    refuseOptions(options, SOLVING_KEYS, (terms) => `needs ${terms.option("noise")}`);
  if (options.remove === undefined)
    refuseOptions(options, ["fitWithin", "fitCut"], (terms) => `needs ${terms.option("remove")}`);
  if (options.addSources === undefined)
    refuseOptions(options, ["sourceFwhm"], (terms) => `needs ${terms.option("addSources")}`);
  if (options.multiOrder)
    refuseOptions(options, ["partial"], (terms) => `cannot go with ${terms.option("multiOrder")}`);
  if (typeof options.grid === "object")
    refuseOptions(options, ["nside", "ordering", "ellipsoid"], () => "is already given by the grid");
}
