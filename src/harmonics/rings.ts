// Between the values on parallels and their Fourier terms.
import { cosd, sind } from "../sphere/angles.ts";
import { sinCosMany } from "../sphere/many-angles.ts";
import { keepTerms } from "./folds.ts";
import { Fourier } from "./fourier.ts";
import { type Complexes, ordersAt } from "./legendre.ts";
import { type Chunk, copyTerms, phaseIndex } from "./phase-table.ts";
import type { StageTask } from "./stages.ts";

/** Where the points of a parallel lie. */
interface Circle {
  readonly count: number;
  readonly firstLongitude: number;
  /** Given unless the points are evenly spaced. */
  readonly longitudes: Float64Array | undefined;
}

export interface RingPart {
  /** The place of the first couple in its chunk. */
  readonly first: number;
  /** For each couple, its one or two parallels. */
  readonly circles: readonly (readonly Circle[])[];
  /** For each field, those of every parallel in turn. An analysis reads them, and a synthesis writes them. */
  readonly values: readonly Float64Array[];
}

/** One field on one parallel. */
interface Line {
  readonly circle: Circle;
  readonly values: Float64Array;
  readonly terms: Complexes;
}

/** Term by term, for one longitude. With a `value` it adds that to the terms; without, it gives their sum. */
function direct(terms: Complexes, lon: number, value?: number): number {
  const [stepCos, stepSin] = [cosd(lon), sind(lon)];
  let sum = -terms[0];
  for (let k = 0, cos = 1, sin = 0; k < terms.length; k += 2) {
    if (value === undefined) sum += 2 * (terms[k] * cos - terms[k + 1] * sin);
    else {
      terms[k] += value * cos;
      terms[k + 1] -= value * sin;
    }
    const turned = cos * stepCos - sin * stepSin;
    sin = sin * stepCos + cos * stepSin;
    cos = turned;
  }
  return sum;
}

function interleave(values: Float64Array, data: Complexes, part: number): void {
  for (let place = 0; place < values.length; place++) data[2 * place + part] = values[place];
}

function separate(values: Float64Array, data: Complexes, part: number): void {
  for (let place = 0; place < values.length; place++) values[place] = data[2 * place + part];
}

/** The evenly spaced lines, in groups that can share a transform. */
function groupsOf(lines: readonly Line[]): (readonly Line[])[] {
  const even = lines.filter(({ circle }) => !circle.longitudes);
  return even.length === 2 && even[0].circle.count === even[1].circle.count
    ? [even]
    : even.map((line) => [line]);
}

/** Two real rings of one length go through one complex transform, as its real and imaginary parts. */
class RingTransform {
  private readonly chunk: Chunk;
  private readonly fourier: Fourier = new Fourier();
  /** Of m times the longitude `shiftedBy`, for as many m as `shifted`. */
  private readonly sin: Float64Array;
  private readonly cos: Float64Array;
  private shiftedBy = NaN;
  private shifted = 0;
  private readonly sides: readonly Complexes[];
  private buffer: Float64Array = new Float64Array(0);

  constructor(chunk: Chunk) {
    this.chunk = chunk;
    [this.sin, this.cos] = [0, 1].map(() => new Float64Array(chunk.lmax + 1));
    this.sides = [0, 1].map(() => new Float64Array(2 * chunk.lmax + 2));
  }

  /** Writes over what it gives, so it may be done twice. */
  transform({ first, circles, values }: RingPart): void {
    const { lmax, latitudes, tables, isAnalysis } = this.chunk;
    let start = 0;
    for (const [k, couple] of circles.entries()) {
      const sides = this.sides.map((terms) => terms.subarray(0, 2 * ordersAt(lmax, latitudes[first + k])));
      for (const [field, table] of tables.entries()) {
        let end = start;
        const lines = couple.map((circle, side): Line => {
          end += circle.count;
          return { circle, values: values[field].subarray(end - circle.count, end), terms: sides[side] };
        });
        if (isAnalysis) this.analyze(lines);
        if (isAnalysis && couple.length === 1) sides[1].fill(0);
        this.exchange(table, first + k, sides);
        if (!isAnalysis) this.synthesize(lines);
      }
      for (const { count } of couple) start += count;
    }
  }

