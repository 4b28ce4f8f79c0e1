import type { RegionInput } from "../convert/inputs.ts";
import { toMoc } from "../convert/to-moc.ts";
import { ParameterError } from "../core/errors.ts";
import { notice } from "../core/notice.ts";
import { mocFormatOfName, planMoc } from "../formats/moc-outputs.ts";
import { namesShape } from "../region/text/recognize.ts";
import { SQUARE_DEGREES } from "../sphere/angles.ts";
import type { RegionFlags } from "./analysis-options.ts";
import { columnOptions } from "./columns.ts";
import { checkTarget, readingOf, regionNamed } from "./files.ts";
import { killable } from "./interrupt.ts";
import { say, warn, withProgress } from "./messages.ts";
import { writeOutput } from "./output.ts";

export async function region(words: string[], flags: RegionFlags): Promise<void> {
  const output = words[words.length - 1];
  if (words.length < 2 || namesShape(output))
    throw new ParameterError("region takes one or more inputs and an output: hpx region REGION... OUT.fits");
  const format = flags.format ?? mocFormatOfName(output);
  checkTarget(output, words.slice(0, -1), flags.force);
  const inputs: RegionInput[] = [];
  for (const word of words.slice(0, -1)) inputs.push(await regionNamed(word));
  const { order, mode, combine, complement, frame, above, below, credible } = flags;
  const options = {
    ...readingOf(flags),
    ...columnOptions(flags),
    order,
    mode,
    combine,
    complement,
    frame,
    ellipsoid: flags.ellipsoid,
    above,
    below,
    credible,
  };
  const moc = await withProgress("region", (onProgress) =>
    killable(() => toMoc(inputs, { ...options, onProgress })),
  );
  await writeOutput(output, planMoc(moc, format), flags.force);
  say(`${Number((moc.area * SQUARE_DEGREES).toPrecision(6))} deg2, in cells down to order ${moc.order}`);
  const isUnstated = moc.ellipsoid && (format === "ascii" || format === "json");
  const lost = isUnstated ? [notice("left-out", "a MOC as text has no place for the ellipsoid")] : [];
  warn([...moc.warningDetails, ...lost]);
}
