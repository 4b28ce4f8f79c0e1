// An image's values at the size at which they will be drawn.
import { pause, runPausing, type Steps } from "../core/abort.ts";
import type { ArrayPair } from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type Job, type Progress, stage } from "../core/progress.ts";
import { planeCount } from "../fits/raster.ts";
import { eachRow, type SkyImage } from "../map/sky-image.ts";
import { MAX_PICTURE_SIDE, type PngOptions } from "./options.ts";
import { type Panel, panelsOf } from "./panels.ts";

/** Arrays run row by row from the top. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;
  /** 1 where there is sky, blank or not. */
  readonly sky: Uint8Array;
  /** The longitude and latitude of every pixel, NaN off the sky. */
  world(): Promise<ArrayPair>;
}

/** A panel's place in the picture. */
interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

const USUAL_SIDE = 1000;
const LARGEST_UNSHRUNK = 2100;

/** Whole magnifications keep every cell the same size. */
function defaultZoom(side: number, bare: boolean): number {
  if (bare && side <= MAX_PICTURE_SIDE) return 1;
  return side <= LARGEST_UNSHRUNK
    ? Math.max(1, Math.round(USUAL_SIDE / side))
    : 1 / Math.ceil(side / (1.3 * USUAL_SIDE));
}

/** Averages the values that fall in each of width × height bins. Infinities show only where nothing else does. */
async function binned(
  { raster, plane }: Panel,
  width: number,
  height: number,
  progress?: Progress,
): Promise<Float64Array> {
  const [columns, rows] = raster.shape;
  const means = new Float64Array(width * height).fill(NaN);
  const counts = new Uint32Array(width * height);
  const bins = Int32Array.from({ length: columns }, (_, x) => Math.floor((x * width) / columns));
  await eachRow(raster, plane, (row, y) => {
    const start = Math.floor((y * height) / rows) * width;
    for (let x = 0; x < columns; x++) {
      const value = row[x];
      if (Number.isNaN(value)) continue;
      const bin = start + bins[x];
      if (counts[bin] === 0) means[bin] = value;
      if (Number.isFinite(value)) means[bin] += (value - means[bin]) / ++counts[bin];
    }
    progress?.((y + 1) / rows);
  });
  return means;
}

/** World coordinates along one row of pixels. */
function worldOfRow({ wcs, face }: Panel, xs: Float64Array, y: number): Float64Array[] {
  return wcs.pixelToWorldMany(
    wcs.axes.map((_, axis) => (axis === 0 ? xs : new Float64Array(xs.length).fill([0, y, face][axis] ?? 0))),
  );
}

/** Whether each pixel of a row is the place where the image keeps its point of the sky. */
function skyOfRow(panel: Panel, xs: Float64Array, y: number): boolean[] {
  const [backX, backY] = panel.wcs.worldToPixelMany(worldOfRow(panel, xs, y));
  return Array.from(xs, (x, i) => Math.abs(backX[i] - x) + Math.abs(backY[i] - y) < 1.5);
}

/** The panel's pixel coordinate at the middle of each of `count` drawn pixels. */
function middles(count: number, length: number, reversed: boolean): Float64Array {
  return Float64Array.from(
    { length: count },
    (_, i) => (((reversed ? count - 1 - i : i) + 0.5) * length) / count - 0.5,
  );
}

async function fillPanel(picture: Picture, panel: Panel, box: Box, { progress, signal }: Job): Promise<void> {
  const [columns, rows] = panel.raster.shape;
  const [width, height] = [Math.min(box.width, columns), Math.min(box.height, rows)];
  const means = await binned(panel, width, height, progress);
  const across = middles(box.width, width, panel.mirrored).map(Math.round);
  const xs = middles(width, columns, false);
  const ys = middles(height, rows, false);
  let [sky, skyRow]: [boolean[], number] = [[], -1];
  for (const [j, row] of middles(box.height, height, true).map(Math.round).entries()) {
    await pause(signal);
    if (row !== skyRow) [sky, skyRow] = [skyOfRow(panel, xs, ys[row]), row];
    for (let i = 0, at = (box.top + j) * picture.width + box.left; i < box.width; i++, at++) {
      picture.values[at] = means[row * width + across[i]];
      picture.sky[at] = Number(sky[across[i]] || !Number.isNaN(picture.values[at]));
    }
  }
}

function* worldOf(picture: Picture, panels: readonly Panel[], boxes: readonly Box[]): Steps<ArrayPair> {
  const world: ArrayPair = [picture.values.map(() => NaN), picture.values.map(() => NaN)];
  for (const [p, panel] of panels.entries()) {
    const box = boxes[p];
    const xs = middles(box.width, panel.raster.shape[0], panel.mirrored);
    for (const [j, y] of middles(box.height, panel.raster.shape[1], true).entries()) {
      yield;
      const row = worldOfRow(panel, xs, y);
      for (const [k, axis] of (panel.wcs.celestialAxes ?? []).entries())
        world[k].set(row[axis], (box.top + j) * picture.width + box.left);
    }
  }
  for (let at = 0; at < picture.sky.length; at++) if (!picture.sky[at]) world[0][at] = world[1][at] = NaN;
  return world;
}

export async function pictureOf(image: SkyImage, options: PngOptions): Promise<Picture> {
  const faces = image.wcs.axes[2]?.type === "CUBEFACE" ? 6 : 1;
  const plane = checkWhole(
    "plane",
    options.plane ?? 0,
    0,
    Math.max(1, Math.floor(planeCount(image.shape) / faces)) - 1,
  );
  const panels = panelsOf(image, plane);
  const [columns, rows] = panels[0].raster.shape;
  const [across, down] = [
    Math.max(...panels.map(({ column }) => column)) + 1,
    Math.max(...panels.map(({ row }) => row)) + 1,
  ];
  const zoom = options.width
    ? options.width / (across * columns)
    : defaultZoom(Math.max(across * columns, down * rows), Boolean(options.bare));
  const size = {
    width: Math.max(1, Math.round(columns * zoom)),
    height: Math.max(1, Math.round(rows * zoom)),
  };
  const boxes = panels.map(({ column, row }) => ({
    ...size,
    left: Math.round(column * size.width),
    top: Math.round(row * size.height),
  }));
  const [width, height] = [Math.round(across * size.width), Math.round(down * size.height)];
  if (height > MAX_PICTURE_SIDE)
    throw new ParameterError(
      `that width makes the picture ${height} high, past the limit of ${MAX_PICTURE_SIDE}`,
    );
  const picture: Picture = {
    width,
    height,
    values: new Float64Array(width * height).fill(NaN),
    sky: new Uint8Array(width * height),
    world: (): Promise<ArrayPair> => runPausing(worldOf(picture, panels, boxes), options.signal),
  };
  for (const [p, panel] of panels.entries()) {
    await fillPanel(picture, panel, boxes[p], {
      progress: stage(options.onProgress, p / panels.length, (p + 1) / panels.length),
      signal: options.signal,
    });
  }
  return picture;
}
