import { decode } from "fast-png";

/** A PNG with `at(x, y)`, a pixel as "r,g,b,a", and `colors`, how often each occurs. */
export function readPng(bytes) {
  const { width, height, data } = decode(bytes);
  const at = (x, y) => data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)).join();
  const counts = new Map();
  for (const pixel of new Int32Array(data.slice().buffer)) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
  const colors = new Map(
    Array.from(counts, ([pixel, count]) => [new Uint8Array(Int32Array.of(pixel).buffer).join(), count]),
  );
  return { width, height, at, colors };
}
