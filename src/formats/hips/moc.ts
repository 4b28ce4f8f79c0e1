// The Moc.fits of a HiPS: what its deepest tiles cover. We write a list of NUNIQ numbers (IVOA MOC 1.1).

import type { Folder } from "../../bytes/folder.ts";
import type { ByteSource } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { openHdus } from "../../fits/open.ts";
import { tablesToFits } from "../../fits/small-table.ts";
import { DEEPEST } from "../../grid/orders.ts";
import type { Coverage } from "../../map/coverage.ts";
import { cellsTouched } from "../../map/ranges.ts";
import type { Frame } from "../../sphere/frame.ts";
import { listsOfTable } from "../fits-map/lists.ts";
import { Stated } from "../fits-map/stated.ts";
import { rangesOfList } from "../multi-order.ts";

/** As Hipsgen does, the MOC is in the frame of the tiles. */
const SYSTEMS: Readonly<Record<string, string>> = { galactic: "G", ecliptic: "E" };

/** Four siblings become their parent. */
function uniqueNumbers(cells: readonly number[], order: number): number[] {
  const present = new Set(cells);
  const hasSiblings = (cell: number): boolean =>
    order > 0 && [0, 1, 2, 3].every((k) => present.has(cell - (cell % 4) + k));
  const parents = cells.filter((cell) => cell % 4 === 0 && hasSiblings(cell)).map((cell) => cell / 4);
  const own = cells.filter((cell) => !hasSiblings(cell)).map((cell) => 4 * 4 ** order + cell);
  return [...(parents.length > 0 ? uniqueNumbers(parents, order - 1) : []), ...own.sort((a, b) => a - b)];
}

export function mocFile(cells: readonly number[], order: number, frame: Frame): Uint8Array {
  const cards = {
    PIXTYPE: "HEALPIX",
    ORDERING: "NUNIQ",
    COORDSYS: SYSTEMS[frame.name] ?? "C",
    MOCORDER: order,
  };
  return tablesToFits([
    { columns: [{ name: "UNIQ", type: "int64", values: uniqueNumbers(cells, order) }], cards },
  ]);
}

/** What a Moc.fits tells a reader. */
export interface Footprint {
  readonly skyFraction?: number;
  /** The tiles that it touches. Undefined if it cannot be trusted for that. */
  readonly tilesAt?: (order: number) => Coverage;
  readonly warnings: readonly Notice[];
}

async function footprintIn(source: ByteSource, frame: Frame): Promise<Footprint> {
  const table = (await openHdus(source)).find(({ kind }) => kind === "table");
  const [list] = table ? listsOfTable(table, new Stated(table.header, {})) : [];
  if (!table || !list) throw new DataError("it has no table");
  const ranges = await rangesOfList(list, table.header.string("ORDERING")?.toUpperCase());
  if (ranges.starts.length === 0) throw new DataError("it is empty");
  const cells = ranges.ends.reduce((total, end, i) => total + end - ranges.starts[i], 0n);
  const skyFraction = Number(cells) / (12 * 4 ** DEEPEST);
  // A galactic HiPS may have an equatorial MOC, whose cells are not its tiles.
  const isInFrame = (table.header.string("COORDSYS") ?? "C") === (SYSTEMS[frame.name] ?? "C");
  const known = new Map<number, Coverage>();
  const tilesAt = (order: number): Coverage => {
    if (!known.has(order)) known.set(order, cellsTouched(ranges, order));
    return known.get(order) as Coverage;
  };
  return { skyFraction, tilesAt: isInFrame ? tilesAt : undefined, warnings: [] };
}

/** A HiPS can be read without its MOC, at the cost of asking for tiles that are not there. */
export async function readFootprint(folder: Folder, frame: Frame): Promise<Footprint> {
  const source = await folder.get("Moc.fits");
  if (!source) return { warnings: [] };
  try {
    return await footprintIn(source, frame);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return {
      warnings: [notice("left-out", (terms) => `Moc.fits is passed over: ${error.wordedFor(terms)}`)],
    };
  } finally {
    source.close?.();
  }
}
