import type { MapFlags } from "../cli/map-options.ts";
import { isPowerOfTwo } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type GridOptions, makeGrid, parseGridSpec } from "../grid/catalog.ts";
import type { Grid } from "../grid/grid.ts";

/** The grid that the flags name. What they leave open follows the input's, if there is one. */
export async function targetGrid(
  { grid, nside, ordering }: MapFlags,
  source?: Grid,
  keepsOrdering = true,
): Promise<Grid> {
  const [entry, given] = parseGridSpec(grid ?? source?.name ?? "healpix");
  const [resolution] = entry.parameters;
  if (ordering && !entry.parameters.includes("ordering"))
    throw new ParameterError(`the ${entry.name} grid has one ordering; --ordering is for healpix`);
  // "--grid healpix" on a map of another H or K means the standard grid.
  const inherited: GridOptions =
    source?.name === entry.name ? (grid ? { ordering: source.parameters.ordering } : source.parameters) : {};
  const options: Record<string, number | string | undefined> = {
    ...inherited,
    ...given,
    ...(ordering && { ordering }),
  };
  const twins =
    [entry.name, source?.name].sort().join() === "double,healpix" ||
    (entry.name === source?.name && source.parameters.H === (options.H ?? 4));
  const byNside = nside && (resolution === "nside" ? nside : entry.resolutionFor(12 * nside ** 2, options));
  const size =
    byNside ??
    given[resolution] ??
    inherited[resolution] ??
    (twins ? source?.parameters.nside : source && entry.resolutionFor(source.size, options));
  if (size === undefined) throw new ParameterError("give the map's resolution with --nside");
  if (!keepsOrdering && !ordering && !given.ordering && !isPowerOfTwo(Number(size)))
    options.ordering = undefined;
  return makeGrid(entry.name, { ...options, [resolution]: size });
}