  /** Copies the terms of couple `i` to the table in an analysis, and from it in a synthesis. */
  private exchange(table: Complexes, i: number, sides: readonly Complexes[]): void {
    const { latitudes, folds, isAnalysis } = this.chunk;
    const count = latitudes.length;
    for (const [side, terms] of sides.entries()) {
      if (folds) keepTerms(folds, table, 2 * i + side, terms);
      else copyTerms(table, count, phaseIndex(count, 0, i, side), terms, !isAnalysis);
    }
  }

  private shiftTo(lon: number, orders: number): void {
    if (lon === this.shiftedBy && orders <= this.shifted) return;
    const { sin, cos } = this;
    if (lon === 0) {
      sin.fill(0, 0, orders);
      cos.fill(1, 0, orders);
    } else {
      for (let m = 0; m < orders; m++) sin[m] = m * lon;
      sinCosMany(sin.subarray(0, orders), cos);
    }
    [this.shiftedBy, this.shifted] = [lon, orders];
  }

  private cleared(count: number): Float64Array {
    if (this.buffer.length < 2 * count) this.buffer = new Float64Array(4 * count);
    return this.buffer.subarray(0, 2 * count).fill(0);
  }

  private synthesize(lines: readonly Line[]): void {
    for (const { circle, values, terms } of lines)
      for (const [place, lon] of circle.longitudes?.entries() ?? []) values[place] = direct(terms, lon);
    for (const group of groupsOf(lines)) {
      const data = this.cleared(group[0].circle.count);
      for (const [part, { circle, terms }] of group.entries()) {
        this.shiftTo(circle.firstLongitude, terms.length / 2);
        this.fold(terms, data, part);
      }
      this.fourier.transform(data);
      for (const [part, { values }] of group.entries()) separate(values, data, part);
    }
  }

  /** Adds each term at −m and its conjugate at m, times i for part 1. Terms past the ring's length alias. */
  private fold(terms: Complexes, data: Float64Array, part: number): void {
    const { sin, cos } = this;
    const turn = part === 0 ? 1 : -1;
    for (let m = 0, up = 0, down = 0; 2 * m < terms.length; m++) {
      const half = m === 0 ? 0.5 : 1;
      const re = half * (terms[2 * m] * cos[m] - terms[2 * m + 1] * sin[m]);
      const im = half * turn * (terms[2 * m + 1] * cos[m] + terms[2 * m] * sin[m]);
      data[down + part] += re;
      data[down + 1 - part] += im;
      data[up + part] += re;
      data[up + 1 - part] -= im;
      up = up + 2 === data.length ? 0 : up + 2;
      down = (down === 0 ? data.length : down) - 2;
    }
  }

  private analyze(lines: readonly Line[]): void {
    for (const { circle, values, terms } of lines) {
      if (!circle.longitudes) continue;
      terms.fill(0);
      for (const [place, lon] of circle.longitudes.entries()) direct(terms, lon, values[place]);
    }
    for (const group of groupsOf(lines)) {
      const data = this.cleared(group[0].circle.count);
      for (const [part, { values }] of group.entries()) interleave(values, data, part);
      this.fourier.transform(data);
      for (const [part, { circle, terms }] of group.entries()) {
        this.shiftTo(circle.firstLongitude, terms.length / 2);
        this.unfold(terms, data, part);
      }
    }
  }

  private unfold(terms: Complexes, data: Float64Array, part: number): void {
    const { sin, cos } = this;
    const turn = part === 0 ? 0.5 : -0.5;
    for (let m = 0, up = 0, down = 0; 2 * m < terms.length; m++) {
      const re = 0.5 * (data[up + part] + data[down + part]);
      const im = turn * (data[up + 1 - part] - data[down + 1 - part]);
      terms[2 * m] = re * cos[m] + im * sin[m];
      terms[2 * m + 1] = im * cos[m] - re * sin[m];
      up = up + 2 === data.length ? 0 : up + 2;
      down = (down === 0 ? data.length : down) - 2;
    }
  }
}

export const RING_TASK: StageTask<Chunk, RingPart> = {
  name: "harmonic-rings",
  start(chunk) {
    const rings = new RingTransform(chunk);
    return (part) => rings.transform(part);
  },
};
