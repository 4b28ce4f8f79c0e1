import { toVector } from "../../sphere/matrix3.ts";

export type Vector = ArrayLike<number>;

export function vectorOf(lon: number, lat: number): Float64Array {
  return toVector(lon, lat, new Float64Array(3));
}

/** The unit vector along a weighted sum. */
export function blend(vectors: readonly Vector[], weights: ArrayLike<number>): number[] {
  const sum = [0, 1, 2].map((axis) =>
    vectors.reduce((total, vector, i) => total + weights[i] * vector[axis], 0),
  );
  const length = Math.sqrt(sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2]);
  return sum.map((value) => value / length);
}

/** (a × b) · p, which is positive when p is left of the arc from a to b. Differences keep its digits for near points. */
export function leftOf(a: Vector, b: Vector, p: Vector): number {
  const ax = a[0] - p[0];
  const ay = a[1] - p[1];
  const az = a[2] - p[2];
  const bx = b[0] - p[0];
  const by = b[1] - p[1];
  const bz = b[2] - p[2];
  return p[0] * (ay * bz - az * by) + p[1] * (az * bx - ax * bz) + p[2] * (ax * by - ay * bx);
}

/** The weights, none negative and with a sum of 1, that `blend` turns into p. */
export function sharesOf(corners: readonly Vector[], p: Vector): number[] {
  const first = Math.max(0, leftOf(corners[1], corners[2], p));
  const second = Math.max(0, leftOf(corners[2], corners[0], p));
  const third = Math.max(0, leftOf(corners[0], corners[1], p));
  const total = first + second + third;
  return [first / total, second / total, third / total];
}

/** The places of the largest, the middle and the smallest of three numbers. */
export function falling(values: readonly number[]): [number, number, number] {
  const most = values[0] >= values[1] && values[0] >= values[2] ? 0 : values[1] >= values[2] ? 1 : 2;
  const next = (most + 1) % 3;
  const last = (most + 2) % 3;
  return values[next] >= values[last] ? [most, next, last] : [most, last, next];
}
