// The instrument's beam, as the cards state it, after a further Gaussian.
import type { Card } from "../fits/card.ts";
import { realCard } from "../fits/card-format.ts";
import { Header } from "../fits/header.ts";
import type { ColumnLayout } from "../map/column.ts";
import { kindOf } from "../map/kind.ts";
import { mentionsBeam } from "../map/units.ts";

/** Other names for a beam's width, whose units differ among producers. */
const OTHER_WIDTHS = /^(FWHM|RESOLN|BEAMSIZE|BEAMFWHM)$/;

export class WiderBeam {
  readonly cards: readonly Card[];
  /** The new beam's area over the old one's. Undefined if no card gives the old one. */
  private readonly areaRatio: number | undefined;
  private readonly fileUnit: string | undefined;

  constructor(cards: readonly Card[], fwhm: number) {
    const header = new Header(cards);
    const major = Number(header.string("BMAJ")?.replace(/d/i, "e"));
    const minor = Number(header.string("BMIN")?.replace(/d/i, "e")) || major;
    const widened = (card: Card): Card[] => {
      const width = { BMAJ: major, BMIN: minor }[card.key];
      if (width === undefined) return OTHER_WIDTHS.test(card.key) ? [] : [card];
      return width > 0 ? [{ ...realCard(card.key, Math.hypot(width, fwhm)), comment: card.comment }] : [];
    };
    const ratio = (Math.hypot(major, fwhm) * Math.hypot(minor, fwhm)) / (major * minor);
    this.cards = fwhm > 0 ? cards.flatMap(widened) : cards;
    this.areaRatio = fwhm === 0 ? 1 : major > 0 && minor > 0 ? ratio : undefined;
    this.fileUnit = header.string("BUNIT");
  }

  /** The factor on a column's values. Undefined if they are per beam, and the beam is unknown. */
  factorFor(column: ColumnLayout): number | undefined {
    const power = { intensity: 1, variance: 2, weight: -2 }[kindOf(column) as string];
    if (!power || !mentionsBeam(column.unit ?? this.fileUnit)) return 1;
    return this.areaRatio && this.areaRatio ** power;
  }
}
