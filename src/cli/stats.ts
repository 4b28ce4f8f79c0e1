import { extremaAsCsv, stats as statsOf } from "../convert/stats.ts";
import { about, ParameterError } from "../core/errors.ts";
import { statsLines } from "../report/stats-report.ts";
import type { StatsFlags } from "./analysis-options.ts";
import { columnOptions } from "./columns.ts";
import { placeNamed, print, readingOf, regionNamed } from "./files.ts";
import { report, withProgress } from "./messages.ts";
import { printJson, printLines } from "./reports.ts";

export async function stats(input: string, other: string | undefined, flags: StatsFlags): Promise<void> {
  if (flags.csv && !flags.extrema)
    throw new ParameterError("--csv needs --extrema", { code: "options-clash" });
  const place = await placeNamed(input);
  const options = {
    ...readingOf(flags),
    ...columnOptions(flags),
    percentiles: flags.percentiles,
    credible: flags.credible,
    extrema: flags.extrema,
    plateaus: flags.plateaus,
    borders: flags.borders,
    within: flags.within === undefined ? undefined : await regionNamed(flags.within),
    versus: other === undefined ? undefined : await placeNamed(other),
  };
  if (flags.csv) {
    const [text, found] = await about(other ? "" : place.name, () => extremaAsCsv(place, options));
    await print(text);
    return report(found);
  }
  const found = await about(other ? "" : place.name, () =>
    withProgress("stats", (onProgress) => statsOf(place, { ...options, onProgress })),
  );
  const { warnings: _, warningDetails, ...facts } = found;
  if (flags.json) return printJson(facts, warningDetails);
  await printLines(statsLines(found), 15);
  report(found);
}
