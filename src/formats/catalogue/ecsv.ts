// A catalogue in ECSV: delimited text under a header of YAML (astropy's APE 6).

import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import type { Progress } from "../../core/progress.ts";
import { allOf, shown } from "../../core/text.ts";
import { Header } from "../../fits/header.ts";
import type { Contents, Probe } from "../format.ts";
import { at, describedBy, parseYaml, textAt } from "./astropy-meta.ts";
import { headerOf, rowsOf } from "./ecsv-rows.ts";
import { frameInCards } from "./fits-columns.ts";
import { type Line, LineReader } from "./text-lines.ts";
import { parseNumber } from "./text-numbers.ts";
import { PIECE_BYTES } from "./text-pieces.ts";
import { catalogueOf } from "./typed-catalogue.ts";
import type { Cells, TypedColumn, Watching } from "./typed-table.ts";
import { MISSING } from "./value-columns.ts";

interface EcsvColumn extends TypedColumn {
  readonly datatype: string;
}

const FRAME_KEYS = ["RADESYS", "RADECSYS", "EQUINOX", "COORDSYS"];
const WORDS: ReadonlyMap<string, number> = new Map([
  ["true", 1],
  ["false", 0],
]);

function columnOf(entry: unknown, place: number): EcsvColumn {
  const name = textAt(entry, "name");
  if (name === undefined)
    throw new DataError(`column ${place + 1} of the ECSV header has no name`, { code: "header" });
  const datatype = textAt(entry, "datatype") ?? "string";
  const isPlain = !textAt(entry, "subtype") && !datatype.startsWith("complex");
  const holds = !isPlain ? "other" : /^(u?int|float|bool)/.test(datatype) ? "numbers" : "text";
  const ucd = textAt(entry, "meta", "ucd") ?? textAt(entry, "meta", "UCD");
  return { name, unit: textAt(entry, "unit") || undefined, ucd, holds, repeat: 1, datatype };
}

/** The rows of data, each checked against the header. */
async function* dataRows(
  source: ByteSource,
  reader: LineReader,
  columns: readonly EcsvColumn[],
  progress?: Progress,
): AsyncGenerator<Line[]> {
  const delimiter = reader.dialect.separator;
  let done = -1;
  for await (const rows of rowsOf(source, reader, progress)) {
    if (done < 0) {
      const names = (rows.shift() as Line).fields;
      if (names.length !== columns.length || columns.some(({ name }, i) => name.trim() !== names[i]))
        throw new DataError(
          `the ECSV header declares the columns ${allOf(
            columns.map(({ name }) => name),
            12,
          )}, parted by ${shown(delimiter)}, but the table starts with ${shown(names.join(delimiter))}`,
          { code: "header" },
        );
      done = 0;
    }
    const odd = rows.findIndex(({ fields }) => fields.length !== columns.length);
    if (odd >= 0)
      throw new DataError(
        `line ${rows[odd].line}: row ${done + odd + 1} has ${rows[odd].fields.length} fields, but the table has ${columns.length} columns`,
        { facts: { line: rows[odd].line } },
      );
    yield rows;
    done += rows.length;
  }
  if (done < 0)
    throw new DataError("the ECSV file is truncated: no table follows its header", { code: "truncated" });
}

function cellsOf(rows: readonly Line[], place: number, column: EcsvColumn, done: number): Cells {
  if (column.holds !== "numbers") return rows.map(({ fields }) => fields[place]);
  const numbers = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const text = rows[i].fields[place];
    // In ECSV a comma is no decimal mark, and 1,234 must not pass for 1.234.
    const number =
      (text.includes(",") ? undefined : parseNumber(text)) ??
      (MISSING.test(text) ? NaN : WORDS.get(text.toLowerCase()));
    if (number === undefined)
      throw new DataError(
        `line ${rows[i].line}: row ${done + i + 1}, column ${shown(column.name)}: expected a number, got ${shown(text)}`,
        { facts: { line: rows[i].line } },
      );
    // The digits of a float32 are only enough to find it again.
    numbers[i] = column.datatype === "float32" ? Math.fround(number) : number;
  }
  return numbers;
}

async function countRows(pieces: AsyncIterable<Line[]>): Promise<number> {
  let count = 0;
  for await (const rows of pieces) count += rows.length;
  return count;
}

/** A table that was once FITS keeps its cards in its meta. */
function cardsIn(yaml: unknown): Header {
  const cards = FRAME_KEYS.map((key) => ({
    key,
    value: at(yaml, "meta", key) ?? at(yaml, "meta", key.toLowerCase()),
  }));
  return new Header(
    cards.flatMap(({ key, value }) =>
      typeof value === "string" || typeof value === "number" ? [{ key, value }] : [],
    ),
  );
}

export async function open({ source, options }: Probe): Promise<Contents | undefined> {
  if (!source) return undefined;
  const yaml = await parseYaml(await headerOf(source), "the ECSV header");
  const entries = at(yaml, "datatype");
  if (!Array.isArray(entries))
    throw new DataError("the ECSV header has no datatype list", { code: "header" });
  const delimiter = textAt(yaml, "delimiter") ?? " ";
  if (!/^[^\w"#\r\n]$/.test(delimiter))
    throw new DataError(`the delimiter of ECSV is a space or a comma, got ${shown(delimiter)}`, {
      code: "header",
    });
  const columns = entries.map(columnOf);
  const newReader = (): LineReader => new LineReader({ separator: delimiter, isStrict: true });
  async function* read(
    places: readonly number[],
    { progress, warn }: Watching = {},
  ): AsyncGenerator<Cells[]> {
    const reader = newReader();
    let done = 0;
    for await (const rows of dataRows(source as ByteSource, reader, columns, progress)) {
      warn?.(reader.warnings);
      yield places.map((place) => cellsOf(rows, place, columns[place], done));
      done += rows.length;
    }
  }
  return catalogueOf(
    {
      ...describedBy(yaml, columns),
      format: "ECSV table",
      rowCount:
        source.size <= PIECE_BYTES ? await countRows(dataRows(source, newReader(), columns)) : undefined,
      statedFrame: (named) => frameInCards(cardsIn(yaml), named),
      read,
      close: () => source.close?.(),
    },
    options,
  );
}
