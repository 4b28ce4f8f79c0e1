// Catalogues to a map, by binning.

import { pause } from "../core/abort.ts";
import { about, ParameterError } from "../core/errors.ts";
import { notice } from "../core/notice.ts";
import type { Catalogue } from "../map/catalogue.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { Statistic } from "../resample/bin.ts";
import { Binner } from "../resample/bin.ts";
import { frameChange } from "../resample/regrid.ts";
import { toFrame } from "../sphere/frame.ts";
import { finished } from "./change-map.ts";
import { withKindsChosen } from "./choices.ts";
import type { MapOptions } from "./map-options.ts";
import { targetGrid } from "./target-grid.ts";

export interface NamedCatalogue {
  readonly name: string;
  readonly catalogue: Catalogue;
}

const USUAL_CELLS = 12 * 64 ** 2;

function statisticOf({ statistic: named, method, value, error, weight }: MapOptions): Statistic {
  if (method === "nearest" || method === "bilinear")
    throw new ParameterError(
      (terms) =>
        `points are binned, not sampled by ${method}; set ${terms.option("statistic")} to count, sum or mean`,
      { code: "options-clash" },
    );
  const averages = (method && method !== "area") || value || error || weight;
  const statistic = named ?? (method === "conserve" ? "sum" : averages ? "mean" : "count");
  if ((error ?? weight) && statistic !== "mean")
    throw new ParameterError(
      (terms) =>
        `${terms.option("error")} and ${terms.option("weight")} are for ${terms.option("statistic", "mean")}, not ${statistic}`,
      { code: "options-clash" },
    );
  return statistic;
}

export async function fromPoints(inputs: readonly NamedCatalogue[], options: MapOptions): Promise<SkyMap> {
  const { positions, value, error, weight } = options;
  const statistic = statisticOf(options);
  const grid = await targetGrid(options, USUAL_CELLS);
  const asked = options.frame === undefined ? undefined : toFrame(options.frame);
  const request = {
    positions,
    value,
    error,
    weight,
    frame: asked,
    withValues: statistic !== "count",
    withWeights: statistic === "mean",
  };
  let frame = asked;
  let binner: Binner | undefined;
  for (const { name, catalogue } of inputs) {
    await about(name, async () => {
      for await (const batch of catalogue.parts.points(request)) {
        await pause(options.signal);
        frame ??= batch.frame;
        binner ??= new Binner({ grid, statistic, frame });
        frameChange(batch.frame, frame).convertMany(batch.lons, batch.lats, [batch.lons, batch.lats]);
        binner.add(batch);
      }
    });
  }
  const map = await (binner as Binner).toMap();
  if (map.frame.name === "unknown")
    map.parts.warnings.push(
      notice(
        "frame-unknown",
        (terms) =>
          `the frame is unknown, since the columns' names do not say; ${terms.option("assumeFrame")} names it`,
      ),
    );
  return finished(await withKindsChosen(map, options), options);
}
