// A catalogue in ECSV: delimited text under a header of YAML (astropy's APE 6).

import { DataError } from "../../core/errors.ts";
import type { Progress } from "../../core/progress.ts";
import { shown } from "../../core/text.ts";
import { Header } from "../../fits/header.ts";
import type { Contents, Probe } from "../format.ts";
import { describedBy } from "./astropy-meta.ts";
import { type EcsvRows, headerOf, openRows } from "./ecsv-rows.ts";
import { frameInCards } from "./fits-columns.ts";
import { numberBatches } from "./text-batches.ts";
import type { Line } from "./text-lines.ts";
import { parseNumber } from "./text-numbers.ts";
import { PIECE_BYTES } from "./text-pieces.ts";
import { catalogueOf } from "./typed-catalogue.ts";
import type { Cells, TypedColumn, Watching } from "./typed-table.ts";
import { MISSING } from "./value-columns.ts";
import { at, parseYaml, textAt } from "./yaml.ts";

interface EcsvColumn extends TypedColumn {
  readonly datatype: string;
}

const FRAME_KEYS = ["RADESYS", "RADECSYS", "EQUINOX", "COORDSYS"];
const ANY_NUMBER = { mark: ".", scale: 1, limit: Infinity, isNeeded: false } as const;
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

function numbersAt(rows: readonly Line[], { name }: EcsvColumn, place: number): Float64Array {
  return Float64Array.from(rows, ({ line, fields }) => {
    const text = fields[place];
    // In ECSV a comma is no decimal mark, and 1,234 must not pass for 1.234.
    const number =
      (text.includes(",") ? undefined : parseNumber(text)) ??
      (MISSING.test(text) ? NaN : WORDS.get(text.toLowerCase()));
    if (number !== undefined) return number;
    throw new DataError(`line ${line}, column ${shown(name)}: expected a number, got ${shown(text)}`, {
      facts: { line },
    });
  });
}

/** Columns that all hold numbers are read the quick way. */
async function* cellBatches(
  table: EcsvRows,
  columns: readonly EcsvColumn[],
  places: readonly number[],
  progress: Progress | undefined,
): AsyncGenerator<Cells[]> {
  const holdsNumbers = (place: number): boolean => columns[place].holds === "numbers";
  const cellsOf = (rows: readonly Line[]): Cells[] =>
    places.map((place) =>
      holdsNumbers(place) ? numbersAt(rows, columns[place], place) : rows.map(({ fields }) => fields[place]),
    );
  yield cellsOf(table.first);
  if (places.every(holdsNumbers)) {
    const plain = places.map((place) => ({ ...ANY_NUMBER, place }));
    const numbersOf = cellsOf as (rows: readonly Line[]) => Float64Array[];
    return yield* numberBatches({ ...table, columns: plain, numbersOf }, { progress });
  }
  for await (const piece of table.pieces) {
    yield cellsOf(table.rowsIn(await table.reader.linesOf(piece)));
    progress?.(piece.fraction);
  }
}

/** The digits of a float32 are only enough to find it again. */
function asStored(cells: Cells, { datatype }: EcsvColumn): Cells {
  return datatype === "float32" && cells instanceof Float64Array
    ? new Float64Array(new Float32Array(cells))
    : cells;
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
  const names = columns.map(({ name }) => name);
  const openTable = (): Promise<EcsvRows> => openRows(source, delimiter, names);
  async function* read(
    places: readonly number[],
    { progress, warn }: Watching = {},
  ): AsyncGenerator<Cells[]> {
    const table = await openTable();
    for await (const cells of cellBatches(table, columns, places, progress)) {
      warn?.(table.reader.warnings);
      yield places.map((place, i) => asStored(cells[i], columns[place]));
    }
  }
  return catalogueOf(
    {
      ...describedBy(yaml, columns),
      format: "ECSV table",
      rowCount: source.size <= PIECE_BYTES ? (await openTable()).first.length : undefined,
      statedFrame: (named) => frameInCards(cardsIn(yaml), named),
      read,
      close: () => source.close?.(),
    },
    options,
  );
}
