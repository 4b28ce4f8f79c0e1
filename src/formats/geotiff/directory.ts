// The header and the image file directory of a little-endian TIFF or BigTIFF.
import { viewOf } from "../../fits/values.ts";

export type Field =
  | {
      readonly tag: number;
      readonly type: "short" | "long" | "offset" | "double";
      readonly values: readonly number[];
    }
  | { readonly tag: number; readonly type: "text"; readonly values: string };

/** Room for either header. */
export const HEADER_BYTES = 16;

const TYPE_CODES = { text: 2, short: 3, long: 4, double: 12, long8: 16 };
const SIZES = { text: 1, short: 2, long: 4, double: 8, long8: 8 };

function putWhole(view: DataView, at: number, size: number, value: number): void {
  if (size === 2) view.setUint16(at, value, true);
  else if (size === 4) view.setUint32(at, value, true);
  else view.setBigUint64(at, BigInt(value), true);
}

function packed(field: Field, isBig: boolean): { tag: number; type: keyof typeof SIZES; bytes: Uint8Array } {
  const { tag } = field;
  if (field.type === "text")
    return { tag, type: "text", bytes: new TextEncoder().encode(`${field.values}\0`) };
  const offsetType = isBig ? "long8" : "long";
  const type = field.type === "offset" ? offsetType : field.type;
  const bytes = new Uint8Array(field.values.length * SIZES[type]);
  const view = viewOf(bytes);
  for (const [i, value] of field.values.entries()) {
    if (type === "double") view.setFloat64(8 * i, value, true);
    else putWhole(view, i * SIZES[type], SIZES[type], value);
  }
  return { tag, type, bytes };
}

function directoryAt(start: number, fields: readonly Field[], isBig: boolean): Uint8Array {
  const [countSize, word] = isBig ? [8, 8] : [2, 4];
  const entrySize = 4 + 2 * word;
  const entries = fields.map((field) => packed(field, isBig)).sort((a, b) => a.tag - b.tag);
  const roomFor = ({ length }: Uint8Array): number => (length > word ? length + (length % 2) : 0);
  let free = countSize + entries.length * entrySize + word;
  const directory = new Uint8Array(entries.reduce((size, { bytes }) => size + roomFor(bytes), free));
  const view = viewOf(directory);
  putWhole(view, 0, countSize, entries.length);
  for (const [i, { tag, type, bytes }] of entries.entries()) {
    const at = countSize + i * entrySize;
    putWhole(view, at, 2, tag);
    putWhole(view, at + 2, 2, TYPE_CODES[type]);
    putWhole(view, at + 4, word, bytes.length / SIZES[type]);
    const isInline = bytes.length <= word;
    if (!isInline) putWhole(view, at + 4 + word, word, start + free);
    directory.set(bytes, isInline ? at + 4 + word : free);
    free += roomFor(bytes);
  }
  return directory;
}

/** The directory goes at `start`, which is even, after the pixels. A file of over 4 GiB is a BigTIFF. */
export function tiffEnds(
  fields: readonly Field[],
  start: number,
): { header: Uint8Array; directory: Uint8Array } {
  const classic = directoryAt(start, fields, false);
  const isBig = start + classic.length >= 2 ** 32;
  const header = new Uint8Array(HEADER_BYTES);
  header.set(isBig ? [0x49, 0x49, 43, 0, 8] : [0x49, 0x49, 42]);
  putWhole(viewOf(header), isBig ? 8 : 4, isBig ? 8 : 4, start);
  return { header, directory: isBig ? directoryAt(start, fields, true) : classic };
}
