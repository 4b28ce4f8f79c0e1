// What an expression may ask of a cell's place.
import type { ArrayPair, Pair } from "../../core/batch.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Listing } from "../../map/scan.ts";
import { cosd, sind, wrap180 } from "../../sphere/angles.ts";
import { separation } from "../../sphere/points.ts";

const OF_CENTER = {
  lon: (lon: number): number => lon,
  lon180: (lon: number): number => wrap180(lon),
  lat: (_: number, lat: number): number => lat,
  x: (lon: number, lat: number): number => cosd(lat) * cosd(lon),
  y: (lon: number, lat: number): number => cosd(lat) * sind(lon),
  z: (_: number, lat: number): number => sind(lat),
};

/** A pair asks for the degrees from that point. */
export type Position = keyof typeof OF_CENTER | "cell" | "area" | Pair;
export const POSITIONS: readonly string[] = [...Object.keys(OF_CENTER), "cell", "area"];

/** The centers of the last cells asked about are kept, since one expression often needs several things of them. */
export class Positions {
  private readonly grid: Grid;
  private readonly listing: Listing;
  private last: { start: number; centers: ArrayPair } | undefined;

  constructor(grid: Grid, listing: Listing) {
    this.grid = grid;
    this.listing = listing;
  }

  fill(position: Position, start: number, out: Float64Array): void {
    if (position === "area") out.set(this.listing.areasAt(start, out.length));
    else if (position === "cell") out.set(this.listing.cellsAt?.(start, out.length) ?? []);
    else {
      const [lons, lats] = this.centers(start, out.length);
      const valueAt =
        typeof position === "string" ? OF_CENTER[position] : separation.bind(undefined, ...position);
      for (let i = 0; i < out.length; i++) out[i] = valueAt(lons[i], lats[i]);
    }
  }

  private centers(start: number, count: number): ArrayPair {
    if (this.last?.start === start && this.last.centers[0].length === count) return this.last.centers;
    const { cellsAt, centerAt } = this.listing;
    const centers: ArrayPair = cellsAt
      ? this.grid.centerMany(cellsAt(start, count))
      : [new Float64Array(count), new Float64Array(count)];
    if (!cellsAt) for (let i = 0; i < count; i++) [centers[0][i], centers[1][i]] = centerAt(start + i);
    this.last = { start, centers };
    return centers;
  }
}
