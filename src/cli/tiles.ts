import { about } from "../core/errors.ts";
import type { HipsOptions } from "../node/write-hips.ts";
import { planHips } from "../node/write-hips.ts";
import { binningOf } from "./binning.ts";
import { columnOptions } from "./columns.ts";
import { placeNamed, readingOf, regionNamed } from "./files.ts";
import { report, say, withProgress } from "./messages.ts";
import type { TilesFlags } from "./tiles-options.ts";

function hipsOptions(flags: TilesFlags): HipsOptions {
  const { nside, frame, tileWidth, formats, id, range, part, colormap, stretch, min, max, title } = flags;
  return {
    ...readingOf(flags),
    ...columnOptions(flags),
    ...binningOf(flags),
    ...{ nside, frame, tileWidth, formats, id, range, part, colormap, stretch, min, max, title },
    viewer: flags.viewer,
    overwrite: flags.force,
  };
}

export async function tiles(input: string, folder: string, flags: TilesFlags): Promise<void> {
  const place = await placeNamed(input);
  const within = flags.within === undefined ? undefined : await regionNamed(flags.within);
  await about(place.name, async () => {
    const plan = await planHips(folder, place, { ...hipsOptions(flags), within });
    await withProgress("tiles", plan.write);
    if (plan.chosen < plan.total) say(`${plan.chosen} of the ${plan.total} tiles were this run's to write`);
    report(plan.report());
  });
}
