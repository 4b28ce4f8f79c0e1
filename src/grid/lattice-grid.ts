import type { Pair, PairOutput } from "../core/batch.ts";
import { asNumber } from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import { clamp } from "../sphere/angles.ts";
import { type GorePoint, LatticeRows, type RowPattern } from "./lattice-rows.ts";
import { RingGrid } from "./ring-grid.ts";
import type { Rings } from "./rings.ts";

/** Keeps every index under 2^53. */
const MAX_NSIDE = 2 ** 23;
/** Probes around a corner, enough to land in each cell that meets there. */
const PROBES = 24;

export function checkLatticeNside(nside: unknown): number {
  return checkWhole("nside", nside, 1, MAX_NSIDE);
}

/** What the double, triangular and hexagonal grids share: a plane tiling, continued across the seams. */
export abstract class LatticeGrid extends RingGrid {
  readonly nside: number;
  readonly size: number;
  /** @internal */
  readonly rows: LatticeRows;
  protected readonly rings: Rings;
  protected readonly point: GorePoint = { gore: 0, offset: 0, depth: 0 };

  protected constructor(nside: number, pattern: RowPattern) {
    super();
    this.nside = nside;
    this.rows = this.rings = new LatticeRows(nside, pattern);
    this.size = this.rows.cellCount;
  }

  /** Moves a point of a gore to the center of its cell. */
  protected abstract snap(point: GorePoint): void;
  /** @internal The corners of the cell with this center, as [east, down] from it, counterclockwise. */
  abstract corners(center: GorePoint): readonly Pair[];

  pixelAt(longitude: number, latitude: number): number {
    const lon = asNumber(longitude);
    const lat = asNumber(latitude);
    if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return -1;
    const { rows, point } = this;
    const east = rows.facetsEast(lon);
    point.gore = Math.floor(east);
    point.depth = rows.depthAt(lat);
    point.offset = (2 * (east - point.gore) - 1) * rows.halfWidth(point.depth);
    return this.cellHolding(point);
  }

  protected cellHolding(point: GorePoint): number {
    const { rows } = this;
    // A point on a gore's edge is taken just inside, so that its center is in the same gore.
    point.depth = clamp(point.depth, 2e-8, rows.height - 2e-8);
    const reach = rows.halfWidth(point.depth) - 1e-8;
    point.offset = clamp(point.offset, -reach, reach);
    this.snap(point);
    return rows.indexAt(point.gore, point.offset, point.depth);
  }

  /** @internal */
  cellAtPoint(east: number, depth: number): number {
    const { rows, nside } = this;
    const gore = Math.floor(east / (2 * nside));
    const offset = east - (2 * gore + 1) * nside;
    return Math.abs(offset) > rows.halfWidth(depth) ? -1 : rows.indexAt(gore, offset, depth);
  }

  /** @internal */
  eachCenter(pixel: number, visit: (east: number, depth: number) => void): void {
    const { rows, nside } = this;
    const { gore, offset, depth } = rows.centerOf(pixel, this.point);
    const halfWidth = rows.halfWidth(depth);
    visit((2 * gore + 1) * nside + offset, depth);
    if (halfWidth === 0) for (let other = 1; other < rows.H; other++) visit((2 * other + 1) * nside, depth);
    else if (halfWidth < nside && offset === -halfWidth) visit((2 * gore - 1) * nside + halfWidth, depth);
  }

  private isInnerCorner({ offset, depth }: GorePoint): boolean {
    return offset === -this.nside && (depth === this.nside || depth === 3 * this.nside);
  }

  protected override areaOf(pixel: number): number {
    const { H, pattern } = this.rows;
    const whole = (4 * Math.PI * pattern.kind.cellArea) / (6 * H * this.nside ** 2);
    // The gap takes 360/H degrees out of a cell at an inner corner.
    return this.isInnerCorner(this.rows.centerOf(pixel, this.point)) ? whole * (1 - 1 / H) : whole;
  }

  protected pixelInRing(ring: number, place: number): number {
    return this.rows.rowStart(ring) + place;
  }

  protected centerOf(pixel: number, out: PairOutput): void {
    this.positionOf(this.rows.centerOf(pixel, this.point), out);
    if (Math.abs(out[1]) === 90) out[0] = 0;
  }

  protected positionOf({ gore, offset, depth }: GorePoint, out: PairOutput): void {
    this.rows.position(2 * gore + 1, offset, depth, out);
  }

  /** @internal The two ends of each side of a cell. One at an inner corner lacks those that face the gap. */
  sides(center: GorePoint): Pair[][] {
    const corners = this.corners(center);
    const poleward = center.depth === this.nside ? -1 : 1;
    const facesGap = ([[x, y], [nextX, nextY]]: Pair[]): boolean =>
      this.isInnerCorner(center) && Math.abs(x + nextX) < poleward * (y + nextY);
    return corners
      .map((corner, i) => [corner, corners[(i + 1) % corners.length]])
      .filter((side) => !facesGap(side));
  }

  private outline(pixel: number, steps: number): GorePoint[] {
    const center = { ...this.rows.centerOf(pixel, this.point) };
    return this.sides(center).flatMap(([[x, y], [nextX, nextY]]) =>
      Array.from({ length: steps }, (_, step) =>
        this.rows.settle({
          gore: center.gore,
          offset: center.offset + (x + ((nextX - x) * step) / steps),
          depth: center.depth + (y + ((nextY - y) * step) / steps),
        }),
      ),
    );
  }

  protected boundaryOf(pixel: number, steps: number): Pair[] {
    return this.outline(pixel, steps).map((point): Pair => {
      const out: Pair = [0, 0];
      this.positionOf(point, out);
      return out;
    });
  }

  protected neighborsOf(pixel: number): number[] {
    const found = new Set<number>();
    const squash = Math.tan(Math.PI / this.rows.H);
    for (const { gore, offset, depth } of this.outline(pixel, 1)) {
      for (let probe = 0.5; probe < PROBES; probe++) {
        const angle = (2 * Math.PI * probe) / PROBES;
        const near = {
          gore,
          offset: offset + 0.1 * Math.cos(angle),
          depth: depth + 0.1 * squash * Math.sin(angle),
        };
        found.add(this.cellHolding(this.rows.settle(near)));
      }
    }
    found.delete(pixel);
    return [...found];
  }
}
