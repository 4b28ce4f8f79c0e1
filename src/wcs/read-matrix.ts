import { DataError } from "../core/errors.ts";
import { cosd, sind } from "../sphere/angles.ts";
import type { WcsCards } from "./cards.ts";
import { invertMatrix, makeMatrix } from "./matrix.ts";

function elements(cards: WcsCards, kind: "PC" | "CD"): Map<string, number> {
  const found = new Map<string, number>();
  for (const { stem, indices } of cards.matching(new RegExp(`^${kind}(\\d+)_(\\d+)$`))) {
    const value = cards.number(stem);
    if (value !== undefined) found.set(`${indices[0] - 1},${indices[1] - 1}`, value);
  }
  // With no scale but these zeros, the matrix is singular; beside CDELT they are a writer's blanks.
  if (found.size > 3 && ![...found.values()].some(Boolean) && cards.number("CDELT1")) {
    cards.warn(`the ${kind} cards are all 0, and are not applied`);
    found.clear();
  }
  return found;
}

/** CDELT turned by CROTA on the latitude axis: Calabretta & Greisen 2002, section 6.1. */
function oldRotation(cards: WcsCards, [lon, lat]: readonly number[], matrix: number[][]): void {
  const angle = cards.number(`CROTA${lat + 1}`);
  const stray = cards.number(`CROTA${lon + 1}`);
  if (stray && stray !== angle)
    cards.warn(`CROTA${lon + 1} is not applied: only the latitude axis's CROTA counts`);
  if (!angle) return;
  cards.warn(`the old keyword CROTA${lat + 1} is read as a CD matrix`);
  const [across, up] = [matrix[lon][lon], matrix[lat][lat]];
  [matrix[lon][lon], matrix[lon][lat]] = [across * cosd(angle), -up * sind(angle)];
  [matrix[lat][lon], matrix[lat][lat]] = [across * sind(angle), up * cosd(angle)];
}

/** The linear part, from PC with CDELT, or from CD: Greisen & Calabretta 2002, section 2.1.2. */
export function readMatrix(cards: WcsCards, size: number, pair: readonly number[] | undefined): number[][] {
  const pc = elements(cards, "PC");
  const cd = elements(cards, "CD");
  const useCd = cd.size > 0 && pc.size === 0;
  if (cd.size > 0 && pc.size > 0) cards.warn("both PC and CD cards are present; PC and CDELT are used");
  const matrix = makeMatrix(size, (i, j) =>
    useCd
      ? (cd.get(`${i},${j}`) ?? 0)
      : (cards.number(`CDELT${i + 1}`) ?? 1) * (pc.get(`${i},${j}`) ?? Number(i === j)),
  );
  if (pair && cd.size + pc.size === 0) oldRotation(cards, pair, matrix);
  for (let i = 0; i < size; i++) {
    const idle = matrix.every((row, j) => row[i] === 0 && matrix[i][j] === 0);
    if (!idle || (pair ? pair.includes(i) : i < 2)) continue;
    matrix[i][i] = (useCd && cards.number(`CDELT${i + 1}`)) || 1;
    cards.warn(`the matrix gives axis ${i + 1} no scale; ${matrix[i][i]} is used`);
  }
  if (invertMatrix(matrix)) return matrix;
  const zero = matrix.findIndex((_, i) => !useCd && cards.number(`CDELT${i + 1}`) === 0);
  const kind = useCd ? "CD" : "PC";
  const cause =
    zero >= 0
      ? `CDELT${zero + 1}${cards.alt} is 0`
      : `check ${kind}1_1${cards.alt} to ${kind}${size}_${size}${cards.alt}`;
  throw new DataError(`the ${kind} matrix is singular: ${cause}`);
}
