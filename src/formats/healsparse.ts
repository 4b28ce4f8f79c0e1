// HealSparse: a coarse map of offsets into blocks of NESTED cells. The first block is all blank.

import { DataError } from "../core/errors.ts";
import { notice } from "../core/notice.ts";
import { bytesPer, type DataType, integerRange, isFloat, plain } from "../fits/encoding.ts";
import { type Hdu, product } from "../fits/hdu.ts";
import { blankBytes, decode, encode } from "../fits/values.ts";
import { type Column, withMapBlanks } from "../map/column.ts";
import { numbersOf } from "../map/column-values.ts";
import { Coverage, checkListed } from "../map/coverage.ts";
import type { Meaning } from "../map/meaning.ts";
import { spreadColumn, withBlank } from "../map/partial.ts";
import type { MapBody } from "../map/parts.ts";
import { withoutBlanks } from "../map/relist.ts";
import { BOOLEAN, columnsOf, listOfImage, listsOfTable } from "./fits-map/lists.ts";
import { openMapWith } from "./fits-map/open-with.ts";
import type { Stated } from "./fits-map/stated.ts";
import type { Contents, Probe } from "./format.ts";

/** Up to this many cells in the blocks, the blank ones among them are dropped from the list. */
const MOST_PRUNED = 2 ** 22;
const WIDER: Partial<Record<DataType, DataType>> = { uint8: "int16", int16: "int32", int32: "int64" };

/** A sentinel is a physical value. Without the card it is UNSEEN, or the least integer. */
function withSentinel(column: Column, stated: Stated): Column {
  const { encoding } = column;
  if (isFloat(encoding)) return { ...column, encoding: withMapBlanks(encoding, stated.loose("SENTINEL")) };
  const mark = stated.header.get("SENTINEL");
  const [least, most] = integerRange(encoding.type);
  const whole = typeof mark === "bigint" || typeof mark === "boolean" || Number.isInteger(mark);
  const blank = whole ? BigInt(mark as number) - BigInt(Math.round(encoding.zero)) : least;
  return { ...column, encoding: { ...encoding, blank: blank >= least && blank <= most ? blank : least } };
}

/** Eight cells a byte, the first in the lowest bit. */
function unpacked(column: Column): Column {
  const read = async (start: number, into: Uint8Array): Promise<void> => {
    const bytes = new Uint8Array(Math.ceil(((start % 8) + into.length) / 8));
    await column.read(Math.floor(start / 8), bytes);
    for (let i = 0, bit = start % 8; i < into.length; i++, bit++)
      into[i] = (bytes[bit >> 3] >> (bit & 7)) & 1;
  };
  return { ...column, encoding: plain("uint8"), read };
}

function meaningOf({ header }: Stated): Meaning | undefined {
  if (header.get("WIDEMASK") === true) return { kind: "flags", by: "format" };
  return header.get("BITPACK") === true || typeof header.get("SENTINEL") === "boolean" ? BOOLEAN : undefined;
}

/** The values of all the blocks. */
interface Blocks {
  readonly columns: readonly Column[];
  /** How many of the first columns say which cells are set: a record's primary field, or every byte of a wide mask. */
  readonly deciding: number;
  readonly length: number;
}

function recordBlocks(hdu: Hdu, stated: Stated): Blocks {
  const lists = listsOfTable(hdu, stated);
  const primary =
    lists.find(({ name }) => name === stated.header.string("PRIMARY")) ??
    lists.find(({ name }) => name.toUpperCase() === stated.word("PRIMARY"));
  if (!primary)
    stated.warnings.push(
      notice(
        "repaired",
        `no PRIMARY card names a column of numbers, so ${lists[0].name} says which cells are set`,
      ),
    );
  const first = primary ?? lists[0];
  const [, length] = hdu.shape;
  const columns = [first, ...lists.filter((list) => list !== first)].flatMap((list) =>
    columnsOf(list, length),
  );
  return { columns, deciding: first.repeat, length };
}

function imageBlocks(hdu: Hdu, stated: Stated): Blocks {
  const width = stated.header.get("WIDEMASK") === true ? stated.header.count("WWIDTH") || 1 : 1;
  const count = product(hdu.shape) / width;
  if (!Number.isInteger(count))
    throw new DataError(`WWIDTH = ${width} does not divide the mask's ${product(hdu.shape)} bytes`);
  const columns = columnsOf(
    { ...listOfImage(hdu, stated, width), name: "VALUE", meaning: meaningOf(stated) },
    count,
  );
  return stated.header.get("BITPACK") === true
    ? { columns: columns.map(unpacked), deciding: width, length: 8 * count }
    : { columns, deciding: width, length: count };
}

