// The `addSources` option of a map: a catalogue's points, in the map's frame.

import { joined } from "../core/batch.ts";
import { about, DataError } from "../core/errors.ts";
import { wrongSort } from "../formats/open.ts";
import { addSources } from "../harmonics/sources.ts";
import type { PointBatch } from "../map/catalogue.ts";
import { SkyMap } from "../map/sky-map.ts";
import { withAccount } from "../map/stale-cards.ts";
import { checkAngle } from "../region/shapes/checks.ts";
import { describeFrame } from "../sphere/frame.ts";
import { type Data, opened } from "./inputs.ts";
import type { MapOptions } from "./map-options.ts";
import { type Found, readPoints } from "./read-points.ts";

/** They are held in memory. */
const MOST_SOURCES = 2 ** 25;

/** A catalogue that states no frame is in the map's. */
async function readSources(
  data: Data,
  { frame }: SkyMap,
  options: MapOptions,
): Promise<[PointBatch[], Found]> {
  const { value, positions, signal } = options;
  const input = await opened(data, { signal, statistic: "sum" });
  const known = frame.name === "unknown" ? undefined : frame;
  const batches: PointBatch[] = [];
  let count = 0;
  return about(input.name, async () => {
    if (input.sort !== "catalogue") throw wrongSort(input.sort, ["catalogue"]);
    const request = { value, positions, signal, frame: known, assumeFrame: options.assumeFrame ?? known };
    try {
      const found = await readPoints([{ name: "", catalogue: input.catalogue }], request, "sum", (batch) => {
        count += batch.lons.length;
        if (count > MOST_SOURCES)
          throw new DataError(`at most ${MOST_SOURCES} sources can be added; bin them into a map`, {
            code: "too-large",
          });
        batches.push(batch);
      });
      return [batches, found];
    } finally {
      if (input.catalogue !== data) input.catalogue.close();
    }
  });
}

/** The sources go on the finished grid, so a map that was smoothed has them smoothed too, with no ringing. */
export async function withSources(map: SkyMap, data: Data, options: MapOptions): Promise<SkyMap> {
  const fwhm = Math.hypot(
    checkAngle("the sources' FWHM", options.sourceFwhm ?? 0, 0, 60),
    options.smooth ?? 0,
  );
  const [batches, { frame, value, warnings }] = await readSources(data, map, options);
  if (map.frame.name === "unknown" && frame.name !== "unknown")
    throw new DataError(
      (terms) =>
        `the sources are ${describeFrame(frame)}, but the map's frame is unknown; ${terms.option("assumeFrame")} names it`,
      { code: "frame-unknown" },
    );
  const sources = {
    lons: joined(batches.map(({ lons }) => lons)),
    lats: joined(batches.map(({ lats }) => lats)),
    fluxes: joined(batches.flatMap(({ values }) => values ?? [])),
    unit: value?.unit,
  };
  const { parts } = await addSources(map, sources, { fwhm, signal: options.signal });
  // Around a region the map may be blank only because it was not read.
  const own = parts.warnings.filter(({ facts }) => options.within === undefined || !("onBlanks" in facts));
  return new SkyMap(withAccount({ ...parts, warnings: own }, { history: [], notes: [], warnings }));
}
