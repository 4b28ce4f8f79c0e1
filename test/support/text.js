import { openCatalogue } from "fits-hpx";

/** Text is read in pieces of this many bytes. Plain numbers are read from bytes after the first. */
export const PIECE = 2 ** 18;

/** Each row's longitude, latitude and value, just as they are read, and the warnings about them. */
export async function pointsIn(text, request) {
  const catalogue = await openCatalogue(Buffer.from(text));
  const points = [];
  let warnings = [];
  for await (const batch of catalogue.parts.points({ withValues: true, ...request })) {
    for (const [i, lon] of batch.lons.entries()) points.push([lon, batch.lats[i], batch.values?.[i]]);
    warnings = batch.warnings;
  }
  return { points, warnings };
}

/** `start`, then a comment that ends `before` bytes short of the end of the first piece. */
export function padded(start, before = 0, end = "\n") {
  return `${start}#${"x".repeat(PIECE - before - Buffer.byteLength(start) - 1 - end.length)}${end}`;
}
