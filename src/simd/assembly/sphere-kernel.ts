// The twin of src/sphere/turn.ts and many-angles.ts.

import { arctangents, sinesAndCosines, wrap180 } from "./angles";
import { D90, D180, D360, DEGREES, FROM, MATRIX, SIGN, TO } from "./generated/sphere";
import { add, constant, div, modulo, mul, pick, SPARE_C, SPARE_D, SPARE_E, sub, zero } from "./lanes";

export { keepFinite, keepNative, keepOnSphere } from "./checks";

function row(first: i32, x: v128, y: v128, z: v128): v128 {
  return add(add(mul(constant(first), x), mul(constant(first + 1), y)), mul(constant(first + 2), z));
}

/** Unit vectors of the points (a, b), with x in SPARE_D, y in SPARE_C and z at `b`. */
function toVectors(a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const lat = v128.load(b + i);
    v128.store(b + i, v128.or(lat, f64x2.gt(v128.andnot(lat, constant(SIGN)), constant(D90))));
  }
  sinesAndCosines(a, constant(FROM), SPARE_C, SPARE_D, bytes);
  sinesAndCosines(b, zero(), b, SPARE_E, bytes);
  for (let i: usize = 0; i < bytes; i += 16) {
    v128.store(i, mul(v128.load(i, SPARE_E), v128.load(i, SPARE_D)), SPARE_D);
    v128.store(i, mul(v128.load(i, SPARE_E), v128.load(i, SPARE_C)), SPARE_C);
  }
}

/** Leaves the latitudes of the turned vectors at `b`, and their longitudes less TO in SPARE_C. */
function turnVectors(b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(i, SPARE_D);
    const y = v128.load(i, SPARE_C);
    const z = v128.load(b + i);
    const newX = row(MATRIX, x, y, z);
    v128.store(i, newX, SPARE_D);
    const newY = row(MATRIX + 3, x, y, z);
    v128.store(i, newY, SPARE_C);
    v128.store(b + i, row(MATRIX + 6, x, y, z));
    v128.store(i, f64x2.sqrt(add(mul(newX, newX), mul(newY, newY))), SPARE_E);
  }
  arctangents(SPARE_C, SPARE_D, bytes);
  arctangents(b, SPARE_E, bytes);
}

function wrapTo360(a: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16)
    v128.store(a + i, modulo(add(constant(TO), v128.load(i, SPARE_C)), constant(D360)));
}

export function turnTo360(a: usize, b: usize, bytes: usize): void {
  toVectors(a, b, bytes);
  turnVectors(b, bytes);
  wrapTo360(a, bytes);
}

export function fromTangent(a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(a + i);
    const y = v128.load(b + i);
    v128.store(i, sub(zero(), y), SPARE_D);
    v128.store(i, x, SPARE_C);
    v128.store(b + i, constant(DEGREES));
  }
  turnVectors(b, bytes);
  wrapTo360(a, bytes);
}

export function toTangent(a: usize, b: usize, bytes: usize): void {
  toVectors(a, b, bytes);
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(i, SPARE_D);
    const y = v128.load(i, SPARE_C);
    const z = v128.load(b + i);
    const height = row(MATRIX + 6, x, y, z);
    const scale = v128.or(div(constant(DEGREES), height), f64x2.le(height, zero()));
    v128.store(a + i, mul(scale, row(MATRIX + 3, x, y, z)));
    v128.store(b + i, mul(scale, sub(zero(), row(MATRIX, x, y, z))));
  }
}

export function turnTo180(a: usize, b: usize, bytes: usize): void {
  toVectors(a, b, bytes);
  turnVectors(b, bytes);
  wrapTo180(a, bytes);
}

function wrapTo180(a: usize, bytes: usize): void {
  const halfTurn = constant(D180);
  for (let i: usize = 0; i < bytes; i += 16) {
    const wrapped = wrap180(add(constant(TO), v128.load(i, SPARE_C)));
    const far = v128.and(f64x2.eq(wrapped, sub(zero(), halfTurn)), f64x2.ge(v128.load(a + i), zero()));
    v128.store(a + i, pick(far, halfTurn, wrapped));
  }
}

/** Replaces the angles at `a` with their sines, and writes their cosines to `b`. */
export function sinCos(a: usize, b: usize, bytes: usize): void {
  sinesAndCosines(a, zero(), a, b, bytes);
}

export function atan2(a: usize, b: usize, bytes: usize): void {
  arctangents(a, b, bytes);
}

/** A turn that leaves the poles where they are, or exchanges them: the matrix's last element is the sense. */
function shift(a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const lat = v128.load(b + i);
    const lon = v128.or(
      v128.load(a + i),
      v128.not(f64x2.le(v128.andnot(lat, constant(SIGN)), constant(D90))),
    );
    v128.store(b + i, add(mul(constant(MATRIX + 8), lat), sub(lon, lon)));
    v128.store(i, mul(constant(MATRIX + 8), lon), SPARE_C);
  }
}

export function shiftTo360(a: usize, b: usize, bytes: usize): void {
  shift(a, b, bytes);
  wrapTo360(a, bytes);
}

export function shiftTo180(a: usize, b: usize, bytes: usize): void {
  shift(a, b, bytes);
  wrapTo180(a, bytes);
}
