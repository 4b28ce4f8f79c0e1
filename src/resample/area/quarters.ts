// Cells that curve smoothly are cut in four on a finer lattice, and again, until their parts are straight.
import { type Lattice, newPlaces } from "./lattice.ts";

/** A square of a cell, from its corner (u, v). */
export interface CellPart {
  readonly owner: number;
  readonly u: number;
  readonly v: number;
  readonly size: number;
}

/** The most parts along a cell's side. */
const MOST_PARTS = 8;

/** How many times finer the lattice may still become. */
export function finenessLeft({ finerRows, parts = 1 }: Lattice): number {
  return finerRows ? MOST_PARTS / parts : 1;
}

/** The quarters of the cells at these places. They start at the corners of the outline, at half its size. */
export function quartersOf(lattice: Lattice, cells: readonly number[]): Lattice {
  const { facets, is, js, shapes } = newPlaces(4 * cells.length);
  const owners = new Int32Array(4 * cells.length);
  const [steps] = lattice.outlines;
  for (let k = 0; k < owners.length; k++) {
    const cell = cells[k >> 2];
    facets[k] = lattice.facets[cell];
    is[k] = 2 * lattice.is[cell] + steps[2 * (k & 3)];
    js[k] = 2 * lattice.js[cell] + steps[2 * (k & 3) + 1];
    owners[k] = lattice.owners ? lattice.owners[cell] : cell;
  }
  const parts = 2 * (lattice.parts ?? 1);
  const fillRow = lattice.finerRows?.(parts) as Lattice["fillRow"];
  return { ...lattice, facets, is, js, shapes, owners, parts, fillRow };
}

/** Where a cell of a finer lattice lies in its owner, whose u runs along i and v along j − i. */
export function partAt({ is, js, owners, parts = 1 }: Lattice, cell: number): CellPart {
  const [u, v] = [is[cell], js[cell] - is[cell]].map((along) => (along % parts) / parts);
  return { owner: owners ? owners[cell] : cell, u, v, size: 1 / parts };
}
