// The normalized Legendre functions of spin 0 or ±2, m by m, at some latitudes. Their first values, sin^m θ,
// fall far below the smallest float, so each block of eight latitudes carries a scale of its own.
import { cosd, RADIANS, sind } from "../sphere/angles.ts";
import {
  BLOCK,
  FIRST_FREE,
  LANES,
  type LegendreSums,
  legendreSums,
  NEGLIGIBLE,
  ROW,
  SCALE,
  SCALE_STEP,
  START,
  SUMS,
} from "./legendre-sums.ts";

/** The most latitudes at once. */
export const CHUNK: number = 1024;
/** Where the rows begin in the kernel's memory, after the blocks. */
export const ROWS: number = FIRST_FREE + CHUNK * BLOCK;
/** Latitudes share a scale if lmax times the radians between them is under this; their values then stay within 2^440. */
const WIDEST_BLOCK = 300;

/** Complex numbers, as [real, imaginary, real, …]. */
export type Complexes = Float64Array;

/** How many m count at a latitude. Past the turning point m = l·sin θ the functions fall as Airy's, to e^−50 here. */
export function ordersAt(lmax: number, latitude: number): number {
  const turningPoint = lmax * cosd(latitude);
  return Math.min(lmax, Math.floor(turningPoint + 16 * Math.cbrt(turningPoint) + 10)) + 1;
}

/** Every instance works in the one memory of the kernel, so each sum must follow its own `moveTo` directly. */
export abstract class Legendre {
  protected readonly lmax: number;
  protected readonly spin: number;
  /** The sine of each latitude. */
  protected readonly xs: Float64Array;
  /** The recursion's C(l), for this m. */
  protected readonly couplings: Float64Array;
  /** For each row of the recursion, the function over μ. */
  protected readonly norms: Float64Array;
  protected readonly sums: LegendreSums = legendreSums();
  protected rows = 0;
  protected m = -1;
  /** The latitudes before this one are too near the pole for this m to reach. */
  protected first = 0;
  private readonly stride: number;
  private readonly latitudes: readonly number[];
  /** For each latitude, its place among the blocks' lanes, and that of its sums in memory. */
  private readonly lanes: Int32Array;
  private readonly places: Int32Array;
  /** For each lane: what the recursion runs in, sin θ, and the first function. */
  private readonly variables: Float64Array;
  private readonly sines: Float64Array;
  private readonly starts: Float64Array;
  private readonly scales: Float64Array;
  /** The part of C(l) that does not depend on m. */
  private readonly shapes: Float64Array;

  /** The latitudes run from a pole towards the equator. A row is `stride` degrees, and recurs in x to that power. */
  constructor(lmax: number, spin: number, latitudes: readonly number[], stride: number) {
    this.lmax = lmax;
    this.spin = spin;
    this.stride = stride;
    this.latitudes = latitudes;
    let [lane, opener] = [0, 0];
    this.lanes = Int32Array.from(latitudes, (latitude) => {
      if (Math.abs(latitude - opener) * RADIANS * lmax > WIDEST_BLOCK) lane = LANES * Math.ceil(lane / LANES);
      if (lane % LANES === 0) opener = latitude;
      return lane++;
    });
    this.places = this.lanes.map((at) => FIRST_FREE + Math.floor(at / LANES) * BLOCK + SUMS + (at % LANES));
    this.scales = new Float64Array(Math.ceil(lane / LANES));
    this.xs = Float64Array.from(latitudes, sind);
    [this.variables, this.sines, this.starts] = [0, 1, 2].map(
      () => new Float64Array(LANES * this.scales.length),
    );
    for (const [i, latitude] of latitudes.entries())
      [this.variables[this.lanes[i]], this.sines[this.lanes[i]]] = [this.xs[i] ** stride, cosd(latitude)];
    [this.couplings, this.norms] = [0, 1].map(() => new Float64Array(lmax + 4));
    this.shapes = this.norms.map((_, l) =>
      l > Math.abs(spin) ? Math.sqrt((l * l - spin * spin) / (4 * l * l - 1)) / l : 0,
    );
  }

  /** Fills `norms` and the rows' factors for this m. */
  protected abstract setFactors(): void;

  /** The least l that this m has. */
  protected get least(): number {
    return Math.max(this.m, Math.abs(this.spin));
  }

