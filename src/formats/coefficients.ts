// A file of coefficients, as the map that they make.
import { DataError, fromFile } from "../core/errors.ts";
import { Header } from "../fits/header.ts";
import { chooseHdu } from "../fits/open.ts";
import { readFields } from "../fits/table.ts";
import { almsIn, NAME_KEY } from "../harmonics/files.ts";
import { type MapAlm, usualName } from "../harmonics/map-alm.ts";
import { synthesizedMap, usualGrid } from "../harmonics/synthesized-map.ts";
import { frameOfMap, ownCards, unknownFrame } from "../map/map-cards.ts";
import { toEllipsoid } from "../sphere/ellipsoid.ts";
import { toFrame } from "../sphere/frame.ts";
import type { Contents, Probe } from "./format.ts";
import { holdsAlm } from "./harmonic-tables.ts";

/** The cards that describe the coefficients, and not the sky. */
const TABLE_KEY = new RegExp(`^(MAX-[LM]POL|EXTNAME|POLAR|${NAME_KEY})$`);

export async function open({ hdus = [], options }: Probe): Promise<Contents | undefined> {
  const tables = (options.hdu === undefined ? hdus : [chooseHdu(hdus, options.hdu)]).filter(holdsAlm);
  if (tables.length === 0) return undefined;
  if (tables.length !== 1 && tables.length !== 3)
    throw new DataError(
      (terms) =>
        `the file has ${tables.length} tables of coefficients, not one, or T, E and B; choose one with ${terms.option("hdu")}`,
    );
  const alms = await almsIn(tables);
  if (!alms.every(({ real, imaginary }) => real.every(Number.isFinite) && imaginary.every(Number.isFinite)))
    throw new DataError("some of the coefficients are not finite, so they make no map");
  const [{ header }] = tables;
  const stated = frameOfMap(header);
  const frame = stated.name === "unknown" ? toFrame(options.assumeFrame ?? stated, "assumeFrame") : stated;
  const columns = tables.map((table, i) => {
    const { unit } = readFields(table)[1];
    // E or B, taken alone, is not the Q or U that its card names.
    const isAlone = tables.length === 1 && hdus.find(holdsAlm) !== table;
    const name = isAlone ? "VALUE" : (table.header.string(NAME_KEY) ?? usualName(i));
    return { name, unit: unit?.toLowerCase() === "unknown" ? undefined : unit };
  });
  const source: MapAlm = {
    alms,
    frame,
    columns,
    header: new Header(ownCards(header.cards).filter(({ key }) => !TABLE_KEY.test(key))),
    ellipsoid: fromFile("ELLIPSOI", () => toEllipsoid(header.string("ELLIPSOI"))),
  };
  const map = synthesizedMap(source, usualGrid(source), {
    warnings: frame.name === "unknown" ? [unknownFrame("there is no COORDSYS card")] : [],
    scratch: hdus[0].source.scratch,
    close: () => hdus[0].source.close?.(),
  });
  return { sort: "map", map };
}
