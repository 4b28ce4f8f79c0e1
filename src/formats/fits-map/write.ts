import type { ByteStore } from "../../bytes/source.ts";
import { ParameterError } from "../../core/errors.ts";
import type { Job } from "../../core/progress.ts";
import type { Card } from "../../fits/card.ts";
import { type CarriedTable, followedBy } from "../../fits/carried-table.ts";
import { bytesPer, columnKeys, encodingCards, plain, TYPES } from "../../fits/encoding.ts";
import { padded } from "../../fits/hdu.ts";
import { copyFields } from "../../fits/moves.ts";
import { encode } from "../../fits/values.ts";
import { emptyPrimary, type FilePlan, headerBytes, leadingCards } from "../../fits/write.ts";
import { bandCards, bandTable } from "../../map/bands.ts";
import {
  type CellWriter,
  type Column,
  type ColumnLayout,
  grouped,
  MAX_COLUMNS,
  UNSEEN,
} from "../../map/column.ts";
import { inOrder, rowBytes } from "../../map/column-values.ts";
import type { Coverage } from "../../map/coverage.ts";
import { tablesOfAxes } from "../../map/further-axes.ts";
import { kindCards, numberedCards, withFrameCards } from "../../map/map-cards.ts";
import { listedColumns } from "../../map/partial.ts";
import type { MapParts } from "../../map/parts.ts";
import { axesOf, axisCards, positionCards } from "./axis-cards.ts";
import { gridCards } from "./grid-cards.ts";

/** Writes cells as table rows, in any order. */
function rowWriter(store: ByteStore, dataOffset: number, columns: readonly ColumnLayout[]): CellWriter {
  const width = rowBytes(columns);
  let rows = new Uint8Array(0);
  return (start, count, values) => {
    if (columns.length === 1) return store.write(dataOffset + start * width, values[0]);
    if (rows.length < count * width) rows = new Uint8Array(count * width);
    let offset = 0;
    for (const [i, { encoding }] of columns.entries()) {
      const size = bytesPer(encoding);
      copyFields(rows, offset, width, values[i], 0, size, size, count);
      offset += size;
    }
    return store.write(dataOffset + start * width, rows.subarray(0, count * width));
  };
}

/** The planes of a vector are one field again, if they are still alike. */
function fieldsOf(columns: readonly Column[]): Column[][] {
  return grouped(columns).flatMap((planes) => {
    const alike = planes.every(
      ({ name, encoding, meaning, positions }, i) =>
        !positions &&
        meaning?.kind === planes[0].meaning?.kind &&
        name === `${planes[0].vector}_${i + 1}` &&
        encoding.type === planes[0].encoding.type &&
        encoding.blank === planes[0].encoding.blank,
    );
    return alike ? [planes] : planes.map((plane) => [plane]);
  });
}

export function fieldCards(
  [column, ...others]: readonly ColumnLayout[],
  number: number,
  all: readonly ColumnLayout[],
  repeat: number | "" = "",
): Card[] {
  const isVector = others.length > 0;
  return [
    { key: `TTYPE${number}`, value: isVector ? column.vector : column.name },
    {
      key: `TFORM${number}`,
      value: `${isVector ? others.length + 1 : repeat}${TYPES[column.encoding.type].form}`,
    },
    ...(column.unit ? [{ key: `TUNIT${number}`, value: column.unit }] : []),
    ...encodingCards(column.encoding, columnKeys(number)),
    ...numberedCards(column, number, isVector ? others.length + 1 : 0),
    ...kindCards(`TKIND${number}`, isVector ? column : { ...column, vector: undefined }, all),
    ...positionCards(column, number),
  ];
}

/** The cards and tables that hold the columns' further axes and bands. */
export function axesToWrite({ grid, columns, coverage }: MapParts): [Card[], CarriedTable[]] {
  const nside = Number(grid.parameters.nside);
  const bands = bandTable(
    columns,
    grid.name === "healpix" ? { nside, count: coverage?.count ?? grid.size } : undefined,
  );
  const axes = axesOf(columns);
  return [
    [...axisCards(axes), ...bandCards(bands)],
    [...(bands ? [bands] : []), ...tablesOfAxes(axes)],
  ];
}

/** Readers know UNSEEN; any other mark for blanks needs its card. */
export function badDataCards(columns: readonly ColumnLayout[]): Card[] {
  const marks = columns.flatMap(({ encoding }) => encoding.sentinels ?? []);
  const value = marks.find((mark) => Math.fround(mark) !== Math.fround(UNSEEN));
  return value === undefined ? [] : [{ key: "BAD_DATA", value, comment: "marks a blank" }];
}

function indexColumn(coverage: Coverage, gridSize: number): Column {
  const encoding = plain(gridSize > 2 ** 31 ? "int64" : "int32");
  return {
    name: "PIXEL",
    unit: undefined,
    encoding,
    read: (start, into): void =>
      void encode(coverage.cells(start, start + into.length / bytesPer(encoding)), encoding, into),
  };
}

/** The map as a binary table with one cell a row. */
export function planMap(parts: MapParts): FilePlan {
  const { grid, coverage } = parts;
  const columns = coverage
    ? [indexColumn(coverage, grid.size), ...listedColumns(parts.columns)]
    : parts.columns;
  return planTable(parts, columns, coverage?.count ?? grid.size, (fields) =>
    gridCards(grid, fields, coverage?.count),
  );
}

/** `cellCards` says which cells the rows are, given the cards of the fields. */
export function planTable(
  parts: MapParts,
  columns: readonly Column[],
  rows: number,
  cellCards: (fields: readonly Card[]) => Card[],
): FilePlan {
  const { coverage } = parts;
  const fields = fieldsOf(columns);
  if (fields.length > MAX_COLUMNS)
    throw new ParameterError(`a FITS table holds at most ${MAX_COLUMNS} columns, got ${fields.length}`);
  // healpy takes OBJECT for the extent of a partial map, so a name of the user's gives way.
  const own = withFrameCards(parts.cards, parts.frame).map((card) =>
    coverage && card.key === "OBJECT" ? { ...card, key: "OBJNAME" } : card,
  );
  const ofFields = fields.flatMap((planes, i) => fieldCards(planes, i + 1, parts.columns));
  const [ofAxes, tables] = axesToWrite(parts);
  const described = [...cellCards(ofFields), ...badDataCards(columns), ...ofAxes];
  const primary = emptyPrimary();
  const header = headerBytes([
    ...leadingCards("BINTABLE", 8, [rowBytes(columns), rows]),
    { key: "TFIELDS", value: fields.length },
    ...ofFields,
    ...described.filter((card) => !own.some(({ key }) => key === card.key)),
    ...own,
  ]);
  const dataOffset = primary.length + header.length;
  const plan: FilePlan = {
    size: dataOffset + padded(rowBytes(columns) * rows),
    async writeTo(store: ByteStore, job: Job): Promise<void> {
      await store.write(0, primary);
      await store.write(primary.length, header);
      await (parts.produce ?? inOrder(columns, rows))(rowWriter(store, dataOffset, columns), job);
    },
  };
  return followedBy(plan, tables);
}
