// One field of an ASCII table, read by Fortran's rules: FITS Standard 4.0, section 7.2.5.
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { Header } from "./header.ts";

export interface AsciiField {
  readonly number: number;
  /** Characters from the start of a row. */
  readonly start: number;
  readonly width: number;
  /** What it becomes in a binary table: text, an integer of 32 or 64 bits, or a double. */
  readonly form: "A" | "J" | "K" | "D";
  /** Of a number that is written with no point. */
  readonly decimals: number;
  /** The texts that mean "no value". */
  readonly nulls: readonly string[];
}

/** Fortran drops the E of a three-digit exponent. */
const REAL = /^([+-]?(?:\d+(\.\d*)?|(\.\d+)))(?:[ED]([+-]?\d+)|([+-]\d+))?$/i;
const MOST_INT32_DIGITS = 9;

/** The standard reads an empty field as zero, but VizieR, whose tables have a CDS-NAME, leaves unknown values empty. */
function nullsOf(header: Header, number: number): string[] {
  const stated = header.has(`TNULL${number}`) ? [header.string(`TNULL${number}`) ?? ""] : [];
  return header.has("CDS-NAME") || header.has("CDS-CAT") ? [...stated, ""] : stated;
}

export function asciiField(header: Header, number: number, rowWidth: number): AsciiField {
  const format = header.string(`TFORM${number}`)?.toUpperCase() ?? "";
  const [, code, digits, decimals = 0] = /^1?([AIFEDG])\s*(\d+)(?:\.(\d{0,3})(?:E\d)?)?$/.exec(format) ?? [];
  if (!code) throw new DataError(`TFORM${number} is not an ASCII table format: ${shown(format)}`);
  const [start, width] = [header.count(`TBCOL${number}`) - 1, Number(digits)];
  if (start < 0 || width < 1 || start + width > rowWidth)
    throw new DataError(
      `TBCOL${number} = ${start + 1} and TFORM${number} = ${shown(format)} do not fit in a row of ${rowWidth} characters`,
    );
  const integer = width <= MOST_INT32_DIGITS ? "J" : "K";
  const form = code === "A" ? "A" : code === "I" ? integer : "D";
  return { number, start, width, form, decimals: Number(decimals), nulls: nullsOf(header, number) };
}

/** Undefined if it is not a number. Spaces count for nothing. */
export function realOf(text: string, decimals: number): number | undefined {
  const bare = text.replaceAll(" ", "");
  const match = REAL.exec(bare);
  if (match) {
    const exponent = Number(match[4] ?? match[5] ?? 0) - ((match[2] ?? match[3]) ? 0 : decimals);
    return Number(exponent === 0 ? match[1] : `${match[1]}e${Math.max(-1e9, Math.min(1e9, exponent))}`);
  }
  if (bare === "") return 0;
  if (/^[+-]?NAN$/i.test(bare)) return NaN;
  if (/^[+-]?INF(INITY)?$/i.test(bare)) return bare.startsWith("-") ? -Infinity : Infinity;
  return undefined;
}

/** Undefined if it is not an integer of 64 bits. */
export function integerOf(text: string): bigint | undefined {
  const bare = text.replaceAll(" ", "");
  if (!/^([+-]?0*\d{1,19})?$/.test(bare)) return undefined;
  const value = BigInt(bare);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}
