// The cells of a map that pass a test, as a MOC.
import type { Job } from "../core/progress.ts";
import { listingOf, scan } from "../map/scan.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { Moc } from "../region/moc/moc.ts";
import type { Region } from "../region/region.ts";
import { RunList } from "../region/runs.ts";
import { Probability } from "./credible.ts";
import { mocOfPlaces } from "./places.ts";

function addPassing(
  list: RunList,
  values: Float64Array,
  start: number,
  passes: (value: number) => boolean,
): void {
  for (let i = 0; i < values.length; i++) {
    const first = i;
    while (i < values.length && passes(values[i])) i++;
    if (i > first) list.add(start + first, start + i);
  }
}

/** The MOC or the shapes that a map was opened from, if it was. */
export function regionBehind({ parts, frame }: SkyMap): Region | undefined {
  return parts.multiOrder?.region?.assuming(frame);
}

/** For a map of one column. A blank is NaN. */
export async function mocWhere(map: SkyMap, passes: (value: number) => boolean, job: Job): Promise<Moc> {
  const listing = listingOf(map.parts);
  const list = new RunList();
  await scan(listing, job, ({ start, values: [values] }) => addPassing(list, values, start, passes));
  return mocOfPlaces(map, listing, list.finish());
}

/** With every cell that is as dense as the last that is needed. */
export async function credibleMoc(map: SkyMap, percent: number, job: Job): Promise<Moc> {
  const probability = await Probability.of(map, job);
  const [threshold] = await probability.thresholds([percent]);
  const list = new RunList();
  await probability.scan((densities, _, start) =>
    addPassing(list, densities, start, (each) => each >= threshold),
  );
  return mocOfPlaces(map, probability.listing, list.finish()).withWarnings(probability.warnings);
}
