// Tells one HiPS from any other, so that a run takes up only the tiles that it would have written itself.

import { createHash } from "node:crypto";
import { bytesOf } from "../bytes/source.ts";
import type { Job } from "../core/progress.ts";
import { layoutOf } from "../map/column.ts";
import { inOrder } from "../map/column-values.ts";
import { listedColumns } from "../map/partial.ts";
import type { SkyMap } from "../map/sky-map.ts";

/** The tables that columns carry do not reach a tile. */
function storable(key: string, value: unknown): unknown {
  if (key === "table") return undefined;
  return typeof value === "bigint" ? String(value) : value;
}

/** Reads every value. A file's name, date and size play no part, so copies of it give the same. */
export async function fingerprintOf({ parts }: SkyMap, settings: unknown, job: Job): Promise<string> {
  const { grid, frame, cards, columns, coverage } = parts;
  const described = [settings, grid.parameters, frame, cards, columns.map(layoutOf)];
  const hash = createHash("sha256").update(JSON.stringify(described, storable));
  if (coverage) hash.update(bytesOf(coverage.starts)).update(bytesOf(coverage.places));
  const readAll = inOrder(listedColumns(columns), coverage?.count ?? grid.size);
  await readAll((_start, _count, values) => {
    for (const bytes of values) hash.update(bytes);
  }, job);
  return hash.digest("hex").slice(0, 16);
}
