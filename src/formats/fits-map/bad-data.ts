// HEALPix's BAD_DATA card: one value that marks a blank in every column.

import { notice } from "../../core/notice.ts";
import { bytesPer, type Encoding, integerRange, isFloat, plain } from "../../fits/encoding.ts";
import type { ReadValues } from "../../fits/table.ts";
import { blankBytes } from "../../fits/values.ts";
import { withMapBlanks } from "../../map/column.ts";
import type { Stated } from "./stated.ts";

/** A column's encoding, and what its reader needs to agree with it. */
export interface Blanks {
  readonly encoding: Encoding;
  mended(read: ReadValues): ReadValues;
}

/** A card has too few digits to give a scaled integer exactly. In steps of the integer. */
const ROUNDING = 0.01;

function within(stored: bigint, { type }: Encoding): bigint | undefined {
  const [least, most] = integerRange(type);
  return stored >= least && stored <= most ? stored : undefined;
}

/** The stored integer whose physical value is the mark, if there is one. */
function storedAs(mark: number | bigint, encoding: Encoding): bigint | undefined {
  const { scale, zero } = encoding;
  if (scale === 1 && Number.isInteger(zero) && Number.isInteger(Number(mark)))
    return within(BigInt(mark) - BigInt(zero), encoding);
  const steps = (Number(mark) - zero) / scale;
  return Math.abs(steps - Math.round(steps)) < ROUNDING
    ? within(BigInt(Math.round(steps)), encoding)
    : undefined;
}

/** The offset that makes integers unsigned, or bytes signed, is no scaling. */
function isScaled({ type, scale, zero }: Encoding): boolean {
  const signOffset = type === "uint8" ? -128 : -Number(integerRange(type)[0]);
  return scale !== 1 || (zero !== 0 && zero !== signOffset);
}

/** The card is a physical value, unless scaling leaves no such value and it can be a stored one. */
function integerMark(name: string, encoding: Encoding, stated: Stated): bigint | undefined {
  const exact = stated.header.get("BAD_DATA");
  const mark = typeof exact === "bigint" ? exact : stated.loose("BAD_DATA");
  if (mark === undefined) return undefined;
  const physical = storedAs(mark, encoding);
  if (physical !== undefined || !isScaled(encoding)) return physical;
  const stored = storedAs(mark, plain(encoding.type));
  if (stored !== undefined && stored !== encoding.blank)
    stated.warnings.push(
      notice(
        "repaired",
        `no scaled value of ${name} can be BAD_DATA = ${mark}, so that is taken as a stored one`,
      ),
    );
  return stored;
}

/** An integer column has one mark for blanks, so a second is changed to it. */
function replacing(mark: bigint, encoding: Encoding, read: ReadValues): ReadValues {
  const [from, to] = [blankBytes({ ...encoding, blank: mark }), blankBytes(encoding)];
  const size = bytesPer(encoding);
  return async (start, into): Promise<void> => {
    await read(start, into);
    for (let at = 0; at < into.length; at += size) {
      let same = 0;
      while (same < size && into[at + same] === from[same]) same++;
      if (same === size) into.set(to, at);
    }
  };
}

export function blanksOf(name: string, encoding: Encoding, stated: Stated): Blanks {
  const asItIs = (read: ReadValues): ReadValues => read;
  if (isFloat(encoding)) {
    const mark = stated.loose("BAD_DATA");
    const stored = mark === undefined ? undefined : (mark - encoding.zero) / encoding.scale;
    return { encoding: withMapBlanks(withMapBlanks(encoding, mark), stored), mended: asItIs };
  }
  const mark = integerMark(name, encoding, stated);
  if (mark === undefined || mark === encoding.blank) return { encoding, mended: asItIs };
  if (encoding.blank === undefined) return { encoding: { ...encoding, blank: mark }, mended: asItIs };
  return { encoding, mended: (read) => replacing(mark, encoding, read) };
}
