// Tables of text as people save them: any usual separator and encoding, with titles, comments and blank lines.

import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { byteSize, shown } from "../../core/text.ts";
import type { Row, Titles } from "./table-columns.ts";
import { type Line, LineReader } from "./text-lines.ts";
import { LONGEST_ROW, type Piece, piecesOf, textOf } from "./text-pieces.ts";
import { isNumeric } from "./text-quotes.ts";
import { sampleOf, separatorOf } from "./text-separator.ts";
import { isTitle, positionTitles, titleLines } from "./text-titles.ts";

/** The start of a table. */
export interface TextRows {
  /** The lines before the data, where the names of the columns may be. */
  readonly above: readonly Line[];
  /** Their fields. */
  readonly titles: Titles;
  readonly rows: readonly Row[];
  readonly separator: string;
}

const MOST_TITLES = 1000;
/** Comments above the table are searched for names, up to so many fields. */
const MOST_TITLE_FIELDS = 2 ** 17;
/** They are held until the first rows are known. */
const MOST_FIRST_COMMENTS = 2 ** 19;
const ENOUGH_TO_SAMPLE = 20;
const TOTALS = /^(grand |sub-?)?totals?:?$/i;

function withoutBlankEnd(fields: readonly string[]): readonly string[] {
  return fields.at(-1) === "" ? fields.slice(0, fields.findLastIndex((field) => field !== "") + 1) : fields;
}

/** What follows a table that was copied from a page of Markdown. */
function isFence(fields: readonly string[]): boolean {
  return fields.length === 1 && fields[0] === "```";
}

/** A table whose start has been read. The rest can be read once. */
export class TextTable implements TextRows {
  readonly above: readonly Line[];
  readonly titles: Titles;
  /** The first ones: all, if `isWhole`. */
  readonly rows: readonly Row[];
  readonly separator: string;
  readonly isWhole: boolean;
  readonly reader: LineReader;
  /** Those after `rows`. */
  readonly pieces: AsyncIterable<Piece>;
  /** Files that were joined have their titles again. */
  private readonly repeats: ReadonlySet<string>;
  private readonly names: readonly string[];

  constructor({ above, lines, isWhole }: Start, reader: LineReader, pieces: AsyncIterable<Piece>) {
    this.separator = reader.dialect.separator;
    [this.isWhole, this.reader, this.pieces] = [isWhole, reader, pieces];
    const [first] = lines;
    this.above = titleLines(above, this.separator, Math.max(...widthsOf(first, lines)));
    this.titles = this.above.map(({ fields }) => fields);
    this.names = positionTitles(this.titles) ?? [];
    const isWords = ({ fields }: Line): boolean => !fields.some(isNumeric);
    this.repeats = new Set([...above.filter(isWords).map(({ fields }) => fields.join()), this.names.join()]);
    this.rows = this.rowsIn(lines);
  }

  /** Without comments, blank lines, and titles that come again. */
  rowsIn(lines: readonly Line[]): Row[] {
    const rows: Row[] = [];
    for (const { line, fields: given, isComment } of lines) {
      const fields = withoutBlankEnd(given);
      if (isComment) this.checkOrder(fields, line);
      if (isComment || fields.length === 0) continue;
      const mayBeWords = !/^[-+\d]/.test(fields[0]) || fields[0].startsWith("--");
      if (mayBeWords && (this.repeats.has(fields.join()) || isFence(fields))) continue;
      if (mayBeWords && TOTALS.test(fields[0]))
        throw new DataError(`line ${line} is a row of totals, not a point; delete it, or start it with #`, {
          facts: { line },
        });
      rows.push({ line, fields, width: given.length });
    }
    return rows;
  }

  /** All the rows, some thousands at a time. */
  async *batches(): AsyncGenerator<readonly Row[]> {
    yield this.rows;
    for await (const piece of this.pieces) {
      const rows = this.rowsIn(await this.reader.linesOf(piece));
      if (rows.length > 0) yield rows;
    }
  }

  private checkOrder(comment: readonly string[], line: number): void {
    const { names } = this;
    if (comment.length !== names.length || comment.join() === names.join()) return;
    if (comment.toSorted().join() === names.toSorted().join())
      throw new DataError(
        `line ${line} names the columns in another order; save each table as a file of its own`,
        {
          facts: { line },
        },
      );
  }
}

