// Image to map for any grid of the family: a zone of whole rings at a time is read from its lines of pixels.
import { bytesPer } from "../fits/encoding.ts";
import { type Cells, copyValue, newCells, span } from "../fits/moves.ts";
import { type Raster, rowsWithin, type Window } from "../fits/raster.ts";
import { type FamilyGrid, RingLattice } from "../grid/ring-lattice.ts";
import type { Producer } from "../map/parts.ts";
import { ringWriter } from "../map/ring-writer.ts";
import { type Charted, columnCount } from "./charted.ts";
import { Box } from "./crop.ts";
import { type Crossing, RingWalk } from "./crossings.ts";
import type { Merger } from "./merge.ts";

const ZONE_BYTES = 2 ** 22;
/** For a zone that takes only one pixel from a row for each ring that it has. */
const DEEP_ZONE_BYTES = 2 ** 24;
const BAND_BYTES = 2 ** 21;
const MOST_BAND_ROWS = 256;

/** The depths of the first and last ring. */
type Zone = readonly [north: number, south: number];

/** The smallest window that holds the crossings. */
function windowAround(walk: RingWalk, crossings: readonly Crossing[], plane: number): Window {
  const box = new Box();
  for (const { runs } of crossings) {
    for (const { x, y, count } of runs) {
      box.add(x, y);
      box.add(x + (count - 1) * walk.stepX, y + (count - 1) * walk.stepY);
    }
  }
  return {
    plane,
    x: box.left,
    y: box.bottom,
    width: box.right - box.left + 1,
    height: box.top - box.bottom + 1,
  };
}

/** Offers the pixels of images to a merger, which holds the cells of a zone. */
class ZoneReader {
  private readonly rings: RingLattice;
  private readonly merger: Merger;
  private pixels: Cells;

  constructor(rings: RingLattice, merger: Merger, size: number) {
    this.rings = rings;
    this.merger = merger;
    this.pixels = newCells(0, size);
  }

  /** Of the two pixels of a cell on a seam, the eastern gore's is offered first. */
  async offer({ raster, chart, faces }: Charted, column: number, zone: Zone): Promise<void> {
    const [width, height] = raster.shape;
    const { size } = this.pixels;
    const seams: Seam[] = [];
    for (const piece of chart.pieces) {
      const walk = new RingWalk(this.rings, piece);
      const plane = column * faces + piece.face;
      const crossings = walk.crossings({ plane, x: 0, y: 0, width, height }, zone);
      if (crossings.length === 0) continue;
      const whole = windowAround(walk, crossings, plane);
      const rows = Math.min(MOST_BAND_ROWS, rowsWithin(BAND_BYTES, whole.width * size));
      for (let y = whole.y; y < whole.y + whole.height; y += rows) {
        const band = { ...whole, y, height: Math.min(rows, whole.y + whole.height - y) };
        await this.offerBand(raster, walk, band, zone, seams);
      }
    }
    for (const { at, value } of seams) this.merger.addOne(at, value, 0);
  }

  private async offerBand(
    raster: Raster,
    walk: RingWalk,
    band: Window,
    zone: Zone,
    seams: Seam[],
  ): Promise<void> {
    const { rings, merger } = this;
    const crossings = walk.crossings(band, zone);
    if (crossings.length === 0) return;
    const window = windowAround(walk, crossings, band.plane);
    const pixels = await this.read(raster, window);
    const step = walk.stepX + walk.stepY * window.width;
    const zoneStart = rings.start(zone[0]);
    for (const { depth, runs } of crossings) {
      for (const { first, count, x, y, endsOnSeam } of runs) {
        const origin = (y - window.y) * window.width + x - window.x;
        const own = endsOnSeam ? count - 1 : count;
        for (const { start, count: length, at } of rings.stretchesOf({ depth, first, count: own }))
          merger.add(start - zoneStart, pixels, origin + at * step, step, length);
        if (!endsOnSeam) continue;
        const { start } = rings.stretchesOf({ depth, first: first + own, count: 1 })[0];
        const value = newCells(1, pixels.size);
        copyValue(value, 0, pixels, origin + own * step);
        seams.push({ at: start - zoneStart, value });
      }
    }
  }

  private async read(raster: Raster, window: Window): Promise<Cells> {
    const area = window.width * window.height;
    const { bytes, size } = this.pixels;
    if (bytes.length < area * size) this.pixels = newCells(2 * area, size);
    await raster.read(window, span(this.pixels, 0, area));
    return this.pixels;
  }
}

/** A pixel that is held back, and its cell in the zone. */
interface Seam {
  readonly at: number;
  readonly value: Cells;
}

/** How many rings to take at once, in the belt and in the caps. */
function zoneRings(rings: RingLattice, images: readonly Charted[], cellBytes: number): [number, number] {
  const { nside } = rings.plane;
  const ringsIn = (bytes: number): number => rowsWithin(bytes, rings.size(nside) * cellBytes);
  const deep = ringsIn(DEEP_ZONE_BYTES * Math.min(4, Math.max(1, nside / 2048)));
  const slanting = images.flatMap(({ chart }) => chart.pieces).filter(({ depth }) => depth[0] !== 0);
  const slantsInBelt = slanting.some(
    ({ depthRange: [north, south] }) => south > nside && north < rings.plane.height - nside,
  );
  return [slantsInBelt ? deep : ringsIn(ZONE_BYTES), slanting.length > 0 ? deep : ringsIn(ZONE_BYTES)];
}

export function latticeCells(grid: FamilyGrid, images: readonly Charted[], merger: Merger): Producer {
  const size = bytesPer(images[0].raster.encoding);
  const columns = columnCount(images[0]);
  const rings = new RingLattice(grid);
  const { plane, pattern } = rings;
  const [beltRings, capRings] = zoneRings(rings, images, columns * size);
  return async (write, { progress }): Promise<void> => {
    const reader = new ZoneReader(rings, merger, size);
    const output = ringWriter(grid, write, beltRings);
    try {
      for (let north = pattern.firstDepth; north <= rings.lastDepth; ) {
        const most = plane.halfWidth(north) < plane.nside ? capRings : beltRings;
        const depths = rings.depthsBetween(north, north + (most - 1) * pattern.rowStep);
        const zone: Zone = [north, depths[depths.length - 1]];
        const count = rings.cellsAt(depths);
        for (let column = 0; column < columns; column++) {
          merger.start(output.buffer(column, count, size), count);
          for (const image of images) await reader.offer(image, column, zone);
          merger.finish();
        }
        await output.write(depths);
        progress?.((rings.start(north) + count) / grid.size);
        north = zone[1] + pattern.rowStep;
      }
    } finally {
      await output.finish();
    }
  };
}
