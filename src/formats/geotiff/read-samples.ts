// The samples of a TIFF, as an image's stored values.
import { DataError } from "../../core/errors.ts";
import { bytesPer, type DataType, type Encoding, integerRange, isFloat, plain } from "../../fits/encoding.ts";
import type { Raster } from "../../fits/raster.ts";
import { blankBytes, decode, encode, fillWith, swapBytes } from "../../fits/values.ts";
import { blockReader, recent } from "../arrays/lon-lat-blocks.ts";
import type { Item } from "./metadata.ts";
import { blockDecoder, isJpeg } from "./read-blocks.ts";
import { ALPHA, PHOTOMETRICS, SAMPLE_FORMATS, TAGS } from "./tags.ts";
import type { TiffFile } from "./tiff-file.ts";

export interface Bands extends Pick<Raster, "encoding" | "read"> {
  /** Without any band of opacity. */
  readonly count: number;
  readonly isColor: boolean;
}

const TYPES_BY_BITS: Readonly<Record<number, Readonly<Record<number, DataType>>>> = {
  [SAMPLE_FORMATS.uint]: { 8: "uint8", 16: "int16", 32: "int32", 64: "int64" },
  [SAMPLE_FORMATS.int]: { 8: "uint8", 16: "int16", 32: "int32", 64: "int64" },
  [SAMPLE_FORMATS.float]: { 32: "float32", 64: "float64" },
};
const SHARED_BYTES = 2 ** 26;

/** FITS has bytes without a sign and longer integers with one, so the other forms are shifted by half their range. */
function storedForm(file: TiffFile): { type: DataType; shift: number } {
  const [bits, formats] = [file.numbers(TAGS.bitsPerSample), file.numbers(TAGS.sampleFormat)];
  const [format = SAMPLE_FORMATS.uint] = formats;
  const type = TYPES_BY_BITS[format]?.[bits[0]];
  if (!type || new Set(bits).size > 1 || new Set(formats).size > 1)
    throw new DataError(
      `the TIFF's samples, of ${bits[0] ?? 1} bits in format ${format}, cannot be read; convert them with gdal_translate -ot Float32 -co NBITS=32`,
      { code: "unknown-format" },
    );
  if (type === "uint8") return { type, shift: format === SAMPLE_FORMATS.int ? -128 : 0 };
  return { type, shift: format === SAMPLE_FORMATS.uint ? 2 ** (bits[0] - 1) : 0 };
}

function noDataMarks(text: string | undefined, type: DataType, shift: number): Partial<Encoding> {
  const word = text?.trim().replace(/inf$/i, "Infinity");
  const value = word ? Number(word) : NaN;
  if (Number.isNaN(value)) return {};
  if (isFloat({ type })) return { sentinels: [value] };
  if (!Number.isInteger(value)) return {};
  const blank = BigInt(/^-?\d+$/.test(word ?? "") ? (word as string) : value) - BigInt(shift);
  const [least, most] = integerRange(type);
  return blank >= least && blank <= most ? { blank } : {};
}

function bandEncodings(file: TiffFile, items: readonly Item[], count: number): Encoding[] {
  const { type, shift } = storedForm(file);
  const marks = noDataMarks(file.text(TAGS.noData), type, shift);
  return Array.from({ length: count }, (_, band) => {
    const stated = (role: string): string | undefined =>
      items.find((item) => item.sample === band && item.role === role)?.value;
    const [scale, offset] = [Number(stated("scale") ?? 1), Number(stated("offset") ?? 0)];
    if (!Number.isFinite(scale + offset) || scale === 0)
      throw new DataError(`band ${band + 1} has a scale of ${scale} and an offset of ${offset}`);
    return { type, scale, zero: offset + scale * shift, ...marks };
  });
}

/** The bands keep their type if one encoding, with no marks but a blank, holds them all. */
function sharedEncoding([first, ...others]: readonly Encoding[], hasAlpha: boolean): Encoding {
  const isPlain = [first, ...others].every(({ scale, zero }) => scale === 1 && zero === 0);
  if (isFloat(first)) return plain(isPlain ? first.type : "float64");
  if (hasAlpha) return plain(isPlain && bytesPer(first) <= 2 ? "float32" : "float64");
  return others.every(({ scale, zero }) => scale === first.scale && zero === first.zero)
    ? first
    : plain("float64");
}

