/** Points per call: both lanes of work stay in the first-level cache. */
const BLOCK = 512;
/** Points copied at once, since each copy has a fixed cost. */
const CHUNK = 4 * BLOCK;
/** Constants sit at address 0, each in both lanes of a vector. The kernel's spare arrays follow, then these two. */
const A = 256 + 16 * BLOCK;
const B = A + CHUNK + 8;

/** A kernel's constants by name. scripts/compile-kernels.js tells the kernel where `inSlots` puts each. */
export type Constants = Readonly<Record<string, number | readonly number[]>>;

export function inSlots(constants: Constants): number[] {
  // Several times faster than flat(), which shows when a header is made for each of many tiles.
  return ([] as number[]).concat(...Object.values(constants));
}

type KernelFunction = (a: number, b: number, bytes: number) => void;

/** A compiled WebAssembly module whose functions transform two float64 arrays in place. */
export class Kernel {
  private readonly functions: Record<string, KernelFunction>;
  private readonly memory: Float64Array;
  /** The two arrays, as long as they last were. */
  private chunks: Float64Array[] = [];
  private loaded: readonly number[] | undefined;

  constructor(exports: WebAssembly.Exports) {
    this.functions = exports as Record<string, KernelFunction>;
    this.memory = new Float64Array((exports.memory as WebAssembly.Memory).buffer);
  }

  run(
    name: string,
    constants: readonly number[],
    a: Float64Array,
    b: Float64Array | undefined,
    outA: Float64Array,
    outB?: Float64Array,
  ): void {
    const { memory } = this;
    if (this.loaded !== constants) {
      for (let i = 0; i < constants.length; i++) memory[2 * i] = memory[2 * i + 1] = constants[i];
      this.loaded = constants;
    }
    const transform = this.functions[name];
    // A caller that works in chunks has no need of views of its arrays.
    const whole = a.length <= CHUNK;
    for (let start = 0; start < a.length; start += CHUNK) {
      const count = Math.min(CHUNK, a.length - start);
      memory.set(whole ? a : a.subarray(start, start + count), A);
      if (b) memory.set(whole ? b : b.subarray(start, start + count), B);
      for (let at = 0; at < count; at += BLOCK)
        transform(8 * (A + at), 8 * (B + at), 8 * Math.min(BLOCK, count - at));
      if (this.chunks[0]?.length !== count) this.chunks = [A, B].map((at) => memory.subarray(at, at + count));
      outA.set(this.chunks[0], start);
      outB?.set(this.chunks[1], start);
    }
  }
}

/** What scripts/compile-kernels.js adds to each byte of a module, modulo 256. */
const SHIFT = 49;

/** Undefined where WebAssembly or its SIMD is absent or forbidden: callers then use their TypeScript twin. */
export function instantiate(text: string): WebAssembly.Exports | undefined {
  try {
    const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i) - SHIFT);
    return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
  } catch {
    return undefined;
  }
}

/** Compiles on first use. */
export function lazyKernel(text: string): () => Kernel | undefined {
  let tried = false;
  let kernel: Kernel | undefined;
  return (): Kernel | undefined => {
    const exports = tried ? undefined : instantiate(text);
    tried = true;
    if (exports) kernel = new Kernel(exports);
    return kernel;
  };
}
