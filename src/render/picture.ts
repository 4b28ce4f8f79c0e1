// An image's values at the size at which they will be drawn.
import { runPausing, type Steps } from "../core/abort.ts";
import { cellRange } from "../core/batch.ts";
import { checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { type Job, stage } from "../core/progress.ts";
import { planeCount } from "../fits/raster.ts";
import { eachRow, type Shown, type SkyImage } from "../map/sky-image.ts";
import type { Lens } from "./lens.ts";
import { MAX_PICTURE_SIDE, type PngOptions } from "./options.ts";
import { type Panel, panelsOf } from "./panels.ts";
import { type Box, panelLens, pictureLens, showsSky } from "./picture-lens.ts";
import { type PixelRule, pixelRuleOf, Tallies } from "./tallies.ts";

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

type Size = Pick<Box, "width" | "height">;

const USUAL_SIDE = 1000;
const LARGEST_UNSHRUNK = 2100;

/** Whole magnifications keep every cell the same size. */
function defaultZoom(side: number, bare: boolean): number {
  if (bare && side <= MAX_PICTURE_SIDE) return 1;
  return side <= LARGEST_UNSHRUNK
    ? Math.max(1, Math.round(USUAL_SIDE / side))
    : 1 / Math.ceil(side / (1.3 * USUAL_SIDE));
}

/** Merges the values that fall in each of width × height bins, top row first. */
async function binned(
  { raster, plane, mirrored }: Panel,
  size: Size,
  rule: PixelRule,
  job: Job,
): Promise<Float64Array> {
  const { width, height } = size;
  const [columns, rows] = raster.shape;
  const tallies = new Tallies(width * height, rule);
  const infinities = new Map<number, number>();
  const starts = Int32Array.from({ length: width + 1 }, (_, bin) => Math.ceil((bin * columns) / width));
  await eachRow(raster, plane, (row, y) => {
    const first = (height - 1 - Math.floor((y * height) / rows)) * width;
    for (let bin = 0; bin < width; bin++) {
      const at = first + (mirrored ? width - 1 - bin : bin);
      tallies.addValues(at, row, starts[bin], starts[bin + 1]);
      if (tallies.counts[at] === 0 && Math.abs(row[starts[bin]]) === Infinity)
        infinities.set(at, row[starts[bin]]);
    }
    job.progress?.((y + 1) / rows);
  });
  const values = tallies.values();
  // Infinities show only where nothing else does.
  for (const [at, infinity] of infinities) if (Number.isNaN(values[at])) values[at] = infinity;
  return values;
}

/** From the cells of the image's map, if its own pixels would miss some. */
async function panelValues(
  panel: Panel,
  size: Size,
  shown: Shown | undefined,
  job: Job,
): Promise<Float64Array> {
  const place = shown?.columns[Math.floor(panel.plane / (panel.wcs.sky?.celestial.face === 2 ? 6 : 1))] ?? 0;
  if (!shown?.isSampled || !showsSky(panel))
    return binned(panel, size, shown ? pixelRuleOf(shown.map, shown.map.parts.columns[place]) : "mean", job);
  const lens = panelLens(panel, { left: 0, top: 0, ...size });
  const { meansOfCells } = await import("./cells.ts");
  const values = await meansOfCells(shown.map, place, lens, job);
  const xs = cellRange(0.5, size.width);
  for (let y = 0; shown.isInside && y < size.height; y++) {
    const inside = shown.isInside(...lens.toSky(xs, new Float64Array(size.width).fill(y + 0.5)));
    for (let x = 0; x < size.width; x++) if (!inside[x]) values[y * size.width + x] = NaN;
  }
  return values;
}

/** 1 for each pixel that has a value, or that is the place where the image keeps its point of the sky. */
function* skyOf(panel: Panel, size: Size, values: Float64Array): Steps<Uint8Array> {
  const sky = new Uint8Array(values.length).fill(1);
  if (!showsSky(panel)) return sky;
  const lens = panelLens(panel, { left: 0, top: 0, ...size });
  for (let y = 0, start = 0; y < size.height; y++, start += size.width) {
    yield;
    const blanks: number[] = [];
    for (let x = 0; x < size.width; x++) if (Number.isNaN(values[start + x])) blanks.push(x + 0.5);
    const xs = new Float64Array(blanks);
    const points = lens.toSky(xs, new Float64Array(xs.length).fill(y + 0.5));
    const [backXs, backYs] = points[0].every(Number.isNaN) ? points : lens.toPicture(...points);
    for (let i = 0; i < xs.length; i++)
      sky[start + xs[i] - 0.5] = Number(Math.abs(backXs[i] - xs[i]) + Math.abs(backYs[i] - y - 0.5) < 1.5);
  }
  return sky;
}

/** Which of `length` bins each of `count` drawn pixels is in. */
function binsOf(count: number, length: number): Int32Array {
  return Int32Array.from({ length: count }, (_, i) => ((i + 0.5) * length) / count);
}

async function fillPanel(
  picture: Picture,
  panel: Panel,
  box: Box,
  shown: Shown | undefined,
  job: Job,
): Promise<void> {
  const [columns, rows] = panel.raster.shape;
  const [width, height] = [Math.min(box.width, columns), Math.min(box.height, rows)];
  const means = await panelValues(panel, { width, height }, shown, job);
  const across = binsOf(box.width, width);
  const sky = await runPausing(skyOf(panel, { width, height }, means), job.signal);
  for (const [j, row] of binsOf(box.height, height).entries()) {
    for (let i = 0, at = (box.top + j) * picture.width + box.left; i < box.width; i++, at++) {
      picture.values[at] = means[row * width + across[i]];
      picture.sky[at] = sky[row * width + across[i]];
    }
  }
}

/** The error has no number of a plane in it, since front ends count them differently. */
function planeOf({ wcs, shape }: SkyImage, { plane = 0 }: PngOptions): number {
  const count = Math.max(1, Math.floor(planeCount(shape) / (wcs.axes[2]?.type === "CUBEFACE" ? 6 : 1)));
  if (checkWhole("plane", plane, 0, Number.MAX_SAFE_INTEGER) < count) return plane;
  throw new ParameterError(
    (terms) =>
      `${terms.option("plane")} is past the image's ${count === 1 ? "only plane" : `${count} planes`}; ${terms.option("column")} chooses among a map's columns`,
    { facts: { planes: count } },
  );
}

export async function pictureOf(image: SkyImage, options: PngOptions): Promise<Picture> {
  const plane = planeOf(image, options);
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
    await fillPanel(picture, panel, boxes[p], image.parts.shown, {
      progress: stage(options.onProgress, p / panels.length, (p + 1) / panels.length),
      signal: options.signal,
    });
  }
  return showsSky(panels[0]) ? { ...picture, lens: pictureLens(panels, boxes, picture) } : picture;
}
