import { checkChoice, checkKeys, checkWhole, isPowerOfTwo } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type EllipsoidLike, ellipsoidName, toEllipsoid } from "../sphere/ellipsoid.ts";

export type Ordering = "ring" | "nested";
export const ORDERINGS: readonly Ordering[] = ["ring", "nested"];

export interface HealpixOptions {
  /** Cells along a facet's side. NESTED needs a power of two. */
  nside: number;
  /** Default "ring". */
  ordering?: Ordering;
  /** Facets around each pole, 1 to 1024. Default 4. */
  H?: number;
  /** Rows of facets, 2 to 1024. Default 3. */
  K?: number;
  /** Default "sphere". On another, latitudes are geodetic and the cells still have equal areas. */
  ellipsoid?: EllipsoidLike;
}

/** With the defaults filled in. A sphere has no `ellipsoid`. */
export type HealpixParameters = Required<Omit<HealpixOptions, "ellipsoid">> & { ellipsoid?: string };

const MAX_FACETS_A_SIDE = 1024;

export function checkNestable(nside: number): void {
  if (isPowerOfTwo(nside)) return;
  const below = 2 ** Math.floor(Math.log2(nside));
  throw new ParameterError(
    `NESTED ordering needs an nside that is a power of two, such as ${below} or ${2 * below}, got ${nside}; ` +
      "RING allows any nside",
  );
}

export function checkHealpixOptions(owner: string, options: HealpixOptions): HealpixParameters {
  checkKeys(owner, options, ["nside", "ordering", "H", "K", "ellipsoid"]);
  const nside = checkWhole("nside", options.nside, 1, 2 ** 29);
  const ordering = checkChoice("ordering", options.ordering ?? "ring", ORDERINGS);
  if (ordering === "nested") checkNestable(nside);
  const H = checkWhole("H", options.H ?? 4, 1, MAX_FACETS_A_SIDE);
  const K = checkWhole("K", options.K ?? 3, 2, MAX_FACETS_A_SIDE);
  const ellipsoid = toEllipsoid(options.ellipsoid);
  return { nside, ordering, H, K, ...(ellipsoid && { ellipsoid: ellipsoidName(ellipsoid) }) };
}
