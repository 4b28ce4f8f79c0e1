// The overlaps of triangular, hexagonal and double cells with pixels that lie between meridians and parallels.
// In the HPX plane, which keeps areas, a cell is a few triangles, a parallel is level, and a meridian is straight
// within each zone. So each triangle is cut into level strips, whose areas west of a meridian have a formula.
import type { Pair } from "../../core/batch.ts";
import type { LatticeGrid } from "../../grid/lattice-grid.ts";
import type { GorePoint } from "../../grid/lattice-rows.ts";
import { lastAtMost } from "../../map/coverage.ts";
import { wrap180 } from "../../sphere/angles.ts";
import type { Graticule } from "../graticule.ts";
import { BATCH, handOver, type Overlaps } from "./clip.ts";
import { ramp } from "./ring-slices.ts";

/** Of a pixel or a cell, whichever is smaller: what rounding may leave where the two only touch. */
const TOUCHING = 1e-9;

/** Corners as [offset, depth], from the north, and the gore that they are in. */
interface Triangle {
  readonly gore: number;
  readonly corners: readonly Pair[];
}

/** A level line across a triangle. */
interface Level {
  readonly depth: number;
  readonly west: number;
  readonly east: number;
  /** Of the gore. */
  readonly halfWidth: number;
}

function offsetAt([x, y]: Pair, [nextX, nextY]: Pair, depth: number): number {
  return x + ((nextX - x) * (depth - y)) / (nextY - y);
}

export class GoreClipper {
  private readonly grid: LatticeGrid;
  private readonly graticule: Graticule;
  /** The depths of the rows' edges. */
  private readonly edges: Float64Array;
  /** In columns: half a gore, and the ends of what is both in the image and in its projection. */
  private readonly halfGore: number;
  private readonly westEnd: number;
  private readonly eastEnd: number;

  constructor(grid: LatticeGrid, graticule: Graticule) {
    const { west, step, columns } = graticule;
    this.grid = grid;
    this.graticule = graticule;
    this.edges = graticule.parallels().map((latitude) => grid.rows.depthAt(latitude));
    this.halfGore = 180 / grid.rows.H / step;
    this.westEnd = Math.max(0, (-180 - west) / step);
    this.eastEnd = Math.min(columns, (180 - west) / step);
  }

  /** Each batch is left in `out`, which the next overwrites. The owners are places in `cells`. */
  *overlapsOf(cells: Float64Array, out: Overlaps): Generator<Overlaps> {
    const { edges } = this;
    out.count = 0;
    for (const [owner, cell] of cells.entries()) {
      const triangles = this.trianglesOf(cell);
      const area = (this.grid.area(cell) * 6 * this.grid.rows.H * this.grid.nside ** 2) / (4 * Math.PI);
      for (const triangle of triangles) {
        const [[, top], , [, bottom]] = triangle.corners;
        for (
          let row = Math.max(0, lastAtMost(edges, top));
          row + 1 < edges.length && edges[row] < bottom;
          row++
        ) {
          this.clipRow(triangle, row, owner, area, out);
          if (out.count >= BATCH) yield* handOver(out, BATCH);
        }
      }
    }
    yield* handOver(out, 1);
  }

  private trianglesOf(cell: number): Triangle[] {
    const { grid } = this;
    const center = grid.rows.centerOf(cell, { gore: 0, offset: 0, depth: 0 });
    const corners = grid.corners(center);
    const parts =
      corners.length === 3 ? [corners] : grid.sides(center).map((side): Pair[] => [[0, 0], ...side]);
    return parts.map((part) => this.settled(center, part));
  }

