// A MOC as ASCII or JSON, GeoJSON, or a DS9 region file. Each opens as a coverage map that knows its exact region.

import { type ByteSource, memoryScratch, readBytes } from "../bytes/source.ts";
import { DataError } from "../core/errors.ts";
import { decodeText } from "../core/text.ts";
import { SkyMap } from "../map/sky-map.ts";
import { withAccount } from "../map/stale-cards.ts";
import { usualOrder } from "../region/border-length.ts";
import { numbersOfKeys } from "../region/keys.ts";
import { Moc } from "../region/moc/moc.ts";
import { parseRegion } from "../region/text/parse.ts";
import { toFrame, UNKNOWN_FRAME } from "../sphere/frame.ts";
import type { Contents, Probe } from "./format.ts";
import { mocBody } from "./moc-body.ts";

const MAX_TEXT_BYTES = 2 ** 28;

export function checkRegionText(source: ByteSource): void {
  if (source.size > MAX_TEXT_BYTES)
    throw new DataError(`a region as text may have at most ${MAX_TEXT_BYTES} bytes, got ${source.size}`, {
      code: "too-large",
    });
}

export async function open({ source, options }: Probe): Promise<Contents | undefined> {
  if (!source) return undefined;
  checkRegionText(source);
  const assumed = options.assumeFrame === undefined ? undefined : toFrame(options.assumeFrame, "assumeFrame");
  const region = parseRegion(decodeText(await readBytes(source, 0, source.size)), { frame: assumed });
  source.close?.();
  const moc = region instanceof Moc ? region : Moc.fromRegion(region, usualOrder(region));
  const bounds = numbersOfKeys(moc.keys);
  const ranges = { starts: bounds.filter((_, i) => i % 2 === 0), ends: bounds.filter((_, i) => i % 2 === 1) };
  const body = await mocBody(ranges, region);
  const warnings = [...region.warningDetails];
  const parts = {
    ...body,
    frame: region.frame ?? UNKNOWN_FRAME,
    cards: [],
    warnings,
    scratch: memoryScratch,
  };
  return { sort: "map", map: new SkyMap(withAccount(parts, body.multiOrder.account)) };
}
