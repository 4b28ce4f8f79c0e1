import type { Bitmap } from "./marks.ts";

export async function encodePng({
  width,
  height,
  data,
}: Pick<Bitmap, "width" | "height" | "data">): Promise<Uint8Array<ArrayBuffer>> {
  const { encode } = await import("fast-png");
  return encode({ width, height, data, channels: 4 }) as Uint8Array<ArrayBuffer>;
}
