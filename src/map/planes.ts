// Columns as the planes of an image.
import type { Card } from "../fits/card.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { bandCards, bandTable } from "./bands.ts";
import type { ColumnLayout } from "./column.ts";
import { cubeOf, stackOf, tablesOfAxes, withStack } from "./further-axes.ts";
import { recordCards } from "./image-cards.ts";
import type { ImageParts } from "./sky-image.ts";

export interface Planes {
  /** The lengths of the axes that follow the sky's. */
  readonly shape: readonly number[];
  /** The columns' descriptions, and the user's cards. */
  readonly cards: readonly Card[];
  /** The tables that go with the image. */
  readonly parts: Pick<ImageParts, "bands" | "tables">;
  withAxes(sky: Wcs): Wcs;
}

export function planesFor(columns: readonly ColumnLayout[], cards: readonly Card[]): Planes {
  const stack = stackOf(columns);
  const table = columns.every(({ band }) => band) ? bandTable(columns) : undefined;
  return {
    shape: stack.shape,
    cards: [...bandCards(table), ...recordCards(columns, cards, cubeOf(columns) !== undefined)],
    parts: { bands: table && columns.map((_, row) => ({ table, row })), tables: tablesOfAxes(stack.axes) },
    withAxes: (sky) => withStack(sky, stack),
  };
}
