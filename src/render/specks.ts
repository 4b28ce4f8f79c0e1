// A lone pixel on a plain ground is too small to see, so a figure draws it as a dot.
import type { Scale } from "./scale.ts";

interface Values {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;
  /** 1 where there is sky. Default: everywhere. */
  readonly sky?: Uint8Array;
}

/** The share of the sky that the ground must take. */
const PLAIN = 0.9;
/** The least difference from the ground, as a share of the color bar. */
const CONTRAST = 0.03;
/** Within so many pixels of a lone one, at most so many others stand a quarter as high. */
const [NEAR, MOST_NEIGHBORS] = [2.9, 3];
/** The dots may cover about this share of the sky. */
const MOST_COVER = 0.04;

/** How far each pixel stands out from the ground, from 0 to 1. Undefined if no ground is plain. */
function heightsOf({ values, sky }: Values, scale: Scale): Float32Array | undefined {
  const { sourcesFrom, median, place } = scale;
  const ground = place(median);
  const onBlanks = (value: number): number => Number(!Number.isNaN(value));
  const onValues = (value: number): number =>
    sourcesFrom === undefined
      ? Math.min(Math.abs(place(value) - ground), 1) || 0
      : Number(value > sourcesFrom);
  let most = sky ? 0 : (1 - PLAIN) * values.length;
  for (let at = 0; sky && at < sky.length; at++) most += (1 - PLAIN) * sky[at];
  const heights = new Float32Array(values.length);
  for (const heightOf of [onBlanks, onValues]) {
    let count = 0;
    for (let at = 0; at < values.length && count <= most; at++) {
      heights[at] = heightOf(values[at]);
      if (heights[at] > CONTRAST) count++;
    }
    if (count <= most) return heights;
  }
  return undefined;
}

/** Visits the pixels within `radius` of one. */
function eachAround(
  { width, height }: Values,
  at: number,
  radius: number,
  visit: (near: number) => void,
): void {
  const [x0, y0, reach] = [at % width, Math.floor(at / width), Math.floor(radius)];
  for (let y = Math.max(y0 - reach, 0); y <= Math.min(y0 + reach, height - 1); y++)
    for (let x = Math.max(x0 - reach, 0); x <= Math.min(x0 + reach, width - 1); x++)
      if ((x - x0) ** 2 + (y - y0) ** 2 <= radius ** 2) visit(y * width + x);
}

/** The values, with each lone pixel spread over the ground around it. Undefined if there is none, or too many. */
export function withLonePixelsEnlarged(picture: Values, scale: Scale): Float64Array | undefined {
  const heights = heightsOf(picture, scale);
  if (!heights) return undefined;
  const { width, height, values } = picture;
  const lone: number[] = [];
  for (let at = 0; at < heights.length; at++) {
    if (heights[at] <= CONTRAST) continue;
    let neighbors = -1;
    eachAround(picture, at, NEAR, (near) => {
      if (heights[near] > heights[at] / 4) neighbors++;
    });
    if (neighbors <= MOST_NEIGHBORS) lone.push(at);
  }
  const widest = Math.max(1.5, Math.max(width, height) / 420);
  const radius = Math.min(widest, Math.sqrt((MOST_COVER * values.length) / (Math.PI * lone.length)));
  if (lone.length === 0 || radius < 1) return undefined;
  const enlarged = values.slice();
  for (const at of lone) {
    eachAround(picture, at, radius, (near) => {
      if (heights[near] <= CONTRAST) enlarged[near] = values[at];
    });
  }
  return enlarged;
}
