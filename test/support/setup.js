import fc from "fast-check";
import { expect } from "vitest";
import { arc } from "./sphere.js";

// Node parses these certificates each time that it starts, and no test needs them.
delete process.env.NODE_EXTRA_CA_CERTS;

fc.configureGlobal({ seed: 2004, numRuns: 200 });

function flat(value, into = []) {
  if (typeof value !== "object") into.push(value);
  else for (const each of value) flat(each, into);
  return into;
}

/** Compares lists `width` numbers at a time. NaN must meet NaN. */
function compare(received, expected, width, distance, tolerance) {
  const [got, wanted] = [flat(received), flat(expected)];
  if (got.length !== wanted.length || got.length === 0)
    return { pass: false, message: () => `got ${got.length} numbers, expected ${wanted.length}` };
  for (let i = 0; i < got.length; i += width) {
    if (width === 1 && (Object.is(got[i], wanted[i]) || Math.abs(got[i] - wanted[i]) <= tolerance)) continue;
    const [a, b] = [got.slice(i, i + width), wanted.slice(i, i + width)];
    if (a.every((value, k) => Object.is(value, b[k])) || distance(a, b) <= tolerance) continue;
    return {
      pass: false,
      message: () => `item ${i / width} is ${a}, expected ${b}: ${distance(a, b)} off, past ${tolerance}`,
    };
  }
  return { pass: true, message: () => `expected a difference past ${tolerance}` };
}

expect.extend({
  /** Numbers, or nested lists of them. */
  toBeNear: (received, expected, tolerance) =>
    compare(received, expected, 1, ([a], [b]) => Math.abs(a - b), tolerance),
  /** [lon, lat], or a list of them, within degrees of arc. */
  toBeAt: (received, expected, tolerance) => compare(received, expected, 2, arc, tolerance),
  /** Typed arrays, bit for bit. */
  toHaveBytes(received, expected) {
    const [a, b] = [received, expected].map((view) =>
      Buffer.from(view.buffer, view.byteOffset, view.byteLength),
    );
    const first = () => a.findIndex((byte, i) => byte !== b[i]);
    return {
      pass: a.equals(b),
      message: () => `${a.length} and ${b.length} bytes; the first to differ is ${first()}`,
    };
  },
});
