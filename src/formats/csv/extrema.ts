// A column's extrema as a catalogue.
import type { ColumnStats } from "../../analysis/column-stats.ts";
import type { Frame } from "../../sphere/frame.ts";
import { positionTitles, titleLine } from "./lines.ts";

export async function extremaCsv({ unit, maxima, minima }: ColumnStats, frame: Frame): Promise<string> {
  const titles = await titleLine([
    ...positionTitles(frame),
    unit ? `value (${unit})` : "value",
    "extremum",
    "in_cell",
  ]);
  const rows = Object.entries({ maximum: maxima, minimum: minima }).flatMap(
    ([word, found]) =>
      found?.peaks.map(({ lon, lat, value, cell }) => `${[lon, lat, value, word, cell].join()}\n`) ?? [],
  );
  return titles + rows.join("");
}
