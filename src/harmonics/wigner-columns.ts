// The loops over a few columns of Wigner's matrix. The twin is simd/assembly/wigner-kernel.ts.
//
// Memory begins with a table that has a row of COLUMNS numbers for each m. A list of pairs has two numbers for each m:
// one that meets the even columns, and one that meets the odd.
import { WASM } from "../simd/generated/wigner-kernel.ts";
import { instantiate } from "../simd/kernel.ts";

export const COLUMNS: number = 8;
/** As much as scripts/compile-kernels.js gives the kernel. */
const MEMORY_BYTES = 24 * 2 ** 16;

export interface ColumnLoops {
  readonly memory: Float64Array;
  /** Fills the table for the columns from k on, by u(m − 1) = factor(m)·k·u(m) − u(m + 1), from u(top) = 1. */
  recur(factors: number, k: number, top: number): void;
  /** Sums each column times the pairs, over every other row from `first` to `top`. */
  project(pairs: number, sums: number, first: number, top: number): void;
  /** The transpose of `project`. It adds to the pairs. */
  spread(pairs: number, sums: number, first: number, top: number): void;
}

function plainLoops(memory: Float64Array): ColumnLoops {
  return {
    memory,
    recur(factors, k, top): void {
      for (let column = 0; column < COLUMNS; column++) {
        for (let m = top, value = 1, above = 0; m >= 0; m--) {
          memory[m * COLUMNS + column] = value;
          const below = memory[factors + m] * (k + column) * value - above;
          above = value;
          value = below;
        }
      }
    },
    project(pairs, sums, first, top): void {
      for (let column = 0; column < COLUMNS; column++) {
        let sum = 0;
        for (let m = first; m <= top; m += 2)
          sum += memory[pairs + 2 * m + (column & 1)] * memory[m * COLUMNS + column];
        memory[sums + column] = sum;
      }
    },
    spread(pairs, sums, first, top): void {
      for (let m = first; m <= top; m += 2)
        for (let column = 0; column < COLUMNS; column++)
          memory[pairs + 2 * m + (column & 1)] += memory[sums + column] * memory[m * COLUMNS + column];
    },
  };
}

let shared: ColumnLoops | undefined;

export function columnLoops(): ColumnLoops {
  if (shared) return shared;
  const exports = instantiate(WASM);
  shared = exports
    ? ({ ...exports, memory: new Float64Array((exports.memory as WebAssembly.Memory).buffer) } as ColumnLoops)
    : plainLoops(new Float64Array(MEMORY_BYTES / 8));
  return shared;
}
