// Plain numbers straight from the bytes of a table, for src/formats/catalogue/text-plain.ts. It stops at any line
// that is in the least unusual, so the reader of text is its twin.

import { decimal, fillPowers, longDecimal } from "./decimals";

const TAB: u32 = 0x09;
const LINE_FEED: u32 = 0x0a;
const RETURN: u32 = 0x0d;
const SPACE: u32 = 0x20;
const QUOTE: u32 = 0x22;
const HASH: u32 = 0x23;
const PLUS: u32 = 0x2b;
const MINUS: u32 = 0x2d;
const SLASH: u32 = 0x2f;
const ZERO: u32 = 0x30;
const LETTER_E: u32 = 0x65;
const LAST_ASCII: u32 = 0x7e;
const LOWER_CASE: u32 = 0x20;
// Words, with their first letter in the lowest byte.
const NA: u32 = 0x616e;
const NAN: u32 = 0x6e616e;
const NULL: u32 = 0x6c6c756e;
const TOT: u32 = 0x746f74;
const GRA: u32 = 0x617267;
const SUB: u32 = 0x627573;
/** What a function gives in place of the next byte's address. */
const NOT_PLAIN: usize = 0;

// The bytes of one field in the layout. One that is not read has 0 for its numbers.
const NUMBERS: usize = 0;
const MARK: usize = 4;
const IS_NEEDED: usize = 8;
const SCALE: usize = 16;
const LIMIT: usize = 24;
const FIELD: usize = 32;

/** So many digits fit in 64 bits. */
const MOST_DIGITS: usize = 19;
/** What the digits after those may add. */
const DROPPED: f64 = 1.01e-18;
const BOTH_HALVES: u64 = 0x100000001;
const EACH_BYTE: u64 = BOTH_HALVES * 0x01010101;
const TENS: usize = memory.data<u32>([1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000]);

fillPowers();

let stop: usize = 0;

function byteAt(at: usize): u32 {
  return load<u8>(at);
}

/** The number in the first `count` bytes, by joining neighboring digits, then pairs, then fours. */
function valueOfDigits(digits: u64, count: usize): u64 {
  const half = u64(32 - 4 * count);
  const pairs = ((((digits << half) << half) * (1 + (10 << 8))) >> 8) & (BOTH_HALVES * 0x00ff00ff);
  const fours = ((pairs * (1 + (100 << 16))) >> 16) & (BOTH_HALVES * 0xffff);
  return (fours * (1 + (u64(10000) << 32))) >> 32;
}

/** For more digits than fit, which lie from `start` to `end` around any decimal mark. */
function manyDigits(start: usize, end: usize, exponent: i32): f64 {
  let digits: u64 = 0;
  let dropped = 0;
  for (let at = start; at < end; at++) {
    const digit = byteAt(at) - ZERO;
    if (digit > 9) continue;
    if (digits < 1000000000000000000) digits = 10 * digits + digit;
    else dropped++;
  }
  return dropped === 0 ? decimal(digits, exponent) : longDecimal(digits, exponent + dropped, DROPPED);
}

/** Stores the number at `start`, and gives the address after it. */
function readNumber(start: usize, field: usize, into: usize): usize {
  const sign = byteAt(start);
  const first = start + usize(sign === MINUS) + usize(sign === PLUS);
  let at = first;
  let fraction: usize = 0;
  let digits: u64 = 0;
  for (;;) {
    const eight = load<u64>(at) ^ (EACH_BYTE * ZERO);
    const count = usize(ctz(((eight + EACH_BYTE * 0x76) | eight) & (EACH_BYTE * 0x80)) >> 3);
    digits = digits * u64(load<u32>(TENS + 4 * count)) + valueOfDigits(eight, count);
    at += count;
    if (count === 8) continue;
    if (fraction !== 0 || byteAt(at) !== load<u32>(field, MARK)) break;
    fraction = ++at;
  }
  const end = at;
  const count = end - first - usize(fraction !== 0);
  if (count === 0) return NOT_PLAIN;
  let exponent = fraction === 0 ? 0 : i32(fraction - end);
  if ((byteAt(at) | LOWER_CASE) === LETTER_E) {
    const powerSign = byteAt(++at);
    at += usize(powerSign === MINUS) + usize(powerSign === PLUS);
    const powerStart = at;
    let power = 0;
    for (; byteAt(at) - ZERO <= 9; at++) power = 10 * power + i32(byteAt(at) - ZERO);
    if (at === powerStart || at > powerStart + 4) return NOT_PLAIN;
    exponent += powerSign === MINUS ? -power : power;
  }
  const unscaled = count <= MOST_DIGITS ? decimal(digits, exponent) : manyDigits(first, end, exponent);
  const size = unscaled * load<f64>(field, SCALE);
  store<u64>(into, reinterpret<u64>(size) | (u64(sign === MINUS) << 63));
  return size <= load<f64>(field, LIMIT) ? at : NOT_PLAIN;
}

