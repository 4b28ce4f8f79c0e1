// The lines above a table's rows: which they are, and the names and units that they give.

import { type Notice, notice } from "../../core/notice.ts";
import type { ColumnLabel } from "../../map/catalogue.ts";
import { angleUnit } from "./angle-units.ts";
import { findColumns, findSkyColumns, type Titles } from "./table-columns.ts";
import { FAILED_CELL, isBlank, type Line } from "./text-lines.ts";
import { isNumeric } from "./text-quotes.ts";

const LONGEST_TITLE = 200;
const RULE = /^[-=:+]*$/;
/** What stands under the names of positions, if not the unit of an angle. */
const DESCRIPTION = /^(px|pix|pixels?|double|real|float\d*|int\d*|long|char|string)$/i;

type Fields = readonly string[];

/** A row of words is a title. So is one with a number among its words, unless the next row is like it. */
export function isTitle(fields: Fields, next: Fields | undefined): boolean {
  if (fields.every((field) => RULE.test(field))) return true;
  if (FAILED_CELL.test(fields[0]) || fields.every(isBlank)) return false;
  const numbers = fields.filter(isNumeric).length;
  if (numbers === 0 || !next) return numbers === 0;
  // Bands may be named by their frequencies.
  if (findSkyColumns([fields])?.places.every((place) => isNumeric(next[place] ?? ""))) return true;
  return (
    2 * numbers <= fields.length &&
    !isNumeric(fields[0]) &&
    (next.length !== fields.length || !next.some(isNumeric))
  );
}

/** "RA (deg)" is one title, although a space parts it. */
function withUnitsJoined(words: Fields): string[] {
  const titles: string[] = [];
  for (const word of words) {
    const follows = /^[([]/.test(word) && /^[^([]/.test(titles.at(-1) ?? "");
    titles.push(follows ? `${titles.pop()} ${word}` : word);
  }
  return titles;
}

/** The titles of one line. In a comment they may follow a label, or be parted by spaces where the rows are not. */
function titlesIn({ fields, isComment }: Line, separator: string, width: number): Fields {
  const own = separator === " " ? withUnitsJoined(fields) : fields;
  const forms = [
    own,
    ...(isComment && /^$|:$/.test(own[0]) ? [own.slice(1)] : []),
    ...(own.length === 1 && (isComment || separator === "\t") ? [withUnitsJoined(own[0].split(/\s+/))] : []),
  ];
  const fitting = forms.find((form) => form.length === width && (form === own || form[0] !== ""));
  const titles = fitting ?? (isComment && own[0] === "" ? own.slice(1) : own);
  return titles.map((title, i) =>
    (i === 0 && isComment ? title.replace(/^\w+: +/, "") : title).slice(0, LONGEST_TITLE),
  );
}

/** `width` is that of the rows. A sentence that speaks of ra and dec gives way to the names below it. */
export function titleLines(lines: readonly Line[], separator: string, width: number): Line[] {
  const all = lines.map((line) => ({ ...line, fields: titlesIn(line, separator, width) }));
  const hasNames = all.some(({ fields }) => fields.length === width && findSkyColumns([fields]));
  return all.filter(({ fields }) => !hasNames || fields.length === width || !findSkyColumns([fields]));
}

/** The row that names the positions, if one does by their usual names. */
export function positionTitles(titles: Titles): Fields | undefined {
  return titles.findLast((row) => findSkyColumns([row]) || findColumns([row], [/^x$/, /^y$/]));
}

function unitIn(cell: string): string {
  return cell.replace(/^[([]|[)\]]$/g, "").trim();
}

function isUnit(cell = ""): boolean {
  return !isBlank(cell) && !RULE.test(cell) && angleUnit(unitIn(cell)) !== undefined;
}

function isDescription(fields: Fields, positions: readonly number[]): boolean {
  const describes = (cell = ""): boolean => isUnit(cell) || DESCRIPTION.test(unitIn(cell));
  return fields.every((field) => RULE.test(field)) || positions.every((place) => describes(fields[place]));
}

/** What the lines above the rows say, once it is known which columns hold the positions. */
export class Heading {
  /** Empty if the columns have none. */
  readonly names: Fields;
  /** For lines that were taken for titles, but may be rows. */
  readonly warnings: Notice[] = [];
  private readonly units: Fields;

  constructor(lines: readonly Line[], positions: readonly number[]) {
    const titles = lines.map(({ fields }) => fields);
    const namesThem = (row: Fields): boolean =>
      positions.every((place) => row[place] && !isNumeric(row[place]) && !isBlank(row[place])) &&
      !isDescription(row, positions);
    this.names = positionTitles(titles) ?? titles.findLast(namesThem) ?? [];
    const below = this.names.length > 0 ? lines.slice(titles.indexOf(this.names) + 1) : [];
    this.units = below.find(({ fields }) => positions.every((place) => isUnit(fields[place])))?.fields ?? [];
    const mayBeRow = (line: Line): boolean =>
      below.includes(line)
        ? !isDescription(line.fields, positions)
        : this.names.length === 0 && positions.every((place) => isNumeric(line.fields[place] ?? ""));
    const doubtful = lines.filter((line) => !line.isComment && mayBeRow(line));
    if (doubtful.length === 0) return;
    const [{ line }, count] = [doubtful[0], doubtful.length];
    const which = count === 1 ? `line ${line} was` : `${count} lines from line ${line} were`;
    this.warnings.push(
      notice("points-skipped", `${which} taken for titles, and not for a point`, { line, count }),
    );
  }

  /** The unit is that of a title such as "Flux (Jy)", "ra [rad]" or "ra_rad", or else in a row of units. */
  labelAt(place: number): ColumnLabel {
    const name = this.names[place] || `column ${place + 1}`;
    const own = /[([]([^([]*)[)\]]$/.exec(name) ?? /[ _/](rad|radians?|hours?|hrs?)$/i.exec(name);
    const below = unitIn(this.units[place] ?? "");
    return { name, unit: (RULE.test(below) ? "" : below) || own?.[1].trim() || undefined };
  }
}
