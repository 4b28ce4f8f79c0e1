// Contours of the values that a picture shows.
import { pause } from "../../core/abort.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import { onOwnCells } from "../../map/own-cells.ts";
import { isPolarized } from "../../map/stokes.ts";
import { sameFrame } from "../../sphere/frame.ts";
import type { Color } from "../colors.ts";
import { numberLabel, roundStep } from "../text.ts";
import { type Lattice, pixelsPerCell, SMOOTH_FROM, sampledLattice } from "./lattice.ts";
import { type Level, levelMarks } from "./level-marks.ts";
import { contourPaths } from "./marching.ts";
import { MultiOrderSampler } from "./multi-order-sampler.ts";
import { type Overlay, type Scene, type Subject, warnOnce } from "./overlay.ts";
import { MOST_PIXELS, mapSampler, planeSampler, type Sampler, type Source, sourceOf } from "./samplers.ts";

const USUAL_LEVELS = 8;
const SAMPLES = 50_000;
/** Blending equal values changes them by less than this share, which must not roughen a plateau. */
const ROUNDING = 1e-13;

/** A few round values across the bulk of those given, or across them all if the bulk is one value. */
function usualLevels(values: Float64Array): number[] {
  const finite = values.filter(Number.isFinite);
  const stride = Math.ceil(finite.length / SAMPLES);
  const sorted = finite.filter((_, i) => i % stride === 0).sort();
  let [low, high] = [0.005, 0.995].map((share) => sorted[Math.floor(share * sorted.length)]);
  const most = finite.reduce((a, b) => Math.max(a, b), -Infinity);
  // The tail of a compact source says nothing of its height.
  if (!(high - low > (most - low) / 1000))
    [low, high] = [finite.reduce((a, b) => Math.min(a, b), Infinity), most];
  if (!(high - low > ROUNDING * Math.abs(high))) return [];
  const step = roundStep((high - low) / USUAL_LEVELS);
  const first = Math.floor(low / step) + 1;
  return Array.from({ length: USUAL_LEVELS }, (_, i) => (first + i) * step).filter((level) => level < high);
}

/** Undefined where the picture's values are not those of the source's cells. */
function samplerOf({ map, image, frame }: Source, { column, frame: picture }: Subject): Sampler | undefined {
  if (image) {
    const isReadable =
      image.shape[0] * image.shape[1] <= MOST_PIXELS && image.wcs.sky?.celestial.face === undefined;
    return isReadable ? planeSampler(image, (signal) => image.values({ plane: column, signal })) : undefined;
  }
  const info = map.columns[column];
  if (isPolarized(info) && !sameFrame(frame, picture)) return undefined;
  if (!map.parts.multiOrder) return mapSampler(map, column);
  if (info.kind !== "intensity" || map.parts.multiOrder.region) return undefined;
  const [{ ranges, values }] = onOwnCells([map.parts.columns[column]]);
  return new MultiOrderSampler(ranges, values, map.grid.ellipsoid);
}

/** The picture's own values, unless cells are so large in it that they must be blended. */
async function latticeOf(scene: Scene, source?: Source, sampler?: Sampler): Promise<Lattice> {
  const { lens, values, signal } = scene;
  const drawn = { columns: lens.width, rows: lens.height, step: 1, values };
  const turned = source?.turned(lens);
  if (!turned || !sampler || pixelsPerCell(turned, sampler) <= SMOOTH_FROM) return drawn;
  const lattice = await sampledLattice(turned, sampler, signal);
  const { columns, step } = lattice;
  for (let i = 0; i < lattice.values.length; i++)
    if (Number.isNaN(values[step * (Math.floor(i / columns) * lens.width + (i % columns))]))
      lattice.values[i] = NaN;
  return lattice;
}

export async function contourOverlay(
  subject: Subject,
  asked: readonly number[] | true,
  color: Color,
): Promise<Overlay> {
  const source = await sourceOf(subject);
  const sampler = source && samplerOf(source, subject);
  const warnings: Notice[] = [];
  return {
    name: "contours",
    warnings,
    async draw(scene, labels) {
      const lattice = await latticeOf(scene, source, sampler);
      const levels: Level[] = [];
      for (const level of asked === true ? usualLevels(lattice.values) : new Set(asked)) {
        await pause(scene.signal);
        const paths = contourPaths(lattice, level - ROUNDING * Math.abs(level), scene.lens);
        levels.push({ label: numberLabel(level), paths });
      }
      const missing = levels.filter(({ paths }) => paths.length === 0).map(({ label }) => label);
      if (levels.length === 0)
        warnOnce(warnings, notice("left-out", "the values do not vary, so they have no contours"));
      if (asked !== true && missing.length > 0)
        warnOnce(warnings, notice("left-out", `the picture has no contour at ${allOf(missing, 6)}`));
      return levelMarks(levels, { color, textSize: scene.textSize, labels, warnings });
    },
  };
}
