// The inverse of the H-transform, a two-dimensional Haar transform in integers: White (1992), section 2.
// Each level turns a block's sum h0 and its differences hx, hy and hc into the sums of its four quarters.

/** A level's sums fill the first corner, with hx beside them, hy below and hc opposite. */
export interface Coefficients {
  readonly values: Float64Array;
  readonly width: number;
  readonly height: number;
}

/** The sums of one level, and where its differences are. Blocks that an odd edge cuts lack some of them. */
interface Level {
  readonly sums: Coefficients;
  readonly differences: Coefficients;
  /** The size of the level that it unfolds into. */
  readonly width: number;
  readonly height: number;
}

export function halved(length: number, times: number): number {
  return (length + (1 << times) - 1) >> times;
}

/** How many halvings leave one value. */
export function levelsOf(width: number, height: number): number {
  return 32 - Math.clz32(Math.max(width, height, 1) - 1);
}

function clamped(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The nearest whole number, with halves going away from zero. */
function nearest(value: number): number {
  return value >= 0 ? Math.floor(value + 0.5) : Math.ceil(value - 0.5);
}

/** Moves a first difference towards the slope of three sums in a line, if they rise or fall throughout. */
function smoothedSlope(stored: number, before: number, here: number, after: number, slack: number): number {
  const [first, second] = [here - before, after - here];
  if (first * second <= 0) return stored;
  const steepest = 4 * Math.min(Math.abs(first), Math.abs(second));
  const wanted = clamped(after - before, -steepest, steepest);
  return stored + clamped(Math.trunc(wanted / 8 - stored), -slack, slack);
}

/** Moves hc towards the twist of the diagonal neighbors, as far as no quarter overshoots its neighbor. */
function smoothedTwist(
  hx: number,
  hy: number,
  hc: number,
  sums: Coefficients,
  at: number,
  slack: number,
): number {
  let wanted = 0;
  let least = -Infinity;
  let most = Infinity;
  for (let dy = -1; dy <= 1; dy += 2) {
    for (let dx = -1; dx <= 1; dx += 2) {
      const rise = dx * dy * (sums.values[at + dy * sums.width + dx] - sums.values[at]);
      const slopes = 2 * (dy * hx + dx * hy);
      wanted += rise;
      least = Math.max(least, 16 * (Math.min(rise, 0) - slopes));
      most = Math.min(most, 16 * (Math.max(rise, 0) - slopes));
    }
  }
  return least < most ? hc + clamped(Math.trunc(clamped(wanted, least, most) / 64 - hc), -slack, slack) : hc;
}

/** Changes each difference by at most `slack`, which lossy coding left open, so that blocks show less. */
function smooth({ sums, differences: { values, width: stride }, width, height }: Level, slack: number): void {
  const h0 = sums.values;
  for (let y = 0; y < sums.height; y++) {
    const isInnerRow = y > 0 && 2 * y + 2 < height;
    for (let x = 0; x < sums.width; x++) {
      const isInnerColumn = x > 0 && 2 * x + 2 < width;
      const at = y * sums.width + x;
      const hx = y * stride + sums.width + x;
      const hy = (sums.height + y) * stride + x;
      const hc = hy + sums.width;
      if (isInnerColumn) values[hx] = smoothedSlope(values[hx], h0[at - 1], h0[at], h0[at + 1], slack);
      if (isInnerRow)
        values[hy] = smoothedSlope(values[hy], h0[at - sums.width], h0[at], h0[at + sums.width], slack);
      if (isInnerColumn && isInnerRow)
        values[hc] = smoothedTwist(values[hx], values[hy], values[hc], sums, at, slack);
    }
  }
}

/**
 * At this level hc is a multiple of `unit`, and hx and hy were rounded to twice that. The bits that they and h0
 * lost follow from the others, since each of the four sums and differences must divide evenly.
 */
function unfolded({ sums, differences, width, height }: Level, unit: number): Coefficients {
  const { values: stored, width: stride } = differences;
  const values = new Float64Array(width * height);
  const share = unit === 1 ? 1 / 4 : 1 / 2;
  const perUnit = 1 / unit;
  for (let y = 0; y < sums.height; y++) {
    const hasBelow = 2 * y + 1 < height;
    for (let x = 0; x < sums.width; x++) {
      const hasBeside = 2 * x + 1 < width;
      const below = (sums.height + y) * stride + x;
      const at = 2 * y * width + 2 * x;
      let h0 = sums.values[y * sums.width + x];
      let hx = hasBeside ? stored[y * stride + sums.width + x] : 0;
      let hy = hasBelow ? stored[below] : 0;
      let hc = hasBeside && hasBelow ? stored[below + sums.width] : 0;
      // Most blocks of a mask are flat.
      if (hx === 0 && hy === 0 && hc === 0 && hasBeside && hasBelow) {
        values[at] = values[at + 1] = values[at + width] = values[at + width + 1] = Math.floor(h0 * share);
        continue;
      }
      hx = 2 * nearest(0.5 * perUnit * hx);
      hy = 2 * nearest(0.5 * perUnit * hy);
      hc = nearest(perUnit * hc);
      const low = hc & 1;
      hx -= hx >= 0 ? low : -low;
      hy -= hy >= 0 ? low : -low;
      const high = (hx ^ hy ^ hc) & 2;
      h0 += unit * (h0 < 0 && low === 0 ? high : low - high);
      hx *= unit;
      hy *= unit;
      hc *= unit;
      values[at] = Math.floor((h0 - hx - hy + hc) * share);
      if (hasBeside) values[at + 1] = Math.floor((h0 + hx - hy - hc) * share);
      if (hasBelow) values[at + width] = Math.floor((h0 - hx + hy - hc) * share);
      if (hasBeside && hasBelow) values[at + width + 1] = Math.floor((h0 + hx + hy + hc) * share);
    }
  }
  return { values, width, height };
}

/** The pixels. With a `slack` above zero the image is smoothed, and the coefficients are changed. */
export function invertHTransform(differences: Coefficients, slack: number): Float64Array {
  const levels = levelsOf(differences.width, differences.height);
  const step = levels === 0 ? 1 : 2 ** (levels + 1);
  const total = step * nearest(differences.values[0] / step);
  let sums: Coefficients = { values: Float64Array.of(total), width: 1, height: 1 };
  for (let halvings = levels - 1; halvings >= 0; halvings--) {
    const [width, height] = [halved(differences.width, halvings), halved(differences.height, halvings)];
    const level = { sums, differences, width, height };
    if (slack > 0) smooth(level, slack);
    sums = unfolded(level, 2 ** halvings);
  }
  return sums.values;
}