/** The first row may end with blanks, which are columns if a later row fills them. */
function widthsOf(first: Line, lines: readonly Line[]): number[] {
  const rows = lines.slice(0, MOST_TITLES).filter(({ isComment }) => !isComment);
  return rows.map(({ fields }) => Math.min(first.fields.length, withoutBlankEnd(fields).length));
}

interface Start {
  readonly above: readonly Line[];
  /** From the first row on. */
  readonly lines: readonly Line[];
  readonly isWhole: boolean;
}

function noRows(problem: string, last: Line | undefined): DataError {
  return new DataError(`${problem}${last ? `; the last is ${shown(last.fields.join(" "))}` : ""}`, {
    code: "unknown-format",
  });
}

/** The last of them, since the names are near the rows. */
function nearest(above: readonly Line[]): Line[] {
  let room = MOST_TITLE_FIELDS;
  const lines = above
    .slice(-2 * MOST_TITLES)
    .map((line) => ({ ...line, fields: withoutBlankEnd(line.fields) }));
  const tooMany = lines.findLastIndex(({ fields }) => {
    room -= fields.length;
    return room < 0;
  });
  return lines.slice(tooMany + 1);
}

function isFilled({ fields }: Line): boolean {
  return fields.some((field) => field !== "");
}

/** Parts the titles from the rows. Undefined if more lines are needed. */
function startIn(filled: readonly Line[], isWhole: boolean): Start | undefined {
  const written = filled.filter(({ isComment }) => !isComment).slice(0, MOST_TITLES + 1);
  const fields = written.map((each) => withoutBlankEnd(each.fields));
  const first = fields.findIndex((row, i) => !isTitle(row, fields[i + 1]));
  if (first < 0 && written.length > MOST_TITLES)
    throw noRows(`the first ${MOST_TITLES} lines hold no row of numbers`, written.at(-1));
  if (first < 0 && isWhole) throw noRows("no line holds a row of numbers", filled.at(-1));
  if (first < 0 || (first === written.length - 1 && !isWhole)) return undefined;
  const place = filled.indexOf(written[first]);
  return { above: nearest(filled.slice(0, place)), lines: filled.slice(place), isWhole };
}

function checkComments(lines: readonly Line[]): void {
  const line = lines.filter(({ isComment }) => isComment).at(MOST_FIRST_COMMENTS)?.line;
  if (line === undefined) return;
  throw new DataError(
    `line ${line}: the table starts with more than ${MOST_FIRST_COMMENTS} comments; delete some`,
    {
      code: "too-large",
      facts: { line },
    },
  );
}

/** Enough pieces to show the separator. */
async function firstPieces(pieces: AsyncIterator<Piece>): Promise<[Piece[], string]> {
  const first: Piece[] = [];
  let [text, sampled] = ["", 0];
  while (sampled < ENOUGH_TO_SAMPLE && text.length < LONGEST_ROW) {
    const { value: piece, done } = await pieces.next();
    if (done) break;
    first.push(piece);
    const more = piece.isTooLong ? "" : textOf(piece);
    text += more;
    sampled += sampleOf(more).length;
  }
  if (first[0]?.bytes.includes(0)) throw new DataError("this is not a text file; save the table as CSV");
  return [first, text];
}

export async function openTable(source: ByteSource): Promise<TextTable> {
  const pieces = piecesOf(source);
  const [waiting, text] = await firstPieces(pieces);
  const reader = new LineReader({ separator: separatorOf(text), isStrict: false });
  let lines: Line[] = [];
  for (let size = 0; size <= 3 * LONGEST_ROW; ) {
    const piece: Piece | undefined = waiting.shift() ?? (await pieces.next()).value;
    if (piece) lines = lines.concat((await reader.linesOf(piece)).filter(isFilled));
    checkComments(lines);
    const start = waiting.length === 0 ? startIn(lines, piece?.isLast ?? true) : undefined;
    if (start) return new TextTable(start, reader, pieces);
    size += piece?.bytes.length ?? 0;
  }
  throw noRows(`the first ${byteSize(3 * LONGEST_ROW)} hold no row of numbers`, undefined);
}
