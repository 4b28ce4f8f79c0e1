import { pause } from "../../core/abort.ts";
import { joined } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import type { Catalogue, PointBatch } from "../../map/catalogue.ts";
import { Features } from "./features.ts";

const MOST_ROWS = 2 ** 24;
const MOST_NAMED_ROWS = 200_000;

function skipped(lons: Float64Array, lats: Float64Array): Notice[] {
  const count = lons.reduce((total, lon, i) => total + Number(!Number.isFinite(lon + lats[i])), 0);
  const words = `${count} ${count === 1 ? "row has" : "rows have"} no position, and no marker`;
  return count > 0 ? [notice("points-skipped", words, { count })] : [];
}

export async function featuresOfCatalogue(catalogue: Catalogue, signal?: AbortSignal): Promise<Features> {
  const { parts } = catalogue;
  const batches: PointBatch[] = [];
  let count = 0;
  for await (const batch of parts.points({ withValues: false, withWeights: false, signal })) {
    await pause(signal);
    count += batch.lons.length;
    if (Math.max(count, catalogue.rowCount ?? 0) > MOST_ROWS)
      throw new DataError(
        (terms) =>
          `markers are drawn for at most ${MOST_ROWS} rows; ${terms.call("toMap")} counts any number in cells`,
        { code: "too-large" },
      );
    batches.push(batch);
  }
  const lons = joined(batches.map((batch) => batch.lons));
  const lats = joined(batches.map((batch) => batch.lats));
  const names = count <= MOST_NAMED_ROWS ? await parts.names?.() : undefined;
  const { frame, warnings = [] } = batches[batches.length - 1];
  // A row of a FITS table may hold many points, which have no names of their own.
  const points = { lons, lats, names: names?.length === count ? names : undefined };
  return new Features([{ frame, points }], [...parts.warnings, ...warnings, ...skipped(lons, lats)]);
}
