// A fault of an input is found before any page is opened.

import type { Place } from "../../bytes/place.ts";
import { type ColumnOptions, chosen } from "../../convert/choices.ts";
import { openOverlay } from "../../convert/open-overlay.ts";
import { about, ParameterError } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import type { Contents, OpenMapOptions } from "../../formats/format.ts";
import { closeContents, openContents, wrongSort } from "../../formats/open.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { chooseColumns } from "../../map/select.ts";
import { imageField } from "../../resample/field.ts";

export interface Checked {
  /** The name of the column that was chosen. */
  readonly column: string | undefined;
  readonly warnings: readonly Notice[];
}

function columnsOf({ map, image }: Contents): readonly ColumnLayout[] {
  if (map) return map.parts.columns;
  if (image) return imageField(image).columns;
  throw new ParameterError(
    (terms) => `${terms.option("column")} is for a map or an image; a catalogue is shown by its counts`,
    { code: "options-clash", facts: { option: "column" } },
  );
}

function columnName(contents: Contents, choice: ColumnOptions["column"]): string | undefined {
  if (choice === undefined) return undefined;
  const columns = columnsOf(contents);
  return chooseColumns(columns, chosen(choice, columns))[0].column.name;
}

/** Closes the place. */
export async function checkInput(
  place: Place,
  options: OpenMapOptions,
  column: ColumnOptions["column"],
): Promise<Checked> {
  const contents = await openContents(place, options);
  try {
    return await about(place.name, () => {
      if (contents.sort === "header") throw wrongSort("header", ["map", "image", "catalogue"]);
      const { warningDetails } = contents.map ?? contents.image ?? contents.catalogue;
      return { column: columnName(contents, column), warnings: warningDetails };
    });
  } finally {
    closeContents(contents);
  }
}

/** The page reads it again, and shows its warnings. */
export async function checkOverlay(place: Place, signal: AbortSignal | undefined): Promise<undefined> {
  try {
    await openOverlay(place, { signal });
  } finally {
    place.source?.close?.();
  }
}
