// Values to a PNG or a JPEG, which any thread can do.

import type { PartWorker, Task } from "../../core/tasks.ts";
import { bytesPer, type Encoding } from "../../fits/encoding.ts";
import { decode } from "../../fits/values.ts";
import { type TileStyle, tilePainter } from "../../render/tile.ts";
import { EXTENSIONS, type TileFormat } from "./tile.ts";

export type PictureFormat = Exclude<TileFormat, "fits">;

export interface Picture {
  /** Within the HiPS, without the extension. */
  readonly path: string;
  readonly formats: readonly PictureFormat[];
  readonly width: number;
  readonly encoding: Encoding;
  /** Stored values, bottom row first: one plane, or red, green and blue. */
  readonly planes: readonly Uint8Array[];
}

export interface HipsFile {
  /** Within the HiPS. */
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** A third quicker than the default, for files within 2% of its size. */
const PNG_OPTIONS = { zlib: { level: 1 } } as const;
const JPEG_QUALITY = 92;
const SECONDS_A_PIXEL = 1e-7;
/** The JPEG encoder builds its tables anew for every file. */
const SECONDS_A_FILE: Readonly<Record<PictureFormat, number>> = { png: 2e-4, jpeg: 0.02 };

/** About how long the pictures of one tile take. */
export function secondsToEncode(formats: readonly TileFormat[], pixels: number): number {
  return formats
    .filter((format) => format !== "fits")
    .reduce((sum, format) => sum + SECONDS_A_FILE[format] + pixels * SECONDS_A_PIXEL, 0);
}

async function encoded(format: PictureFormat, data: Uint8Array, width: number): Promise<Uint8Array> {
  const image = { width, height: data.length / (4 * width), data };
  if (format === "png") return (await import("fast-png")).encode({ ...image, channels: 4 }, PNG_OPTIONS);
  return (await import("jpeg-js")).default.encode(image, JPEG_QUALITY).data;
}

export const PICTURE_TASK: Task<TileStyle, Picture, HipsFile[]> = {
  name: "hips-pictures",
  async start(style: TileStyle): Promise<PartWorker<Picture, HipsFile[]>> {
    const paint = await tilePainter(style);
    return async ({ path, formats, width, encoding, planes }) => {
      const values = planes.map((bytes) =>
        decode(bytes, encoding, new Float64Array(bytes.length / bytesPer(encoding))),
      );
      const rgba = paint(values, width);
      const files: HipsFile[] = [];
      for (const format of formats)
        files.push({ path: `${path}.${EXTENSIONS[format]}`, bytes: await encoded(format, rgba, width) });
      return files;
    };
  },
};