  /** A triangle past a gore's edge moves whole into the next gore. Points well inside it say where to. */
  private settled(center: GorePoint, corners: readonly Pair[]): Triangle {
    const { rows, nside } = this.grid;
    const [x, y] = [0, 1].map((axis) => (corners[0][axis] + corners[1][axis] + corners[2][axis]) / 3);
    const place = (east: number, down: number): GorePoint =>
      rows.settle({ gore: center.gore, offset: center.offset + east, depth: center.depth + down });
    const middle = place(x, y);
    const moved = corners.map(([east, down]): Pair => {
      const { gore, offset: own, depth } = place((x + east) / 2, (y + down) / 2);
      // Between the polar zones, a triangle may lie across the edge of two gores.
      const offset = own + 2 * nside * ((gore - middle.gore) % rows.H);
      // Corners lie on a lattice of half units.
      return [Math.round(4 * offset - 2 * middle.offset) / 2, Math.round(4 * depth - 2 * middle.depth) / 2];
    });
    return { gore: middle.gore, corners: moved.sort((a, b) => a[1] - b[1]) };
  }

  private clipRow(
    { gore, corners }: Triangle,
    row: number,
    owner: number,
    area: number,
    out: Overlaps,
  ): void {
    const { rows, nside } = this.grid;
    const [top, waist, bottom] = corners;
    const end = Math.min(this.edges[row + 1], bottom[1]);
    for (let depth = Math.max(this.edges[row], top[1]); depth < end; ) {
      let next = end;
      for (const kink of [waist[1], nside, rows.height - nside]) if (kink > depth && kink < next) next = kink;
      const [from, to] = depth < waist[1] ? [top, waist] : [waist, bottom];
      const levelAt = (at: number): Level => {
        const [a, b] = [offsetAt(top, bottom, at), offsetAt(from, to, at)];
        return { depth: at, west: Math.min(a, b), east: Math.max(a, b), halfWidth: rows.halfWidth(at) };
      };
      this.clipStrip(levelAt(depth), levelAt(next), gore, row, owner, area, out);
      depth = next;
    }
  }

  private clipStrip(
    north: Level,
    south: Level,
    gore: number,
    row: number,
    owner: number,
    area: number,
    out: Overlaps,
  ): void {
    const { halfGore, graticule, edges } = this;
    const { H, originLongitude } = this.grid.rows;
    const lon = originLongitude + ((2 * gore + 1) * 180) / H;
    const middle = (wrap180(lon - graticule.meridian) - graticule.west) / graticule.step;
    // At a pole, the other level alone says which meridians the strip lies between.
    const [a, b] = [north.halfWidth > 0 ? north : south, south.halfWidth > 0 ? south : north];
    const west = middle + halfGore * Math.min(a.west / a.halfWidth, b.west / b.halfWidth);
    const east = middle + halfGore * Math.max(a.east / a.halfWidth, b.east / b.halfWidth);
    const scale = (south.depth - north.depth) / (8 * area);
    const shareWestOf = (column: number): number => {
      const meridian = (column - middle) / halfGore;
      const [atNorth, atSouth] = [meridian * north.halfWidth, meridian * south.halfWidth];
      return (
        scale *
        (ramp(atNorth - north.west, atSouth - south.west) - ramp(atNorth - north.east, atSouth - south.east))
      );
    };
    const pixel = ((edges[row + 1] - edges[row]) * a.halfWidth) / halfGore / area;
    const least = TOUCHING * Math.min(1, pixel) + 1e-14;
    // What is past one end of the projection is a turn away, at the other.
    for (let turns = -1; turns <= 1; turns++) {
      const shift = turns * 2 * H * halfGore;
      const [from, to] = [Math.max(west + shift, this.westEnd), Math.min(east + shift, this.eastEnd)];
      if (from >= to) continue;
      out.reserve(Math.ceil(to - from) + 2);
      let before = shareWestOf(from - shift);
      for (let column = Math.floor(from); column < to; column++) {
        const after = shareWestOf(Math.min(column + 1, to) - shift);
        out.owners[out.count] = owner;
        out.squares[out.count] = graticule.corner + row * graticule.southward + column * graticule.eastward;
        out.shares[out.count] = after - before;
        if (after - before > least) out.count++;
        before = after;
      }
    }
  }
}
