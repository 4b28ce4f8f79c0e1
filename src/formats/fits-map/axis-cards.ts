// How a map's table records the further axes of the cube that it came from. docs/formats.md lists the cards.
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { Card } from "../../fits/card.ts";
import { realCard } from "../../fits/card-format.ts";
import type { CarriedTable } from "../../fits/carried-table.ts";
import { Header } from "../../fits/header.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { cardsOfAxis, numberedAxisCards, withAxisTable } from "../../map/further-axes.ts";
import type { FurtherAxis, Position } from "../../map/meaning.ts";
import { isLinearType } from "../../wcs/axis-types.ts";

/** The image's own keywords follow this, with the first further axis as number 3. */
const PREFIX = "AXIS ";
const FIRST_NUMBER = 3;

export function axesOf(columns: readonly ColumnLayout[]): FurtherAxis[] {
  return columns.find(({ positions }) => positions)?.positions?.map(({ axis }) => axis) ?? [];
}

export function axisCards(axes: readonly FurtherAxis[]): Card[] {
  const cards = axes.flatMap((axis, k): Card[] => {
    const number = FIRST_NUMBER + k;
    return [
      { key: `CTYPE${number}`, value: axis.type },
      ...(axis.unit ? [{ key: `CUNIT${number}`, value: axis.unit }] : []),
      realCard(`CRPIX${number}`, axis.crpix),
      realCard(`CRVAL${number}`, axis.crval),
      realCard(`CDELT${number}`, axis.step),
      ...numberedAxisCards(axis, number),
    ];
  });
  return cards.map((card) => ({ ...card, key: PREFIX + card.key }));
}

export function positionCards({ positions }: ColumnLayout, number: number): Card[] {
  const value = positions?.map(({ index }) => index + 1).join(",");
  return value ? [{ key: `TPLAN${number}`, value, comment: "its pixel on each further axis" }] : [];
}

export function readAxes(given: Header, tables: readonly CarriedTable[]): FurtherAxis[] {
  const header = new Header(
    given.cards.flatMap((card) =>
      card.key.startsWith(PREFIX) ? { ...card, key: card.key.slice(PREFIX.length) } : [],
    ),
  );
  const axes: FurtherAxis[] = [];
  for (let number = FIRST_NUMBER; header.has(`CTYPE${number}`); number++) {
    const type = header.string(`CTYPE${number}`) ?? "";
    const axis = {
      type,
      unit: header.string(`CUNIT${number}`) ?? "",
      crpix: header.number(`CRPIX${number}`) ?? 0,
      crval: header.number(`CRVAL${number}`) ?? 0,
      step: header.number(`CDELT${number}`) || 1,
      computable: isLinearType(type),
      cards: cardsOfAxis(header.cards, number),
    };
    axes.push(withAxisTable(axis, tables));
  }
  return axes;
}

export function readPositions(
  header: Header,
  number: number,
  axes: readonly FurtherAxis[],
): Position[] | undefined {
  const text = header.string(`TPLAN${number}`);
  if (text === undefined || axes.length === 0) return undefined;
  const pixels = text.split(",").map(Number);
  if (pixels.length !== axes.length || !pixels.every((pixel) => Number.isSafeInteger(pixel) && pixel > 0))
    throw new DataError(
      `TPLAN${number} must give a pixel on each of ${axes.length} axes, got ${shown(text)}`,
    );
  return axes.map((axis, k) => ({ axis, index: pixels[k] - 1 }));
}
