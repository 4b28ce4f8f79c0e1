// The extrema of a column, as `hpx stats` lists them.
import { type ExtremaOptions, findExtrema, type Peaks } from "../harmonics/extrema.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { StatsExtrema, StatsPeaks } from "./column-stats.ts";

function listed({ total, cells, lons, lats, values }: Peaks): StatsPeaks {
  return {
    total,
    peaks: Array.from(values, (value, i) => ({ value, lon: lons[i], lat: lats[i], cell: cells?.[i] })),
  };
}

export async function columnExtrema(map: SkyMap, options: ExtremaOptions): Promise<StatsExtrema> {
  const { maxima, minima } = await findExtrema(map, options);
  return { maxima: listed(maxima), minima: listed(minima) };
}
