import { allocate, memoryStore } from "../bytes/source.ts";
import type { AbortOptions } from "../core/abort.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { type CarriedTable, followedBy } from "../fits/carried-table.ts";
import { type FilePlan, planImages } from "../fits/write.ts";
import { SkyImage } from "../map/sky-image.ts";
import { checkMap, type SkyMap } from "../map/sky-map.ts";
import { watched } from "../map/watched.ts";
import { lookupHdus } from "../wcs/file-header.ts";
import { planMap } from "./fits-map/write.ts";
import { planMultiOrder } from "./fits-map/write-multi-order.ts";
import { planGlesp } from "./glesp/write.ts";

function tablesOf({ parts: { bands = [], tables = [] } }: SkyImage): CarriedTable[] {
  return bands.length > 0 ? [bands[0].table, ...tables] : [...tables];
}

export function planFits(data: SkyMap | SkyImage): FilePlan {
  if (data instanceof SkyImage)
    return followedBy(planImages(data.parts.rasters), tablesOf(data), lookupHdus(data.header));
  checkMap(data);
  if (data.parts.multiOrder?.isKept) return planMultiOrder(data.parts);
  return (data.grid.name === "glesp" && !data.parts.coverage ? planGlesp : planMap)(data.parts);
}

/** A map or an image as the bytes of a FITS file, up to 2 GiB. */
export async function toFits(
  data: SkyMap | SkyImage,
  options: ProgressOptions & AbortOptions = {},
): Promise<Uint8Array<ArrayBuffer>> {
  const plan = planFits(watched(data, options.signal));
  const bytes = allocate(plan.size);
  await plan.writeTo(memoryStore(bytes), { progress: options.onProgress });
  return bytes;
}
