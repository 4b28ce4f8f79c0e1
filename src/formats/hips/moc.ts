// The Moc.fits of a HiPS: what its deepest tiles cover, as a list of NUNIQ numbers (IVOA MOC 1.1).
import { tablesToFits } from "../../fits/small-table.ts";
import type { Frame } from "../../sphere/frame.ts";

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
