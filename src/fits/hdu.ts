import { refuseForeign, SIGNATURE_BYTES } from "../bytes/foreign.ts";
import { type ByteSource, readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { CARD_BYTES, parseCards } from "./card.ts";
import { Header } from "./header.ts";

export const BLOCK_BYTES = 2880;
export const MAX_CARDS = 100_000;
export const MAX_HDUS = 20_000;
/** How far past an HDU's data a reader looks. */
export const MOST_STRAY_BYTES: number = 2 ** 20;
const BLANK_BYTES = [0, 10, 13, 32];

/** A header and the place of its data. */
export interface Hdu {
  /** From 0, the primary HDU. */
  readonly index: number;
  readonly kind: "image" | "table" | "other";
  readonly header: Header;
  /** NAXIS1, NAXIS2, … */
  readonly shape: readonly number[];
  readonly source: ByteSource;
  readonly dataOffset: number;
  readonly dataBytes: number;
  /** How many bytes after its padding, and before any next HDU, hold something that no header describes. */
  readonly strayBytes?: number;
  /** For a table whose rows are worked out: reads the bytes of column n alone, row after row. */
  readonly columnBytes?: (number: number) => (offset: number, into: Uint8Array) => Promise<void>;
  /** Why a table cannot be read. It is thrown when the table is used. */
  readonly fault?: DataError;
}

export function padded(bytes: number): number {
  return Math.ceil(bytes / BLOCK_BYTES) * BLOCK_BYTES;
}

export function product(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total * each, 1);
}

/** One character a byte. Zeros, which some writers pad with, become spaces. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; i += 8192) {
    text += String.fromCharCode.apply(null, bytes.subarray(i, i + 8192) as unknown as number[]);
  }
  return text.replaceAll("\0", " ");
}

async function readHeader(source: ByteSource, start: number, index: number): Promise<[Header, number]> {
  const lines: string[] = [];
  for (let offset = start; offset < source.size; offset += BLOCK_BYTES) {
    const text = latin1(await readBytes(source, offset, BLOCK_BYTES));
    for (let at = 0; at < text.length; at += CARD_BYTES) {
      const line = text.slice(at, at + CARD_BYTES);
      // A header without data may lack its padding, so that the next one starts in the same block.
      const early = text.indexOf("XTENSION=", at + 1);
      if (line.slice(0, 8).trimEnd() === "END")
        return [
          new Header(parseCards(lines)),
          offset + (early > 0 && source.size < Infinity ? early : BLOCK_BYTES),
        ];
      lines.push(line);
    }
    if (lines.length > MAX_CARDS) throw new DataError(`HDU ${index} has no END within ${MAX_CARDS} cards`);
  }
  throw new DataError(`the file is truncated: it ends inside the header of HDU ${index}`, {
    code: "truncated",
  });
}

/** Reads the header at `offset`. The data need not be there. */
export async function readHdu(source: ByteSource, offset: number, index: number): Promise<Hdu> {
  const [header, dataOffset] = await readHeader(source, offset, index);
  const bitpix = header.number("BITPIX") ?? NaN;
  if (!header.string("BITPIX")) throw new DataError(`the header of HDU ${index} has no BITPIX card`);
  if (![8, 16, 32, 64, -32, -64].includes(bitpix)) {
    throw new DataError(
      `BITPIX of HDU ${index} must be 8, 16, 32, 64, -32 or -64, got ${header.string("BITPIX")}`,
    );
  }
  const axes = header.count("NAXIS");
  if (axes > 999) throw new DataError(`NAXIS must be at most 999, got ${axes}`);
  const shape = Array.from({ length: axes }, (_, i) => header.count(`NAXIS${i + 1}`));
  const groups = index === 0 && header.get("GROUPS") === true && shape[0] === 0;
  const values = axes === 0 ? 0 : product(groups ? shape.slice(1) : shape);
  const extra = index > 0 || groups ? [header.count("PCOUNT", 0), header.count("GCOUNT", 1) || 1] : [0, 1];
  const dataBytes = (Math.abs(bitpix) / 8) * extra[1] * (extra[0] + values);
  const extension = index === 0 ? "IMAGE" : header.string("XTENSION")?.toUpperCase();
  const table = extension === "BINTABLE" || extension === "A3DTABLE";
  const kind = table ? "table" : extension === "IMAGE" && !groups ? "image" : "other";
  return { index, kind, header, shape, source, dataOffset, dataBytes };
}

/** Where the next extension starts. It is looked for nearby, since padding may be missing or too long. */
export async function nextHduOffset({ source, dataOffset, dataBytes }: Hdu): Promise<number | undefined> {
  const end = dataOffset + dataBytes;
  const text = latin1(await readBytes(source, end, 3 * BLOCK_BYTES));
  const found = text.indexOf("XTENSION=");
  return found < 0 ? undefined : end + found;
}

/** `after` starts where the HDU's data end, and is the first part of `length` bytes that belong to no other. */
export function withStrayBytes(hdu: Hdu, after: Uint8Array, length: number = after.length): Hdu {
  const padding = padded(hdu.dataBytes) - hdu.dataBytes;
  // Tapes and archives pad with zeros, and a careless server adds the end of a line.
  const isStray =
    length > after.length || after.subarray(padding).some((byte) => !BLANK_BYTES.includes(byte));
  return isStray && length - padding >= CARD_BYTES ? { ...hdu, strayBytes: length - padding } : hdu;
}

export function isFitsStart(start: Uint8Array): boolean {
  return /^SIMPLE\s*=/.test(latin1(start.subarray(0, 10)));
}

export function checkSignature(start: Uint8Array): void {
  if (start.length === 0) throw new DataError("the file is empty", { code: "unknown-format" });
  if (isFitsStart(start)) return;
  refuseForeign(start);
  throw new DataError("not a FITS file: it does not start with a SIMPLE card", { code: "unknown-format" });
}

export function checkHduCount(count: number): void {
  if (count === MAX_HDUS) throw new DataError(`the file has more than ${MAX_HDUS} HDUs`);
}

export function truncation({ index, dataBytes }: Hdu, present: number | string): DataError {
  return new DataError(
    `the file is truncated: the header of HDU ${index} promises ${dataBytes} bytes of data, and ${present} are there`,
    { code: "truncated" },
  );
}

/** Reads every header, and checks that every HDU's data is there. */
export async function readHdus(source: ByteSource): Promise<Hdu[]> {
  checkSignature(await readBytes(source, 0, SIGNATURE_BYTES));
  const hdus: Hdu[] = [];
  for (let offset: number | undefined = 0; offset !== undefined; ) {
    checkHduCount(hdus.length);
    const hdu = await readHdu(source, offset, hdus.length);
    const present = Math.max(0, source.size - hdu.dataOffset);
    if (hdu.dataBytes > present) throw truncation(hdu, present);
    offset = await nextHduOffset(hdu);
    const end = hdu.dataOffset + hdu.dataBytes;
    const between = (offset ?? source.size) - end;
    const isLong = between > padded(hdu.dataBytes) - hdu.dataBytes;
    hdus.push(
      isLong
        ? withStrayBytes(hdu, await readBytes(source, end, Math.min(between, MOST_STRAY_BYTES)), between)
        : hdu,
    );
  }
  return hdus;
}
