// What the header of a FITS table says of its columns and of their frame.

import type { Hdu } from "../../fits/hdu.ts";
import { Header } from "../../fits/header.ts";
import { type Frame, frameNamed } from "../../sphere/frame.ts";
import { WcsCards } from "../../wcs/cards.ts";
import { latitudeLabel, longitudeLabel, readFrame } from "../../wcs/frame-cards.ts";
import { angleUnit } from "./angle-units.ts";
import { skyPlaces } from "./sky-pairs.ts";
import type { TypedColumn } from "./typed-table.ts";

const MOST_COLUMNS = 999;

function columnNumbers(header: Header): number[] {
  return Array.from({ length: Math.min(Number(header.get("TFIELDS")) || 0, MOST_COLUMNS) }, (_, i) => i + 1);
}

/** From the cards alone, and never an error, since it is asked of tables that are not catalogues. */
export function columnsIn(header: Header): TypedColumn[] {
  return columnNumbers(header).map((number) => {
    const [, digits, code = ""] =
      /^(\d*)\s*([A-Z])/.exec(header.string(`TFORM${number}`)?.toUpperCase() ?? "") ?? [];
    const repeat = digits ? Number(digits) : 1;
    const holds = repeat === 0 || !/[ALBIJKFED]/.test(code) ? "other" : code === "A" ? "text" : "numbers";
    const ucdKeys = [
      `TUCD${number}`,
      `TBUCD${number}`,
      `UCD${number}`,
      `UCD${String(number).padStart(3, "_")}`,
    ];
    return {
      name: header.string(`TTYPE${number}`) ?? `column ${number}`,
      unit: header.string(`TUNIT${number}`),
      ucd: ucdKeys.map((key) => header.string(key)).find(Boolean),
      holds,
      repeat: holds === "text" ? 1 : repeat,
    };
  });
}

/**
 * The numbers of the columns that are the pixels of a projection, X and Y first: Greisen & Calabretta 2002,
 * section 3.2. Columns that hold angles already may have such cards too, as a hint for binning.
 */
export function pixelColumns(header: Header): number[][] {
  const numbers = columnNumbers(header);
  const labelOf = (number: number): string | undefined =>
    /^([A-Z]+)-+[A-Z]{3}/.exec(header.string(`TCTYP${number}`)?.toUpperCase() ?? "")?.[1];
  const holdsAngles = (number: number): boolean =>
    header.string(`TUNIT${number}`) !== undefined &&
    angleUnit(header.string(`TUNIT${number}`))?.degrees === 1 &&
    /^(RA|L|GLON)/i.test(header.string(`TTYPE${number}`) ?? "");
  const pairs = numbers.flatMap((lon) => {
    const wanted = latitudeLabel(labelOf(lon) ?? "");
    if (!wanted || holdsAngles(lon)) return [];
    const lats = numbers.filter((number) => labelOf(number) === wanted);
    const lat = lats.find((number) => number > lon) ?? lats.at(-1);
    return lat === undefined ? [] : [[lon, lat]];
  });
  const isX = ([lon]: number[]): number => Number(header.string(`TTYPE${lon}`)?.toUpperCase() === "X");
  return pairs.sort((a, b) => isX(b) - isX(a));
}

/** The YAML that astropy leaves in comments, where a backslash continues a line. */
export function astropyComments({ cards }: Header): string | undefined {
  const comments = cards.filter(({ key }) => key === "COMMENT").map(({ comment = "" }) => comment);
  const start = comments.indexOf("--BEGIN-ASTROPY-SERIALIZED-COLUMNS--");
  const end = comments.indexOf("--END-ASTROPY-SERIALIZED-COLUMNS--");
  if (start < 0 || end < start) return undefined;
  return comments
    .slice(start + 1, end)
    .map((line) => (line.length === 71 && line.endsWith("\\") ? line.slice(0, -1) : `${line}\n`))
    .join("");
}

export function hasPositions({ kind, header }: Hdu): boolean {
  return (
    kind === "table" &&
    (skyPlaces({ columns: columnsIn(header), declared: [] }).length > 0 ||
      pixelColumns(header).length > 0 ||
      Boolean(astropyComments(header)?.includes(".SkyCoord")))
  );
}

/** The frame that cards state for columns whose names suggest `named`. EPOCH is too often a date to count. */
export function frameInCards(
  header: Header,
  named: Frame | undefined,
  warnings: string[] = [],
): Frame | undefined {
  const system = frameNamed(header.string("COORDSYS") ?? "");
  const label = named ? longitudeLabel(named) : system && longitudeLabel(system);
  if (label !== "RA" && label !== "ELON") return named ? undefined : system;
  const cards = [
    { key: "RADESYS", value: header.string("RADESYS") ?? header.string("RADECSYS") },
    { key: "EQUINOX", value: Number(header.string("EQUINOX")) || header.string("EQUINOX") },
  ].filter(({ value }) => value !== undefined);
  if (cards.length > 0) return readFrame(new WcsCards(new Header(cards), "", warnings), label);
  return system && longitudeLabel(system) === label ? system : undefined;
}
