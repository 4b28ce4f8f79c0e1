// Headers that follow the standard, but may not mean what their writers did.
import type { WcsCards } from "./cards.ts";
import type { Description } from "./description.ts";
import { recentered, spanOf } from "./one-turn.ts";

/** HPXcvt signs its images in a comment. Without that, its reference point and eight digits still show. */
function checkButterfly(cards: WcsCards, { axes, matrix, celestial }: Description): void {
  if (celestial?.projection.code !== "XPH" || cards.header.has("HPXVERS")) return;
  const signed = cards.header.cards.some(
    ({ commentary, comment }) => commentary && comment?.includes("HPXcvt"),
  );
  const step = matrix[1][1];
  const alike =
    axes[0].crval === 180 &&
    celestial.lonpole === 180 &&
    step === Number(step.toPrecision(8)) &&
    cards.header.has("CDELT2");
  if (signed || alike) {
    cards.warn(
      `this XPH image ${signed ? "is" : "looks like one"} from HPXcvt 7.12, which puts the data 180° in longitude from its header; the header is followed`,
    );
  }
}

/** An image of one turn or less is moved into its projection. */
function checkedCylinder(cards: WcsCards, description: Description): Description {
  const span = spanOf(description);
  if (!span) return description;
  const { middle, reach, pixel } = span;
  // Rounding may put the last pixel's center a little outside.
  if (Math.abs(middle) + reach - pixel / 2 < 180 + pixel / 10) return description;
  const moved = reach < 180 + pixel && recentered(description, middle);
  cards.warn(
    `pixels more than 180° from CRPIX are outside the projection, ${moved ? "so the reference point is moved to the middle" : "and have no position"}`,
  );
  return moved || description;
}

export function withCautions(cards: WcsCards, description: Description): Description {
  checkButterfly(cards, description);
  if (!description.celestial && cards.matching(/^TCTYP\d+$/).length > 0)
    cards.warn("the TCTYPn cards are not applied: they are for a table's columns");
  return checkedCylinder(cards, description);
}
