// A first look at an input: its HDUs if it is FITS, or else its bytes, inflated.

import { refuseForeign } from "../bytes/foreign.ts";
import { Inflater, isGzip } from "../bytes/gzip.ts";
import { inflated } from "../bytes/inflated.ts";
import type { Place } from "../bytes/place.ts";
import { type ByteSource, readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { decodeText } from "../core/text.ts";
import { isFitsStart } from "../fits/hdu.ts";
import { openHdus } from "../fits/open.ts";
import { looksLikeRegion } from "../region/text/recognize.ts";
import type { Probe } from "./format.ts";

type Look = Pick<Probe, "start" | "hdus" | "source" | "folder">;

const START_BYTES = 2880;

/** A header that was saved alone starts as FITS does, but has lines, or no data. */
async function fitsOrText(
  source: ByteSource,
  start: Uint8Array,
  isBroken: (error: DataError) => void,
): Promise<Look> {
  try {
    return { start, hdus: await openHdus(source) };
  } catch (error) {
    // An error that names its input is about reaching it, not about what it holds.
    if (!(error instanceof DataError) || error.facts.input !== undefined) throw error;
    if (isGzip(await readBytes(source, 0, 2))) throw error;
    isBroken(error);
    return { start, source };
  }
}

/** `isBroken` is told why a file that starts as FITS does is not one. */
export async function lookAt({ source, folder }: Place, isBroken: (error: DataError) => void): Promise<Look> {
  if (!source) return { start: new Uint8Array(0), folder };
  const first = await readBytes(source, 0, START_BYTES);
  const inflater = isGzip(first) ? new Inflater(source) : undefined;
  const start = inflater ? await inflater.peek(START_BYTES) : first;
  if (start.length === 0) throw new DataError("the file is empty", { code: "unknown-format" });
  if (isFitsStart(start)) {
    await inflater?.cancel();
    return fitsOrText(source, start, isBroken);
  }
  try {
    // GeoJSON and a MOC are the only JSON that is read.
    if (!looksLikeRegion(decodeText(start))) refuseForeign(start);
    return { start, source: inflater ? await inflated(inflater, source) : source };
  } finally {
    await inflater?.cancel();
  }
}
