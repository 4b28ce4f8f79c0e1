// Lines of text as fields, each row with the number of its line.

import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { byteSize } from "../../core/text.ts";
import { LONGEST_ROW, type Piece, textOf } from "./text-pieces.ts";
import { type Dialect, type Extent, extentOf, isNumeric, splitAtSpaces } from "./text-quotes.ts";
import { MISSING } from "./value-columns.ts";

export interface Line {
  /** From 1. */
  readonly line: number;
  /** Trimmed. Those of a comment follow its mark. */
  readonly fields: readonly string[];
  readonly isComment: boolean;
}

type Split = (text: string) => string[] | undefined;

const MOST_COLUMNS = 2 ** 17;
const COMMENT_MARK = /^\s*(#+|\/\/)/;

/** What a spreadsheet saves for a failed formula. It looks like a comment, but its row is data. */
export const FAILED_CELL: RegExp =
  /^\s*#(N\/A|NV|DIV\/0!|NAME\?|(VALUE|REF|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL)!)($|[,;|\s])/;

/** Nothing, or a word that stands for no value. */
export function isBlank(field: string): boolean {
  return MISSING.test(field) || FAILED_CELL.test(field);
}

export function isComment(text: string): boolean {
  return COMMENT_MARK.test(text) && !FAILED_CELL.test(text);
}

export function tooLong(line: number): DataError {
  return new DataError(`line ${line} is longer than ${byteSize(LONGEST_ROW)}`, {
    code: "too-large",
    facts: { line },
  });
}

async function quotedSplit(separator: string): Promise<Split> {
  if (separator === " ") return splitAtSpaces;
  const { Parser } = (await import("papaparse")).default;
  const parser = new Parser({ delimiter: separator, newline: "\n" });
  return (text) => {
    const { data, errors } = parser.parse(`${text}\n`, 0, true);
    return errors.length === 0 && data.length === 1 ? data[0] : undefined;
  };
}

/** Takes the pieces of a file in their order. */
export class LineReader {
  readonly dialect: Dialect;
  /** The number of the next line. */
  line = 1;
  /** The start of a row whose quotation mark is still open. */
  private held = "";
  private split: Split | undefined;
  private enclosed: { line: number; count: number } | undefined;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
  }

  /** Two stray quotation marks may be far apart, and pass for a pair. */
  get warnings(): Notice[] {
    if (!this.enclosed) return [];
    const { line, count } = this.enclosed;
    const lines =
      count === 1 ? "1 line that looks like a row was" : `${count} lines that look like rows were`;
    const message = `${lines} taken for text, within quotation marks that open on line ${line}; delete any stray mark`;
    return [notice("points-skipped", message, { line, count })];
  }

  async linesOf(piece: Piece): Promise<Line[]> {
    if (piece.isTooLong) throw tooLong(this.line + Math.max(0, this.held.split("\n").length - 1));
    const text = this.held + textOf(piece);
    if (text.includes('"')) this.split ??= await quotedSplit(this.dialect.separator);
    const lines: Line[] = [];
    let start = 0;
    while (start < text.length) {
      const end = text.indexOf("\n", start);
      const first = text.slice(start, end);
      if (!first.includes('"') || this.isComment(first)) {
        lines.push(this.unquotedLine(first, this.line++));
        start = end + 1;
        continue;
      }
      const extent = extentOf(text, start, this.dialect, piece.isLast);
      if (!extent) break;
      lines.push(this.quotedLine(extent, this.line++));
      start = extent.end + 1;
    }
    this.held = text.slice(start);
    return lines;
  }

  /**
   * Passes over `count` lines, of which it reads only those at `places`. Undefined, with none passed over, if a
   * quotation mark may join some.
   */
  async linesAmong(
    count: number,
    places: readonly number[],
    texts: readonly string[],
  ): Promise<Line[] | undefined> {
    if (this.held !== "") return undefined;
    if (texts.some((text) => text.includes('"'))) this.split ??= await quotedSplit(this.dialect.separator);
    const lines: Line[] = [];
    for (const [i, text] of texts.entries()) {
      const line = this.line + places[i];
      if (!text.includes('"') || this.isComment(text)) {
        lines.push(this.unquotedLine(text, line));
        continue;
      }
      const extent = extentOf(`${text}\n`, 0, this.dialect, false);
      if (!extent) return undefined;
      lines.push(this.quotedLine(extent, line));
    }
    this.line += count;
    return lines;
  }

  /** A comment, or a line with no quotation mark. */
  private unquotedLine(text: string, line: number): Line {
    const isComment = this.isComment(text);
    let bare = isComment ? text.replace(COMMENT_MARK, "").replaceAll('"', "") : text;
    if (bare.includes("#")) bare = (extentOf(`${bare}\n`, 0, this.dialect, true) as Extent).text;
    const fields = this.plainFields(bare);
    return { line, fields: isComment ? fields.slice(0, MOST_COLUMNS) : withinLimit(fields, line), isComment };
  }

  private isComment(text: string): boolean {
    return this.dialect.isStrict ? /^[ \t]*#/.test(text) : isComment(text);
  }

  private plainFields(text: string): string[] {
    const { separator, isStrict } = this.dialect;
    if (separator !== " ") return text.split(separator).map((field) => field.trim());
    return text.match(isStrict ? /[^ \t]+/g : /\S+/g) ?? [];
  }

  private quotedLine({ text, spanning, isUnclosed }: Extent, line: number): Line {
    const { isStrict } = this.dialect;
    const given = isUnclosed && isStrict ? undefined : this.split?.(text);
    if (!given) throw new DataError(`line ${line}: a quotation mark is never closed`, { facts: { line } });
    for (const held of spanning) this.passOver(held.split("\n"), line);
    const fields = withinLimit(given, line).map((field) => field.trim());
    // A spreadsheet quotes a comment as it would any text, but "#1",10,20 is a row.
    if (isStrict || !isComment(fields[0] ?? "") || fields.filter(isNumeric).length >= 2)
      return { line, fields, isComment: false };
    return {
      line,
      fields: [fields[0].replace(COMMENT_MARK, "").trim(), ...fields.slice(1)],
      isComment: true,
    };
  }

  private passOver(held: readonly string[], line: number): void {
    this.line += held.length - 1;
    const hasPair = (fields: string[]): boolean =>
      fields.some((field, i) => i > 0 && isNumeric(field) && isNumeric(fields[i - 1]));
    const count = held.filter((text) => hasPair(this.plainFields(text))).length;
    if (count === 0) return;
    this.enclosed ??= { line, count: 0 };
    this.enclosed.count += count;
  }
}

function withinLimit(fields: string[], line: number): string[] {
  if (fields.length <= MOST_COLUMNS) return fields;
  throw new DataError(`line ${line} has more than ${MOST_COLUMNS} fields`, {
    code: "too-large",
    facts: { line },
  });
}
