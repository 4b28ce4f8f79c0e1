// Σ f(y)/(x − y) over the other points y, for every point x, in time that grows as their number. It is the fast
// multipole method: from afar, the points of an interval are stood in for by its Chebyshev nodes.
import { type Products, products, WIDTH, writeMatrix } from "./products.ts";

/** The most points that the kernel's memory has room for. */
export const MOST_POINTS: number = 2 ** 14;
/** Each takes a factor of 3 + √8 off the error. These put it under that of the Legendre functions. */
const NODES = 16;
/** An interval with more points is halved. */
const LEAF = 40;

/** In an interval from −1 to 1, and their barycentric weights. */
const CHEBYSHEV = Float64Array.from({ length: NODES }, (_, k) => Math.cos((Math.PI * (k + 0.5)) / NODES));
const WEIGHTS = CHEBYSHEV.map((node) => 1 / productOfGaps(node, node));

function productOfGaps(x: number, skipped: number): number {
  let product = 1;
  for (let k = 0; k < NODES; k++) if (CHEBYSHEV[k] !== skipped) product *= x - CHEBYSHEV[k];
  return product;
}

/** The points from `first` to `end`, or the nodes that stand in for them. */
interface Group {
  readonly first: number;
  readonly end: number;
  /** Positions are kept apart from the center, so that close ones lose no digits. */
  readonly center: number;
  readonly offsets: Float64Array;
  /** Its first row, among the values and among the sums. */
  readonly row: number;
}

interface Interval {
  readonly radius: number;
  readonly nodes: Group;
  /** It has either points or halves. */
  readonly points?: Group;
  readonly halves: readonly Interval[];
}

/** Adds a matrix times some rows of memory to others. */
interface Step {
  /** Of its two groups. It is skipped if either has no point that counts. */
  readonly leastEnd: number;
  readonly greatestFirst: number;
  readonly to: number;
  readonly rows: number;
  readonly from: number;
  readonly columns: number;
  readonly matrix: number;
}

/** In the kernel's memory come the rows of the values, those of the sums, and the matrices. A row has WIDTH separate f. */
class CauchySums {
  readonly xs: Float64Array;
  readonly memory: Float64Array;
  /** The row at which the sums begin. */
  readonly sums: number;
  private readonly kernel: Products = products();
  private readonly steps: Step[] = [];
  /** Those between two sets of nodes depend only on how the intervals lie. */
  private readonly matrices: Map<string, number> = new Map();
  private rows: number;
  private free: number;

  /** The points rise, from −1 to 1. */
  constructor(xs: Float64Array) {
    this.memory = this.kernel.memory;
    this.xs = xs;
    this.rows = xs.length;
    const whole = this.intervalOf(0, 1, 0, xs.length);
    this.sums = this.rows;
    this.free = 2 * this.rows * WIDTH;
    this.planGathering(whole);
    this.planMeeting(whole, whole);
    this.planSpreading(whole);
  }

  clear(): void {
    this.memory.fill(0, 0, 2 * this.rows * WIDTH);
  }

  /** Only the points from `first` to `end` have values, or get sums. */
  sum(first: number, end: number): void {
    const { addProduct } = this.kernel;
    for (const { leastEnd, greatestFirst, to, rows, from, columns, matrix } of this.steps)
      if (leastEnd > first && greatestFirst < end) addProduct(to, rows, from, columns, matrix);
  }

  private intervalOf(center: number, radius: number, first: number, end: number): Interval {
    const nodes = { first, end, center, offsets: CHEBYSHEV.map((node) => radius * node), row: this.rows };
    this.rows += NODES;
    if (end - first <= LEAF) {
      const offsets = this.xs.slice(first, end).map((x) => x - center);
      return { radius, nodes, points: { first, end, center, offsets, row: first }, halves: [] };
    }
    let middle = first;
    while (middle < end && this.xs[middle] < center) middle++;
    const halves: Interval[] = [];
    if (middle > first) halves.push(this.intervalOf(center - radius / 2, radius / 2, first, middle));
    if (middle < end) halves.push(this.intervalOf(center + radius / 2, radius / 2, middle, end));
    return { radius, nodes, halves };
  }

  /** `toStart` and `fromStart` are 0 for values, and `this.sums` for sums. */
  private plan(
    to: Group,
    toStart: number,
    from: Group,
    fromStart: number,
    factor: (row: number, column: number) => number,
  ): void {
    const [rows, columns] = [to.offsets.length, from.offsets.length];
    const shape = [toStart, fromStart, to.offsets[0], from.offsets[0], to.center - from.center];
    const key = Math.min(to.row, from.row) >= this.xs.length ? shape.join() : `${this.steps.length}`;
    const matrix = this.matrices.get(key) ?? this.free;
    if (matrix === this.free) this.free = writeMatrix(this.memory, matrix, rows, columns, factor);
    this.matrices.set(key, matrix);
    this.steps.push({
      leastEnd: Math.min(to.end, from.end),
      greatestFirst: Math.max(to.first, from.first),
      to: toStart + to.row,
      rows,
      from: fromStart + from.row,
      columns,
      matrix,
    });
  }

  /** Gives each interval's nodes the values that stand in for those within it. */
  private planGathering(interval: Interval): void {
    for (const half of interval.halves) this.planGathering(half);
    for (const inner of groupsIn(interval))
      this.plan(interval.nodes, 0, inner, 0, (node, k) => share(interval, node, inner, k));
  }

  /** Adds what the points of `source` give to the sums in `target`. */
  private planMeeting(target: Interval, source: Interval): void {
    const gap = Math.abs(target.nodes.center - source.nodes.center) - target.radius - source.radius;
    const [to, from] = [target, source].map(({ radius, nodes, points }) =>
      gap >= 2 * radius ? nodes : points,
    );
    if (to && from) {
      this.plan(to, this.sums, from, 0, (i, k) =>
        to === from && i === k ? 0 : 1 / (to.center - from.center + to.offsets[i] - from.offsets[k]),
      );
      return;
    }
    for (const inner of to ? [target] : target.halves)
      for (const other of from ? [source] : source.halves) this.planMeeting(inner, other);
  }

  /** Interpolates the sums at each interval's nodes to all that is within it. */
  private planSpreading(interval: Interval): void {
    for (const inner of groupsIn(interval))
      this.plan(inner, this.sums, interval.nodes, this.sums, (k, node) => share(interval, node, inner, k));
    for (const half of interval.halves) this.planSpreading(half);
  }
}

function groupsIn({ points, halves }: Interval): Group[] {
  return points ? [points] : halves.map(({ nodes }) => nodes);
}

/** Lagrange's polynomial for one node of an interval, at one place of a group within it. */
function share({ nodes, radius }: Interval, node: number, inner: Group, k: number): number {
  const x = (inner.center - nodes.center + inner.offsets[k]) / radius;
  return WEIGHTS[node] * productOfGaps(x, CHEBYSHEV[node]);
}

export type { CauchySums };

let latest: CauchySums | undefined;

/** There is one memory, so it is good only until the next call with other points. */
export function cauchySumsAt(xs: Float64Array): CauchySums {
  if (latest?.xs.length !== xs.length || latest.xs.some((x, i) => x !== xs[i])) latest = new CauchySums(xs);
  return latest;
}
