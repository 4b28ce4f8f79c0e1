import type { Ranges } from "../map/column.ts";
import { multiOrderBody } from "../map/multi-order.ts";
import type { MapBody, MultiOrder } from "../map/parts.ts";
import { rangedColumns } from "../map/ranges.ts";
import type { Region } from "../region/region.ts";
import { presence } from "./fits-map/lists.ts";

/** A map that is 1 in the ranges and 0 elsewhere, and knows the region that they stand for. */
export async function mocBody(ranges: Ranges, region: Region): Promise<MapBody & { multiOrder: MultiOrder }> {
  const body = await multiOrderBody(await rangedColumns(ranges, [presence(ranges.starts.length)], 0));
  return { ...body, multiOrder: { ...(body.multiOrder as MultiOrder), region } };
}
