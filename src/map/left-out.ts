// Warnings of the columns and planes that a default leaves out.

import { type Notice, notice, type Terms } from "../core/notice.ts";
import { allOf } from "../core/text.ts";
import { planeCount } from "../fits/raster.ts";
import { areColors } from "./color.ts";
import { type ColumnLayout, grouped } from "./column.ts";
import { recordedColumns, recordsColumns } from "./image-cards.ts";
import { chooseColumns } from "./select.ts";
import type { SkyImage } from "./sky-image.ts";
import { SkyMap } from "./sky-map.ts";

export function withWarnings(map: SkyMap, warnings: readonly Notice[]): SkyMap {
  return warnings.length > 0
    ? new SkyMap({ ...map.parts, warnings: [...map.parts.warnings, ...warnings] })
    : map;
}

/** A vector goes by its own name, unless only some of its planes are meant. */
function namesOf(some: readonly ColumnLayout[], all: readonly ColumnLayout[]): string[] {
  return grouped(some).flatMap((planes) => {
    const [{ vector }] = planes;
    const isWhole = planes.length === all.filter((column) => column.vector === vector).length;
    return vector !== undefined && isWhole ? [vector] : planes.map(({ name }) => name);
  });
}

/** `takesAll` is whether the work could take every column at once. */
export function otherColumns(
  all: readonly ColumnLayout[],
  places: readonly number[],
  takesAll: boolean = false,
): Notice[] {
  const [used, others] = [true, false].map((isUsed) =>
    namesOf(
      all.filter((_, place) => places.includes(place) === isUsed),
      all,
    ),
  );
  const wording = (terms: Terms): string =>
    `${allOf(used, 3)} ${used.length > 1 ? "are" : "is"} used, and ${allOf(others, 6)} left out; ` +
    `${terms.option("column")} chooses another${takesAll ? `, and ${terms.option("column", "all")} every one` : ""}`;
  return others.length > 0 ? [notice("left-out", wording, { columns: others })] : [];
}

/** For work that takes the usual columns, since none were chosen. */
export function unusualColumns(all: readonly ColumnLayout[], takesAll: boolean): Notice[] {
  return otherColumns(
    all,
    chooseColumns(all, undefined).map(({ place }) => place),
    takesAll,
  );
}

/** For a figure in which no plane was chosen. */
export function undrawnPlanes({ header, shape, parts }: SkyImage): Notice[] {
  const planes = planeCount(shape) / (header.string("CTYPE3") === "CUBEFACE" ? 6 : 1);
  const isInColor =
    recordsColumns(header, 3) && areColors(recordedColumns(header, 3, parts.rasters[0].encoding));
  const wording = (terms: Terms): string =>
    `only the first of ${planes} planes is drawn; ${terms.option("plane")} chooses another`;
  return planes > 1 && !isInColor ? [notice("left-out", wording, { planes })] : [];
}
