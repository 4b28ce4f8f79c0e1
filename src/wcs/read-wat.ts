// IRAF's TNX and ZPX, as the FITS registry describes them: a surface for each axis, in text over the WAT cards.
import { DataError } from "../core/errors.ts";
import { type Card, parseNumber } from "../fits/card.ts";
import type { WcsCards } from "./cards.ts";
import type { Distortion } from "./description.ts";
import { PlanePolynomial, type Term } from "./polynomial.ts";

/** IRAF fills each card's string. */
const PIECE = 68;
const MAX_ORDER = 16;
const [CHEBYSHEV, LEGENDRE, POWERS] = [1, 2, 3];
const [NO_CROSS_TERMS, HALF_CROSS_TERMS] = [0, 2];
const ATTRIBUTE = /(\w+) *= *("[^"]*"|[^ "=]+(?![^ ])) */gy;

/** What one axis's cards say. */
export interface Wat {
  readonly text: string;
  /** ZPN's parameters, by their numbers. */
  readonly parameters: number[];
  /** The kind of function, two orders, the kind of cross terms, the ranges of ξ and η, and the coefficients. */
  surface?: number[];
}

/** The degrees in ξ and η of each coefficient. */
function degreesOf([, across, up, cross]: readonly number[]): number[][] {
  const degrees: number[][] = [];
  for (let n = 0; n < up; n++) {
    for (let m = 0; m < across; m++) {
      const isLeftOut =
        cross === NO_CROSS_TERMS ? m * n > 0 : cross === HALF_CROSS_TERMS && m + n >= Math.max(across, up);
      if (!isLeftOut) degrees.push([m, n]);
    }
  }
  return degrees;
}

function isSurface(numbers: readonly number[]): boolean {
  const [kind, across, up, cross, left, right, bottom, top] = numbers;
  const isWithin = (value: number, most: number): boolean => value % 1 === 0 && value >= 1 && value <= most;
  return (
    [kind, cross + 1].every((value) => isWithin(value, 3)) &&
    [across, up].every((order) => isWithin(order, MAX_ORDER)) &&
    (kind === POWERS || (left !== right && bottom !== top)) &&
    numbers.length === 8 + degreesOf(numbers).length
  );
}

/** Undefined unless the whole text makes sense. */
function parsed(whole: string, wantsSurface: boolean | undefined): Wat | undefined {
  const text = wantsSurface ? whole : whole.replace(/l(ng|at)cor.*/, "");
  const wat: Wat = { text, parameters: [] };
  for (const [, name, value] of text.matchAll(ATTRIBUTE)) {
    const numbers = (value.match(/[^" ]+/g) ?? []).map((word) => Number(parseNumber(word)));
    if (/^projp\d\d?$/.test(name)) wat.parameters[Number(name.slice(5))] = numbers[0];
    if (/^l(ng|at)cor$/.test(name) && numbers.length > 0) wat.surface = numbers;
  }
  const { parameters, surface } = wat;
  const isSound =
    [parameters, surface ?? []].flat().every(Number.isFinite) && (!surface || isSurface(surface));
  return isSound && text.replace(ATTRIBUTE, "") === "" ? wat : undefined;
}

/** Most programs drop the blank that ends a card's string, so a short piece may have had one. */
export function readWat({ header, reading }: WcsCards, axis: number): Wat {
  const stem = `WAT${axis + 1}_`;
  const pieces: string[] = [];
  const next = (): unknown => header.get(stem + String(pieces.length + 1).padStart(3, "0"));
  while (next() !== undefined && pieces.length < 999) pieces.push(String(next()));
  for (const width of [PIECE, Math.max(...pieces.map(({ length }) => length)), 0]) {
    const wat = parsed(
      pieces
        .map((piece) => (piece.length < width ? `${piece} ` : piece))
        .join("")
        .trim(),
      reading.distortion,
    );
    if (wat) return wat;
  }
  throw new DataError(
    (terms) =>
      `the ${stem}nnn cards hold no distortion of order 1 to ${MAX_ORDER}; ${terms.option("distortion", false)} leaves it out`,
    { code: "header" },
  );
}

/** The first functions of a kind, each as its coefficients in the distance from `origin`. */
function basis(kind: number, least: number, most: number, origin: number): number[][] {
  const slope = kind === POWERS ? 1 : 2 / (most - least);
  const start = kind === POWERS ? origin : slope * (origin - (least + most) / 2);
  const functions = [[1], [start, slope]];
  for (let k = 1; k < MAX_ORDER; k++) {
    // All three follow f(k + 1) = (1 + w) x f(k) − w f(k − 1).
    const w = kind === CHEBYSHEV ? 1 : kind === LEGENDRE ? k / (k + 1) : 0;
    const last = [...functions[k], 0];
    functions.push(
      last.map(
        (value, p) => (1 + w) * (start * value + slope * (last[p - 1] ?? 0)) - w * (functions[k - 1][p] ?? 0),
      ),
    );
  }
  return functions;
}

function termsOf(surface: readonly number[], [originX, originY]: readonly number[]): Term[] {
  const [kind, , , , left, right, bottom, top, ...factors] = surface;
  const [across, up] = [basis(kind, left, right, originX), basis(kind, bottom, top, originY)];
  return degreesOf(surface).flatMap(([m, n], k) =>
    across[m].flatMap((a, p) => up[n].map((b, q): Term => [factors[k] * a * b, p, q, 0])),
  );
}

function watCards({ text }: Wat, axis: number): Card[] {
  return (text.match(/.{1,68}/g) ?? []).map((value, k) => ({
    key: `WAT${axis + 1}_${String(k + 1).padStart(3, "0")}`,
    value,
  }));
}

/** Powers are taken about the middle of the fitted range, where they keep their digits and inversion starts. */
export function readSurfaces(
  cards: WcsCards,
  name: "TNX" | "ZPX",
  pair: readonly number[],
): Distortion | undefined {
  const wats = pair.map((axis) => readWat(cards, axis));
  const fitted = wats[0].surface ?? wats[1].surface;
  if (!fitted) {
    cards.warn(`the ${name} distortion is not applied: no WAT card holds it`);
    return undefined;
  }
  const origin = [(fitted[4] + fitted[5]) / 2, (fitted[6] + fitted[7]) / 2] as const;
  const [first, second] = wats.map(({ surface = [] }, i): Term[] => [
    [1, 1 - i, i, 0],
    ...termsOf(surface, origin),
  ]);
  return {
    name,
    polynomial: new PlanePolynomial(first, second),
    origin,
    cards: wats.flatMap((wat, i) => watCards(wat, pair[i])),
  };
}
