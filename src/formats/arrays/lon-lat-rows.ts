// Rows of uneven heights, as a Gaussian grid has, shared out by area among even ones.
import { bytesPer, type Encoding } from "../../fits/encoding.ts";
import type { Raster } from "../../fits/raster.ts";
import { decode, encode } from "../../fits/values.ts";
import type { Kind } from "../../map/meaning.ts";
import { RADIANS } from "../../sphere/angles.ts";
import type { EvenAxis } from "./lon-lat-image.ts";

/** At most this many even rows for each of the file's. */
const MOST_GROWTH = 8;

interface Overlap {
  readonly row: number;
  readonly area: number;
  /** Of the file's row. */
  readonly share: number;
}

/** As many rows as the file has if they are nearly even, and else as many as its thinnest needs. */
export function evenRows(edges: Float64Array): EvenAxis {
  const rows = edges.length - 1;
  const span = edges[rows] - edges[0];
  const thinnest = edges.subarray(1).reduce((least, edge, i) => Math.min(least, edge - edges[i]), span);
  const needed = Math.ceil(span / thinnest - 1e-6);
  const count = needed < 1.1 * rows ? rows : Math.min(needed, MOST_GROWTH * rows);
  return { count, first: edges[0] + span / count / 2, step: span / count };
}

function overlapsOf(edges: Float64Array, { count, step }: EvenAxis): Overlap[][] {
  const sines = edges.map((edge) => Math.sin(edge * RADIANS));
  let row = 0;
  return Array.from({ length: count }, (_, y) => {
    const [south, north] = [y, y + 1].map((edge) => Math.sin((edges[0] + edge * step) * RADIANS));
    const overlaps: Overlap[] = [];
    for (; row + 1 < sines.length; row++) {
      const area = Math.min(north, sines[row + 1]) - Math.max(south, sines[row]);
      if (area > 1e-9 * (north - south))
        overlaps.push({ row, area, share: area / (sines[row + 1] - sines[row]) });
      if (sines[row + 1] > north) break;
    }
    return overlaps;
  });
}

function merged(rows: readonly Float64Array[], overlaps: readonly Overlap[], kind: Kind): Float64Array {
  const largest = overlaps.reduce((best, { area }, i) => (area > overlaps[best].area ? i : best), 0);
  if (kind === "label" || kind === "flags") return rows[largest];
  return rows[largest].map((nearest, x) => {
    let [sum, area] = [0, 0];
    for (const [i, overlap] of overlaps.entries()) {
      if (Number.isNaN(rows[i][x])) continue;
      sum += rows[i][x] * (kind === "amount" ? overlap.share : overlap.area);
      area += overlap.area;
    }
    if (kind === "amount") return area > 0 ? sum : NaN;
    // A coast stays where it is: a pixel that is mostly blank is blank.
    return Number.isNaN(nearest) ? NaN : sum / area;
  });
}

/** `read` gives the file's rows from the south, in `encoding`, which is of floats. */
export function evenRowReader(
  read: Raster["read"],
  encoding: Encoding,
  edges: Float64Array,
  kinds: readonly Kind[],
): Raster["read"] {
  const all = overlapsOf(edges, evenRows(edges));
  return async (window, into) => {
    const { plane, y, width, height } = window;
    const wanted = all.slice(y, y + height);
    const first = wanted[0][0].row;
    const count = (wanted[height - 1].at(-1) as Overlap).row + 1 - first;
    const rowBytes = width * bytesPer(encoding);
    const bytes = new Uint8Array(count * rowBytes);
    await read({ ...window, y: first, height: count }, bytes);
    const values = decode(bytes, encoding, new Float64Array(count * width));
    for (const [j, overlaps] of wanted.entries()) {
      const rows = overlaps.map(({ row }) =>
        values.subarray((row - first) * width, (row - first + 1) * width),
      );
      encode(merged(rows, overlaps, kinds[plane]), encoding, into.subarray(j * rowBytes, (j + 1) * rowBytes));
    }
  };
}
