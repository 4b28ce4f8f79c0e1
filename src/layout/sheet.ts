import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Matrix } from "../wcs/description.ts";
import { axisTypes, frameCards } from "../wcs/frame-cards.ts";
import type { Seam } from "../wcs/seam.ts";
import { Wcs } from "../wcs/wcs.ts";

/** The size and world coordinates of one image HDU. Which cell each pixel holds follows from these. */
export interface Sheet {
  readonly shape: readonly number[];
  readonly code: "HPX" | "XPH";
  readonly crpix: readonly [number, number];
  readonly crval: readonly [number, number];
  readonly matrix: Matrix;
  readonly seam?: Seam;
  /** Any further cards. */
  readonly cards: readonly Card[];
}

export function sheetWcs(sheet: Sheet, frame: Frame): Wcs {
  const types = [...axisTypes(frame, sheet.code), ...(sheet.shape.length > 2 ? ["CUBEFACE"] : [])];
  const cards = types.flatMap((type, i): Card[] => [
    { key: `CTYPE${i + 1}`, value: type },
    { key: `CRPIX${i + 1}`, value: sheet.crpix[i] ?? 1 },
    { key: `CRVAL${i + 1}`, value: sheet.crval[i] ?? 0 },
    ...(sheet.matrix[i]?.map((value, j) => ({ key: `CD${i + 1}_${j + 1}`, value })) ?? [
      { key: `CD${i + 1}_${i + 1}`, value: 1 },
    ]),
  ]);
  return Wcs.fromHeader(new Header([...cards, ...frameCards(frame), ...sheet.cards]));
}
