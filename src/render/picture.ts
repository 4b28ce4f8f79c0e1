// An image's values at the size at which they will be drawn.
import { pause } from "../core/abort.ts";
import { checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type Job, type Progress, stage } from "../core/progress.ts";
import { planeCount } from "../fits/raster.ts";
import { eachRow, type SkyImage } from "../map/sky-image.ts";
import type { Lens } from "./lens.ts";
import { MAX_PICTURE_SIDE, type PngOptions } from "./options.ts";
import { type Panel, panelsOf } from "./panels.ts";
import { type Box, panelLens, pictureLens, showsSky } from "./picture-lens.ts";

/** Arrays run row by row from the top. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;
  /** 1 where there is sky, blank or not. */
  readonly sky: Uint8Array;
  /** Undefined for an image that has no place on the sky. */
  readonly lens?: Lens;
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

/** Marks the blank pixels of a row that are the place where the image keeps their point of the sky. */
function markSky(
  { width, values, sky }: Picture,
  lens: Lens | undefined,
  box: Box,
  y: number,
  slack: number,
): void {
  const start = y * width;
  const blanks: number[] = [];
  for (let x = box.left; x < box.left + box.width; x++) {
    if (lens && Number.isNaN(values[start + x])) blanks.push(x + 0.5);
    else sky[start + x] = 1;
  }
  if (!lens || blanks.length === 0) return;
  const xs = new Float64Array(blanks);
  const [backXs, backYs] = lens.toPicture(...lens.toSky(xs, new Float64Array(xs.length).fill(y + 0.5)));
  for (let i = 0; i < xs.length; i++)
    if (Math.abs(backXs[i] - xs[i]) + Math.abs(backYs[i] - y - 0.5) < slack) sky[start + xs[i] - 0.5] = 1;
}

/** Which of `length` bins each of `count` drawn pixels is in. */
function binsOf(count: number, length: number, reversed: boolean): Int32Array {
  return Int32Array.from(
    { length: count },
    (_, i) => (((reversed ? count - 1 - i : i) + 0.5) * length) / count,
  );
}

async function fillPanel(picture: Picture, panel: Panel, box: Box, { progress, signal }: Job): Promise<void> {
  const [columns, rows] = panel.raster.shape;
  const [width, height] = [Math.min(box.width, columns), Math.min(box.height, rows)];
  const means = await binned(panel, width, height, progress);
  const across = binsOf(box.width, width, panel.mirrored);
  const lens = showsSky(panel) ? panelLens(panel, box) : undefined;
  for (const [j, row] of binsOf(box.height, height, true).entries()) {
    await pause(signal);
    for (let i = 0, at = (box.top + j) * picture.width + box.left; i < box.width; i++, at++)
      picture.values[at] = means[row * width + across[i]];
    markSky(picture, lens, box, box.top + j, (1.5 * box.width) / width);
  }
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
  };
  for (const [p, panel] of panels.entries()) {
    await fillPanel(picture, panel, boxes[p], {
      progress: stage(options.onProgress, p / panels.length, (p + 1) / panels.length),
      signal: options.signal,
    });
  }
  return showsSky(panels[0]) ? { ...picture, lens: pictureLens(panels, boxes, picture) } : picture;
}