  /** For the latitudes from `first` on. The functions do not depend on which m came before, but rising is quickest. */
  moveTo(m: number, first: number): void {
    const { couplings, shapes } = this;
    if (m < this.m) this.m = -1;
    this.first = first;
    while (this.m < m) {
      if (++this.m <= Math.abs(this.spin)) this.setStarts();
      else this.stepStarts();
    }
    for (let l = m; l < shapes.length; l++) couplings[l] = shapes[l] * Math.sqrt((l - m) * (l + m));
    this.rows = Math.floor((this.lmax - this.least) / this.stride) + 1;
    this.sums.memory.fill(0, ROWS, ROWS + ROW * this.rows);
    this.setFactors();
  }

  private get firstBlock(): number {
    return Math.floor(this.lanes[this.first] / LANES);
  }

  private setStarts(): void {
    const { m, spin, least } = this;
    const binomial = [1, 4, 6, 4, 1][Math.abs(m + spin)];
    const size = Math.sqrt(((2 * least + 1) / (4 * Math.PI)) * binomial) * (m === 1 && spin > 0 ? -1 : 1);
    this.scales.fill(0);
    for (const [i, latitude] of this.latitudes.entries())
      this.starts[this.lanes[i]] =
        size *
        sind((90 + latitude) / 2) ** Math.abs(m - spin) *
        sind((90 - latitude) / 2) ** Math.abs(m + spin);
  }

  private stepStarts(): void {
    const { m, spin, starts, sines, scales } = this;
    const factor = -Math.sqrt(((2 * m + 1) * 2 * m) / (m * m - spin * spin)) / 2;
    for (let block = this.firstBlock; block < scales.length; block++) {
      let counts = false;
      for (let lane = LANES * block; lane < LANES * (block + 1); lane++) {
        starts[lane] *= factor * sines[lane];
        if (Math.abs(starts[lane]) > NEGLIGIBLE) counts = true;
      }
      if (counts) continue;
      for (let lane = LANES * block; lane < LANES * (block + 1); lane++) starts[lane] *= SCALE_STEP;
      scales[block]++;
    }
  }

  /** Their sums start as zeros. */
  private setBlocks(): void {
    const { variables, starts, scales, firstBlock } = this;
    const { memory } = this.sums;
    memory.fill(0, FIRST_FREE + firstBlock * BLOCK, FIRST_FREE + scales.length * BLOCK);
    for (let block = firstBlock; block < scales.length; block++) {
      const at = FIRST_FREE + block * BLOCK;
      for (let k = 0; k < LANES; k++) {
        memory[at + k] = variables[LANES * block + k];
        memory[at + START + k] = starts[LANES * block + k];
      }
      memory[at + SCALE] = scales[block];
    }
  }

  private run(isAnalysis: boolean): void {
    const blocks = 8 * (FIRST_FREE + this.firstBlock * BLOCK);
    const blocksEnd = 8 * (FIRST_FREE + this.scales.length * BLOCK);
    this.sums.sum(blocks, blocksEnd, 8 * ROWS, 8 * (ROWS + this.rows * ROW), isAnalysis);
  }

  /** At each latitude, sums each of the rows' two terms times μ. */
  protected sumOverRows(first: Complexes, second: Complexes): void {
    this.setBlocks();
    this.run(false);
    const { places } = this;
    const { memory } = this.sums;
    for (let i = this.first; i < places.length; i++) {
      const at = places[i];
      first[2 * i] = memory[at];
      first[2 * i + 1] = memory[at + LANES];
      second[2 * i] = memory[at + 2 * LANES];
      second[2 * i + 1] = memory[at + 3 * LANES];
    }
  }

  /** The transpose, into the two partial sums of each part of the rows' terms. */
  protected sumOverLatitudes(first: Complexes, second: Complexes): void {
    this.setBlocks();
    const { places } = this;
    const { memory } = this.sums;
    for (let i = this.first; i < places.length; i++) {
      const at = places[i];
      memory[at] = first[2 * i];
      memory[at + LANES] = first[2 * i + 1];
      memory[at + 2 * LANES] = second[2 * i];
      memory[at + 3 * LANES] = second[2 * i + 1];
    }
    this.run(true);
  }
}