/** A value may be blank. A position that is blank is looked at more closely. */
function readBlank(start: usize, field: usize, into: usize): usize {
  if (load<u32>(field, IS_NEEDED)) return NOT_PLAIN;
  store<f64>(into, NaN);
  const word = load<u32>(start) | (LOWER_CASE * 0x01010101);
  return start + (word === NULL ? 4 : (word & 0xffffff) === NAN ? 3 : (word & 0xffff) === NA ? 2 : 0);
}

/** The first control character, quotation mark, `one` or `other`. Beyond ASCII there is more white space. */
function endOfText(start: usize, one: u32, other: u32): usize {
  const last = i8x16.splat(one === SPACE ? i8(LAST_ASCII) : -1);
  let at = start - 16;
  let ends = 0;
  while (ends === 0) {
    at += 16;
    const bytes = v128.load(at);
    const isOdd = v128.or(i8x16.lt_u(bytes, i8x16.splat(i8(SPACE))), i8x16.gt_u(bytes, last));
    const isGiven = v128.or(i8x16.eq(bytes, i8x16.splat(i8(one))), i8x16.eq(bytes, i8x16.splat(i8(other))));
    ends = i8x16.bitmask(v128.or(v128.or(isOdd, isGiven), i8x16.eq(bytes, i8x16.splat(i8(QUOTE)))));
  }
  return at + ctz(ends);
}

/** Whether a line that starts with this text may be a comment or a row of totals. */
function mayBeNoRow(at: usize): bool {
  const first = byteAt(at);
  const word = (load<u32>(at) | (LOWER_CASE * 0x010101)) & 0xffffff;
  const isMark = first === SLASH || first === HASH || first === SPACE || first > LAST_ASCII;
  return isMark || word === TOT || word === GRA || word === SUB;
}

function isPadding(byte: u32, separator: u32): bool {
  return byte <= SPACE && (byte === SPACE || (byte === TAB && separator !== TAB));
}

/** Gives the address after the field and its quotation marks. */
function readField(start: usize, field: usize, row: usize, separator: u32, isFirst: bool): usize {
  const isQuoted = byteAt(start) === QUOTE;
  let at = isQuoted ? start + 1 : start;
  const numbers = load<usize>(field, NUMBERS);
  if (numbers !== 0) {
    const end = readNumber(at, field, numbers + 8 * row);
    at = end === NOT_PLAIN ? readBlank(at, field, numbers + 8 * row) : end;
  } else {
    if (isFirst && mayBeNoRow(at)) return NOT_PLAIN;
    for (;;) {
      at = endOfText(at, isQuoted ? QUOTE : separator, isQuoted ? QUOTE : HASH);
      if (!isQuoted || load<u16>(at) !== u16(QUOTE * 0x101)) break;
      at += 2;
    }
  }
  if (!isQuoted) return separator === SPACE && at === start ? NOT_PLAIN : at;
  const isClosed = at !== NOT_PLAIN && byteAt(at) === QUOTE;
  return isClosed && (separator === SPACE || !isPadding(byteAt(at + 1), separator)) ? at + 1 : NOT_PLAIN;
}

/** Gives the address of the next line. */
function readLine(
  start: usize,
  row: usize,
  layout: usize,
  width: usize,
  separator: u32,
  isStrict: bool,
): usize {
  let at = start;
  for (let place: usize = 0; ; ) {
    while (isPadding(byteAt(at), separator)) at++;
    at = readField(at, layout + FIELD * place, row, separator, place === 0);
    if (at === NOT_PLAIN) return NOT_PLAIN;
    const fieldEnd = at;
    while (isPadding(byteAt(at), separator)) at++;
    if (++place === width) break;
    if (separator === SPACE ? at === fieldEnd : byteAt(at++) !== separator) return NOT_PLAIN;
  }
  while (byteAt(at) === separator && !isStrict) at++;
  if (byteAt(at) === LINE_FEED) return at + 1;
  return byteAt(at) === RETURN ? at + 1 + usize(byteAt(at + 1) === LINE_FEED) : NOT_PLAIN;
}

/**
 * Reads lines into the rows from `first`, until one is not plain, or there is no more `room` or text. The text
 * ends with a line end and a zero. Gives the next row.
 */
export function scan(
  start: usize,
  first: usize,
  room: usize,
  layout: usize,
  width: usize,
  separator: u32,
  isStrict: bool,
): usize {
  let at = start;
  let row = first;
  for (; row < room; row++) {
    const next = readLine(at, row, layout, width, separator, isStrict);
    if (next === NOT_PLAIN) break;
    at = next;
  }
  stop = at;
  return row;
}

/** The address of the line at which the last scan stopped. */
export function stoppedAt(): usize {
  return stop;
}
