// The twin of src/harmonics/products.ts, where the layout of memory is described.
import { add, mul } from "./lanes";

const ROW: usize = 256;

/** Four vectors of two rows, which is as much as the registers hold. */
function addTile(to: usize, from: usize, factors: usize, end: usize): void {
  let a0 = v128.load(to);
  let a1 = v128.load(to, 16);
  let a2 = v128.load(to, 32);
  let a3 = v128.load(to, 48);
  let b0 = v128.load(to, ROW);
  let b1 = v128.load(to, ROW + 16);
  let b2 = v128.load(to, ROW + 32);
  let b3 = v128.load(to, ROW + 48);
  let factor = factors;
  let row = from;
  do {
    const a = v128.load64_splat(factor);
    const b = v128.load64_splat(factor, 8);
    let value = v128.load(row);
    a0 = add(a0, mul(a, value));
    b0 = add(b0, mul(b, value));
    value = v128.load(row, 16);
    a1 = add(a1, mul(a, value));
    b1 = add(b1, mul(b, value));
    value = v128.load(row, 32);
    a2 = add(a2, mul(a, value));
    b2 = add(b2, mul(b, value));
    value = v128.load(row, 48);
    a3 = add(a3, mul(a, value));
    b3 = add(b3, mul(b, value));
    factor += 16;
    row += ROW;
  } while (factor < end);
  v128.store(to, a0);
  v128.store(to, a1, 16);
  v128.store(to, a2, 32);
  v128.store(to, a3, 48);
  v128.store(to, b0, ROW);
  v128.store(to, b1, ROW + 16);
  v128.store(to, b2, ROW + 32);
  v128.store(to, b3, ROW + 48);
}

export function addProduct(to: usize, rows: usize, from: usize, columns: usize, matrix: usize): void {
  for (let row: usize = 0; row < rows; row += 2) {
    const factors = 8 * (matrix + row * columns);
    for (let part: usize = 0; part < ROW; part += 64)
      addTile((to + row) * ROW + part, from * ROW + part, factors, factors + 16 * columns);
  }
}
