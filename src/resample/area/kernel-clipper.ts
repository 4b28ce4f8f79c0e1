// Clips the cells of a net that land with straight sides, in a vector kernel.
import { WASM } from "../../simd/generated/net-kernel.ts";
import { instantiate } from "../../simd/kernel.ts";
import { clamp } from "../../sphere/angles.ts";
import type { Plane } from "../plane.ts";
import type { Overlaps } from "./clip.ts";
import type { Pattern } from "./lattice.ts";
import type { Net } from "./net.ts";
import type { NetClipper, Unclipped } from "./plain-clipper.ts";
import { finenessLeft } from "./quarters.ts";

interface Calls {
  findBends(first: number, end: number, down: number, up: number): void;
  clip(from: number, end: number, corners: number, points: number, parts: number, finer: number): number;
}

/** Stands for no bound, and leaves differences within 32 bits. */
const FAR = 2 ** 30 - 1;

function packOutlines({ outlines, middle = [0, 0] }: Pattern, into: Int32Array): void {
  for (const [shape, steps] of outlines.entries()) {
    const last = steps.slice(-2);
    into.set([...[...steps, ...last, ...last, ...last].slice(0, 12), ...middle], 16 * shape);
  }
}

function packCells({ lattice: { is, js, shapes }, cells, bottom }: Net, into: Int32Array): void {
  for (let k = 0; k < cells.length; k++) {
    const cell = cells[k];
    into[4 * k] = cell;
    into[4 * k + 1] = is[cell];
    into[4 * k + 2] = js[cell] - bottom;
    into[4 * k + 3] = shapes[cell];
  }
}

function findBends(calls: Calls, rows: Int32Array): void {
  for (let k = 0; k < rows.length; k += 4) calls.findBends(rows[k], rows[k + 1], rows[k + 2], rows[k + 3]);
}

function sortBent(cells: Int32Array, count: number, { bent, curved }: Unclipped): void {
  for (let k = 0; k < count; k++) (cells[k] < 0 ? curved : bent).push(cells[k] < 0 ? ~cells[k] : cells[k]);
}

/** Takes back the overlaps, from `first` on, of each cell that reaches into a gap, and lists it as bent. */
function withdrawFromGaps(out: Overlaps, first: number, bent: number[]): void {
  const { owners, squares, shares, count } = out;
  const inGaps = new Set(owners.subarray(first, count).filter((_, k) => squares[first + k] < 0));
  bent.push(...inGaps);
  out.count = first;
  for (let k = first; k < count; k++) {
    if (inGaps.has(owners[k])) continue;
    owners[out.count] = owners[k];
    squares[out.count] = squares[k];
    shares[out.count++] = shares[k];
  }
}

/** Undefined where there is no WebAssembly. */
export function kernelClipper(): NetClipper | undefined {
  const exports = instantiate(WASM);
  if (!exports) return undefined;
  const calls = exports as unknown as Calls;
  const { buffer } = exports.memory as WebAssembly.Memory;
  const address = (name: string): number => (exports[name] as WebAssembly.Global).value;
  const [xs, ys, shares] = ["XS", "YS", "SHARES"].map((name) => new Float64Array(buffer, address(name)));
  const [outlines, bounds, counts, owners, is, js, starts, cells, bentCells] =
    "OUTLINES BOUNDS COUNTS OWNERS IS JS STARTS CELLS BENT"
      .split(" ")
      .map((name) => new Int32Array(buffer, address(name)));

  const takeOverlaps = (plane: Plane, out: Overlaps, rest: Unclipped): void => {
    const count = counts[0];
    const first = out.count;
    sortBent(bentCells, counts[1], rest);
    out.reserve(count);
    out.owners.set(owners.subarray(0, count), first);
    out.shares.set(shares.subarray(0, count), first);
    out.count += count;
    if (!plane.squaresAt(is, js, out.squares.subarray(first, out.count)))
      withdrawFromGaps(out, first, rest.bent);
  };

  return (net, plane, out, rest) => {
    const { pattern, parts } = net.lattice;
    const corners = pattern.outlines[0].length / 2;
    const points = corners + (pattern.middle ? 1 : 0);
    xs.set(net.xs);
    ys.set(net.ys);
    starts.set(net.starts);
    bounds.set(plane.bounds.map((bound) => clamp(bound, -FAR, FAR)));
    packOutlines(pattern, outlines);
    packCells(net, cells);
    findBends(calls, net.cornerRows);
    for (let next = 0; next < net.cells.length; takeOverlaps(plane, out, rest))
      next = calls.clip(next, net.cells.length, corners, points, parts, finenessLeft(net.lattice));
  };
}