/** Reads the blocks of `size` values that begin at `starts`, one after another. */
function joinedBlocks(column: Column, starts: Float64Array, size: number): Column {
  const bytes = bytesPer(column.encoding);
  const read = async (start: number, into: Uint8Array): Promise<void> => {
    for (let done = 0; done < into.length / bytes; ) {
      const [block, within] = [Math.floor((start + done) / size), (start + done) % size];
      const count = Math.min(size - within, into.length / bytes - done);
      await column.read(starts[block] + within, into.subarray(done * bytes, (done + count) * bytes));
      done += count;
    }
  };
  return { ...column, read };
}

/** The column, blank wherever all of `deciding` are, whatever it holds there. */
function blankWhereUnset(column: Column, deciding: readonly Column[]): Column {
  const [size, blank] = [bytesPer(column.encoding), blankBytes(column.encoding)];
  const read = async (start: number, into: Uint8Array): Promise<void> => {
    const values = new Float64Array(into.length / size);
    const isSet = new Uint8Array(values.length);
    for (const each of deciding) {
      const stored = new Uint8Array(values.length * bytesPer(each.encoding));
      await each.read(start, stored);
      decode(stored, each.encoding, values);
      for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) isSet[i] = 1;
    }
    await column.read(start, into);
    for (let i = 0; i < isSet.length; i++) if (!isSet[i]) into.set(blank, i * size);
  };
  return { ...column, read };
}

/** Lists the set cells alone. */
async function pruned(
  columns: readonly Column[],
  deciding: readonly Column[],
  blocks: Coverage,
): Promise<[Column[], Coverage]> {
  const [kept, places] = await withoutBlanks(columns, deciding, blocks.count);
  const cells = blocks.cells();
  const coverage = Coverage.ofCells(places.length, (i) => cells[places[i]]);
  return [await Promise.all(kept.map((column) => withBlank(column, coverage.count))), coverage];
}

/** A search for an unused integer would read the whole file on opening, so a wider type makes room for the blank. */
function withRoomForBlank(column: Column): Column {
  const { encoding } = column;
  if (isFloat(encoding) || encoding.blank !== undefined) return column;
  const type = WIDER[encoding.type] ?? encoding.type;
  const wider = { ...encoding, type, blank: integerRange(type)[0] };
  if (type === encoding.type) return { ...column, encoding: wider };
  const read = async (start: number, into: Uint8Array): Promise<void> => {
    const values = new Float64Array(into.length / bytesPer(wider));
    const stored = new Uint8Array(values.length * bytesPer(encoding));
    await column.read(start, stored);
    encode(decode(stored, encoding, values), wider, into);
  };
  return { ...column, encoding: wider, read };
}

/** Lists the whole blocks, and marks their unset cells as they are read. */
function masked(
  columns: readonly Column[],
  deciding: readonly Column[],
  blocks: Coverage,
): [Column[], Coverage] {
  if (columns.length === 1) return [[...columns], blocks];
  return [columns.map((column) => blankWhereUnset(withRoomForBlank(column), deciding)), blocks];
}

async function readHealSparse(index: Hdu, data: Hdu, stated: Stated): Promise<MapBody> {
  const grid = stated.grid(data.header.count("NSIDE"), "nested");
  const blockCount = product(index.shape);
  checkListed(blockCount);
  const size = grid.size / blockCount;
  const stored = data.kind === "table" ? recordBlocks(data, stated) : imageBlocks(data, stated);
  const offsets = await numbersOf(listOfImage(index, stated, 1).asIndex, blockCount);
  const blocks = offsets.map((_, i) => i).filter((i) => offsets[i] + i * size !== 0);
  const starts = blocks.map((i) => offsets[i] + i * size);
  if (!Number.isInteger(size) || !starts.every((start) => start >= size && start + size <= stored.length))
    throw new DataError(
      `the HealSparse coverage map does not fit the ${stored.length} values of nside ${grid.nside}`,
    );

  const listed = stored.columns.map((column) => joinedBlocks(column, starts, size));
  const deciding = listed.slice(0, stored.deciding).map((column) => withSentinel(column, stated));
  const whole = new Coverage(
    blocks.map((block) => block * size),
    new Float64Array(blocks.length + 1).map((_, i) => i * size),
  );
  // Beside other columns the sentinel is no blank: a set cell may hold it in another field, or in one byte of its mask.
  const own = listed.length > 1 ? listed : deciding;
  const [columns, coverage] = await (whole.count <= MOST_PRUNED ? pruned : masked)(own, deciding, whole);
  return { grid, coverage, columns: columns.map((column) => spreadColumn(column, coverage)) };
}

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, async ({ hdu, hdus, stated, used }) => {
    if (stated.word("PIXTYPE") !== "HEALSPARSE") return undefined;
    const index = hdus[hdu.index - 1];
    if (index.kind !== "image" || index.dataBytes === 0)
      throw new DataError(`the HealSparse file has no coverage map before HDU ${hdu.index}`);
    used.add(index);
    return readHealSparse(index, hdu, stated);
  });
}
