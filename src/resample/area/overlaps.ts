// How much of each cell lies in each square of a plane. A cell's shares sum to 1 however it is cut, so totals are kept.
import type { Grid } from "../../grid/grid.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Plane } from "../plane.ts";
import type { Overlaps } from "./clip.ts";
import { Divider } from "./divider.ts";
import { kernelClipper } from "./kernel-clipper.ts";
import { type Lattice, latticeOf } from "./lattice.ts";
import { type Mesh, meshOf } from "./mesh.ts";
import { netOver } from "./net.ts";
import { clipPlainly, type NetClipper } from "./plain-clipper.ts";

/** A batch is handed over once it has this many entries. */
export const BATCH: number = 2 ** 19;

/** Where cells are carried to. Each batch is left in `out`, which the next overwrites. */
export interface Clipping {
  readonly plane: Plane;
  /** From the cells' frame to the plane's. */
  readonly transform: FrameTransform;
  readonly out: Overlaps;
}

/** Fewer cells than this are not worth a net of their own. */
const FEWEST = 16;

let clipNet: NetClipper | undefined;

function placesByFacet({ facets }: Lattice): Int32Array[] {
  /** For each facet, where its runs of cells start and end. */
  const runs = new Map<number, number[]>();
  for (let k = 0; k < facets.length; ) {
    const facet = facets[k];
    const own = runs.get(facet) ?? [];
    runs.set(facet, own);
    own.push(k);
    while (k < facets.length && facets[k] === facet) k++;
    own.push(k);
  }
  const places = new Int32Array(facets.length);
  let count = 0;
  return Array.from(runs.values(), (own) => {
    const first = count;
    for (let run = 0; run < own.length; run += 2) count = listRun(places, count, own[run], own[run + 1]);
    return places.subarray(first, count);
  });
}

function listRun(places: Int32Array, at: number, first: number, end: number): number {
  for (let k = first; k < end; k++) places[at + k - first] = k;
  return at + end - first;
}

function* handOver(out: Overlaps, least: number): Generator<Overlaps> {
  if (out.count < least) return;
  yield out;
  out.count = 0;
}

/** Clips the cells that land with straight sides, and returns the places of the others. May leave entries in `out`. */
export function* clipStraight(
  lattice: Lattice,
  { plane, transform, out }: Clipping,
): Generator<Overlaps, number[]> {
  clipNet ??= kernelClipper() ?? clipPlainly;
  const bent: number[] = [];
  const waiting = placesByFacet(lattice);
  for (let cells = waiting.pop(); cells; cells = waiting.pop()) {
    const net = netOver(lattice, cells, plane, transform);
    if (net) clipNet(net, plane, out, bent);
    else if (cells.length < 2 * FEWEST) bent.push(...cells);
    else waiting.push(cells.subarray(cells.length >> 1), cells.subarray(0, cells.length >> 1));
    yield* handOver(out, BATCH);
  }
  return bent;
}

/** Clips any cells, by dividing them. Leaves `out` empty. */
export function* clipBent(mesh: Mesh, { plane, transform, out }: Clipping): Generator<Overlaps> {
  const divider = new Divider(mesh, plane, transform, out);
  while (divider.step()) yield* handOver(out, BATCH);
  yield* handOver(out, 1);
}

/** The owners are places in `cells`. */
export function* overlapsOf(grid: Grid, cells: Float64Array, clipping: Clipping): Generator<Overlaps> {
  clipping.out.count = 0;
  const lattice = latticeOf(grid, cells);
  const bent = lattice ? yield* clipStraight(lattice, clipping) : [...cells.keys()];
  yield* clipBent(meshOf(grid, cells, bent), clipping);
}
