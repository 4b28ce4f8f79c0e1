// Cells that curve smoothly are cut in four on a finer lattice, and again, until their parts are straight.
import { Lattice } from "./lattice.ts";

/** A square of a cell, from its corner (u, v). */
export interface CellPart {
  readonly owner: number;
  readonly u: number;
  readonly v: number;
  readonly size: number;
}

/** How many times finer the lattice may still become. */
export function finenessLeft({ pattern, parts }: Lattice): number {
  return pattern.mostParts / parts;
}

function placeQuarters(whole: Lattice, cells: Int32Array, { facets, is, js, owners }: Lattice): void {
  const steps = whole.pattern.outlines[0];
  for (let k = 0; k < owners.length; k++) {
    const cell = cells[k >> 2];
    facets[k] = whole.facets[cell];
    is[k] = 2 * whole.is[cell] + steps[2 * (k & 3)];
    js[k] = 2 * whole.js[cell] + steps[2 * (k & 3) + 1];
    owners[k] = cell;
  }
}

/** Changes the places in a list, from `first` to `end`, for what the list holds there. */
export function lookUp(list: Int32Array, places: Int32Array, first: number, end: number): void {
  for (let k = first; k < end; k++) places[k] = list[places[k]];
}

/** The quarters of the cells at these places. They start at the corners of the outline, at half its size. */
export function quartersOf(lattice: Lattice, cells: readonly number[]): Lattice {
  const quarters = new Lattice(lattice.pattern, 4 * cells.length, 2 * lattice.parts);
  placeQuarters(lattice, Int32Array.from(cells), quarters);
  if (lattice.parts > 1) lookUp(lattice.owners, quarters.owners, 0, quarters.owners.length);
  return quarters;
}

/** Where a cell of a finer lattice lies in its owner, whose u runs along i and v along j − i. */
export function partAt({ is, js, owners, parts }: Lattice, cell: number): CellPart {
  const size = 1 / parts;
  const owner = parts > 1 ? owners[cell] : cell;
  return { owner, u: (is[cell] % parts) * size, v: ((js[cell] - is[cell]) % parts) * size, size };
}
