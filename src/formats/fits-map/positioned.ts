// A table with both HEALPix cards and positions: a map that gives its cells' centers, or a catalogue that gives its rows' cells.

import { DataError } from "../../core/errors.ts";
import { type Notice, notice, type Terms } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import type { Hdu } from "../../fits/hdu.ts";
import { Header } from "../../fits/header.ts";
import type { Grid } from "../../grid/grid.ts";
import type { Catalogue, PointBatch } from "../../map/catalogue.ts";
import type { Column } from "../../map/column.ts";
import { numbersOf } from "../../map/column-values.ts";
import type { MapBody } from "../../map/parts.ts";
import { DEGREES } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { FrameTransform } from "../../sphere/frame-transform.ts";
import { separation } from "../../sphere/matrix3.ts";
import { fitsTable } from "../catalogue/fits-table.ts";
import { catalogueOf } from "../catalogue/typed-catalogue.ts";
import { fitsSky, INDEX_NAMES, isMarked } from "./find.ts";
import { listsOfTable } from "./lists.ts";
import type { MapHdu } from "./open-with.ts";
import { Stated } from "./stated.ts";

/** How many rows are searched for a cell that repeats. */
const SEARCHED_ROWS = 2 ** 22;
/** How many positions are compared with the centers. */
const COMPARED_ROWS = 100;
/** How far from a center a rounded position may be, in cell widths. */
const ROUNDING = 0.05;

interface Positions {
  readonly names: readonly string[];
  readonly areCenters: boolean;
}

/** A map cannot list a cell twice. The warning is for reading the table as a catalogue. */
async function repeatedCell(hdu: Hdu, stated: Stated): Promise<Notice | undefined> {
  if ((stated.word("INDXSCHM") ?? "EXPLICIT") !== "EXPLICIT") return undefined;
  const lists = listsOfTable(hdu, stated);
  const [index] = INDEX_NAMES.flatMap((pattern) => lists.filter(({ name }) => pattern.test(name)));
  if (!index) return undefined;
  const cells = (await numbersOf(index.asIndex, Math.min(index.rows, SEARCHED_ROWS))).sort();
  const cell = cells.find((each, i) => each === cells[i + 1]);
  if (cell === undefined) return undefined;
  return notice(
    "repaired",
    `the table has the cards of a map, but ${index.name} is ${cell} in several rows, so it is read as a catalogue`,
  );
}

function areCenters({ lons, lats, frame }: PointBatch, grid: Grid, gridFrame: Frame): boolean {
  const isKnown = frame.name !== "unknown" && gridFrame.name !== "unknown";
  const transform = isKnown ? new FrameTransform(frame, gridFrame) : undefined;
  const slack = ROUNDING * DEGREES * Math.sqrt((4 * Math.PI) / grid.size);
  return lons.subarray(0, COMPARED_ROWS).every((lon, row) => {
    const point = transform?.convert(lon, lats[row]) ?? [lon, lats[row]];
    return !(separation(point[0], point[1], ...grid.center(grid.pixelAt(point[0], point[1]))) > slack);
  });
}

/** Undefined if no columns can be read as positions. */
async function positionsIn(hdu: Hdu, primary: Hdu, grid: Grid, frame: Frame): Promise<Positions | undefined> {
  try {
    const { parts } = catalogueOf(await fitsTable(hdu, primary, []), {}).catalogue as Catalogue;
    const names = (parts.positions ?? []).map((place) => parts.columns[place]);
    for await (const batch of parts.points({ withValues: false, withWeights: false, frame }))
      return { names, areCenters: areCenters(batch, grid, frame) };
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  }
  return undefined;
}

/** The warnings of reading the table as a catalogue, or undefined if it is a map. */
export async function asCatalogue(hdu: Hdu, primary: Hdu): Promise<Notice[] | undefined> {
  const stated = new Stated(new Header([...hdu.header.cards, ...primary.header.cards]), {});
  const { nside } = stated;
  // DESI's cards are on its catalogues as a rule, so they count only if the positions bear them out.
  if (nside && !isMarked(hdu) && !isMarked(primary) && !fitsSky(hdu, nside)) {
    const positions = await positionsIn(hdu, primary, stated.grid(nside, "ring"), stated.frame());
    if (hdu.shape[1] === 0 || !positions?.areCenters) return [];
  }
  const repeated = await repeatedCell(hdu, stated);
  return repeated && [repeated];
}

/** Columns that give the cells' centers go last, since they are not the ones to draw. Others put the map in doubt. */
export async function withPositionsChecked(body: MapBody, { hdu, hdus, stated }: MapHdu): Promise<MapBody> {
  const positions = await positionsIn(hdu, hdus[0], body.grid, stated.frame());
  if (!positions) return body;
  const { names } = positions;
  const rank = ({ name }: Column): number => Number(names.includes(name));
  if (positions.areCenters) return { ...body, columns: body.columns.toSorted((a, b) => rank(a) - rank(b)) };
  const wording = (terms: Terms): string =>
    `the table is read as a map, as its cards say, but ${allOf(names)} are not the centers of its cells; ` +
    `if it is a catalogue, ${terms.option("statistic", "count")} bins it`;
  stated.warnings.push(notice("convention-assumed", wording, { columns: names }));
  return body;
}
