import { stats as statsOf } from "../convert/stats.ts";
import { about } from "../core/errors.ts";
import { statsLines } from "../report/stats-report.ts";
import type { StatsFlags } from "./analysis-options.ts";
import { columnOptions } from "./columns.ts";
import { placeNamed, readingOf, regionNamed } from "./files.ts";
import { report, withProgress } from "./messages.ts";
import { printJson, printLines } from "./reports.ts";

export async function stats(input: string, other: string | undefined, flags: StatsFlags): Promise<void> {
  const place = await placeNamed(input);
  const options = {
    ...readingOf(flags),
    ...columnOptions(flags),
    percentiles: flags.percentiles,
    credible: flags.credible,
    within: flags.within === undefined ? undefined : await regionNamed(flags.within),
    versus: other === undefined ? undefined : await placeNamed(other),
  };
  const found = await about(other ? "" : place.name, () =>
    withProgress("stats", (onProgress) => statsOf(place, { ...options, onProgress })),
  );
  const { warnings: _, warningDetails, ...facts } = found;
  if (flags.json) return printJson(facts, warningDetails);
  await printLines(statsLines(found), 15);
  report(found);
}
