// How much of each cell lies in each square of a plane. A cell's shares sum to 1 however it is cut, so totals are kept.
import type { Grid } from "../../grid/grid.ts";
import type { FrameTransform } from "../../sphere/frame-transform.ts";
import type { Plane } from "../plane.ts";
import type { Overlaps } from "./clip.ts";
import { Divider } from "./divider.ts";
import { type Lattice, latticeOf } from "./lattice.ts";
import { type Mesh, meshOf } from "./mesh.ts";
import { Net } from "./net.ts";

/** A batch is handed over once it has this many entries. */
const BATCH = 2 ** 18;

/** Where cells are carried to. Each batch is left in `out`, which the next overwrites. */
export interface Clipping {
  readonly plane: Plane;
  /** From the cells' frame to the plane's. */
  readonly transform: FrameTransform;
  readonly out: Overlaps;
}

function placesByFacet({ facets }: Lattice): Iterable<number[]> {
  const lists = new Map<number, number[]>();
  for (let k = 0; k < facets.length; ) {
    const facet = facets[k];
    const list = lists.get(facet) ?? [];
    lists.set(facet, list);
    while (k < facets.length && facets[k] === facet) list.push(k++);
  }
  return lists.values();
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
  const bent: number[] = [];
  for (const cells of placesByFacet(lattice)) {
    const net = Net.over(lattice, cells, plane, transform);
    if (!net) for (const cell of cells) bent.push(cell);
    for (let place = 0; net && place < cells.length; ) {
      place = net.clip(cells, place, BATCH, out, bent);
      yield* handOver(out, BATCH);
    }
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
