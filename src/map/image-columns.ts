// An image's planes as the columns of a map.

import type { Notice } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import type { Card } from "../fits/card.ts";
import type { CarriedTable } from "../fits/carried-table.ts";
import type { Header } from "../fits/header.ts";
import { planeCount, type Raster } from "../fits/raster.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { withBand } from "./bands.ts";
import type { ColumnLayout } from "./column.ts";
import { cardsOfAxis, coordinateOf, isStokesAxis, withAxisTable } from "./further-axes.ts";
import { recordedCards, recordedColumns, recordsColumns } from "./image-cards.ts";
import { foundMeaning, hintedKind, withMeanings } from "./kind.ts";
import type { Band, FurtherAxis, Position } from "./meaning.ts";
import { CONVENTION_KEYS, findStokes, isPolarized, stokesName } from "./stokes.ts";

/** What of an image says what its planes are. */
export interface DescribedImage {
  readonly wcs: Wcs;
  readonly header: Header;
  readonly shape: readonly number[];
  readonly parts: {
    readonly rasters: readonly Raster[];
    readonly bands?: readonly Band[];
    readonly tables?: readonly CarriedTable[];
  };
}

export interface ImageColumns {
  readonly columns: readonly ColumnLayout[];
  /** The user's cards, as a map carries them. */
  readonly cards: readonly Card[];
  readonly warnings: readonly Notice[];
}

/** Each plane's positions. Undefined if the axes say nothing, or cannot leave the image. */
function planePositions(
  image: DescribedImage,
  skyAxes: number,
  warnings: Notice[],
): Position[][] | undefined {
  const { wcs, header, shape, parts } = image;
  const further = wcs.axes.slice(skyAxes);
  const isTold = further.some(({ type }) => type !== "" && type !== "COLUMN");
  if (!isTold && (parts.bands?.length ?? 0) < 2) return undefined;
  const mixed = further.find((_, k) =>
    wcs.matrix[skyAxes + k].some((value, j) => value !== 0 && j !== skyAxes + k),
  );
  if (mixed) {
    warnings.push(
      notice("left-out", `the ${mixed.type} coordinate depends on other axes, so the map does not keep it`),
    );
    return undefined;
  }
  const axes = further.map((axis, k): FurtherAxis => {
    const step = wcs.matrix[skyAxes + k][skyAxes + k];
    return withAxisTable(
      { ...axis, step, cards: cardsOfAxis(header.cards, skyAxes + k + 1) },
      parts.tables ?? [],
    );
  });
  const lengths = axes.map((_, k) => shape[skyAxes + k] ?? 1);
  const count = planeCount([1, 1, ...lengths]);
  return Array.from({ length: count }, (_, plane) => {
    let rest = plane;
    return axes.map((axis, k) => {
      const index = rest % lengths[k];
      rest = Math.floor(rest / lengths[k]);
      return { axis, index };
    });
  });
}

/** I, Q, U and V; or Q_1, Q_2 and so on, where a parameter has several planes. */
function withStokesNames(columns: readonly ColumnLayout[]): readonly ColumnLayout[] {
  const names = columns.map(({ positions }) => {
    const position = positions?.find(({ axis }) => isStokesAxis(axis));
    const code = position ? coordinateOf(position) : NaN;
    return Math.abs(code - Math.round(code)) < 1e-3 ? stokesName(Math.round(code)) : undefined;
  });
  const seen = new Map<string, number>();
  return columns.map((column, i) => {
    const name = names[i];
    if (!name) return column;
    seen.set(name, (seen.get(name) ?? 0) + 1);
    const isAlone = names.indexOf(name) === names.lastIndexOf(name);
    return { ...column, name: isAlone ? name : `${name}_${seen.get(name)}` };
  });
}

/** An image has no column names, but its extension's name says as much: IVAR, FLAGS, COUNTS. */
function withExtensionMeaning(column: ColumnLayout, name: string | undefined): ColumnLayout {
  if (!name) return column;
  const found = foundMeaning({ ...column, name }, []);
  const hint = hintedKind({ ...column, name, meaning: found });
  if (found.by === "default" && !hint) return column;
  // The errors of Q and U are not Q and U, and must not be taken for them in a later file either.
  const isAbout = hint !== undefined || !["intensity", "amount"].includes(found.kind);
  return {
    ...column,
    name: isAbout && isPolarized(column) ? `${column.name}_${name}` : column.name,
    meaning: { ...found, hint },
  };
}

/** `skyAxes` is 2, or 3 for the faces of a cube. */
export function columnsOfImage(image: DescribedImage, skyAxes: number): ImageColumns {
  const { header, shape, parts } = image;
  const count = planeCount([1, 1, ...shape.slice(skyAxes)]);
  const warnings: Notice[] = [];
  const cards = recordedCards(header);
  const recorded = recordedColumns(header, count, parts.rasters[0].encoding);
  const positions = planePositions(image, skyAxes, warnings);
  const bands = parts.bands?.length === count ? parts.bands : undefined;
  let columns: readonly ColumnLayout[] = recorded.map((column, i) => ({
    ...column,
    positions: positions?.[i],
  }));
  if (!recordsColumns(header, count)) {
    columns = withStokesNames(columns).map((column) =>
      withExtensionMeaning(column, header.string("EXTNAME")),
    );
    // A table with no card is COSMO, so the map must say what the axis implied.
    if (findStokes(columns).length > 0 && !CONVENTION_KEYS.some((key) => header.string(key))) {
      cards.push({ key: "POLCCONV", value: "IAU", comment: "assumed for a STOKES axis" });
      warnings.push(
        notice(
          "convention-assumed",
          "there is no POLCCONV card, so Q and U of the STOKES axis are taken as IAU",
          { polcconv: "IAU" },
        ),
      );
    }
  }
  if (bands) columns = columns.map((column, i) => withBand(column, bands[i]));
  return { columns: withMeanings(columns), cards, warnings };
}
