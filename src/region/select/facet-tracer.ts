// Following a border in the HEALPix plane, where cells are unit squares.
import { type FacetCell, type Facets, newCell } from "../../grid/facets.ts";
import type { Edge } from "../outline.ts";
import type { Sample, Tracer } from "./trace.ts";

/** A cell, and the point's own place in its facet. */
interface Point extends Sample, FacetCell {
  readonly exactX: number;
  readonly exactY: number;
}

export interface BorderCells {
  /** Told of a cell at every point that is looked at, which includes one beside each stretch of the border. */
  near(cell: FacetCell): void;
  /** Told of each cell that a piece of an edge cuts, perhaps many times. */
  cut(cell: FacetCell, edge: Edge, from: number, to: number): void;
}

export class FacetTracer implements Tracer<Point> {
  private readonly facets: Facets;
  private readonly cells: BorderCells;
  private readonly cell: FacetCell = newCell();
  /** A border that keeps within this share of a cell from its edge only touches it. Rounding sets the least. */
  private readonly touch: number;

  constructor(facets: Facets, cells: BorderCells) {
    this.facets = facets;
    this.cells = cells;
    this.touch = Math.max(1e-9, 5e-15 * facets.nside * Math.max(facets.H, facets.K));
  }

  sample(edge: Edge, t: number): Point {
    const { facets, cell } = this;
    const [lon, lat] = edge.pointAt(t);
    facets.locate(lon, lat, cell);
    this.cells.near(cell);
    const depth = facets.depthAt(lat);
    const east = facets.facetsEast(lon) - facets.middleOf(cell) / 2;
    const difference = 2 * (east - facets.H * Math.round(east / facets.H)) * facets.halfWidth(depth);
    const sum = (cell.row + 2) * facets.nside - depth;
    const { row, column, x, y } = cell;
    return { t, row, column, x, y, exactX: (sum + difference) / 2, exactY: (sum - difference) / 2 };
  }

  settle(edge: Edge, start: Point, middle: Point, end: Point): boolean {
    if (!sameFacet(start, middle) || !sameFacet(middle, end))
      return this.followsFacetEdge(start, middle, end);
    const [leastX, mostX] = this.reach(start.exactX, middle.exactX, end.exactX);
    const [leastY, mostY] = this.reach(start.exactY, middle.exactY, end.exactY);
    const [moreX, moreY] = [mostX - leastX, mostY - leastY];
    // It runs along the edges of cells, and cuts none.
    if (moreX < 0 || moreY < 0) return moreX <= 1 && moreY <= 1;
    if (moreX + moreY > 1) return false;
    if (moreX === 1 && !this.crosses(start.exactX, end.exactX, mostX)) return false;
    if (moreY === 1 && !this.crosses(start.exactY, end.exactY, mostY)) return false;
    // Near a corner, it may only touch one of the two.
    if (moreX === 1 && this.nearsEdge(start.exactY, end.exactY)) return false;
    if (moreY === 1 && this.nearsEdge(start.exactX, end.exactX)) return false;
    const cell: FacetCell = { row: start.row, column: start.column, x: 0, y: 0 };
    if (Math.min(leastX, leastY) < 0 || Math.max(mostX, mostY) >= this.facets.nside) return false;
    for (cell.x = leastX; cell.x <= mostX; cell.x++) {
      for (cell.y = leastY; cell.y <= mostY; cell.y++) {
        this.cells.near(cell);
        this.cells.cut(cell, edge, start.t, end.t);
      }
    }
    return true;
  }

  /** The first and last cells that a piece may enter along one axis. It strays less than twice its bend. */
  private reach(start: number, middle: number, end: number): [number, number] {
    const margin = Math.abs(2 * middle - start - end) - this.touch;
    return [
      Math.floor(Math.min(start, middle, end) - margin),
      Math.floor(Math.max(start, middle, end) + margin),
    ];
  }

  private nearsEdge(...places: number[]): boolean {
    return places.some((place) => Math.abs(place - Math.round(place)) <= this.touch);
  }

  private crosses(start: number, end: number, line: number): boolean {
    return Math.min(start, end) < line - this.touch && Math.max(start, end) > line + this.touch;
  }

  private followsFacetEdge(start: Point, middle: Point, end: Point): boolean {
    const { nside } = this.facets;
    const isOnEdge = ({ exactX, exactY }: Point): boolean =>
      Math.min(exactX, exactY, nside - exactX, nside - exactY) <= this.touch;
    return isOnEdge(start) && isOnEdge(middle) && isOnEdge(end);
  }
}

function sameFacet(a: FacetCell, b: FacetCell): boolean {
  return a.row === b.row && a.column === b.column;
}
