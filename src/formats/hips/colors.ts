// The colors of a PNG or JPEG tile. The decoders are loaded on demand.

import type { DecodedPng } from "fast-png";
import { DataError, HpxError } from "../../core/errors.ts";
import { viewOf } from "../../fits/values.ts";
import { checkTileShape, MAX_TILE_WIDTH } from "./tile.ts";

export interface Colors {
  readonly width: number;
  /** Whether the values may have fractions. */
  readonly isDeep: boolean;
  /** Red, green and blue from 0 to 255, top row first. NaN where the tile is wholly transparent. */
  readonly channels: readonly Float32Array[];
}

type Samples = Pick<DecodedPng, "width" | "depth" | "channels" | "data" | "palette" | "transparency">;

/** Where the IHDR chunk keeps them (PNG §11.2.2). */
const [WIDTH_AT, HEIGHT_AT, DEPTH_AT, INTERLACE_AT] = [16, 20, 24, 28];

/** Samples of fewer than 8 bits are packed from the high end, and each row starts a byte. */
function unpacked({ width, depth, data }: Samples): ArrayLike<number> {
  if (depth >= 8) return data;
  const rowBytes = Math.ceil((width * depth) / 8);
  return new Uint8Array(width * width).map((_, at) => {
    const bit = (at % width) * depth;
    const byte = data[Math.floor(at / width) * rowBytes + (bit >> 3)];
    return (byte >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
  });
}

function channelOf(image: Samples, samples: ArrayLike<number>, channel: number): Float32Array {
  const { width, depth, channels, palette, transparency } = image;
  const values = new Float32Array(width * width);
  // A truecolor PNG may also suggest a palette.
  if (palette && channels === 1) {
    const table = palette.map((color) => (color[3] === 0 ? NaN : color[channel]));
    return values.map((_, i) => table[samples[i]]);
  }
  const hasAlpha = channels % 2 === 0;
  const offset = channels < 3 ? 0 : channel;
  const full = 2 ** depth - 1;
  for (let i = 0, at = 0; i < values.length; i++, at += channels) {
    const isClear = hasAlpha
      ? samples[at + channels - 1] === 0
      : transparency?.every((key, k) => samples[at + k] === key);
    values[i] = isClear ? NaN : (samples[at + offset] * 255) / full;
  }
  return values;
}

async function pngSamples(bytes: Uint8Array): Promise<Samples> {
  checkTileShape(viewOf(bytes).getUint32(WIDTH_AT), viewOf(bytes).getUint32(HEIGHT_AT));
  // The decoder would misread these.
  if (bytes[DEPTH_AT] < 8 && bytes[INTERLACE_AT])
    throw new DataError("an interlaced PNG of fewer than 8 bits a pixel cannot be read");
  const { decode } = await import("fast-png");
  return decode(bytes, { checkCrc: true });
}

async function jpegSamples(bytes: Uint8Array): Promise<Samples> {
  const { decode } = (await import("jpeg-js")).default;
  const maxResolutionInMP = MAX_TILE_WIDTH ** 2 / 1e6;
  const { width, height, data } = decode(bytes, { useTArray: true, formatAsRGBA: false, maxResolutionInMP });
  checkTileShape(width, height);
  return { width, depth: 8, channels: 3, data };
}

/** The content decides the format, whatever the tile's name. */
export async function colorsOf(bytes: Uint8Array): Promise<Colors> {
  const isPng = bytes[0] === 0x89 && bytes[1] === 0x50;
  if (!isPng && !(bytes[0] === 0xff && bytes[1] === 0xd8))
    throw new DataError("the tile is neither PNG nor JPEG", { code: "unknown-format" });
  const image = await (isPng ? pngSamples(bytes) : jpegSamples(bytes)).catch((cause: unknown) => {
    if (cause instanceof HpxError) throw cause;
    throw new DataError(`the ${isPng ? "PNG" : "JPEG"} tile is damaged, or cannot be decoded`, { cause });
  });
  const samples = unpacked(image);
  const channels = [0, 1, 2].map((channel) => channelOf(image, samples, channel));
  return { width: image.width, isDeep: image.depth > 8, channels };
}
