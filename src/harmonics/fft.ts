import FFT from "fft.js";
import { WASM } from "../simd/generated/fourier-kernel.ts";
import { instantiate } from "../simd/kernel.ts";
import { sinCosMany } from "../sphere/many-angles.ts";

/** A forward transform of [real, imaginary, real, …]. */
export interface Fft {
  transform(out: Float64Array, data: Float64Array): void;
}

/** It needs 96 bytes for each, which scripts/compile-kernels.js gives it. */
const LARGEST_IN_KERNEL = 2 ** 16;
const made = new Map<number, Fft>();
let kernel: WebAssembly.Exports | undefined | false = false;

/** In the kernel's memory, in numbers: two work arrays, then the roots for each size, 4·size from its own start. */
function inKernel(exports: WebAssembly.Exports, size: number): Fft {
  const memory = new Float64Array((exports.memory as WebAssembly.Memory).buffer);
  const roots = 4 * LARGEST_IN_KERNEL + 4 * size;
  const [sin, cos] = [new Float64Array(size).map((_, k) => (360 * k) / size), new Float64Array(size)];
  sinCosMany(sin, cos);
  for (let k = 0, at = roots; k < size; k++, at += 4) {
    memory[at] = memory[at + 1] = cos[k];
    memory[at + 2] = sin[k];
    memory[at + 3] = -sin[k];
  }
  const run = exports.transform as (data: number, spare: number, roots: number, size: number) => number;
  return {
    transform(out, data): void {
      memory.set(data);
      const at = run(0, 16 * size, 8 * roots, size) / 8;
      out.set(memory.subarray(at, at + 2 * size));
    },
  };
}

/** For a power of two. The vector kernel is three times as fast as the library, which serves where it cannot. */
export function fftOf(size: number): Fft {
  if (size < 4 || size > LARGEST_IN_KERNEL) return new FFT(size);
  if (kernel === false) kernel = instantiate(WASM);
  if (!made.has(size)) made.set(size, kernel ? inKernel(kernel, size) : new FFT(size));
  return made.get(size) as Fft;
}
