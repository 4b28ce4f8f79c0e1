// Seeded damage to a file.
import { gzipSync } from "node:zlib";

const WHOLE = [
  0,
  -1,
  1,
  2,
  3,
  8,
  12,
  30,
  64,
  999,
  1000,
  2 ** 15,
  2 ** 24,
  2 ** 29,
  2 ** 31 - 1,
  2 ** 32,
  2 ** 53,
];
const OTHER = ["0.5", "-0.0", "1E-320", "1E308", "1E999", "9".repeat(25), "T", "F", "", "(1, 2)", "''", "'"];
const FORMS = [
  "0E",
  "1K",
  "2I",
  "4L",
  "32X",
  "4A",
  "1C",
  "1PB",
  "1QD",
  "999999999999D",
  "I0",
  "F3.999",
  "A9",
];
const WORDS = ["__proto__", "constructor", "NUNIQ", "RANGE", "SPARSE", "EXPLICIT", "PIXEL", "TABLE", "IMAGE"];
const CODINGS = ["BINTABLE", "RICE_1", "GZIP_2", "PLIO_1", "HCOMPRESS_1", "NOCOMPRESS"];
const VALUES = [...WHOLE, ...WHOLE, ...OTHER, ...[...FORMS, ...WORDS, ...CODINGS].map((text) => `'${text}'`)];
/** Cards that a reader heeds, but that few files have. */
const KEYS =
  `THEAP PCOUNT GCOUNT GROUPS TDIM1 TSCAL1 TZERO1 TNULL1 BSCALE BZERO BLANK BAD_DATA NSIDE ORDER FIRSTPIX
  LASTPIX INDXSCHM ORDERING ZIMAGE ZBLANK ZSCALE ZTILE3 ZDITHER0 WCSAXES WIDEMASK WWIDTH HPXPARTS`.split(
    /\s+/,
  );
const PROPERTY_KEYS = [
  "__proto__",
  "hpx_frame",
  "hpx_hierarchy",
  "maxorder",
  "format",
  "obs_title",
  "hips_body",
];
const PROPERTY_WORDS = [
  "__proto__",
  "constructor",
  "cube",
  "catalog",
  "fits-hpx",
  "png fits",
  "mars",
  "29",
  "\0",
];

/** The offsets of the cards that have values, and of the words that are data. */
function partsOf(bytes) {
  const [cards, data] = [[], []];
  let isHeader = false;
  for (let at = 0; at < bytes.length; at += 80) {
    const line = bytes.toString("latin1", at, at + 80);
    if (/^(SIMPLE {2}|XTENSION)=/.test(line)) isHeader = true;
    if (isHeader && line.includes("=")) cards.push(at);
    if (!isHeader && /[^\0 ]/.test(line)) for (let i = 0; i < line.length - 3; i += 4) data.push(at + i);
    if (line.startsWith("END ")) isHeader = false;
  }
  return { cards, data };
}

/** `next` gives random numbers from 0 to 1. */
export function mutated(original, next) {
  const below = (count) => Math.floor(next() * count);
  const pick = (list) => list[below(list.length)];
  const { cards, data } = partsOf(original);
  let bytes = Buffer.from(original);
  const textAt = (at, length) => bytes.toString("latin1", at, at + length);
  const setValue = (at, value) => bytes.write(`= ${value}`.padEnd(72), at + 8, "latin1");
  const ofCards = [
    (at) => setValue(at, pick(VALUES)),
    (at) => setValue(at, pick(WHOLE)),
    (at) => setValue(at, pick([2, 0.5, -1, 1]) * Number.parseFloat(textAt(at + 10, 20)) + below(3) - 1),
    (at) => setValue(at, textAt(pick(cards) + 10, 70)),
    (at) => bytes.fill(" ", at, at + 80),
    (at) => bytes.write(`${pick(KEYS).padEnd(8)}= ${pick(VALUES)}`.padEnd(80), at, "latin1"),
    (at) => bytes.writeUInt8(below(256), at + below(32)),
  ];
  const ofData = [
    (at) => bytes.writeUInt8(bytes[at] ^ (1 << below(8)), at),
    (at) => bytes.writeUInt8(below(256), at + below(4)),
    (at) => bytes.write(pick([...'0129 .,-+EeD"\n']), at + below(4)),
    (at) => bytes.writeUInt32BE(pick([0, 1, 2 ** 20, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1, 0x7ff00000]), at),
    (at) => bytes.copy(bytes, at, pick(data)),
  ];
  for (let edits = 1 + below(3); edits > 0; edits--) {
    if (cards.length > 0 && next() < 0.65) pick(ofCards)(pick(cards));
    // The start of the data holds the most pointers and sizes.
    else if (data.length > 0) pick(ofData)(data[Math.floor(next() ** 2 * data.length)]);
  }
  if (next() < 0.05) bytes = bytes.subarray(0, below(bytes.length));
  if (next() < 0.9) return bytes;
  const cut = pick([bytes.length, below(bytes.length)]);
  const packed = Buffer.concat([gzipSync(bytes.subarray(0, cut)), gzipSync(bytes.subarray(cut))]);
  if (next() < 0.5) packed[below(packed.length)] = below(256);
  return packed;
}

/** The lines of a HiPS's properties, each `key = value`. */
export function mutatedProperties(original, next) {
  const pick = (list) => list[Math.floor(next() * list.length)];
  const lines = String(original).split("\n");
  for (let edits = pick([1, 2, 3]); edits > 0; edits--) {
    const at = Math.floor(next() * lines.length);
    const key = pick([lines[at], lines[at], pick(lines), ...PROPERTY_KEYS.slice(at, at + 1)]).split(" ")[0];
    lines[at] = pick([
      `${key} = ${pick(VALUES)}`,
      `${key}=${pick(WHOLE)}`,
      `${key} = ${pick(PROPERTY_WORDS)}`,
      "",
    ]);
  }
  return Buffer.from(lines.join(pick(["\n", "\r\n", "\r"])));
}
