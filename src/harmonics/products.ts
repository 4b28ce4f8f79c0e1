// Small matrices times rows of numbers. The twin is simd/assembly/cauchy-kernel.ts.
//
// Memory is rows of 32 numbers. A matrix lies two rows at a time: column by column, the factor of the one and then
// of the other. An odd last row is paired with zeros.
import { WASM } from "../simd/generated/cauchy-kernel.ts";
import { instantiate } from "../simd/kernel.ts";

export const WIDTH: number = 32;
/** As much as scripts/compile-kernels.js gives the kernel. */
const MEMORY_BYTES = 1024 * 2 ** 16;

/** Adds, to `rows` rows from the row `to` on, the matrix at that index times `columns` rows from the row `from` on. */
type AddProduct = (to: number, rows: number, from: number, columns: number, matrix: number) => void;

export interface Products {
  readonly memory: Float64Array;
  readonly addProduct: AddProduct;
}

function placeOf(row: number, column: number, columns: number): number {
  return (row & ~1) * columns + 2 * column + (row & 1);
}

/** Gives the index at which it ends. */
export function writeMatrix(
  memory: Float64Array,
  start: number,
  rows: number,
  columns: number,
  factor: (row: number, column: number) => number,
): number {
  const evenRows = rows + (rows & 1);
  for (let row = 0; row < evenRows; row++)
    for (let column = 0; column < columns; column++)
      memory[start + placeOf(row, column, columns)] = row < rows ? factor(row, column) : 0;
  return start + evenRows * columns;
}

function plainProduct(memory: Float64Array): AddProduct {
  return (to, rows, from, columns, matrix): void => {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const factor = memory[matrix + placeOf(row, column, columns)];
        const [sums, values] = [(to + row) * WIDTH, (from + column) * WIDTH];
        for (let k = 0; k < WIDTH; k++) memory[sums + k] += factor * memory[values + k];
      }
    }
  };
}

let shared: Products | undefined;

export function products(): Products {
  if (shared) return shared;
  const exports = instantiate(WASM);
  const heap = exports?.memory as WebAssembly.Memory | undefined;
  const memory = new Float64Array(heap?.buffer ?? new ArrayBuffer(MEMORY_BYTES));
  shared = { memory, addProduct: (exports?.addProduct as AddProduct) ?? plainProduct(memory) };
  return shared;
}