function bandOf(pixels: Uint8Array, band: number, stride: number, size: number): Uint8Array {
  if (stride === 1) return pixels;
  const bytes = new Uint8Array(pixels.length / stride);
  for (let at = 0, from = band * size; at < bytes.length; at += size, from += stride * size)
    for (let i = 0; i < size; i++) bytes[at + i] = pixels[from + i];
  return bytes;
}

/** ITU-T T.871, section 7. */
function toRgb(pixels: Uint8Array): void {
  const levels = new Uint8ClampedArray(pixels.buffer, pixels.byteOffset, pixels.length);
  for (let i = 0; i < pixels.length; i += 3) {
    const [y, cb, cr] = [pixels[i], pixels[i + 1] - 128, pixels[i + 2] - 128];
    levels[i] = y + 1.402 * cr;
    levels[i + 1] = y - 0.344136 * cb - 0.714136 * cr;
    levels[i + 2] = y + 1.772 * cb;
  }
}

/** Reads windows with the file's own first row and column first. */
export async function bandsOfTiff(file: TiffFile, items: readonly Item[]): Promise<Bands> {
  const { width, height, bands, block } = file;
  const [photometric] = file.numbers(TAGS.photometric);
  const isYCbCr = photometric === PHOTOMETRICS.yCbCr;
  if (isYCbCr && !(isJpeg(file) && bands === 3))
    throw new DataError("the TIFF's colors are YCbCr, without JPEG; convert them with gdal_translate");
  const hasAlpha = bands > 1 && [1, ALPHA].includes(file.numbers(TAGS.extraSamples).at(-1) ?? 0);
  const count = hasAlpha ? bands - 1 : bands;
  const { type, shift } = storedForm(file);
  const encodings = bandEncodings(file, items, count);
  const encoding = sharedEncoding(encodings, hasAlpha);
  const size = bytesPer({ type });
  const stride = file.numbers(TAGS.planar)[0] === 2 ? 1 : bands;
  const decodeBlock = await blockDecoder(file, size, stride);
  const [across, down] = [Math.ceil(width / block[0]), Math.ceil(height / block[1])];
  const shared = recent<Uint8Array | undefined>(
    stride > 1 ? Math.max(1, SHARED_BYTES / (block[0] * block[1] * stride * size)) : 0,
  );

  async function stored(band: number, i: number, j: number): Promise<Uint8Array> {
    const rows = Math.min(block[1], height - j * block[1]);
    const index = ((stride === 1 ? band : 0) * down + j) * across + i;
    const pixels = await shared(String(index), async () => {
      const bytes = await decodeBlock(index, rows);
      if (bytes && isYCbCr) toRgb(bytes);
      return bytes;
    });
    const bytes = pixels ? bandOf(pixels, band, stride, size) : new Uint8Array(rows * block[0] * size);
    swapBytes(bytes, size);
    if (shift) for (let at = 0; at < bytes.length; at += size) bytes[at] ^= 0x80;
    const hasNoData = encodings[0].blank !== undefined || (isFloat({ type }) && file.text(TAGS.noData));
    if (!pixels && hasNoData) fillWith(bytes, blankBytes(encodings[0]));
    return bytes;
  }

  async function load(band: number, i: number, j: number): Promise<{ bytes: Uint8Array; width: number }> {
    const bytes = await stored(band, i, j);
    const own = encodings[band];
    if (
      !hasAlpha &&
      own.type === encoding.type &&
      own.scale === encoding.scale &&
      own.zero === encoding.zero &&
      !own.sentinels
    )
      return { bytes, width: block[0] };
    const values = decode(bytes, own, new Float64Array(bytes.length / size));
    if (hasAlpha) {
      const opacity = decode(await stored(count, i, j), { type, scale: 1, zero: shift }, values.slice());
      for (let k = 0; k < values.length; k++) if (opacity[k] === 0) values[k] = NaN;
    }
    return {
      bytes: encode(values, encoding, new Uint8Array(values.length * bytesPer(encoding))),
      width: block[0],
    };
  }

  return {
    count,
    encoding,
    isColor: (isYCbCr || photometric === PHOTOMETRICS.rgb) && count === 3 && type === "uint8",
    read: blockReader({ shape: [width, height], block, size: bytesPer(encoding), load }),
  };
}
