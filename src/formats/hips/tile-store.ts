// The tiles that were read last, and those on their way.

import type { ByteStore } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import type { LoadedTile } from "./read-tile.ts";
import type { Survey } from "./survey.ts";
import type { Tile } from "./tile.ts";

/** Undefined for a missing tile. */
type Planes = readonly Uint8Array[] | undefined;

/** As many as a browser fetches from one host. */
export const AT_ONCE = 6;
const CACHE_BYTES = 2 ** 27;
/** What an entry costs beyond its values. */
const ENTRY_BYTES = 1024;
/** Fetched tiles that leave memory wait in scratch space, in blocks of this size. */
const SHELF_BYTES = 2 ** 28;
const MOST_SHELVES = 16;

function formOf({ width, encoding }: LoadedTile): string {
  return `${width} × ${width} ${Object.values(encoding).join(" ")}`;
}

export class TileStore {
  /** How many tiles may be asked for before their turn. */
  readonly ahead: number;
  private readonly survey: Survey;
  private readonly tileBytes: number;
  private readonly capacity: number;
  /** From the least recently used. */
  private readonly cache = new Map<string, Promise<Planes>>();
  private readonly shelves: ByteStore[] = [];
  private readonly shelved = new Map<string, [shelf: ByteStore, offset: number]>();
  private readonly waiting: (() => void)[] = [];
  private running = 0;
  private slots = 0;
  private isClosed = false;

  constructor(survey: Survey) {
    const { planes } = survey.first;
    this.survey = survey;
    this.tileBytes = planes.length * planes[0].length;
    this.capacity = Math.max(1, Math.floor(CACHE_BYTES / (this.tileBytes + ENTRY_BYTES)));
    this.ahead = Math.min(AT_ONCE - 1, Math.floor(this.capacity / 4));
  }

  get(tile: Tile): Promise<Planes> {
    const key = `${tile.order}/${tile.index}/${tile.frame}`;
    let planes = this.cache.get(key);
    if (!planes) {
      planes = this.inTurn(() => (this.shelved.has(key) ? this.fromShelf(key) : this.load(tile)));
      // A tile that was fetched ahead may never be awaited. One that failed is tried again when it is needed.
      planes.catch(() => this.cache.delete(key));
    }
    this.cache.delete(key);
    this.cache.set(key, planes);
    if (this.cache.size > this.capacity) this.dropOldest();
    return planes;
  }

  close(): void {
    this.isClosed = true;
    this.cache.clear();
    this.shelved.clear();
    for (const shelf of this.shelves.splice(0)) shelf.close?.();
  }

  private async inTurn(work: () => Promise<Planes>): Promise<Planes> {
    if (this.running < AT_ONCE) this.running++;
    else await new Promise<void>((resume) => this.waiting.push(resume));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  private async load(tile: Tile): Promise<Planes> {
    const { survey } = this;
    const loaded = await survey.load(tile);
    if (!loaded || formOf(loaded) === formOf(survey.first)) return loaded?.planes;
    throw new DataError(
      `${survey.nameOf(tile)} is ${formOf(loaded)} (type, BSCALE, BZERO, BLANK), but the first tile is ${formOf(survey.first)}`,
    );
  }

  private dropOldest(): void {
    const [[key, planes]] = this.cache;
    this.cache.delete(key);
    // A tile that cannot be shelved is only fetched again.
    if (this.survey.isRemote) planes.then((own) => own && this.shelve(key, own)).catch(() => undefined);
  }

  private async shelve(key: string, planes: readonly Uint8Array[]): Promise<void> {
    const { shelved, shelves, tileBytes, survey } = this;
    const perShelf = Math.floor(SHELF_BYTES / tileBytes);
    if (!survey.scratch || this.isClosed || shelved.has(key) || this.slots >= MOST_SHELVES * perShelf) return;
    const [number, offset] = [Math.floor(this.slots / perShelf), (this.slots % perShelf) * tileBytes];
    shelves[number] ??= survey.scratch(SHELF_BYTES);
    this.slots++;
    for (const [i, plane] of planes.entries()) await shelves[number].write(offset + i * plane.length, plane);
    if (!this.isClosed) shelved.set(key, [shelves[number], offset]);
  }

  private async fromShelf(key: string): Promise<Planes> {
    const [shelf, offset] = this.shelved.get(key) as [ByteStore, number];
    const planes = this.survey.first.planes.map(({ length }) => new Uint8Array(length));
    for (const [i, plane] of planes.entries()) await shelf.read(offset + i * plane.length, plane);
    return planes;
  }
}
