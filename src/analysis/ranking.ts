// Exact percentiles of more values than can be held. A first pass weighs each bucket of values that share their
// leading bits. Later passes look only into the buckets that matter, until what is left can be sorted.
import { wordsOf } from "../region/keys.ts";

/** Of a float64's high word, this leaves the sign, the exponent and 8 more bits. */
const DROPPED_BITS = 12;
const BUCKETS = 2 ** (32 - DROPPED_BITS);
/** The first bucket of values that are not finite, apart from their sign. */
const FINITE_BUCKETS = 0x7ff00;
const MOST_SORTED = 2 ** 18;
const BINS = 2 ** 12;

/** The bucket that is so many from the lowest. */
function bucketAt(place: number): number {
  return place < FINITE_BUCKETS ? BUCKETS / 2 + FINITE_BUCKETS - 1 - place : place - FINITE_BUCKETS;
}

function boundsOf(bucket: number): [number, number] {
  const bounds = new Float64Array(2);
  wordsOf(bounds).set([0, bucket << DROPPED_BITS, -1, ((bucket + 1) << DROPPED_BITS) - 1]);
  return [Math.min(...bounds), Math.max(...bounds)];
}

/** The place of the weight with which the running total reaches `rank`, and the total before it. */
function reached(rank: number, count: number, weightAt: (place: number) => number): [number, number] {
  let found: [number, number] = [0, 0];
  for (let place = 0, before = 0; place < count; place++) {
    const weight = weightAt(place);
    if (weight === 0) continue;
    found = [place, before];
    before += weight;
    if (before >= rank) break;
  }
  return found;
}

/** A closer look at the values of one bucket that lie from `low` to `high`. */
class Search {
  readonly bucket: number;
  readonly low: number;
  readonly high: number;
  private count = 0;
  private readonly values: Float64Array = new Float64Array(MOST_SORTED);
  private readonly weights: Float64Array = new Float64Array(MOST_SORTED);
  private readonly bins: Float64Array = new Float64Array(BINS);
  private readonly lows: Float64Array = new Float64Array(BINS).fill(Infinity);
  private readonly highs: Float64Array = new Float64Array(BINS).fill(-Infinity);

  constructor(bucket: number, low: number, high: number) {
    this.bucket = bucket;
    this.low = low;
    this.high = high;
  }

  add(value: number, weight: number): void {
    if (value < this.low || value > this.high) return;
    const bin = Math.floor(((value - this.low) / (this.high - this.low)) * (BINS - 1));
    this.bins[bin] += weight;
    if (value < this.lows[bin]) this.lows[bin] = value;
    if (value > this.highs[bin]) this.highs[bin] = value;
    if (this.count++ >= MOST_SORTED) return;
    this.values[this.count - 1] = value;
    this.weights[this.count - 1] = weight;
  }

  /** Narrower bounds on the value at a rank, and its rank between them. */
  narrowed(rank: number): [low: number, high: number, rank: number] {
    const { values, weights } = this;
    const [bin, before] = reached(rank, BINS, (place) => this.bins[place]);
    const [low, high] = [this.lows[bin], this.highs[bin]];
    if (this.count > MOST_SORTED || low === high) return [low, high, rank - before];
    const order: number[] = [];
    for (let i = 0; i < this.count; i++) if (values[i] >= low && values[i] <= high) order.push(i);
    order.sort((a, b) => values[a] - values[b]);
    const value = values[order[reached(rank - before, order.length, (place) => weights[order[place]])[0]]];
    return [value, value, 0];
  }
}

interface Target {
  readonly bucket: number;
  low: number;
  high: number;
  /** Among the values from `low` to `high`. */
  rank: number;
}

// These loops spell out DROPPED_BITS, since V8 takes the constants of a bundle for variables.

function countBuckets(words: Uint32Array, buckets: Float64Array): void {
  for (let i = 1; i < words.length; i += 2) buckets[words[i] >>> 12]++;
}

function weighBuckets(words: Uint32Array, weights: Float64Array, buckets: Float64Array): void {
  for (let i = 1; i < words.length; i += 2) buckets[words[i] >>> 12] += weights[i >> 1];
}

function addToSearches(
  values: Float64Array,
  weights: Float64Array | undefined,
  isSought: Uint8Array,
  searches: readonly Search[],
): void {
  const words = wordsOf(values);
  for (let i = 1; i < words.length; i += 2) {
    const bucket = words[i] >>> 12;
    if (isSought[bucket] === 0) continue;
    for (const search of searches)
      if (search.bucket === bucket) search.add(values[i >> 1], weights ? weights[i >> 1] : 1);
  }
}

/** Give it every value; `seek` the ranks; and give it every value again for as long as `endPass` asks. */
export class Ranking {
  private readonly buckets: Float64Array = new Float64Array(BUCKETS);
  private targets: Target[] = [];
  private searches: Search[] | undefined;
  private readonly isSought: Uint8Array = new Uint8Array(BUCKETS);

  /** Values that are not finite count for nothing. With no `weights`, each is 1. */
  add(values: Float64Array, weights: Float64Array | undefined): void {
    if (this.searches) addToSearches(values, weights, this.isSought, this.searches);
    else if (weights) weighBuckets(wordsOf(values), weights, this.buckets);
    else countBuckets(wordsOf(values), this.buckets);
  }

  /** The value at a rank is the least that has so much weight at or below it. */
  seek(ranks: readonly number[]): void {
    const used: number[] = [];
    for (let place = 0; place < 2 * FINITE_BUCKETS; place++)
      if (this.buckets[bucketAt(place)] > 0) used.push(bucketAt(place));
    this.targets = ranks.map((rank): Target => {
      const [place, before] = reached(rank, used.length, (each) => this.buckets[used[each]]);
      const [low, high] = used.length > 0 ? boundsOf(used[place]) : [NaN, NaN];
      return { bucket: used[place], low, high, rank: rank - before };
    });
    this.startPass();
  }

  get needsPass(): boolean {
    return (this.searches?.length ?? 0) > 0;
  }

  endPass(): void {
    for (const target of this.targets) {
      const search = this.searchFor(target);
      if (search) [target.low, target.high, target.rank] = search.narrowed(target.rank);
    }
    this.startPass();
  }

  /** One for each rank, once no pass is needed. */
  get values(): number[] {
    return this.targets.map(({ low }) => low);
  }

  private searchFor({ bucket, low, high }: Target): Search | undefined {
    return this.searches?.find(
      (search) => search.bucket === bucket && search.low === low && search.high === high,
    );
  }

  private startPass(): void {
    this.searches = [];
    this.isSought.fill(0);
    for (const target of this.targets) {
      if (!(target.low < target.high) || this.searchFor(target)) continue;
      this.searches.push(new Search(target.bucket, target.low, target.high));
      this.isSought[target.bucket] = 1;
    }
  }
}
