// Any input as a region.

import { checkPercent, probabilityColumn } from "../analysis/credible.ts";
import { credibleMoc, mocWhere, regionBehind } from "../analysis/map-coverage.ts";
import { joined } from "../core/batch.ts";
import { checkFinite } from "../core/check.ts";
import { about } from "../core/errors.ts";
import type { Job, ProgressOptions } from "../core/progress.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { closeContents } from "../formats/open.ts";
import { nsideToOrder } from "../grid/orders.ts";
import { withoutUsualAccount } from "../map/multi-order.ts";
import { chooseColumns } from "../map/select.ts";
import { type SkyMap, withColumns } from "../map/sky-map.ts";
import { Moc } from "../region/moc/moc.ts";
import { Region } from "../region/region.ts";
import { footprint } from "../region/shapes/footprint.ts";
import { fromGeoJson } from "../region/text/parse.ts";
import { isGeoJson, namesShape } from "../region/text/recognize.ts";
import { shapeOfWords } from "../region/text/words.ts";
import { atOrderForGrid } from "../resample/choose-order.ts";
import { Spread } from "../resample/spread.ts";
import type { EllipsoidLike } from "../sphere/ellipsoid.ts";
import type { Frame } from "../sphere/frame.ts";
import { type ColumnOptions, chosen } from "./choices.ts";
import { hasCells } from "./from-images.ts";
import { type Data, type Opened, opened, type RegionInput } from "./inputs.ts";
import { startingMap } from "./make-map.ts";
import { type NamedCatalogue, readPoints } from "./read-points.ts";

/** Which of a map's cells are its region. Default: those that are neither blank nor 0. */
export interface ThresholdOptions extends ColumnOptions {
  /** Only values above this. */
  above?: number;
  /** Only values below this. */
  below?: number;
  /** The densest cells that hold this percentage of a probability. */
  credible?: number;
}

export type RegionOfOptions = OpenMapOptions &
  ThresholdOptions &
  ProgressOptions & { order?: number; ellipsoid?: EllipsoidLike };

function asksForValues({ above, below, credible, column }: ThresholdOptions): boolean {
  return [above, below, credible, column].some((option) => option !== undefined);
}

function testOf({ above, below }: ThresholdOptions): (value: number) => boolean {
  if (above === undefined && below === undefined) return (value) => value > 0 || value < 0;
  const low = above === undefined ? undefined : checkFinite("above", above);
  const high = below === undefined ? undefined : checkFinite("below", below);
  return (value) => (low === undefined || value > low) && (high === undefined || value < high);
}

async function regionOfMap(given: SkyMap, options: RegionOfOptions): Promise<Region> {
  const map = await atOrderForGrid(given, given.grid, {});
  const job: Job = { signal: options.signal, progress: options.onProgress };
  const choice = chosen(options.column, map.columns);
  const [{ column }] = chooseColumns(map.parts.columns, choice);
  const single = withColumns(map, [column]);
  if (options.credible === undefined) return mocWhere(single, testOf(options), job);
  const probability = choice === undefined ? probabilityColumn(map) : single;
  return credibleMoc(probability, checkPercent("credible", options.credible), job);
}

/** With no order, that of the map which would suit the points. */
async function mocOfCatalogue(input: NamedCatalogue, options: RegionOfOptions): Promise<Region> {
  const { order, assumeFrame, signal, onProgress } = options;
  const spread = new Spread();
  const [lons, lats]: Float64Array[][] = [[], []];
  const { frame, warnings } = await readPoints(
    [input],
    { assumeFrame, signal, onProgress },
    "count",
    (batch) => {
      spread.add(batch.lons, batch.lats);
      lons.push(batch.lons);
      lats.push(batch.lats);
    },
  );
  const usual = nsideToOrder(spread.resolution().nside);
  return Moc.fromPoints(joined(lons), joined(lats), order ?? usual, { ellipsoid: options.ellipsoid })
    .assuming(frame)
    .withWarnings(warnings);
}

async function regionOfOpened(input: Opened, options: RegionOfOptions): Promise<Region> {
  const { kind, assumeFrame, signal, onProgress } = options;
  const { map, image, header } = input;
  const wantsValues = asksForValues(options);
  if (header) return footprint(header);
  if (input.catalogue && !wantsValues) return mocOfCatalogue(input, options);
  if (image?.wcs.sky && !wantsValues && !hasCells(image))
    return footprint(image).withWarnings(image.warningDetails);
  const own = await startingMap(input, { kind, assumeFrame, signal, onProgress });
  const region = (map && !wantsValues && regionBehind(own)) || (await regionOfMap(own, options));
  return region.withWarnings(withoutUsualAccount(own.parts).warnings);
}

/** `usual` is the frame that a shape in words is likely meant in. */
export async function regionOf(
  input: RegionInput,
  usual: Frame | undefined,
  options: RegionOfOptions,
): Promise<Region> {
  if (input instanceof Region) return input;
  if (namesShape(input)) return shapeOfWords(input, usual);
  if (isGeoJson(input)) return fromGeoJson(input);
  const contents = await opened(input as Data, options);
  const region = await about(contents.name, () => regionOfOpened(contents, options));
  // What the caller opened stays open.
  if (contents.name) closeContents(contents);
  return region;
}
