// Calabretta 2004, section 2.3.2: a honeycomb over the three hexagons of H = 3.
import type { Pair } from "../core/batch.ts";
import { checkKeys } from "../core/check.ts";
import { HEXAGONAL_LATTICE } from "./lattice.ts";
import { checkLatticeNside, LatticeGrid } from "./lattice-grid.ts";
import type { GorePoint } from "./lattice-rows.ts";

const HEXAGON: readonly Pair[] = [
  [0, -2],
  [-1, -1],
  [-1, 1],
  [0, 2],
  [1, 1],
  [1, -1],
];

/** 3·nside² equal cells, ring by ring; for a multiple of 3, two more, and six with 2/3 of the area. */
export class HexagonalGrid extends LatticeGrid {
  readonly name: "hexagonal" = "hexagonal";
  readonly parameters: Readonly<{ nside: number }>;

  /** @internal */
  constructor(options: { nside: number }) {
    checkKeys("hexagonal", options, ["nside"]);
    const nside = checkLatticeNside(options.nside);
    super(nside, { kind: HEXAGONAL_LATTICE, H: 3, firstDepth: (2 * nside) % 3, rowStep: 3, spacing: 2 });
    this.parameters = Object.freeze({ nside });
  }

  /** The nearer of the best centers in the rows above and below, where y is shrunk by √3. */
  protected snap(point: GorePoint): void {
    const { offset, depth } = point;
    const row = Math.floor((depth - 2 * this.nside) / 3);
    const above = 2 * this.nside + 3 * row;
    const upper = row + 2 * Math.round((offset - row) / 2);
    const lower = upper + (offset > upper ? 1 : -1);
    const isUpper =
      3 * (offset - upper) ** 2 + (depth - above) ** 2 < 3 * (offset - lower) ** 2 + (above + 3 - depth) ** 2;
    point.offset = isUpper ? upper : lower;
    point.depth = isUpper ? above : above + 3;
  }

  /** @internal */
  corners(): readonly Pair[] {
    return HEXAGON;
  }
}

export function hexagonal(options: { nside: number }): HexagonalGrid {
  return new HexagonalGrid(options);
}
