// Σ f(y)/(x − y) over the other points y, for every point x, in time that grows as their number. It is the fast
// multipole method: from afar, the points of an interval are stood in for by its Chebyshev nodes.
import { matrixOf, type Products, products, WIDTH } from "./products.ts";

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
  readonly to: Group;
  readonly from: Group;
  readonly toRow: number;
  readonly fromRow: number;
  readonly matrix: Float64Array;
}

/** Every instance works in the one memory of the kernel, so nothing may come between `clear` and the use of the sums. */
export class CauchySums {
  readonly memory: Float64Array;
  /** The rows at which the points' values and their sums begin. A row has WIDTH separate f. */
  readonly values: number = Math.ceil(LEAF ** 2 / WIDTH);
  readonly sums: number;
  private readonly kernel: Products = products();
  private readonly xs: Float64Array;
  private readonly steps: Step[] = [];
  private rows: number;

  /** The points rise, from −1 to 1. */
  constructor(xs: Float64Array) {
    this.memory = this.kernel.memory;
    this.xs = xs;
    this.rows = xs.length;
    const whole = this.intervalOf(0, 1, 0, xs.length);
    this.sums = this.values + this.rows;
    this.planGathering(whole);
    this.planMeeting(whole, whole);
    this.planSpreading(whole);
  }

  clear(): void {
    this.memory.fill(0, this.values * WIDTH, (this.sums + this.rows) * WIDTH);
  }

  /** Only the points from `first` to `end` have values, or get sums. */
  sum(first: number, end: number): void {
    const { memory, addProduct } = this.kernel;
    for (const { to, from, toRow, fromRow, matrix } of this.steps) {
      if (Math.min(to.end, from.end) <= first || Math.max(to.first, from.first) >= end) continue;
      memory.set(matrix);
      addProduct(toRow, to.offsets.length, fromRow, from.offsets.length);
    }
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

  private plan(
    [to, toStart]: readonly [Group, number],
    [from, fromStart]: readonly [Group, number],
    factor: (row: number, column: number) => number,
  ): void {
    const matrix = matrixOf(to.offsets.length, from.offsets.length, factor);
    this.steps.push({ to, from, toRow: toStart + to.row, fromRow: fromStart + from.row, matrix });
  }

  /** Gives each interval's nodes the values that stand in for those within it. */
  private planGathering(interval: Interval): void {
    for (const half of interval.halves) this.planGathering(half);
    for (const inner of groupsIn(interval))
      this.plan([interval.nodes, this.values], [inner, this.values], (node, k) =>
        share(interval, node, inner, k),
      );
  }

  /** Adds what the points of `source` give to the sums in `target`. */
  private planMeeting(target: Interval, source: Interval): void {
    const gap = Math.abs(target.nodes.center - source.nodes.center) - target.radius - source.radius;
    const [to, from] = [target, source].map(({ radius, nodes, points }) =>
      gap >= 2 * radius ? nodes : points,
    );
    if (to && from) {
      this.plan([to, this.sums], [from, this.values], (i, k) =>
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
      this.plan([inner, this.sums], [interval.nodes, this.sums], (k, node) =>
        share(interval, node, inner, k),
      );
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
