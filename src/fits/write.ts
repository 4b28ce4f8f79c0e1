import type { ByteStore } from "../bytes/source.ts";
import { pause } from "../core/abort.ts";
import { type Job, stage } from "../core/progress.ts";
import type { Card } from "./card.ts";
import { formatCard } from "./card-format.ts";
import { bytesPer, type Encoding, encodingCards, IMAGE_KEYS, TYPES } from "./encoding.ts";
import { padded, product } from "./hdu.ts";
import { bandBytes, bandsOf, planeCount, type Raster } from "./raster.ts";

/** A file that is ready to be made. */
export interface FilePlan {
  /** 0 for text, whose size is not known before it is written. */
  readonly size: number;
  writeTo(store: ByteStore, job: Job): Promise<void>;
}

export function planBytes(bytes: Uint8Array): FilePlan {
  return { size: bytes.length, writeTo: async (store: ByteStore): Promise<void> => store.write(0, bytes) };
}

/** How much of the work is done once an image that needs it is prepared. */
const PREPARED = 0.95;

/** Keywords that describe an HDU's own bytes, and so never pass from one HDU to another. */
const STRUCTURAL =
  /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|EXTEND|PCOUNT|GCOUNT|GROUPS|BSCALE|BZERO|BLANK|TFIELDS|THEAP|CHECKSUM|DATASUM|LONGSTRN|T(TYPE|FORM|UNIT|SCAL|ZERO|NULL|DIM|BCOL)\d+)$/;

export function isStructural(key: string): boolean {
  return STRUCTURAL.test(key);
}

export function headerBytes(cards: readonly Card[]): Uint8Array {
  const lines = cards.flatMap(formatCard);
  if (lines.some((line) => line.startsWith("CONTINUE"))) {
    lines.push(
      ...formatCard({ key: "LONGSTRN", value: "OGIP 1.0", comment: "long strings use CONTINUE cards" }),
    );
  }
  const text = `${lines.join("")}END`;
  return new TextEncoder().encode(text.padEnd(padded(text.length)));
}

/** The cards that open an HDU. `extension` is undefined for the primary one. */
export function leadingCards(
  extension: string | undefined,
  bitpix: number,
  shape: readonly number[],
): Card[] {
  return [
    extension ? { key: "XTENSION", value: extension } : { key: "SIMPLE", value: true },
    { key: "BITPIX", value: bitpix },
    { key: "NAXIS", value: shape.length },
    ...shape.map((value, i) => ({ key: `NAXIS${i + 1}`, value })),
    ...(extension
      ? [
          { key: "PCOUNT", value: 0 },
          { key: "GCOUNT", value: 1 },
        ]
      : [{ key: "EXTEND", value: true }]),
  ];
}

export function imageCards(shape: readonly number[], encoding: Encoding, extension?: "IMAGE"): Card[] {
  return [
    ...leadingCards(extension, TYPES[encoding.type].bitpix, shape),
    ...encodingCards(encoding, IMAGE_KEYS),
  ];
}

export function emptyPrimary(): Uint8Array {
  return headerBytes(leadingCards(undefined, 8, []));
}

function dataBytes({ shape, encoding }: Raster): number {
  return product(shape) * bytesPer(encoding);
}

/** One band is made while the last one is being written. */
async function writePixels(
  raster: Raster,
  store: ByteStore,
  start: number,
  buffers: Uint8Array[],
  { progress, signal }: Job,
): Promise<void> {
  const read = raster.scan?.() ?? raster.read;
  let done = 0;
  let writing: Promise<void> | void | undefined;
  try {
    for (const window of bandsOf(raster)) {
      const length = window.width * window.height * bytesPer(raster.encoding);
      done += length;
      await pause(signal);
      const band = buffers.reverse()[0].subarray(0, length);
      await read(window, band);
      await writing;
      writing = store.write(start + done - length, band);
      // A failure is met at the next await; until then it must not count as unhandled.
      Promise.resolve(writing).catch(() => undefined);
      progress?.(done / dataBytes(raster));
    }
  } finally {
    await writing;
  }
}

/** Each band is made for every plane before the next band. */
async function writePlanes(
  raster: Raster,
  store: ByteStore,
  start: number,
  { progress, signal }: Job,
): Promise<void> {
  const [width, height] = raster.shape;
  const rowBytes = width * bytesPer(raster.encoding);
  const buffers = Array.from({ length: planeCount(raster.shape) }, () => new Uint8Array(bandBytes(raster)));
  for (const window of bandsOf(raster, 0)) {
    await pause(signal);
    const bands = buffers.map((buffer) => buffer.subarray(0, window.height * rowBytes));
    await raster.readPlanes?.(window, bands);
    for (const [plane, band] of bands.entries())
      await store.write(start + (plane * height + window.y) * rowBytes, band);
    progress?.((window.y + window.height) / height);
  }
}

/** A single image goes in the primary HDU; several follow an empty one. */
export function planImages(rasters: readonly Raster[]): FilePlan {
  const several = rasters.length > 1;
  const lead = several ? emptyPrimary() : new Uint8Array(0);
  const headers = rasters.map(({ shape, encoding, header }) =>
    headerBytes([
      ...imageCards(shape, encoding, several ? "IMAGE" : undefined),
      ...header.cards.filter(({ key }) => !isStructural(key)),
    ]),
  );
  return {
    size: rasters.reduce(
      (total, raster, i) => total + headers[i].length + padded(dataBytes(raster)),
      lead.length,
    ),
    async writeTo(store: ByteStore, { progress, signal }: Job): Promise<void> {
      const largest = rasters.reduce((most, raster) => Math.max(most, bandBytes(raster)), 0);
      const buffers = [new Uint8Array(largest), new Uint8Array(largest)];
      await store.write(0, lead);
      let offset = lead.length;
      for (const [i, raster] of rasters.entries()) {
        await store.write(offset, headers[i]);
        offset += headers[i].length;
        const own = stage(progress, i / rasters.length, (i + 1) / rasters.length);
        await raster.prepare?.(stage(own, 0, PREPARED));
        const job = { signal, progress: raster.prepare ? stage(own, PREPARED, 1) : own };
        await (raster.readPlanes
          ? writePlanes(raster, store, offset, job)
          : writePixels(raster, store, offset, buffers, job));
        offset += padded(dataBytes(raster));
      }
    },
  };
}
