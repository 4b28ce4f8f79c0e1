import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import type { Reading } from "./file-header.ts";

/** The keywords of world coordinates, in any alternate description and in their old spellings. */
const WCS_KEY =
  /^((WCSAXES|WCSNAME|LONPOLE|LATPOLE|RADESYS|EQUINOX|(CTYPE|CUNIT|CRPIX|CRVAL|CDELT|CROTA|CNAME|CRDER|CSYER)\d+|(PC|CD|PV|PS)\d+_\d+)[A-Z]?|(PC|CD)\d{6}|PROJP\d+|LONGPOLE|RADECSYS|EPOCH|EULER|[AB]P?_(ORDER|\d+_\d+))$/;

export function isWcsKey(key: string): boolean {
  return WCS_KEY.test(key);
}

/** The cards of plate solutions and distortions, beside those that `isWcsKey` knows. */
const DISTORTION_KEY =
  /^(AMD|WAT[1-9]|D2IM|((C[PQ](DIS|ERR)|D[PQ])\d+[A-Z]?(\..*)?|DVERR[A-Z]?|[AB]_DMAX|AXISCORR)$)/;

export function isDistortionKey(key: string): boolean {
  return DISTORTION_KEY.test(key);
}

/** The other cards that speak of one image's own pixels. */
const PIXEL_KEYS: readonly RegExp[] = [
  /^(PLT|PPO|CNPIX|WAT0|NPOL|IDC[A-Z]|OC[XY]\d|TDD|(SIPNAME|DISTNAME|WCSDIM)$)/,
  /^([XY]PIXELS?Z?|[LD]TV\d|[LD]TM\d_\d|(DATA|TRIM|BIAS|CCD|DET|AMP)SEC|ORIENTAT|SECPIX\d?|PIXSCAL[E12])$/,
];

export function isPixelKey(key: string): boolean {
  return isDistortionKey(key) || PIXEL_KEYS.some((pattern) => pattern.test(key));
}

/** One description's view of a header: it adds the alternate letter, and collects warnings. */
export class WcsCards {
  readonly header: Header;
  readonly alt: string;
  readonly warnings: string[];
  readonly reading: Reading;
  /** Where a keyword repeats, the last card counts, as in wcslib. */
  private readonly last: Header;

  constructor(header: Header, alt: string, warnings: string[] = [], reading: Reading = {}) {
    this.reading = reading;
    this.warnings = warnings;
    this.header = header;
    this.alt = alt;
    this.last = new Header(header.cards.toReversed());
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  number(stem: string): number | undefined {
    const key = this.noted(stem);
    const value = this.last.number(key);
    if (value !== undefined && typeof this.last.get(key) === "string") {
      this.warn(`${key} holds its number in quotes; read as ${value}`);
    }
    return value;
  }

  string(stem: string): string | undefined {
    return this.last.string(this.noted(stem));
  }

  /** The cards whose keyword, less the alternate letter, matches; each with the numbers in the keyword. */
  matching(pattern: RegExp): { stem: string; indices: number[]; card: Card }[] {
    const found = new Map<string, { stem: string; indices: number[]; card: Card }>();
    for (const card of this.header.cards) {
      if (card.commentary || !card.key.endsWith(this.alt)) continue;
      const stem = card.key.slice(0, card.key.length - this.alt.length);
      const match = pattern.exec(stem);
      if (match) found.set(stem, { stem, indices: match.slice(1).map(Number), card });
    }
    return [...found.values()];
  }

  private noted(stem: string): string {
    const key = stem + this.alt;
    if (!Object.is(this.header.get(key), this.last.get(key))) {
      this.warn(`${key} is given more than once; the last value, ${this.last.string(key)}, is used`);
    }
    return key;
  }
}
