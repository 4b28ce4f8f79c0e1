// The pixels of an image that is made from another. Each band is worked out alone, so memory stays bounded.
import type { Window } from "../fits/raster.ts";
import type { Column, ColumnLayout } from "../map/column.ts";
import { layoutOf } from "../map/column.ts";
import { exactEncoding } from "../map/merge/exact-encoding.ts";
import { encodeNumbers, mapNumbers } from "../map/merge/numbers.ts";
import { type MergePlan, planMerge } from "../map/merge/plan.ts";
import { isExact } from "../map/merge/rules.ts";
import type { Frame } from "../sphere/frame.ts";
import { withinOneTurn } from "../wcs/within-one-turn.ts";
import { mergePixels, usesCutPixels } from "./area/merge-pixels.ts";
import type { ImageField } from "./field.ts";
import { splineImage } from "./image-spline.ts";
import { mergingOf } from "./methods.ts";
import { imageEncoding, type Pixels, type Projecting, skyOf } from "./pixel-values.ts";
import { inFrameOf } from "./sample.ts";
import { sampledPixels } from "./sampled-pixels.ts";

/** The most pixels in a band, and the most values in it over all its planes. */
const [BAND_PIXELS, BAND_VALUES] = [2 ** 20, 2 ** 23];
/** The same for a part of a band whose splines are found at once. */
const [PART_PIXELS, PART_VALUES] = [2 ** 15, 2 ** 20];

/** Columns that are sampled and not turned keep their type, with a mark for the pixels that get no value. */
async function copyingPlan({ columns, size }: ImageField): Promise<MergePlan> {
  const layouts: ColumnLayout[] = [];
  for (const column of columns)
    layouts.push({
      ...layoutOf(column),
      encoding: await exactEncoding([{ column, count: size }], false, true),
    });
  return { rules: columns.map(() => "most"), layouts, groups: [] };
}

/** Side by side, so that each part of a turned image needs only a patch of the old one. */
function* partsOf(window: Window, planes: number): Generator<Window> {
  const step = Math.ceil(Math.min(PART_PIXELS, PART_VALUES / planes) / window.height);
  for (let x = 0; x < window.width; x += step)
    yield { ...window, x: window.x + x, width: Math.min(step, window.width - x) };
}

function paste(bytes: Uint8Array, part: Window, into: Uint8Array, window: Window): void {
  const length = bytes.length / part.height;
  const size = length / part.width;
  for (let row = 0; row < part.height; row++)
    into.set(
      bytes.subarray(row * length, (row + 1) * length),
      (row * window.width + part.x - window.x) * size,
    );
}

export async function pixelsOfImage(image: ImageField, job: Projecting): Promise<Pixels> {
  const { needed, method = "area", polarization } = job;
  const wcs = withinOneTurn(job.wcs);
  const field = { ...image, columns: needed.columns };
  const plan =
    method === "nearest" && !polarization.turns
      ? await copyingPlan(field)
      : await planMerge([field], mergingOf(method), { hasGaps: true });
  const chosen = plan.layouts.slice(0, needed.count);
  const exact = chosen.map((_, place) => isExact(plan.rules[place]));
  const encoding = imageEncoding(chosen, exact);

  const layouts = chosen.map((layout, place) => (exact[place] ? layout : { ...layout, encoding }));
  if (method === "nearest" || method === "bilinear") {
    const bilinear = method === "bilinear";
    return {
      ...sampledPixels({ field, wcs, bilinear, keepsBits: true, polarization, encoding }),
      encoding,
      layouts,
    };
  }

  const splineInto = async (window: Window, into: readonly Uint8Array[]): Promise<void> => {
    const places = [...field.columns.keys()].filter((place) => polarization.turns || place in into);
    const columns: Column[] = places.map((place) => field.columns[place]);
    for (const part of partsOf(window, places.length)) {
      const sky = skyOf(wcs, part);
      const planes = await splineImage({ ...field, columns }, inFrameOf(field, sky, wcs.frame as Frame));
      const results = planes.map((values) => ({ values }));
      polarization.turn(results, sky);
      for (const [i, place] of places.entries())
        if (place in into) paste(encodeNumbers(results[i], encoding), part, into[place], window);
    }
  };

  const mergeInto = async (window: Window, into: readonly Uint8Array[]): Promise<void> => {
    const groups = plan.groups.filter(
      ({ outputs }) => polarization.turns || outputs.some((place) => place in into),
    );
    const results = await mergePixels(field, plan, groups, wcs, window);
    // Only a wide image has pixels that are off the sky.
    const sky = polarization.turns || job.plane.circle.radius === 180 ? skyOf(wcs, window) : undefined;
    if (sky) {
      for (const { outputs } of groups.filter((group) => !usesCutPixels(group)))
        for (const place of outputs.filter((each) => each >= 0))
          results[place] = mapNumbers(results[place], (all) => all.map((value, k) => value + 0 * sky[0][k]));
      polarization.turn(results, sky);
    }
    into.forEach((bytes, place) => void encodeNumbers(results[place], encoding, bytes));
  };

  const readPlanes = method === "spline" ? splineInto : mergeInto;
  return {
    encoding,
    layouts,
    bandPixels: Math.min(BAND_PIXELS, BAND_VALUES / field.columns.length),
    readPlanes,
    // A list with holes asks for one plane alone.
    read: (window, into) => readPlanes(window, Object.assign([], { [window.plane]: into })),
  };
}
