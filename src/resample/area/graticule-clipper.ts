// The overlaps of HEALPix cells with pixels that lie between meridians and parallels. They are exact, even at a pole.
import type { Facets } from "../../grid/facets.ts";
import { wrap180 } from "../../sphere/angles.ts";
import type { Graticule } from "../graticule.ts";
import { BATCH, handOver, type Overlaps, SLIVER } from "./clip.ts";
import type { Lattice } from "./lattice.ts";
import { type Slice, slicesOfRing } from "./ring-slices.ts";

/** A cell whose shares fall short of 1 by less than this has lost only slivers. */
const NEARLY_WHOLE = 1e-6;
/** A cell with more overlaps than this may be handed over before its last row. */
const LONG = 2 ** 18;
/** How many rings' slices are kept. */
const KEPT = 1024;

export class GraticuleClipper {
  private readonly facets: Facets;
  private readonly graticule: Graticule;
  /** The depths of the rows' edges. */
  private readonly edges: Float64Array;
  /** In columns: a half facet, a whole turn, and the ends of what is both in the image and in its projection. */
  private readonly halfFacet: number;
  private readonly turn: number;
  private readonly westEnd: number;
  private readonly eastEnd: number;
  private readonly keptDepths: Int32Array = new Int32Array(KEPT);
  private readonly keptSlices: Slice[][] = new Array(KEPT).fill([]);
  /** The facet of the cell in hand: the depth of its southern cell, and the column of its middle. */
  private facet = -1;
  private deepest = 0;
  private middle = 0.5;
  /** The cell in hand, and its next slice. */
  private cell = 0;
  private slice = 0;

  constructor(facets: Facets, graticule: Graticule) {
    const { west, step, columns } = graticule;
    this.facets = facets;
    this.graticule = graticule;
    this.edges = graticule.parallels().map((latitude) => facets.depthAt(latitude));
    this.halfFacet = 180 / facets.H / step;
    this.turn = 360 / step;
    this.westEnd = Math.max(0, (-180 - west) / step);
    this.eastEnd = Math.min(columns, (180 - west) / step);
  }

  /** Each batch is left in `out`, which the next overwrites. */
  *overlapsOf(lattice: Lattice, out: Overlaps): Generator<Overlaps> {
    out.count = this.cell = this.slice = 0;
    while (this.cell < lattice.is.length) {
      this.enterFacet(lattice.facets[this.cell]);
      this.clipInFacet(lattice, out);
      yield* handOver(out, BATCH);
    }
    yield* handOver(out, 1);
  }

  private enterFacet(facet: number): void {
    const { facets, graticule } = this;
    const cell = { row: Math.floor(facet / facets.H), column: facet % facets.H, x: 0, y: 0 };
    const lon = facets.originLongitude + (facets.middleOf(cell) * 180) / facets.H;
    this.facet = facet;
    this.deepest = facets.depthOf(cell) | 0;
    this.middle = (wrap180(lon - graticule.meridian) - graticule.west) / graticule.step;
  }

  private slicesAt(depth: number): Slice[] {
    const slot = depth % this.keptDepths.length;
    if (this.keptDepths[slot] !== depth) this.keptSlices[slot] = slicesOfRing(this.facets, depth, this.edges);
    this.keptDepths[slot] = depth;
    return this.keptSlices[slot];
  }

  private clipInFacet({ facets, is, js }: Lattice, out: Overlaps): void {
    while (this.cell < is.length && facets[this.cell] === this.facet && out.count < BATCH)
      this.clipCell(this.slicesAt(this.deepest - js[this.cell]), 2 * is[this.cell] - js[this.cell], out);
  }

  private clipCell(slices: readonly Slice[], offset: number, out: Overlaps): void {
    const first = out.count;
    const isBegun = this.slice > 0;
    while (this.slice < slices.length && out.count - first < LONG)
      this.clipSlice(slices[this.slice++], offset, out);
    if (this.slice < slices.length) return;
    this.cell++;
    this.slice = 0;
    if (!isBegun) makeWhole(out, first);
  }

  private clipSlice(slice: Slice, offset: number, out: Overlaps): void {
    const { halfFacet, turn, westEnd, eastEnd, middle, cell } = this;
    const { corner, eastward, southward } = this.graticule;
    const west = middle - halfFacet * slice.reach(offset, -1);
    const east = middle + halfFacet * slice.reach(offset, 1);
    const perColumn = 1 / halfFacet;
    const least = SLIVER * Math.min(1, slice.rowShare * perColumn) + 1e-14;
    const rowStart = corner + slice.row * southward;
    // What is past one end of the projection is a turn away, at the other.
    for (let turns = east > eastEnd ? -1 : 0; turns <= (west < westEnd ? 1 : 0); turns++) {
      const shift = turns * turn;
      const from = Math.max(west + shift, westEnd);
      const to = Math.min(east + shift, eastEnd);
      if (from >= to) continue;
      out.reserve((to - from + 2) | 0);
      const { owners, squares, shares } = out;
      let { count } = out;
      let before = from > west + shift ? slice.shareWestOf((from - shift - middle) * perColumn, offset) : 0;
      for (let column = from | 0; column < to; column++) {
        const edge = Math.min(column + 1, to);
        const after =
          edge < east + shift ? slice.shareWestOf((edge - shift - middle) * perColumn, offset) : slice.share;
        owners[count] = cell;
        squares[count] = rowStart + column * eastward;
        shares[count] = after - before;
        if (after - before > least) count++;
        before = after;
      }
      out.count = count;
    }
  }
}

/** Gives the slivers that a cell has lost to its overlaps, which are those from `first` on. */
function makeWhole({ shares, count }: Overlaps, first: number): void {
  let total = 0;
  for (let k = first; k < count; k++) total += shares[k];
  const lost = Math.abs(1 - total);
  if (lost > 1e-14 && lost < NEARLY_WHOLE) for (let k = first; k < count; k++) shares[k] /= total;
}
