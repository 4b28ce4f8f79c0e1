// The inner loops: sums over l for one m, on blocks of eight rings. The twin is simd/assembly/legendre-kernel.ts.
//
// A row of 10 numbers is one step: the factors a and b of μ(k+1) = (a·x + b)·μ(k) − μ(k−1), then the real and
// imaginary parts of two terms, each with room for two partial sums.
// A block of 64 has eight each of: x; the first μ; the sums of those four parts. Then comes its scale: the true μ
// is 2^(−300·scale) times the stored one.
import { WASM } from "../simd/generated/legendre-kernel.ts";
import { instantiate } from "../simd/kernel.ts";

export const LANES: number = 8;
export const ROW: number = 10;
export const TERMS: number = 2;
export const BLOCK: number = 64;
export const START: number = 8;
export const SUMS: number = 16;
export const SCALE: number = 48;
export const SCALE_STEP: number = 2 ** 300;
/** Smaller values do not count. */
export const NEGLIGIBLE: number = 2 ** -60;
/** The numbers before this are the kernel's own. */
export const FIRST_FREE: number = 1024;
const RESCALE_AT = NEGLIGIBLE * SCALE_STEP;
/** As much as scripts/compile-kernels.js gives the kernel. */
const MEMORY_BYTES = 20 * 2 ** 16;

/** Adds to the blocks' sums, or in an analysis to the rows' terms. Addresses are in bytes. */
type Sum = (blocks: number, blocksEnd: number, rows: number, rowsEnd: number, isAnalysis: boolean) => void;

export interface LegendreSums {
  readonly memory: Float64Array;
  readonly sum: Sum;
}

function plainSum(memory: Float64Array): Sum {
  return (blocks, blocksEnd, rows, rowsEnd, isAnalysis): void => {
    for (let block = blocks / 8; block < blocksEnd / 8; block += BLOCK) {
      for (let lane = block; lane < block + LANES; lane++) {
        let [here, before, scale] = [memory[lane + START], 0, memory[block + SCALE]];
        for (let row = rows / 8; row < rowsEnd / 8; row += ROW) {
          if (scale > 0 && Math.abs(here) > RESCALE_AT)
            [here, before, scale] = [here / SCALE_STEP, before / SCALE_STEP, scale - 1];
          if (scale === 0) {
            for (let term = row + TERMS, sum = lane + SUMS; term < row + ROW; term += 2, sum += LANES) {
              if (isAnalysis) memory[term] += here * memory[sum];
              else memory[sum] += here * memory[term];
            }
          }
          const next = (memory[row] * memory[lane] + memory[row + 1]) * here - before;
          before = here;
          here = next;
        }
      }
    }
  };
}

let shared: LegendreSums | undefined;

export function legendreSums(): LegendreSums {
  if (shared) return shared;
  const exports = instantiate(WASM);
  const heap = exports?.memory as WebAssembly.Memory | undefined;
  const memory = new Float64Array(heap?.buffer ?? new ArrayBuffer(MEMORY_BYTES));
  memory.set([RESCALE_AT, 1 / SCALE_STEP]);
  shared = { memory, sum: (exports?.sum as Sum) ?? plainSum(memory) };
  return shared;
}
