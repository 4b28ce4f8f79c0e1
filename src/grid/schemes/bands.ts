import type { Pair, PairOutput } from "../../core/batch.ts";
import { asNumber } from "../../core/batch.ts";
import { clamp, cosd, latitudeOfSine, modulo, sind, wrap360 } from "../../sphere/angles.ts";
import { RingGrid } from "../ring-grid.ts";
import { type Rings, ringAbove } from "../rings.ts";

/** Rows of equal cells between parallels, from the north. */
export interface Bands {
  /** The latitudes between the rows, from 90 to −90. */
  readonly edges: Float64Array;
  readonly latitudes: Float64Array;
  readonly lengths: Float64Array;
  /** How many cells east of longitude 0 a row's first center is: 0 or 0.5. */
  readonly shift: number;
}

/** The last of `count` places that is not past `value`, in a list that rises (`sign` 1) or falls (−1). */
function lastPlace(sorted: Float64Array, sign: number, value: number, count: number): number {
  let low = 0;
  for (let high = count; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (sign * sorted[middle] <= sign * value) low = middle;
    else high = middle;
  }
  return low;
}

/** A grid whose edges are parallels and meridians. Cells are numbered row by row, eastward. */
export abstract class BandGrid extends RingGrid {
  readonly size: number;
  protected readonly rings: Rings;
  private readonly bands: Bands;
  private readonly starts: Float64Array;

  /** @internal */
  constructor(bands: Bands) {
    super();
    const { latitudes, lengths, shift } = bands;
    this.bands = bands;
    this.starts = new Float64Array(lengths.length + 1);
    for (const [row, length] of lengths.entries()) this.starts[row + 1] = this.starts[row] + length;
    this.size = this.starts[lengths.length];
    this.rings = {
      count: lengths.length,
      ringLatitude: (row) => latitudes[row],
      size: (row) => lengths[row],
      firstLongitude: (row) => (360 * shift) / lengths[row],
      above: (lat) => ringAbove(this.rings, lat),
    };
  }

  pixelAt(longitude: number, latitude: number): number {
    const lon = asNumber(longitude);
    const lat = asNumber(latitude);
    if (!(Math.abs(lat) <= 90 && Number.isFinite(lon))) return -1;
    const { edges, lengths, shift } = this.bands;
    const row = lastPlace(edges, -1, lat, lengths.length);
    return (
      this.starts[row] + modulo(Math.floor((wrap360(lon) * lengths[row]) / 360 + 0.5 - shift), lengths[row])
    );
  }

  /** [row, place in it]. */
  protected placeOf(pixel: number): Pair {
    const row = lastPlace(this.starts, 1, pixel, this.rings.count);
    return [row, pixel - this.starts[row]];
  }

  protected pixelInRing(row: number, place: number): number {
    return this.starts[row] + place;
  }

  protected centerOf(pixel: number, out: PairOutput): void {
    const [row, place] = this.placeOf(pixel);
    out[0] = (360 * (place + this.bands.shift)) / this.bands.lengths[row];
    out[1] = this.bands.latitudes[row];
  }

  protected override areaOf(pixel: number): number {
    const [row] = this.placeOf(pixel);
    const { edges, lengths } = this.bands;
    // The difference of two sines, as a product. That does not cancel near a pole.
    const height = 2 * cosd((edges[row] + edges[row + 1]) / 2) * sind((edges[row] - edges[row + 1]) / 2);
    return (2 * Math.PI * height) / lengths[row];
  }

  protected boundaryOf(pixel: number, steps: number): Pair[] {
    const [row, place] = this.placeOf(pixel);
    const { edges, lengths, shift } = this.bands;
    const corners = [
      [0, 0],
      [0, 1],
      [1, 1],
      [1, 0],
    ];
    return corners.flatMap(([u, v], side) => {
      const [nextU, nextV] = corners[(side + 1) % 4];
      if (v === nextV && Math.abs(edges[row + v]) === 90) return [];
      return Array.from({ length: steps }, (_, i): Pair => {
        const [east, south] = [u + ((nextU - u) * i) / steps, v + ((nextV - v) * i) / steps];
        const lat = clamp((1 - south) * edges[row] + south * edges[row + 1], -90, 90);
        return [wrap360((360 * (place + shift - 0.5 + east)) / lengths[row]), lat];
      });
    });
  }

  protected neighborsOf(pixel: number): number[] {
    const [row, place] = this.placeOf(pixel);
    const { lengths, shift } = this.bands;
    const found = new Set<number>();
    for (let other = Math.max(row - 1, 0); other <= Math.min(row + 1, lengths.length - 1); other++) {
      // The cell's two edges, in cells of the other row. One division of whole numbers keeps a shared corner exact.
      const [west, east] = [0, 2].map(
        (side) =>
          ((2 * place + 2 * shift - 1 + side) * lengths[other] + (1 - 2 * shift) * lengths[row]) /
          (2 * lengths[row]),
      );
      const sharesPole = other === row && (row === 0 || row === lengths.length - 1);
      const [first, last] = sharesPole ? [0, lengths[row] - 1] : [Math.ceil(west) - 1, Math.floor(east)];
      for (let k = first; k <= last; k++) found.add(this.starts[other] + modulo(k, lengths[other]));
    }
    found.delete(pixel);
    return [...found];
  }
}

/** Rows of equal height, with each center halfway. */
export function evenBands(lengths: Float64Array): Bands {
  const latitudeAt = (row: number): number => (90 * (lengths.length - 2 * row)) / lengths.length;
  return {
    edges: Float64Array.from({ length: lengths.length + 1 }, (_, row) => latitudeAt(row)),
    latitudes: lengths.map((_, row) => latitudeAt(row + 0.5)),
    lengths,
    shift: 0.5,
  };
}

/** The latitude that has this share of the whole `total` to its north. */
export function latitudeBelow(share: number, total: number): number {
  const gap = Math.min(share, total - share) / total;
  return Math.sign(total - 2 * share) * latitudeOfSine(1 - 2 * gap, gap);
}
