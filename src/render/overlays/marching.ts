// Marching squares (Maple 2003), on the squares between four values of a lattice.
import { RADIANS } from "../../sphere/angles.ts";
import type { Lens } from "../lens.ts";
import type { Lattice } from "./lattice.ts";

/** Where a square is whole, its middle is at the mean of its corners. Across a seam it is a quarter or more off. */
const MOST_OFF_CENTER = 0.2;
const CHUNK = 2 ** 14;
/** A square's corners in turn, and then its middle. */
const ACROSS = [0, 1, 1, 0, 0.5];
const DOWN = [0, 0, 1, 1, 0.5];

/** Each square is known by its top left value. */
function crossedSquares({ columns, rows, values }: Lattice, level: number): number[] {
  const squares: number[] = [];
  for (let row = 0; row + 1 < rows; row++) {
    for (let at = row * columns, end = at + columns - 1; at < end; at++) {
      const a = values[at];
      const b = values[at + 1];
      const c = values[at + columns + 1];
      const d = values[at + columns];
      const isHigh = a >= level;
      if (b >= level === isHigh && c >= level === isHigh && d >= level === isHigh) continue;
      if (!Number.isNaN(a + b + c + d)) squares.push(at);
    }
  }
  return squares;
}

/** `vectors` holds x, y and z of four corners and a middle. */
function isWhole(vectors: Float64Array): boolean {
  let off = 0;
  for (let axis = 0; axis < 3; axis++)
    off +=
      ((vectors[axis] + vectors[3 + axis] + vectors[6 + axis] + vectors[9 + axis]) / 4 -
        vectors[12 + axis]) **
      2;
  let furthest = 0;
  for (let at = 0; at < 12; at += 3) {
    const away =
      (vectors[at] - vectors[12]) ** 2 +
      (vectors[at + 1] - vectors[13]) ** 2 +
      (vectors[at + 2] - vectors[14]) ** 2;
    furthest = Math.max(furthest, away);
  }
  return off <= MOST_OFF_CENTER ** 2 * furthest;
}

/** Pixels that are neighbors in a picture may be far apart on the sky. */
function wholeSquares(squares: readonly number[], { columns, step }: Lattice, lens: Lens): number[] {
  const whole: number[] = [];
  const vectors = new Float64Array(15);
  for (let start = 0; start < squares.length; start += CHUNK) {
    const some = squares.slice(start, start + CHUNK);
    const [xs, ys] = [new Float64Array(5 * some.length), new Float64Array(5 * some.length)];
    for (let i = 0; i < xs.length; i++) {
      const square = some[Math.floor(i / 5)];
      xs[i] = ((square % columns) + 0.5 + ACROSS[i % 5]) * step;
      ys[i] = (Math.floor(square / columns) + 0.5 + DOWN[i % 5]) * step;
    }
    const [lons, lats] = lens.toSky(xs, ys);
    for (const [k, square] of some.entries()) {
      for (let i = 0; i < 5; i++) {
        const cos = Math.cos(lats[5 * k + i] * RADIANS);
        vectors[3 * i] = cos * Math.cos(lons[5 * k + i] * RADIANS);
        vectors[3 * i + 1] = cos * Math.sin(lons[5 * k + i] * RADIANS);
        vectors[3 * i + 2] = Math.sin(lats[5 * k + i] * RADIANS);
      }
      if (isWhole(vectors)) whole.push(square);
    }
  }
  return whole;
}

/** From the side by which a contour enters each square to that by which it leaves. Side 2n runs right from value n, and 2n + 1 down. */
function linksOf(
  squares: readonly number[],
  { columns, values }: Lattice,
  level: number,
): Map<number, number> {
  const links = new Map<number, number>();
  for (const at of squares) {
    const corners = [values[at], values[at + 1], values[at + columns + 1], values[at + columns]];
    const sides = [2 * at, 2 * (at + 1) + 1, 2 * (at + columns), 2 * at + 1];
    const isHigh = (corner: number): boolean => corners[corner & 3] >= level;
    // At a saddle, the mean says whether the two high corners are joined.
    const turn = (corners[0] + corners[1] + corners[2] + corners[3]) / 4 >= level ? 1 : 3;
    for (let side = 0; side < 4; side++) {
      if (!isHigh(side) || isHigh(side + 1)) continue;
      let exit = side + turn;
      while (isHigh(exit) || !isHigh(exit + 1)) exit += turn;
      links.set(sides[side], sides[exit & 3]);
    }
  }
  return links;
}

/** The lines between values below a level and those at or above it. They stop at blanks and at interruptions. */
export function contourPaths(lattice: Lattice, level: number, lens: Lens): number[][] {
  const { columns, step, values } = lattice;
  const links = linksOf(wholeSquares(crossedSquares(lattice, level), lattice, lens), lattice, level);
  const paths: number[][] = [];
  const follow = (first: number): void => {
    const path: number[] = [];
    for (let side: number | undefined = first; side !== undefined; ) {
      const [at, isDown] = [side >> 1, side & 1];
      const exact = (level - values[at]) / (values[at + (isDown ? columns : 1)] - values[at]);
      const share = Number.isNaN(exact) ? 0.5 : exact;
      path.push(((at % columns) + 0.5 + (isDown ? 0 : share)) * step);
      path.push((Math.floor(at / columns) + 0.5 + (isDown ? share : 0)) * step);
      const next = links.get(side);
      links.delete(side);
      side = next;
    }
    paths.push(path);
  };
  const exits = new Set(links.values());
  for (const side of links.keys()) if (!exits.has(side)) follow(side);
  for (const side of links.keys()) follow(side);
  return paths;
}
