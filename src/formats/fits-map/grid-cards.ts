// How a table's header names its grid.

import { DataError, fromFile } from "../../core/errors.ts";
import type { Card } from "../../fits/card.ts";
import type { Header } from "../../fits/header.ts";
import { gridEntry } from "../../grid/catalog.ts";
import type { Grid } from "../../grid/grid.ts";
import { checkVersion, versionCard, versionOf } from "../../map/version.ts";

function parameterKey(name: string): string {
  return `GRID${name.slice(0, 4).toUpperCase()}`;
}

/** The cards of a grid that HEALPix software must not take for its own. */
function otherGridCards({ name, parameters }: Grid, version: Card): Card[] {
  return [
    { key: "PIXTYPE", value: "FITS-HPX", comment: "not HEALPix: see GRID" },
    { key: "NSIDE", value: 0, comment: "makes HEALPix readers refuse the table" },
    version,
    { key: "GRID", value: name, comment: "the pixelisation" },
    ...Object.entries(parameters)
      .filter(([key]) => key !== "ellipsoid")
      .map(([key, value]) => ({ key: parameterKey(key), value, comment: key })),
  ];
}

export function ellipsoidCards({ parameters: { ellipsoid } }: Grid): Card[] {
  return ellipsoid
    ? [{ key: "ELLIPSOI", value: ellipsoid, comment: "cells are in its authalic latitude" }]
    : [];
}

/** `fields` are the columns' cards, and `listed` the number of rows of a partial map. */
export function gridCards(grid: Grid, fields: readonly Card[], listed?: number): Card[] {
  const { name, parameters, size } = grid;
  const standard = name === "healpix" && parameters.H === 4 && parameters.K === 3;
  const rows =
    listed === undefined
      ? [
          { key: "FIRSTPIX", value: 0 },
          { key: "LASTPIX", value: size - 1 },
          { key: "INDXSCHM", value: "IMPLICIT", comment: "the row gives the cell" },
        ]
      : [
          { key: "OBS_NPIX", value: listed },
          { key: "INDXSCHM", value: "EXPLICIT", comment: "the PIXEL column gives the cell" },
        ];
  const extent = { key: "OBJECT", value: listed === undefined ? "FULLSKY" : "PARTIAL" };
  const body = ellipsoidCards(grid);
  const versioned = [...fields, ...body];
  if (!standard) return [...otherGridCards(grid, versionCard(versioned)), ...body, ...rows, extent];
  return [
    { key: "PIXTYPE", value: "HEALPIX", comment: "HEALPix pixelisation" },
    { key: "ORDERING", value: String(parameters.ordering).toUpperCase(), comment: "RING or NESTED" },
    { key: "NSIDE", value: parameters.nside, comment: "cells along a facet's side" },
    ...rows,
    extent,
    ...body,
    ...(versionOf(versioned) > 1 ? [versionCard(versioned)] : []),
  ];
}

/** The grid that the GRID cards name, if the table has them. */
export async function readNamedGrid(header: Header): Promise<Grid | undefined> {
  if (header.string("PIXTYPE") !== "FITS-HPX") return undefined;
  checkVersion(header);
  const entry = fromFile("GRID", () => gridEntry(header.string("GRID") ?? ""));
  const keys = entry.parameters.filter((key) => key !== "ellipsoid");
  // All are written, and a default in the place of a lost one would move the cells.
  const missing = keys.map(parameterKey).find((key) => (header.get(key) ?? "") === "");
  if (missing) throw new DataError(`GRID = '${entry.name}' needs a ${missing} card with a value`);
  const make = await entry.load();
  return fromFile("the GRID cards", () =>
    make(Object.fromEntries(keys.map((key) => [key, header.get(parameterKey(key))])) as never),
  );
}
