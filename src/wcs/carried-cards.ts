// Cards that say when, from where and in what frame of rest the coordinates hold. They are written back as they came.
import type { Card } from "../fits/card.ts";
import type { WcsCards } from "./cards.ts";

/** FITS Standard 4.0, table 22. These take the letter of an alternate description. */
const OWN =
  /^(WCSNAME|REST(FRQ|FREQ|WAV)|SPECSYS|SSYS(OBS|SRC)|VELO?(SYS|REF|ANGL)|ZSOURCE|C(NAME|RDER|SYER|ZPHS|PERI)\d+)$/;
/** These hold for every description. The last are the Sun's observer: Thompson 2006, section 9.1. */
const SHARED =
  /^((MJD|DATE)-(OBS|BEG|AVG|END)|(M?JD|DATE)REF[IF]?|TIME(SYS|UNIT|OFFS)|TREF(POS|DIR)|PLEPHEM|OBSGEO-.|HPXSEAM|(DSUN|(HG|CR)L[NT])_OBS|RSUN_REF)$/;

/** `pair` are the celestial axes, whose parameters are written from what was understood of them. */
export function carriedCards(cards: WcsCards, pair: readonly number[] = []): Card[] {
  const parameters = cards
    .matching(/^P[VS](\d+)_\d+$/)
    .filter(({ indices }) => !pair.includes(indices[0] - 1));
  return [
    ...[...parameters, ...cards.matching(OWN)].map(({ stem, card }) => ({ ...card, key: stem })),
    ...cards.header.cards.filter(({ key }) => SHARED.test(key)),
  ];
}
