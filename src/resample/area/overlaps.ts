// How much of each cell lies in each square of a plane. A cell's shares sum to 1 however it is cut, so totals are kept.
import type { Grid } from "../../grid/grid.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Plane } from "../plane.ts";
import { BATCH, handOver, type Overlaps } from "./clip.ts";
import { Divider } from "./divider.ts";
import { kernelClipper } from "./kernel-clipper.ts";
import { type Lattice, latticeOf } from "./lattice.ts";
import { type Mesh, meshOf } from "./mesh.ts";
import { netOver } from "./net.ts";
import { clipPlainly, type NetClipper, type Unclipped } from "./plain-clipper.ts";
import { type CellPart, lookUp, partAt, quartersOf } from "./quarters.ts";

/** Where cells are carried to. Each batch is left in `out`, which the next overwrites. */
export interface Clipping {
  readonly plane: Plane;
  /** From the cells' frame to the plane's. */
  readonly transform: FrameTransform;
  readonly out: Overlaps;
}

/** Fewer cells than this are not worth a net of their own. */
const FEWEST = 16;
const MOST_QUARTERED = 2 ** 13;

let clipNet: NetClipper | undefined;

function endOfFacet(facets: Int32Array, from: number): number {
  let k = from + 1;
  while (k < facets.length && facets[k] === facets[from]) k++;
  return k;
}

function listRun(places: Int32Array, at: number, first: number, end: number): void {
  for (let k = first; k < end; k++) places[at + k - first] = k;
}

function placesByFacet(facets: Int32Array): Int32Array[] {
  /** For each facet, where its runs of cells start and end. */
  const runs = new Map<number, number[]>();
  for (let first = 0, end = 0; first < facets.length; first = end) {
    const own = runs.get(facets[first]) ?? [];
    end = endOfFacet(facets, first);
    own.push(first, end);
    runs.set(facets[first], own);
  }
  const places = new Int32Array(facets.length);
  let count = 0;
  return Array.from(runs.values(), (own) => {
    const first = count;
    for (let run = 0; run < own.length; run += 2) {
      listRun(places, count, own[run], own[run + 1]);
      count += own[run + 1] - own[run];
    }
    return places.subarray(first, count);
  });
}

function divideShares(shares: Float64Array, first: number, end: number, by: number): void {
  for (let k = first, factor = 1 / by; k < end; k++) shares[k] *= factor;
}

/** Makes the overlaps from `first` on those of the cells that the lattice's are parts of. */
function giveToOwners({ owners, parts }: Lattice, out: Overlaps, first: number): void {
  lookUp(owners, out.owners, first, out.count);
  divideShares(out.shares, first, out.count, parts * parts);
}

/** Clips the cells that land with straight sides, and returns the others. May leave entries in `out`. */
export function* clipStraight(
  lattice: Lattice,
  { plane, transform, out }: Clipping,
): Generator<Overlaps, Unclipped> {
  clipNet ??= kernelClipper() ?? clipPlainly;
  const rest: Unclipped = { bent: [], curved: [] };
  const waiting = placesByFacet(lattice.facets);
  for (let cells = waiting.pop(); cells; cells = waiting.pop()) {
    const [net, first] = [netOver(lattice, cells, plane, transform), out.count];
    if (net) clipNet(net, plane, out, rest);
    else if (cells.length < 2 * FEWEST) rest.bent.push(...cells);
    else waiting.push(cells.subarray(cells.length >> 1), cells.subarray(0, cells.length >> 1));
    if (lattice.parts > 1) giveToOwners(lattice, out, first);
    yield* handOver(out, BATCH);
  }
  return rest;
}

/** Clips the cells, or the parts of them, that are straight on this lattice or a finer one. Lists the others. */
function* clipSmooth(lattice: Lattice, clipping: Clipping, rough: CellPart[]): Generator<Overlaps> {
  const { bent, curved } = yield* clipStraight(lattice, clipping);
  bent.forEach((cell) => {
    rough.push(partAt(lattice, cell));
  });
  for (let from = 0; from < curved.length; from += MOST_QUARTERED)
    yield* clipSmooth(quartersOf(lattice, curved.slice(from, from + MOST_QUARTERED)), clipping, rough);
}

/** Clips any cells, by dividing them. `parts` has one for each patch, if they are not whole. Leaves `out` empty. */
export function* clipBent(mesh: Mesh, clipping: Clipping, parts?: readonly CellPart[]): Generator<Overlaps> {
  const { plane, transform, out } = clipping;
  const divider = new Divider(mesh, plane, transform, out, parts);
  while (divider.step()) yield* handOver(out, BATCH);
  yield* handOver(out, 1);
}

/** The owners are places in `cells`. */
export function* overlapsOf(grid: Grid, cells: Float64Array, clipping: Clipping): Generator<Overlaps> {
  clipping.out.count = 0;
  const lattice = latticeOf(grid, cells);
  if (!lattice) return yield* clipBent(meshOf(grid, cells, [...cells.keys()]), clipping);
  const rough: CellPart[] = [];
  yield* clipSmooth(lattice, clipping, rough);
  const owners = rough.map(({ owner }) => owner);
  yield* clipBent(meshOf(grid, cells, owners), clipping, lattice.pattern.mostParts > 1 ? rough : undefined);
}
