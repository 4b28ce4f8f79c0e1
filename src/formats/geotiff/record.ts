// What a GeoTIFF of ours says beyond GDAL's own items, so that it reads back as the image that it was.
import type { Item } from "./metadata.ts";
import type { Flips } from "./placing.ts";
import type { Transform } from "./tags.ts";

export const FRAME_ITEM = "HPX_FRAME";
export const KIND_ITEM = "HPX_KIND";
const DOMAIN = "fits-hpx";

/** What another program may change while it copies the record, which then no longer holds. */
export interface Outline {
  readonly shape: readonly number[];
  readonly transform: Transform;
  readonly names: readonly (string | undefined)[];
  readonly bits: number;
  readonly format: number;
}

export interface ImageRecord extends Flips {
  /** Of FITS. */
  readonly header: string;
}

function outlineText({ shape, transform, names, bits, format }: Outline): string {
  const named = names.flatMap((name) => name?.replace(/[^!-~]/g, "") || []);
  return JSON.stringify([shape.slice(0, 2), transform, named, bits, format]);
}

export function recordItems({ header, flipsColumns, flipsRows }: ImageRecord, outline: Outline): Item[] {
  const flips = `${flipsColumns ? "columns" : ""} ${flipsRows ? "rows" : ""}`.trim() || "none";
  return Object.entries({ HEADER: header, FLIPPED: flips, HOLDS_FOR: outlineText(outline) }).map(
    ([name, value]) => ({ name, value, domain: DOMAIN }),
  );
}

export function recordIn(items: readonly Item[], outline: Outline): ImageRecord | undefined {
  const [header, flips = "", holdsFor] = ["HEADER", "FLIPPED", "HOLDS_FOR"].map(
    (key) => items.find(({ name, domain }) => domain === DOMAIN && name === key)?.value,
  );
  if (!header || holdsFor !== outlineText(outline)) return undefined;
  return { header, flipsColumns: flips.includes("columns"), flipsRows: flips.includes("rows") };
}
