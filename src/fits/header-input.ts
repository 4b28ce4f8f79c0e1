import { DataError, ParameterError } from "../core/errors.ts";
import { decodeText } from "../core/text.ts";
import { CARD_BYTES, type Card, type CardValue, parseCards } from "./card.ts";
import { MAX_CARDS } from "./hdu.ts";
import { Header } from "./header.ts";

/** A header as FITS bytes, as text (80-column cards, or one card a line), or as keywords with values. */
export type HeaderLike = Header | string | ArrayBuffer | ArrayBufferView | Readonly<Record<string, unknown>>;

function* fixedWidth(text: string): Generator<string> {
  for (let at = 0; at < text.length; at += CARD_BYTES) yield text.slice(at, at + CARD_BYTES);
}

/** A long line is a run of 80-column cards if a keyword, or nothing, opens its second 80 columns. */
function isRunOfCards(line: string): boolean {
  return /^.{80}([A-Z0-9_ -]{8}=|(COMMENT|HISTORY|CONTINUE|HIERARCH|END)\b| {8})/s.test(line);
}

function* linesOf(text: string): Generator<string> {
  let count = 0;
  for (const [line] of text.matchAll(/[^\r\n]+/g)) {
    const tidy = line.replaceAll("\0", " ").replace(/[\t\u00a0]/g, " ");
    // Pasted cards are often indented; a blank keyword fills eight columns.
    for (const card of isRunOfCards(tidy) ? fixedWidth(tidy) : [tidy.replace(/^ {1,7}(?=\S)/, "")]) {
      if (++count > MAX_CARDS) throw new DataError(`the header has no END within ${MAX_CARDS} cards`);
      yield card.slice(0, 4096).replace(/(?<==\s*)[‘’](.*)[‘’]/, "'$1'");
    }
  }
}

function textOf(bytes: Uint8Array): string {
  const start = bytes.subarray(0, (MAX_CARDS + 1) * (CARD_BYTES + 2));
  // In a FITS file every byte is one column, and binary data follows.
  const fits =
    start.length > CARD_BYTES && start[0] < 0x80 && !start.subarray(0, 82).some((byte) => byte < 0x20);
  return fits ? new TextDecoder("latin1").decode(start) : decodeText(start);
}

function cardsOfObject(object: object): Card[] {
  return [...(object instanceof Map ? object : Object.entries(object))].flatMap(([name, value]): Card[] => {
    const key = name.length > 8 ? name : name.toUpperCase();
    if (key === "COMMENT" || key === "HISTORY") {
      return [value].flat().map((text) => ({ key, comment: String(text), commentary: true }));
    }
    if (value === null || value === undefined) return [];
    if (["string", "number", "bigint", "boolean"].includes(typeof value))
      return [{ key, value: value as CardValue }];
    throw new ParameterError(
      `the keyword ${key} must hold a number, a string or a boolean, got ${typeof value}`,
    );
  });
}

export function toHeader(input: HeaderLike): Header {
  if (input instanceof Header) return input;
  if (typeof input === "string") return new Header(parseCards(linesOf(input.replace(/^\ufeff/, ""))));
  if (input instanceof ArrayBuffer) return toHeader(new Uint8Array(input));
  if (ArrayBuffer.isView(input))
    return toHeader(textOf(new Uint8Array(input.buffer, input.byteOffset, input.byteLength)));
  if (typeof input === "object" && input !== null) return new Header(cardsOfObject(input));
  throw new ParameterError(`expected a header as text, bytes or an object, got ${input}`);
}
