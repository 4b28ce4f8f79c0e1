// A FITS table as a typed table, read some thousands of rows at a time.

import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { bytesPer, plain } from "../../fits/encoding.ts";
import { type Hdu, latin1 } from "../../fits/hdu.ts";
import { Header } from "../../fits/header.ts";
import { type Field, fieldReader, isNumeric, readFields } from "../../fits/table.ts";
import { decode } from "../../fits/values.ts";
import { statedConvention } from "../../map/stokes.ts";
import { describedBy } from "./astropy-meta.ts";
import { astropyComments, columnsIn, frameInCards, pixelColumns } from "./fits-columns.ts";
import { pixelPair } from "./pixel-list.ts";
import type { Cells, TypedColumn, TypedTable } from "./typed-table.ts";
import { parseYaml } from "./yaml.ts";

/** The rows of one batch stay in a cache while each of their columns is read. */
const BATCH_BYTES = 2 ** 21;
const MOST_VALUES = 2 ** 15;
const [TRUE, FALSE] = [84, 70];

type ReadCells = (start: number, count: number) => Promise<Cells>;

function cellReader(hdu: Hdu, field: Field, { holds }: TypedColumn): ReadCells {
  const stored = isNumeric(field) ? field : { ...field, encoding: plain("uint8") };
  const read = fieldReader(hdu, stored);
  const width = holds === "text" ? field.repeat : 1;
  return async (start, count) => {
    const bytes = new Uint8Array(count * width * bytesPer(stored.encoding));
    await read(start * width, bytes);
    if (isNumeric(field)) return decode(bytes, field.encoding, new Float64Array(count));
    if (holds !== "text")
      return Float64Array.from(bytes, (byte) => (byte === TRUE ? 1 : byte === FALSE ? 0 : NaN));
    return Array.from({ length: count }, (_, i) => {
      const text = bytes.subarray(i * width, (i + 1) * width);
      return latin1(text.includes(0) ? text.subarray(0, text.indexOf(0)) : text).trim();
    });
  };
}

export function isEventList({ header }: Hdu): boolean {
  return ["EXTNAME", "HDUCLAS1"].some((key) => /^(EVENTS?|STDEVT)$/i.test(header.string(key) ?? ""));
}

/** The cards of `primary` count where the table's own are silent. */
export async function fitsTable(hdu: Hdu, primary: Hdu, given: readonly Notice[]): Promise<TypedTable> {
  if (hdu.header.get("ZTABLE") === true)
    throw new DataError("the table is tile-compressed, which cannot be read; expand it with funpack", {
      code: "unknown-format",
    });
  const fields = readFields(hdu);
  const header = new Header([...hdu.header.cards, ...primary.header.cards]);
  const comments = astropyComments(hdu.header);
  const yaml = comments && (await parseYaml(comments, "astropy's description of the columns"));
  const { columns, declared, warnings: doubts } = describedBy(yaml, columnsIn(hdu.header));
  const warnings = [...given, ...doubts];
  const pixels = pixelColumns(hdu.header).map((numbers) => pixelPair(header, numbers, warnings));
  const frameCards = hdu.header.has("EQUINOX") ? hdu.header : header;
  const frameDoubts: string[] = [];
  if (pixels.length === 0) frameInCards(frameCards, { name: "icrs" }, frameDoubts);
  const [rowBytes, rowCount] = hdu.shape;
  return {
    format: isEventList(hdu) ? "FITS event list" : "FITS table",
    rowCount,
    columns,
    declared: [...declared, ...pixels],
    warnings: [...warnings, ...frameDoubts.map((doubt) => notice("header", doubt))],
    statedFrame: (named) => frameInCards(frameCards, named),
    convention: () => statedConvention(header.cards, "to read the angles"),
    async *read(places: readonly number[]): AsyncGenerator<Cells[]> {
      const readers = places.map((place) => cellReader(hdu, fields[place], columns[place]));
      const { repeat } = columns[places[0]];
      const step = Math.min(MOST_VALUES, Math.ceil(BATCH_BYTES / rowBytes) * repeat);
      for (let start = 0; start < rowCount * repeat; start += step) {
        const cells: Cells[] = [];
        for (const read of readers) cells.push(await read(start, Math.min(step, rowCount * repeat - start)));
        yield cells;
      }
    },
    close: () => hdu.source.close?.(),
  };
}
