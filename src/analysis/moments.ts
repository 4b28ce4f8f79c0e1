// Sums over the finite values of a column. Each batch is summed about one of its own values, and merged into
// the whole by the formulas of Chan, Golub and LeVeque, so a large mean costs the deviation no digits.

export class Moments {
  count = 0;
  infinite = 0;
  weight = 0;
  sum = 0;
  /** Of each value times its weight. */
  weightedSum = 0;
  /** Of the squared distances from the mean, each times its weight. */
  spread = 0;
  min: number = Infinity;
  max: number = -Infinity;
  minPlace = -1;
  maxPlace = -1;

  get mean(): number {
    return this.weightedSum / this.weight;
  }

  /** With no `weights`, each is 1. `start` is the place of the first value. */
  add(values: Float64Array, weights: Float64Array | undefined, start: number): void {
    const [min, max] = [this.min, this.max];
    if (weights) this.addWeighted(values, weights);
    else this.addEven(values);
    if (this.min < min) this.minPlace = start + values.indexOf(this.min);
    if (this.max > max) this.maxPlace = start + values.indexOf(this.max);
  }

  private addEven(values: Float64Array): void {
    // Adding 0 has V8 keep them as plain floats in the loop.
    const shift = (values.find(Number.isFinite) ?? 0) + 0;
    let min = this.min + 0;
    let max = this.max + 0;
    let count = values.length;
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!(Math.abs(value) < Infinity)) {
        count--;
        if (!Number.isNaN(value)) this.infinite++;
        continue;
      }
      sum += value - shift;
      squares += (value - shift) * (value - shift);
      if (value < min) min = value;
      if (value > max) max = value;
    }
    this.min = min;
    this.max = max;
    this.count += count;
    this.sum += sum + count * shift;
    if (count > 0) this.merge(count, sum + count * shift, squares - (sum * sum) / count);
  }

  /** In two passes, since one value may be far from the mean and yet weigh nothing. */
  private addWeighted(values: Float64Array, weights: Float64Array): void {
    let weight = 0;
    let weightedSum = 0;
    for (const [i, value] of values.entries()) {
      if (Math.abs(value) === Infinity) this.infinite++;
      if (!Number.isFinite(value)) continue;
      this.count++;
      this.sum += value;
      this.min = Math.min(this.min, value);
      this.max = Math.max(this.max, value);
      weight += weights[i];
      weightedSum += weights[i] * value;
    }
    let spread = 0;
    for (let i = 0; i < values.length; i++)
      if (Number.isFinite(values[i])) spread += weights[i] * (values[i] - weightedSum / weight) ** 2;
    if (weight > 0) this.merge(weight, weightedSum, spread);
  }

  private merge(weight: number, weightedSum: number, spread: number): void {
    const apart = this.weight > 0 ? weightedSum / weight - this.mean : 0;
    this.spread += Math.max(spread, 0) + (apart * apart * weight * this.weight) / (weight + this.weight);
    this.weight += weight;
    this.weightedSum += weightedSum;
  }
}

/** Pearson's coefficient over the cells where both values are finite, by Welford's updates. */
export class Correlation {
  private weight = 0;
  private readonly means: Float64Array = new Float64Array(2);
  /** xx, yy and xy. */
  private readonly products: Float64Array = new Float64Array(3);

  get coefficient(): number {
    const [xx, yy, xy] = this.products;
    return Math.max(-1, Math.min(1, xy / Math.sqrt(xx) / Math.sqrt(yy)));
  }

  add(xs: Float64Array, ys: Float64Array, weights: Float64Array | undefined): void {
    const { means, products } = this;
    for (let i = 0; i < xs.length; i++) {
      const dx = xs[i] - means[0];
      const dy = ys[i] - means[1];
      if (!Number.isFinite(dx + dy)) continue;
      const weight = weights ? weights[i] : 1;
      const share = weight / (this.weight + weight);
      means[0] += share * dx;
      means[1] += share * dy;
      products[0] += this.weight * share * dx * dx;
      products[1] += this.weight * share * dy * dy;
      products[2] += this.weight * share * dx * dy;
      this.weight += weight;
    }
  }
}
