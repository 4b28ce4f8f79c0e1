// The bilinear weights of grid/rings.ts for many points of a HEALPix grid, from a table of its rings.
import type { ArrayPair } from "../core/batch.ts";
import { type HealpixGrid, healpix } from "../grid/healpix.ts";
import { modulo } from "../sphere/angles.ts";

/** The entries of one ring in the table. */
const [LATITUDE, SIZE, FIRST_LONGITUDE, FIRST_CELL, ENTRIES] = [0, 1, 2, 3, 4];

/** For a grid whose stencil has four cells. */
export class RingWeights {
  private readonly isNested: boolean;
  private readonly inRings: HealpixGrid;
  private readonly table: Float64Array;
  /** For equal steps of colatitude, about as many as the rings: the last ring north of the step, or -1. */
  private readonly ringBefore: Int32Array;

  constructor(grid: HealpixGrid) {
    const { facets } = grid;
    this.isNested = grid.ordering === "nested";
    this.inRings = healpix({ ...grid.parameters, ordering: "ring" });
    this.table = new Float64Array(ENTRIES * (facets.count + 1));
    for (let ring = 0, at = 0; ring < facets.count; ring++, at += ENTRIES) {
      this.table[at + LATITUDE] = facets.ringLatitude(ring);
      this.table[at + SIZE] = facets.size(ring);
      this.table[at + FIRST_LONGITUDE] = facets.firstLongitude(ring);
      this.table[at + FIRST_CELL] = grid.ringStart(ring + 1);
    }
    this.table[ENTRIES * facets.count + LATITUDE] = -Infinity;
    const steps = 2 * facets.count;
    this.ringBefore = new Int32Array(steps + 1);
    for (let step = 0, ring = -1; step <= steps; step++) {
      while (this.table[ENTRIES * (ring + 1) + LATITUDE] > 90 - (180 * step) / steps + 1e-9) ring++;
      this.ringBefore[step] = ring;
    }
  }

  weightsMany(lons: Float64Array, lats: Float64Array, [cells, weights]: ArrayPair): void {
    const { table, ringBefore } = this;
    const stepsADegree = (ringBefore.length - 1) / 180;
    const [northmost, southmost] = [table[LATITUDE], table[table.length - 2 * ENTRIES + LATITUDE]];
    for (let k = 0; k < lons.length; k++) {
      const lon = lons[k];
      const lat = lats[k];
      if (!(lat <= northmost && lat > southmost && Math.abs(lon) < Infinity)) {
        this.beyondRings(lon, lat, cells, weights, 4 * k);
        continue;
      }
      let north = ENTRIES * ringBefore[((90 - lat) * stepsADegree) | 0];
      while (table[north + ENTRIES + LATITUDE] >= lat) north += ENTRIES;
      const top = table[north + LATITUDE];
      const southShare = (top - lat) / (top - table[north + ENTRIES + LATITUDE]);
      for (let side = 0; side < 2; side++) {
        const ring = north + side * ENTRIES;
        const share = side === 0 ? 1 - southShare : southShare;
        const size = table[ring + SIZE];
        const place = ((lon - table[ring + FIRST_LONGITUDE]) * size) / 360;
        const west = Math.floor(place);
        const first = west >= 0 && west < size ? west : modulo(west, size);
        const at = 4 * k + 2 * side;
        cells[at] = table[ring + FIRST_CELL] + first;
        cells[at + 1] = table[ring + FIRST_CELL] + (first + 1 < size ? first + 1 : 0);
        weights[at] = share * (1 - (place - west));
        weights[at + 1] = share * (place - west);
      }
    }
    if (this.isNested) this.inRings.toNestedMany(cells, cells);
  }

  /** About a pole, or off the sphere. */
  private beyondRings(
    lon: number,
    lat: number,
    cells: Float64Array,
    weights: Float64Array,
    at: number,
  ): void {
    if (Number.isNaN(lon + lat)) {
      for (let k = at; k < at + 4; k++) {
        cells[k] = -1;
        weights[k] = NaN;
      }
      return;
    }
    const [around, shares] = this.inRings.weights(lon, lat);
    cells.set(around, at);
    weights.set(shares, at);
  }
}
