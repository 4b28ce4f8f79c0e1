// HCOMPRESS: FITS Standard 4.0, section 10.4.4, and White (1992), "High-performance compression of astronomical
// images". The coefficients of a tile's H-transform are stored a bit plane at a time, each as a quadtree.
import { DataError } from "../core/errors.ts";
import { Bits } from "./bits.ts";
import { type Coefficients, halved, invertHTransform, levelsOf } from "./h-transform.ts";

const MAGIC = 0xdd99;
/** The four bits before a plane, which say how it is stored. */
const [PLAIN, QUADTREE] = [0, 15];
/** Coefficients are held as doubles. Those of 32-bit pixels need fewer bits than this. */
const MOST_PLANES = 52;

/** The Huffman code of each pattern of 2 × 2 bits. */
const CODES = "111110 000 001 1000 010 1001 11010 11011 011 11100 1010 11101 1011 11110 111111 1100".split(
  " ",
);
const CODE_LENGTHS = Uint8Array.from(CODES, (code) => code.length);
/** The pattern whose code starts each run of six bits. */
const PATTERNS = Uint8Array.from({ length: 64 }, (_, run) =>
  CODES.findIndex((code) => run.toString(2).padStart(6, "0").startsWith(code)),
);

interface Quadrant {
  /** The place of its first coefficient. */
  readonly start: number;
  readonly width: number;
  readonly height: number;
  readonly planes: number;
}

function damaged(problem: string): DataError {
  return new DataError(`an HCOMPRESS tile is damaged: ${problem}`);
}

function takePattern(bits: Bits): number {
  const pattern = PATTERNS[bits.window() >>> 26];
  bits.skip(CODE_LENGTHS[pattern]);
  return pattern;
}

/** A set bit says that its quarter has a pattern of its own on the next level. Those come last to first. */
function readQuadtree(bits: Bits, { width, height }: Quadrant): Uint8Array {
  let patterns = Uint8Array.of(takePattern(bits));
  for (let level = levelsOf(width, height) - 1; level > 0; level--) {
    const [columns, rows, columnsAbove] = [
      halved(width, level),
      halved(height, level),
      halved(width, level + 1),
    ];
    const finer = new Uint8Array(columns * rows);
    for (let y = rows - 1; y >= 0; y--) {
      const above = (y >> 1) * columnsAbove;
      const firstBit = y & 1 ? 2 : 8;
      for (let x = columns - 1; x >= 0; x--)
        if (patterns[above + (x >> 1)] & (firstBit >> (x & 1))) finer[y * columns + x] = takePattern(bits);
    }
    patterns = finer;
  }
  return patterns;
}

/** One bit plane, as a pattern for each 2 × 2 coefficients. */
function readPlane(bits: Bits, quadrant: Quadrant): Uint8Array {
  const form = bits.take(4);
  if (form === QUADTREE) return readQuadtree(bits, quadrant);
  if (form !== PLAIN) throw damaged("a bit plane has an unknown form");
  const patterns = new Uint8Array(halved(quadrant.width, 1) * halved(quadrant.height, 1));
  for (let i = 0; i < patterns.length; i++) patterns[i] = bits.take(4);
  return patterns;
}

function readMagnitudes(bits: Bits, quadrant: Quadrant, { values, width: stride }: Coefficients): void {
  const { start, width, height, planes } = quadrant;
  for (let plane = planes - 1; plane >= 0; plane--) {
    const patterns = readPlane(bits, quadrant);
    const bit = 2 ** plane;
    for (let y = 0, next = 0; y < height; y += 2) {
      for (let x = 0; x < width; x += 2) {
        const pattern = patterns[next++];
        if (pattern === 0) continue;
        const at = start + y * stride + x;
        values[at] += bit * (pattern >> 3);
        if (x + 1 < width) values[at + 1] += bit * ((pattern >> 2) & 1);
        if (y + 1 === height) continue;
        values[at + stride] += bit * ((pattern >> 1) & 1);
        if (x + 1 < width) values[at + stride + 1] += bit * (pattern & 1);
      }
    }
  }
}

/** The two quadrants of first differences share their count of planes. */
function quadrantsOf({ width, height }: Coefficients, planes: readonly number[]): Quadrant[] {
  const [left, top] = [halved(width, 1), halved(height, 1)];
  return [
    { start: 0, width: left, height: top, planes: planes[0] },
    { start: left, width: width - left, height: top, planes: planes[1] },
    { start: top * width, width: left, height: height - top, planes: planes[1] },
    { start: top * width + left, width: width - left, height: height - top, planes: planes[2] },
  ];
}

/** A lossy tile's values may lie a little outside the range of the image's type. */
export function decodeHcompress(bytes: Uint8Array, count: number, smooths: boolean): Float64Array {
  const bits = new Bits(bytes, "HCOMPRESS");
  if (bits.take(16) !== MAGIC) throw damaged("it does not start as one");
  const [height, width, scale] = [bits.take(32), bits.take(32), Math.max(1, bits.take(32))];
  if (width < 1 || width * height !== count)
    throw damaged(`it has ${width} × ${height} pixels, not ${count}`);
  const sum = bits.take(32) * 2 ** 32 + (bits.take(32) >>> 0);
  const planes = [bits.take(8), bits.take(8), bits.take(8)];
  if (Math.max(...planes) > MOST_PLANES) throw damaged(`it has ${Math.max(...planes)} bit planes`);

  const values = new Float64Array(count);
  const coefficients = { values, width, height };
  for (const quadrant of quadrantsOf(coefficients, planes)) readMagnitudes(bits, quadrant, coefficients);
  if (bits.take(4) !== 0) throw damaged("its bit planes do not end where they should");
  bits.skipToByte();
  for (let i = 0; i < count; i++) if (values[i] !== 0) values[i] *= bits.take(1) ? -scale : scale;
  bits.checkWithin();
  values[0] = sum * scale;
  return invertHTransform(coefficients, smooths ? Math.floor(scale / 2) : 0);
}
