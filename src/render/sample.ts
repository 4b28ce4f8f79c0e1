// A sorted sample of a picture's values.

const MOST_SAMPLES = 2 ** 17;

export function quantile(sorted: Float64Array, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))];
}

/** How many of the sorted values are below `value`, or with `inclusive` not above it. */
export function rank(sorted: Float64Array, value: number, inclusive = false): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value || (inclusive && sorted[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** An even sample of the finite values above `floor`, sorted, with the two extremes in it. */
export function sortedSample(values: Float64Array, floor: number): Float64Array {
  const usable = new Float64Array(values.length);
  let [count, least, most] = [0, Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value > floor && value < Infinity)) continue;
    usable[count++] = value;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  if (count <= MOST_SAMPLES) return usable.slice(0, count).sort();
  const picked = new Float64Array(MOST_SAMPLES);
  for (let i = 0; i < MOST_SAMPLES; i++) picked[i] = usable[Math.floor((i * count) / MOST_SAMPLES)];
  picked.set([least, most]);
  return picked.sort();
}
