// HealSparse: a coarse map of offsets into blocks of NESTED cells. The first block is all blank.

import { DataError } from "../core/errors.ts";
import { bytesPer, type Encoding, integerRange, isFloat, plain } from "../fits/encoding.ts";
import { type Hdu, product } from "../fits/hdu.ts";
import { type Column, withMapBlanks } from "../map/column.ts";
import { numbersOf } from "../map/column-values.ts";
import { Coverage, checkListed } from "../map/coverage.ts";
import type { Meaning } from "../map/meaning.ts";
import { partialColumn } from "../map/partial.ts";
import type { MapBody } from "../map/parts.ts";
import { withoutBlanks } from "../map/relist.ts";
import { BOOLEAN, columnsOf, listOfImage, listsOfTable, plainColumn } from "./fits-map/lists.ts";
import { openMapWith } from "./fits-map/open-with.ts";
import type { Stated } from "./fits-map/stated.ts";
import type { Contents, Probe } from "./format.ts";

/** Up to this many cells in the blocks, the blank ones among them are dropped from the list. */
const MOST_PRUNED = 2 ** 22;

function withSentinel(encoding: Encoding, stated: Stated): Encoding {
  const mark = stated.header.get("SENTINEL");
  if (isFloat(encoding)) return withMapBlanks(encoding, stated.loose("SENTINEL"));
  const [least, most] = integerRange(encoding.type);
  const whole = typeof mark === "bigint" || typeof mark === "boolean" || Number.isInteger(mark);
  const blank = whole ? BigInt(mark as number) - BigInt(Math.round(encoding.zero)) : least;
  return { ...encoding, blank: blank >= least && blank <= most ? blank : least };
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

/** The columns of the blocks, the one that says which cells are set first, and their length. */
function blockColumns(hdu: Hdu, stated: Stated): [Column[], number] {
  if (hdu.kind === "table") {
    const isPrimary = ({ name }: Column): number => Number(name === stated.header.string("PRIMARY"));
    return [
      listsOfTable(hdu, stated)
        .map(plainColumn)
        .sort((a, b) => isPrimary(b) - isPrimary(a)),
      hdu.shape[1],
    ];
  }
  const width = stated.header.get("WIDEMASK") === true ? stated.header.count("WWIDTH") || 1 : 1;
  const count = product(hdu.shape) / width;
  const columns = columnsOf(
    { ...listOfImage(hdu, stated, width), name: "VALUE", meaning: meaningOf(stated) },
    count,
  );
  return stated.header.get("BITPACK") === true ? [columns.map(unpacked), 8 * count] : [columns, count];
}

async function pruned(columns: readonly Column[], coverage: Coverage): Promise<[Column[], Coverage]> {
  const [kept, places] = await withoutBlanks(
    columns,
    columns[0].vector ? columns : columns.slice(0, 1),
    coverage.count,
  );
  const cells = coverage.cells();
  return [kept, Coverage.ofCells(places.length, (i) => cells[places[i]])];
}

async function readHealSparse(index: Hdu, data: Hdu, stated: Stated): Promise<MapBody> {
  const grid = stated.grid(data.header.count("NSIDE"), "nested");
  const blockCount = product(index.shape);
  checkListed(blockCount);
  const size = grid.size / blockCount;
  const [stored, length] = blockColumns(data, stated);
  const offsets = await numbersOf(listOfImage(index, stated, 1), blockCount);
  const blocks = offsets.map((_, i) => i).filter((i) => offsets[i] + i * size !== 0);
  const stray = blocks.find((i) => !(offsets[i] + i * size >= size && offsets[i] + (i + 1) * size <= length));
  if (!Number.isInteger(size) || stray !== undefined)
    throw new DataError(
      `the HealSparse coverage map does not fit the ${length} values of nside ${grid.nside}`,
    );

  const listed = stored.map(
    (column): Column => ({
      ...column,
      encoding: withSentinel(column.encoding, stated),
      async read(start: number, into: Uint8Array): Promise<void> {
        const bytes = bytesPer(column.encoding);
        for (let done = 0; done < into.length / bytes; ) {
          const [block, within] = [blocks[Math.floor((start + done) / size)], (start + done) % size];
          const count = Math.min(size - within, into.length / bytes - done);
          await column.read(
            offsets[block] + block * size + within,
            into.subarray(done * bytes, (done + count) * bytes),
          );
          done += count;
        }
      },
    }),
  );
  const whole = new Coverage(
    blocks.map((block) => block * size),
    new Float64Array(blocks.length + 1).map((_, i) => i * size),
  );
  const [columns, coverage] = whole.count <= MOST_PRUNED ? await pruned(listed, whole) : [listed, whole];
  return {
    grid,
    coverage,
    columns: await Promise.all(columns.map((column) => partialColumn(column, coverage))),
  };
}

export function open(probe: Probe): Promise<Contents | undefined> {
  return openMapWith(probe, async (found) => {
    const { hdu, hdus, stated } = found;
    return stated.word("PIXTYPE") === "HEALSPARSE"
      ? readHealSparse(hdus[hdu.index - 1], hdu, stated)
      : undefined;
  });
}
