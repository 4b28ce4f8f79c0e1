// A raster's rows, gathered into deflated tiles. One row of tiles is held at a time.
import type { ByteStore } from "../../bytes/source.ts";
import { pause } from "../../core/abort.ts";
import { joinedBytes } from "../../core/batch.ts";
import { type Job, stage } from "../../core/progress.ts";
import { bytesPer } from "../../fits/encoding.ts";
import { bandBytes, bandsOf, planeCount, type Raster } from "../../fits/raster.ts";
import { HEADER_BYTES } from "./directory.ts";
import type { Flips } from "./placing.ts";
import type { Samples } from "./write-samples.ts";

export const TILE = 256;
/** Planes that share their geometry are made together while their rows of tiles fit in this. */
const SHARED_BYTES = 2 ** 27;
const WORDS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };

export interface Arrangement extends Flips {
  /** How many columns go from the start of each row to its end, after any flip. */
  readonly roll: number;
  /** Whether the first column is written again at the end, since it lies across ±180. */
  readonly repeatsFirst: boolean;
}

async function deflated(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const stream = new Blob([bytes]).stream().pipeThrough(new CompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/** Whether every sample is the first, as in the blank parts of a layout. */
function isUniform(tile: Uint8Array<ArrayBuffer>): boolean {
  const words = new Int32Array(tile.buffer);
  for (let i = 2; i < words.length; i++) if (words[i] !== words[i - 2]) return false;
  return true;
}

export class TileWriter {
  readonly width: number;
  readonly offsets: number[];
  readonly byteCounts: number[];
  /** Where the next tile goes. */
  end: number = HEADER_BYTES;
  private readonly raster: Raster;
  private readonly samples: Samples;
  private readonly arrangement: Arrangement;
  private readonly store: Pick<ByteStore, "write">;
  private readonly across: number;
  private readonly down: number;
  /** For each band that is under way, its row of tiles. */
  private readonly pending: Map<number, Uint8Array<ArrayBuffer>[]> = new Map();
  private readonly uniform: Map<string, Promise<Uint8Array>> = new Map();

  constructor(raster: Raster, samples: Samples, arrangement: Arrangement, store: Pick<ByteStore, "write">) {
    this.raster = raster;
    this.samples = samples;
    this.arrangement = arrangement;
    this.store = store;
    this.width = raster.shape[0] + Number(arrangement.repeatsFirst);
    this.across = Math.ceil(this.width / TILE);
    this.down = Math.ceil(raster.shape[1] / TILE);
    this.offsets = new Array(this.across * this.down * samples.planes.length).fill(0);
    this.byteCounts = [...this.offsets];
  }

  async writeAll({ progress, signal }: Job): Promise<void> {
    const { raster } = this;
    await raster.prepare?.(stage(progress, 0, 0.5), signal);
    const own = raster.prepare ? stage(progress, 0.5, 1) : progress;
    const planes = Array.from({ length: planeCount(raster.shape) }, (_, plane) => plane);
    const rowBytes = raster.shape[0] * bytesPer(raster.encoding);
    const readPlanes = planes.length * TILE * rowBytes <= SHARED_BYTES ? raster.readPlanes : undefined;
    const buffers = (readPlanes ? planes : [0]).map(() => new Uint8Array(bandBytes(raster)));
    const read = raster.scan?.() ?? raster.read;
    let done = 0;
    for (const window of bandsOf(raster, readPlanes ? 0 : undefined)) {
      const bands = buffers.map((buffer) => buffer.subarray(0, window.height * rowBytes));
      await (readPlanes ? readPlanes(window, bands) : read(window, bands[0]));
      for (const [i, rows] of bands.entries())
        for (let j = 0; j < window.height; j++) {
          await pause(signal);
          await this.addRow(window.plane + i, window.y + j, rows.subarray(j * rowBytes, (j + 1) * rowBytes));
        }
      done += window.height * bands.length;
      own?.(done / (raster.shape[1] * planes.length));
    }
  }

  private async addRow(plane: number, y: number, stored: Uint8Array): Promise<void> {
    const { size, planes } = this.samples;
    const { flipsRows } = this.arrangement;
    const [, height] = this.raster.shape;
    const row = flipsRows ? height - 1 - y : y;
    const isLast = y === height - 1 || row % TILE === (flipsRows ? 0 : TILE - 1);
    const length = TILE * size;
    for (const band of planes.keys()) {
      if (planes[band] !== plane) continue;
      const line = this.arranged(this.samples.convert(stored, band));
      const tiles =
        this.pending.get(band) ?? Array.from({ length: this.across }, () => new Uint8Array(TILE * length));
      this.pending.set(band, tiles);
      for (const [i, tile] of tiles.entries())
        tile.set(line.subarray(i * length, (i + 1) * length), (row % TILE) * length);
      if (!isLast) continue;
      this.pending.delete(band);
      await this.writeTiles(tiles, (band * this.down + Math.floor(row / TILE)) * this.across);
    }
  }

  private arranged(line: Uint8Array): Uint8Array {
    const { flipsColumns, roll, repeatsFirst } = this.arrangement;
    const { size } = this.samples;
    const words = new WORDS[size as keyof typeof WORDS](line.buffer as ArrayBuffer);
    if (flipsColumns) words.reverse();
    if (roll === 0 && !repeatsFirst) return line;
    return joinedBytes([line.subarray(roll * size), line.subarray(0, (roll + Number(repeatsFirst)) * size)]);
  }

  private packed(tile: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
    if (!isUniform(tile)) return deflated(tile);
    const key = tile.subarray(0, 8).join();
    const bytes = this.uniform.get(key) ?? deflated(tile);
    this.uniform.set(key, bytes);
    return bytes;
  }

  private async writeTiles(tiles: readonly Uint8Array<ArrayBuffer>[], first: number): Promise<void> {
    for (const [i, bytes] of (await Promise.all(tiles.map((tile) => this.packed(tile)))).entries()) {
      this.offsets[first + i] = this.end;
      this.byteCounts[first + i] = bytes.length;
      await this.store.write(this.end, bytes);
      this.end += bytes.length;
    }
  }
}
