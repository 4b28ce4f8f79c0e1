// A tile or a strip, decompressed, with its samples in this machine's order.
import { getDecoder } from "geotiff";
import { checkMemory, readBytes } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { swapBytes } from "../../fits/values.ts";
import { DEFLATE, TAGS } from "./tags.ts";
import { asTiff, cutShort, type TiffFile } from "./tiff-file.ts";

export const REWRITE = "write it again with gdal_translate -co COMPRESS=DEFLATE";
const [RAW, JPEG, OLD_DEFLATE] = [1, 7, 32946];
/** LZW, JPEG, PackBits and Zstandard. Its LERC is not used, since it turns blanks into zeros. */
const OF_LIBRARY = [5, JPEG, 32773, 50000];
const OTHER_NAMES: Readonly<Record<number, string>> = {
  34887: "LERC",
  34925: "LZMA",
  50001: "WebP",
  50002: "JPEG XL",
  52546: "JPEG XL",
};
const WORDS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array };

function overlong(): DataError {
  return new DataError("a block of the TIFF inflates past its shape");
}

async function inflate(packed: Uint8Array, most: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(most);
  const stream = new Blob([packed as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"));
  const reader = stream.getReader();
  for (let done = 0; ; ) {
    const { value } = await reader.read();
    if (!value) return bytes.subarray(0, done);
    if (done + value.length > most) {
      await reader.cancel();
      throw overlong();
    }
    bytes.set(value, done);
    done += value.length;
  }
}

/** TIFF 6.0, section 14: each sample is stored less the one a pixel before. */
function addUp(row: Uint8Array, size: number, stride: number): void {
  const { buffer, byteOffset, length } = row;
  if (size === 8) {
    const longs = new BigUint64Array(buffer, byteOffset, length / 8);
    for (let i = stride; i < longs.length; i++) longs[i] += longs[i - stride];
    return;
  }
  const words = new WORDS[size as keyof typeof WORDS](buffer as ArrayBuffer, byteOffset, length / size);
  for (let i = stride; i < words.length; i++) words[i] += words[i - stride];
}

/** TIFF Technical Note 3: a row has the highest byte of every float, then the next, and then is differenced. */
function regroupFloats(row: Uint8Array, size: number, stride: number): void {
  addUp(row, 1, stride);
  const grouped = row.slice();
  const count = row.length / size;
  for (let byte = 0; byte < size; byte++)
    for (let i = 0; i < count; i++) row[i * size + size - 1 - byte] = grouped[byte * count + i];
}

export function isJpeg(file: TiffFile): boolean {
  return file.numbers(TAGS.compression)[0] === JPEG;
}

async function decompressorOf(
  file: TiffFile,
  most: number,
): Promise<(packed: Uint8Array) => Promise<Uint8Array>> {
  const [compression = RAW] = file.numbers(TAGS.compression);
  if (compression === RAW) return async (packed) => packed;
  if (compression === DEFLATE || compression === OLD_DEFLATE) return (packed) => inflate(packed, most);
  if (!OF_LIBRARY.includes(compression))
    throw new DataError(
      `the TIFF's compression, ${OTHER_NAMES[compression] ?? `number ${compression}`}, cannot be read; ${REWRITE}`,
      { code: "unknown-format" },
    );
  const tables = file.numbers(TAGS.jpegTables);
  const parameters = {
    ...{
      tileWidth: file.block[0],
      tileHeight: file.block[1],
      bitsPerSample: [...file.numbers(TAGS.bitsPerSample)],
    },
    planarConfiguration: file.numbers(TAGS.planar)[0] ?? 1,
    // The library's predictors know neither big-endian files nor 64 bits.
    predictor: 1,
    JPEGTables: tables.length > 0 ? Uint8Array.from(tables) : undefined,
  };
  const decoder = await getDecoder(compression, parameters);
  return async (packed) => {
    const bytes = new Uint8Array(await decoder.decode(packed.buffer));
    if (bytes.length > most) throw overlong();
    return bytes;
  };
}

/** Gives undefined for a block that a sparse file leaves out. `stride` is how many samples a pixel has in a block. */
export async function blockDecoder(
  file: TiffFile,
  size: number,
  stride: number,
): Promise<(index: number, rows: number) => Promise<Uint8Array | undefined>> {
  const { source, block, isTiled } = file;
  const offsets = file.numbers(isTiled ? TAGS.tileOffsets : TAGS.stripOffsets);
  const counts = file.numbers(isTiled ? TAGS.tileByteCounts : TAGS.stripByteCounts);
  const expected =
    (Math.ceil(file.width / block[0]) * Math.ceil(file.height / block[1]) * file.bands) / stride;
  if (!(Math.min(offsets.length, counts.length) >= expected))
    throw new DataError(
      `the TIFF lists ${Math.min(offsets.length, counts.length)} of its ${expected} blocks`,
    );
  const end = offsets.reduce((most, offset, i) => Math.max(most, offset + counts[i]), 0);
  if (end > source.size) throw cutShort(source, end);
  const [predictor = 1] = file.numbers(TAGS.predictor);
  if (![1, 2, 3].includes(predictor))
    throw new DataError(`the TIFF's predictor, ${predictor}, is unknown; ${REWRITE}`);
  const rowBytes = block[0] * stride * size;
  checkMemory(rowBytes * block[1], `${REWRITE} -co TILED=YES`);
  const decompress = await decompressorOf(file, rowBytes * block[1]);
  return async (index, rows) => {
    if (counts[index] === 0) return undefined;
    const packed = await readBytes(source, offsets[index], counts[index]);
    const whole = await asTiff(`block ${index}`, () => decompress(packed));
    if (whole.length < rows * rowBytes)
      throw new DataError(`block ${index} of the TIFF has ${whole.length} of its ${rows * rowBytes} bytes`);
    const bytes = whole.subarray(0, rows * rowBytes);
    if (!file.isLittleEndian && predictor !== 3) swapBytes(bytes, size);
    if (predictor === 1) return bytes;
    for (let at = 0; at < bytes.length; at += rowBytes)
      (predictor === 2 ? addUp : regroupFloats)(bytes.subarray(at, at + rowBytes), size, stride);
    return bytes;
  };
}
