// SIP (Shupe et al. 2005) and TPV (the FITS registry), and a report of any other distortion.
import { DataError } from "../core/errors.ts";
import type { Card } from "../fits/card.ts";
import { realCard } from "../fits/card-format.ts";
import type { WcsCards } from "./cards.ts";
import type { Axis, Celestial, Distortion, PixelDistortion } from "./description.ts";
import { PlanePolynomial, type Term } from "./polynomial.ts";

const MAX_SIP_ORDER = 20;

/** The powers of PVi_0 to PVi_39: each degree in turn, with a radial term after each odd one. */
const TPV_POWERS = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((degree) => [
  ...Array.from({ length: degree + 1 }, (_, q) => [degree - q, q, 0]),
  ...(degree % 2 === 1 ? [[0, 0, degree]] : []),
]);

export function readSip(cards: WcsCards, named: boolean): Distortion | undefined {
  const { header } = cards;
  const orders = ["A_ORDER", "B_ORDER"];
  if (!orders.some((key) => header.has(key))) {
    if (named) cards.warn("CTYPE names SIP, but there is no A_ORDER card, so it is not applied");
    return undefined;
  }
  if (!named) cards.warn("CTYPE does not end in -SIP, but the A_p_q and B_p_q cards are applied");
  const kept: Card[] = [];
  const [first, second] = orders.map((key, axis): Term[] => {
    const order = header.count(key);
    if (order > MAX_SIP_ORDER) throw new DataError(`${key} must be at most ${MAX_SIP_ORDER}, got ${order}`);
    kept.push({ key, value: order });
    const terms: Term[] = [[1, 1 - axis, axis, 0]];
    for (let p = 0; p <= order; p++) {
      for (let q = 0; p + q <= order; q++) {
        const factor = header.number(`${key[0]}_${p}_${q}`);
        if (!factor) continue;
        terms.push([factor, p, q, 0]);
        kept.push(realCard(`${key[0]}_${p}_${q}`, factor));
      }
    }
    return terms;
  });
  const inverse = header.cards.filter(({ key }) => /^[AB]P_(ORDER|\d+_\d+)$/.test(key));
  return { name: "SIP", polynomial: new PlanePolynomial(first, second), cards: [...kept, ...inverse] };
}

export function sipOf(
  axes: readonly Axis[],
  { lon, lat, distortion }: Celestial,
): PixelDistortion | undefined {
  if (distortion?.name !== "SIP") return undefined;
  const { polynomial } = distortion;
  const [x, y] = [Math.min(lon, lat), Math.max(lon, lat)];
  const origin = [axes[x].crpix - 1, axes[y].crpix - 1];
  return {
    apply: (pixels) => polynomial.apply(pixels[x], pixels[y], origin),
    undo: (pixels) => polynomial.undo(pixels[x], pixels[y], origin),
  };
}

/** Whether the PV cards of a TAN header are a polynomial, as SCAMP writes them. */
export function hasTpvCards(cards: WcsCards, lon: number, lat: number): boolean {
  const used = cards.matching(/^PV(\d+)_(\d+)$/).filter(({ stem }) => cards.number(stem));
  return used.some(
    ({ indices: [axis, m] }) =>
      (axis === lon + 1 && m > 4) || (axis === lat + 1 && (m > 2 || cards.number(`PV${lon + 1}_1`))),
  );
}

export function readTpv(cards: WcsCards, lon: number, lat: number): Distortion {
  const kept: Card[] = [];
  const [first, second] = [lon, lat].map((axis) =>
    TPV_POWERS.map(([p, q, s], m): Term => {
      const factor = cards.number(`PV${axis + 1}_${m}`) ?? Number(m === 1);
      if (factor !== 0 || m === 1) kept.push(realCard(`PV${axis + 1}_${m}`, factor));
      // The latitude's polynomial has x and y exchanged.
      return axis === lon ? [factor, p, q, s] : [factor, q, p, s];
    }),
  );
  return { name: "TPV", polynomial: new PlanePolynomial(first, second), cards: kept };
}

/** The primary's tables serve every description, so their cards count as well as those with its letter. */
export function reportUnapplied(cards: WcsCards, celestial: Celestial | undefined): void {
  const { lookups, lookupFault = "its file is needed" } = cards.reading;
  const pattern = new RegExp(`^(C[PQ]DIS\\d+(${cards.alt})?|D2IMDIS\\d+|AXISCORR)$`);
  for (const { key, value } of cards.header.cards) {
    const names = pattern.test(key) || (key === "A_ORDER" && !celestial);
    if (!names || value === "N/A") continue;
    const isTable = key === "AXISCORR" || (/^lookup$/i.test(String(value)) && key[1] !== "Q");
    if (isTable && celestial?.lookup) continue;
    const reason = isTable && !lookups ? `: ${lookupFault}` : "";
    cards.warn(`${key} names a distortion that is not applied${reason}`);
  }
}
