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
  let [count, least, most] = [0, Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (!(value > floor && value < Infinity)) continue;
    count++;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const picked = new Float64Array(Math.min(count, MOST_SAMPLES));
  for (let i = 0, seen = 0, taken = 0, next = 0; taken < picked.length; i++) {
    if (!(values[i] > floor && values[i] < Infinity) || seen++ < next) continue;
    picked[taken++] = values[i];
    next = Math.floor((taken * count) / picked.length);
  }
  if (count > MOST_SAMPLES) picked.set([least, most]);
  return picked.sort();
}
