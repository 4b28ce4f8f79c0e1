// The attributes by which ICON's tools, CF 1.13, xdggs and Zarr's dggs convention each know a HEALPix grid.
import { isPowerOfTwo } from "../../core/check.ts";
import { DataError } from "../../core/errors.ts";
import type { Terms } from "../../core/notice.ts";
import { briefGrid } from "../../grid/grid.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { frameWord } from "../../sphere/frame.ts";
import type { Attributes } from "../arrays/dataset.ts";

/** The names of the cells' dimension and array, and of the grid mapping. */
export const [CELL, CRS] = ["cell", "crs"];

const DGGS = { name: "dggs", uuid: "7b255807-140c-42ca-97f6-7a1cfecdbc38" };

export interface Conventions {
  readonly group: Attributes;
  readonly crs: Attributes;
  readonly cell: Attributes;
}

interface Numbering {
  readonly nside: number;
  readonly scheme: "ring" | "nested" | "zuniq";
  /** In meters. Undefined on a sphere. */
  readonly axes: { readonly a: number; readonly b: number } | undefined;
}

function unsuitable(problem: string, mend: (terms: Terms) => string): DataError {
  return new DataError((terms) => `Zarr's conventions ${problem}; ${mend(terms)}, or write FITS`, {
    code: "grid-unsuitable",
  });
}

function numberingOf({ grid, parts }: SkyMap): Numbering {
  if (grid.name !== "healpix" || grid.H !== 4 || grid.K !== 3)
    throw unsuitable(
      `know only HEALPix with H = 4 and K = 3, and this is ${briefGrid(grid)}`,
      (terms) => `resample it with ${terms.option("grid", "healpix")}`,
    );
  const { nside, ordering, ellipsoid } = grid;
  if (ellipsoid && !isPowerOfTwo(nside))
    throw unsuitable(
      `need an nside that is a power of two on an ellipsoid, and this is ${nside}`,
      (terms) => `change it with ${terms.option("nside")}`,
    );
  return { nside, scheme: parts.multiOrder?.isKept ? "zuniq" : ordering, axes: ellipsoid };
}

export function conventionsOf(map: SkyMap): Conventions {
  const { nside, scheme, axes } = numberingOf(map);
  const isMixed = scheme === "zuniq";
  const level = isMixed ? null : Math.log2(nside);
  // CF and the dggs convention count in levels, so any other nside is for ICON's attributes alone.
  const hasLevels = isMixed || isPowerOfTwo(nside);
  const body = axes && { semi_major_axis: axes.a, semi_minor_axis: axes.b };
  // ICON's tools would take an ellipsoid's cells for a sphere's.
  const icon = !axes &&
    !isMixed && { healpix_nside: nside, healpix_order: scheme === "ring" ? "ring" : "nest" };
  const cf = hasLevels && { indexing_scheme: scheme, ...(!isMixed && { refinement_level: level }), ...body };
  const dggs = {
    name: "healpix",
    refinement_level: level,
    indexing_scheme: scheme,
    spatial_dimension: CELL,
    coordinate: CELL,
    compression: isMixed ? "compacted" : "none",
    ...(body && { ellipsoid: body }),
  };
  const figure = axes && {
    ellipsoid: { semimajor_axis: axes.a, inverse_flattening: axes.a / (axes.a - axes.b) },
  };
  const xdggs = hasLevels && !isMixed && { grid_name: "healpix", level, indexing_scheme: scheme, ...figure };
  const frame = map.frame.label !== "TLON" && { hpx_frame: frameWord(map.frame) };
  return {
    group: hasLevels ? { Conventions: "CF-1.13", zarr_conventions: [DGGS], dggs } : {},
    crs: { grid_mapping_name: "healpix", ...icon, ...cf, ...frame },
    cell: { standard_name: "healpix_index", ...xdggs },
  };
}
