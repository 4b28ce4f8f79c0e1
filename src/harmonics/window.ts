// The pixel window. By the addition theorem, its square is the mean of P_l(cos γ) over pairs of points in one cell.
import { checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Grid } from "../grid/grid.ts";
import { cross, dot, type Vector3 } from "../sphere/vector.ts";
import { type CellNodes, CellQuadrature, typicalCells } from "./window-cells.ts";

const MAX_WINDOW_LMAX = 2 ** 17;
/** A multiple of 6, so that HEALPix's polar caps get just their share. */
const TYPICAL_CELLS = 4200;
/** The phase of the shortest wave across one step of the table of separations. Its square over 12 is the error. */
const STEP_PHASE = 0.008;
/** With this many cells, the turning of Q and U within one changes the window by under 1e-5. */
const FLAT_SIZE = 400;

export interface WindowOptions {
  /** 2 gives the window of E and B, which is 0 below l = 2. Default 0. */
  spin?: 0 | 2;
}

/** How likely two points of one cell are to be 0, 1, 2… times `step` apart, in a straight line. */
interface Separations {
  readonly step: number;
  readonly chances: Float64Array;
}

/**
 * Q and U are averaged after parallel transport to the center. The way round by it turns them by twice the area Ω of
 * the triangle, and this is cos 2Ω, from Van Oosterom and Strackee's tan(Ω/2).
 */
function turnFactor({ vectors, center }: CellNodes, i: number, j: number): number {
  const a: Vector3 = [vectors[3 * i], vectors[3 * i + 1], vectors[3 * i + 2]];
  const b: Vector3 = [vectors[3 * j], vectors[3 * j + 1], vectors[3 * j + 2]];
  const tangent = dot(center, cross(a, b)) / (1 + dot(center, a) + dot(center, b) + dot(a, b));
  return 1 - 8 * (tangent / (1 + tangent * tangent)) ** 2;
}

/** Each pair is shared between the two nearest steps. */
function addPairs({ step, chances }: Separations, nodes: CellNodes, share: number, turns: boolean): void {
  const { vectors, weights } = nodes;
  const perStep = 1 / step;
  for (let i = 0; i < weights.length; i++) {
    const x = vectors[3 * i];
    const y = vectors[3 * i + 1];
    const z = vectors[3 * i + 2];
    const twice = 2 * share * weights[i];
    chances[0] += share * weights[i] * weights[i];
    for (let j = 0; j < i; j++) {
      const dx = vectors[3 * j] - x;
      const dy = vectors[3 * j + 1] - y;
      const dz = vectors[3 * j + 2] - z;
      const place = Math.sqrt(dx * dx + dy * dy + dz * dz) * perStep;
      const below = place | 0;
      const chance = twice * weights[j] * (turns ? turnFactor(nodes, i, j) : 1);
      const above = chance * (place - below);
      chances[below] += chance - above;
      chances[below + 1] += above;
    }
  }
}

function separationsIn(grid: Grid, lmax: number, turns: boolean): Separations {
  // The same rule serves every lmax to 4·nside, so that a shorter window is the start of a longer one.
  const usual = 1.2 * Math.sqrt(grid.size);
  const reach = Math.max(lmax, usual);
  const quadrature = new CellQuadrature(grid, reach);
  const step = STEP_PHASE / Math.max(reach, 64);
  let chances = new Float64Array(0);
  for (const [cell, share] of typicalCells(grid, reach > 3 * usual ? TYPICAL_CELLS / 5 : TYPICAL_CELLS)) {
    const nodes = quadrature.nodesOf(cell);
    const needed = Math.ceil((2.2 * nodes.radius) / step) + 2;
    if (needed > chances.length) {
      const longer = new Float64Array(needed);
      longer.set(chances);
      chances = longer;
    }
    addPairs({ step, chances }, nodes, share, turns);
  }
  return { step, chances: chances.subarray(0, 1 + chances.findLastIndex((chance) => chance !== 0)) };
}

/** The root of the mean of Wigner's d^l_ss(γ), which is P_l(cos γ) for spin 0, by its recursion in l. */
function windowOf({ step, chances }: Separations, lmax: number, spin: number): Float64Array {
  const window = new Float64Array(lmax + 1);
  const cosines = chances.map((_, k) => 1 - (k * step) ** 2 / 2);
  let terms = chances.map((chance, k) => chance * ((1 + cosines[k]) / 2) ** spin);
  let earlier = new Float64Array(chances.length);
  for (let l = spin; l <= lmax; l++) {
    const scale = (l + 1) / ((l + 1) ** 2 - spin ** 2);
    const slope = scale * (2 * l + 1);
    const shift = spin && spin ** 2 / (l * (l + 1));
    const back = l && (scale * (l ** 2 - spin ** 2)) / l;
    let sum = 0;
    for (let k = 0; k < terms.length; k++) {
      sum += terms[k];
      earlier[k] = slope * (cosines[k] - shift) * terms[k] - back * earlier[k];
    }
    window[l] = l === 0 ? 1 : Math.sqrt(Math.max(sum, 0));
    [terms, earlier] = [earlier, terms];
  }
  return window;
}

/** A window for each spin, from one look at the cells. */
export function pixelWindows(grid: Grid, lmax: number, spins: readonly number[]): Float64Array[] {
  if (typeof grid?.boundary !== "function")
    throw new ParameterError("a pixel window needs a grid, such as healpix({ nside: 64 })");
  const most = Math.min(Math.max(64, Math.floor(10 * Math.sqrt(grid.size))), MAX_WINDOW_LMAX);
  checkWhole("the lmax of this grid's window", lmax, 0, most);
  if (grid.size < FLAT_SIZE)
    return spins.map((spin) => windowOf(separationsIn(grid, lmax, spin > 0), lmax, spin));
  const separations = separationsIn(grid, lmax, false);
  return spins.map((spin) => windowOf(separations, lmax, spin));
}

/** The factors by l, from 0, that averaging over a grid's cells puts on a sky's coefficients. */
export function pixelWindow(grid: Grid, lmax: number, options: WindowOptions = {}): Float64Array {
  checkKeys("pixelWindow", options, ["spin"]);
  const { spin = 0 } = options;
  if (spin !== 0 && spin !== 2) throw new ParameterError(`spin must be 0 or 2, got ${shown(spin)}`);
  return pixelWindows(grid, lmax, [spin])[0];
}
