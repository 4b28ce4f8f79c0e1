import { statSync } from "node:fs";
import { openHdus } from "../fits/open.ts";
import { mapOfHdus } from "../formats/fits-map/find.ts";
import { healpix } from "../grid/healpix.ts";
import { keepingCompanions } from "../map/companions.ts";
import { withKinds } from "../map/restate.ts";
import { planHips } from "../node/write-hips.ts";
import { regrid } from "../resample/regrid.ts";
import { columnChoice, kindChoices } from "./columns.ts";
import { about, openInput } from "./files.ts";
import { report, say, withProgress } from "./messages.ts";
import { canReopen } from "./output.ts";
import { claims, helping, threadCount, withHelpers } from "./threads.ts";
import type { TilesFlags } from "./tiles-options.ts";

/** Below this many cells, starting a thread costs more than it saves. */
const SHARED_CELLS = 2 ** 21;

export async function tiles(input: string, folder: string, flags: TilesFlags): Promise<void> {
  await about(input, async () => {
    const opened = await mapOfHdus(await openHdus(await openInput(input)), flags);
    const { nside, frame, tileWidth, formats, id, range, part, colormap, stretch, min, max, title } = flags;
    const column = flags.column ? columnChoice(opened.columns, flags.column) : 0;
    const isStandard = opened.grid.name === "healpix" || !nside;
    // A distance is merged with its other layers at every order.
    const map = await regrid(
      keepingCompanions(await withKinds(opened, kindChoices(opened.columns, flags.kind)), column)[0],
      {
        frame,
        ...(isStandard ? { nside } : { grid: healpix({ nside }) }),
      },
    );
    const options = {
      tileWidth,
      formats,
      id,
      range,
      part,
      colormap,
      stretch,
      min,
      max,
      title,
      overwrite: flags.force,
    };
    const stats = input === "-" ? undefined : statSync(input);
    const plan = await planHips(folder, map, options, `${stats?.size} ${stats?.mtimeMs}`);
    if (helping) return plan.writeTiles({ claim: claims(helping) });
    await plan.prepare();
    const shares =
      map.grid.size >= SHARED_CELLS && plan.chosen > 8 && !map.parts.produce && canReopen([input]);
    await withProgress("tiles", (progress) =>
      withHelpers(shares ? threadCount(flags.threads, true) : 1, undefined, (claim) =>
        plan.writeTiles({ progress, claim }),
      ),
    );
    if (plan.chosen < plan.total) say(`${plan.chosen} of the ${plan.total} tiles were this run's to write`);
    report({
      notes: [...new Set([...map.notes, ...plan.account.notes])],
      warnings: [...map.warnings, ...plan.account.warnings],
    });
  });
}
