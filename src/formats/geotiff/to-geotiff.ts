import { allocate, checkMemory } from "../../bytes/source.ts";
import type { AbortOptions } from "../../core/abort.ts";
import { checkKeys } from "../../core/check.ts";
import type { ProgressOptions } from "../../core/progress.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";

/** An image, or a map in its lossless layout, as the bytes of a GeoTIFF, up to 2 GiB. */
export async function toGeoTiff(
  data: SkyMap | SkyImage,
  options: ProgressOptions & AbortOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkKeys("toGeoTiff", options, ["onProgress", "signal"]);
  const { onProgress: progress, signal } = options;
  const plan = await (await import("./write.ts")).planGeoTiff(data, signal);
  // The size is known only once the tiles are compressed.
  const pieces: [number, Uint8Array][] = [];
  let size = 0;
  const write = (offset: number, piece: Uint8Array): void => {
    size = Math.max(size, offset + piece.length);
    checkMemory(size, "save it through fits-hpx/node, which streams it");
    pieces.push([offset, piece]);
  };
  await plan.writeTo({ size, write, read: (): void => undefined }, { progress, signal });
  const bytes = allocate(size);
  for (const [offset, piece] of pieces) bytes.set(piece, offset);
  return bytes;
}
