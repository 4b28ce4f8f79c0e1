// The twins of the checks in src/projection/passes.ts. All bits set is a NaN.

import { wrap180 } from "./angles";
import { D90, D180, SIGN, SLACK } from "./generated/sphere";
import { add, clampSize, constant, sub } from "./lanes";

export function keepOnSphere(a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const lat = v128.load(b + i);
    v128.store(a + i, wrap180(v128.load(a + i)));
    v128.store(b + i, v128.or(lat, f64x2.gt(v128.andnot(lat, constant(SIGN)), constant(D90))));
  }
}

export function keepFinite(a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const x = v128.load(a + i);
    const y = v128.load(b + i);
    const invalid = f64x2.ne(sub(x, x), sub(y, y));
    v128.store(a + i, v128.or(x, invalid));
    v128.store(b + i, v128.or(y, invalid));
  }
}

export function keepNative(a: usize, b: usize, bytes: usize): void {
  for (let i: usize = 0; i < bytes; i += 16) {
    const phi = v128.load(a + i);
    const theta = v128.load(b + i);
    const across = f64x2.le(v128.andnot(phi, constant(SIGN)), add(constant(D180), constant(SLACK)));
    const invalid = v128.not(
      v128.and(across, f64x2.le(v128.andnot(theta, constant(SIGN)), add(constant(D90), constant(SLACK)))),
    );
    v128.store(a + i, v128.or(clampSize(phi, constant(D180)), invalid));
    v128.store(b + i, v128.or(clampSize(theta, constant(D90)), invalid));
  }
}
