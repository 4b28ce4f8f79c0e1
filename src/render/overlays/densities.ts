// A probability as a density at any point, and the densities that bound its credible regions.
import { densityScaleOf, Probability, probabilityColumn } from "../../analysis/credible.ts";
import { Ranking } from "../../analysis/ranking.ts";
import { cellRange, type Pair } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import { columnsOfImage } from "../../map/image-columns.ts";
import { isProbability } from "../../map/kind.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { type SkyMap, selectColumns } from "../../map/sky-map.ts";
import { atOrderForGrid } from "../../resample/choose-order.ts";
import { exactPixelAreas } from "../../resample/pixel-areas.ts";
import { along, cross, dot, type Vector3, vectorOf } from "../../sphere/vector.ts";
import { skyOfPixels } from "../../wcs/footprint.ts";
import { MultiOrderSampler } from "./multi-order-sampler.ts";
import { MOST_PIXELS, mapSampler, pixelSizeOf, planeSampler, type Sampler } from "./samplers.ts";

export interface Densities {
  readonly sampler: Sampler;
  /** One for each percentage. */
  readonly levels: readonly number[];
  readonly peak: Pair;
  readonly warnings: readonly Notice[];
}

/** Finds the peak, and the greatest density below each threshold. */
class Survey {
  peak = 0;
  private highest = 0;
  private readonly thresholds: readonly number[];
  private readonly below: number[];

  constructor(thresholds: readonly number[]) {
    this.thresholds = thresholds;
    this.below = thresholds.map(() => 0);
  }

  /** Half way between the last cell that is in and the first that is out, so that a flat top keeps its whole area. */
  get levels(): number[] {
    return this.thresholds.map((threshold, k) => (threshold + this.below[k]) / 2);
  }

  add(densities: Float64Array, start: number): void {
    for (let i = 0; i < densities.length; i++)
      if (densities[i] > this.highest) [this.highest, this.peak] = [densities[i], start + i];
    for (const [k, threshold] of this.thresholds.entries())
      for (let i = 0; i < densities.length; i++)
        if (densities[i] < threshold && densities[i] > this.below[k]) this.below[k] = densities[i];
  }
}

function flatSampler(map: SkyMap): Sampler {
  const { grid } = map;
  const { isPerCell, perSteradian } = densityScaleOf(map.parts.columns[0]);
  const values = mapSampler(map, 0);
  return {
    cell: values.cell,
    async at(lons, lats, how): Promise<Float64Array> {
      const found = await values.at(lons, lats, how);
      if (!isPerCell) return found.map((value) => value * perSteradian);
      const areas = grid.areaMany(grid.pixelAtMany(lons, lats));
      return found.map((value, i) => value / areas[i]);
    },
  };
}

/** Of the column that is shown, unless only another is named as a probability. */
export async function densitiesOfMap(
  given: SkyMap,
  column: number,
  percents: readonly number[],
  signal?: AbortSignal,
): Promise<Densities> {
  const whole = await atOrderForGrid(given, given.grid, {});
  const { columns } = whole.parts;
  const isOwn = isProbability(columns[column]) || !columns.some(isProbability);
  const map = isOwn ? selectColumns(whole, column) : probabilityColumn(whole);
  const probability = await Probability.of(map, { signal });
  const { ranges, count } = probability.listing;
  const survey = new Survey(await probability.thresholds(percents));
  const own = new Float64Array(ranges ? count : 0);
  await probability.scan((densities, _, start) => {
    survey.add(densities, start);
    if (ranges) own.set(densities, start);
  });
  return {
    sampler: ranges ? new MultiOrderSampler(ranges, own, map.grid.ellipsoid) : flatSampler(map),
    levels: survey.levels,
    peak: probability.listing.centerAt(survey.peak),
    warnings: probability.warnings,
  };
}

/** In steradians. Where no formula gives them, from the middles of each pixel's sides. */
function areasOfRow(image: SkyImage, y: number): Float64Array {
  const { wcs, shape } = image;
  const xs = cellRange(0, shape[0]);
  const exact = exactPixelAreas(wcs, shape[0]);
  if (exact) return xs.map((x) => exact(y * shape[0] + x));
  const shifted = (dx: number, dy: number): Vector3[] => {
    const [lons, lats] = skyOfPixels(
      wcs,
      xs.map((x) => x + dx),
      xs.map(() => y + dy),
    );
    return Array.from(lons, (lon, i) => vectorOf(lon, lats[i]));
  };
  const [left, right, low, high] = [shifted(-0.5, 0), shifted(0.5, 0), shifted(0, -0.5), shifted(0, 0.5)];
  return xs.map((x) => {
    const normal = cross(along(right[x], left[x], -1), along(high[x], low[x], -1));
    return Math.sqrt(dot(normal, normal)) || pixelSizeOf(image) ** 2;
  });
}

export async function densitiesOfImage(
  image: SkyImage,
  plane: number,
  percents: readonly number[],
  signal?: AbortSignal,
): Promise<Densities> {
  const [width, height] = image.shape;
  if (width * height > MOST_PIXELS || image.wcs.sky?.celestial.face !== undefined)
    throw new DataError(
      (terms) =>
        `credible contours need an image of one plane and at most ${MOST_PIXELS} pixels; ${terms.call("toMap")} makes a map of any other`,
      { code: "too-large" },
    );
  const { isPerCell } = densityScaleOf(columnsOfImage(image, 2).columns[plane]);
  const densities = await image.values({ plane, signal });
  const masses = new Float64Array(densities.length);
  for (let y = 0; y < height; y++) {
    for (const [x, area] of areasOfRow(image, y).entries()) {
      const value = densities[y * width + x] || 0;
      if (!(value >= 0 && value < Infinity))
        throw new DataError(`the image has the value ${value}, so it is not a probability`);
      densities[y * width + x] = isPerCell ? value / area : value;
      masses[y * width + x] = isPerCell ? value : value * area;
    }
  }
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  if (!(total > 0)) throw new DataError("the image is nowhere above 0, so it is not a probability");
  const ranking = new Ranking();
  ranking.add(densities, masses);
  ranking.seek(percents.map((percent) => (1 - percent / 100) * total));
  while (ranking.needsPass) {
    ranking.add(densities, masses);
    ranking.endPass();
  }
  const survey = new Survey(ranking.values);
  survey.add(densities, 0);
  const [[lon], [lat]] = skyOfPixels(
    image.wcs,
    Float64Array.of(survey.peak % width),
    Float64Array.of(Math.floor(survey.peak / width)),
  );
  return {
    sampler: planeSampler(image, async () => densities),
    levels: survey.levels,
    peak: [lon, lat],
    warnings: [],
  };
}
