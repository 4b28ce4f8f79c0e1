// The grid of a new map, from as much or as little as the options say.

import { isPowerOfTwo } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { GridEntry, GridOptions } from "../grid/catalog.ts";
import { makeGrid, parseGridSpec } from "../grid/catalog.ts";
import type { Grid } from "../grid/grid.ts";
import { ellipsoidName, toEllipsoid } from "../sphere/ellipsoid.ts";
import type { MapOptions } from "./map-options.ts";

function gridNamed({ grid }: MapOptions, fallback: string): [GridEntry, GridOptions] {
  return parseGridSpec(typeof grid === "string" ? grid : fallback);
}

export function givesResolution(options: MapOptions): boolean {
  const [{ parameters }, given] = gridNamed(options, "healpix");
  return typeof options.grid === "object" || options.nside !== undefined || parameters[0] in given;
}

/** The parameters that carry over from the input's grid. To name the grid again asks for its standard form. */
function inheritedFrom(source: Grid | undefined, entry: GridEntry, isNamed: boolean): GridOptions {
  if (source?.name !== entry.name) return {};
  const { ordering, ellipsoid } = source.parameters;
  return isNamed ? { ordering, ellipsoid } : source.parameters;
}

/** The resolution that gives about the input's cells. HEALPix and its double share their nside. */
function resolutionLike(source: Grid | number, entry: GridEntry, parameters: GridOptions): number {
  if (typeof source === "number") return entry.resolutionFor(source, parameters);
  const areTwins =
    [entry.name, source.name].sort().join() === "double,healpix" ||
    (entry.name === source.name && source.parameters.H === (parameters.H ?? 4));
  return areTwins ? Number(source.parameters.nside) : entry.resolutionFor(source.size, parameters);
}

/** What the options leave open follows `source`: the input's grid, or a number of cells that would suit the input. */
export async function targetGrid(options: MapOptions, source: Grid | number): Promise<Grid> {
  const { grid, nside, ordering } = options;
  if (typeof grid === "object") return grid;
  const sourceGrid = typeof source === "number" ? undefined : source;
  const [entry, given] = gridNamed(options, sourceGrid?.name ?? "healpix");
  if (ordering && !entry.parameters.includes("ordering"))
    throw new ParameterError(
      (terms) => `the ${entry.name} grid has one ordering; ${terms.option("ordering")} is for healpix`,
      { code: "options-clash" },
    );
  const body = toEllipsoid(options.ellipsoid);
  if (body && !entry.parameters.includes("ellipsoid"))
    throw new ParameterError(
      (terms) => `the ${entry.name} grid is on a sphere; ${terms.option("ellipsoid")} is for healpix`,
      { code: "options-clash" },
    );
  const [key] = entry.parameters;
  const parameters: Record<string, number | string | undefined> = {
    ...inheritedFrom(sourceGrid, entry, grid !== undefined),
    ...given,
    ...(ordering && { ordering }),
  };
  if (options.ellipsoid !== undefined) parameters.ellipsoid = body && ellipsoidName(body);
  if (nside) parameters[key] = key === "nside" ? nside : entry.resolutionFor(12 * nside ** 2, parameters);
  parameters[key] ??= resolutionLike(source, entry, parameters);
  // NESTED is inherited only where it can be.
  if (sourceGrid && !ordering && !given.ordering && !isPowerOfTwo(Number(parameters[key])))
    parameters.ordering = undefined;
  return makeGrid(entry.name, parameters);
}
