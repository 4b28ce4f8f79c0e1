// The HPX_REG card: the part of the sky that a gamma-ray map covers.

import { isPowerOfTwo } from "../../core/check.ts";
import { DataError } from "../../core/errors.ts";
import { healpix } from "../../grid/healpix.ts";
import { Coverage } from "../../map/coverage.ts";
import { asind, RADIANS, sind } from "../../sphere/angles.ts";
import { separation } from "../../sphere/matrix3.ts";

/** The NESTED cells of a region, at an nside that is a power of two. */
export type Region = (nside: number) => Coverage;

/** The deepest order whose cells a double can number. */
const DEEPEST_GRID = 24;
/** Each cell along the edge of a disc is tested. */
const MOST_EDGE_CELLS = 2 ** 20;
/** How finely a cell's side is divided to see if a disc touches it, where the card does not say. */
const FINE_DIVISION = 256;

function oneRun(first: number, count: number): Coverage {
  return new Coverage(Float64Array.of(first), Float64Array.of(0, count));
}

/** The furthest that a corner is from its cell's center, which is where the polar caps begin. */
function cellRadius(nside: number): number {
  return separation(45 / nside, asind(2 / 3), 0, asind(1 - (1 - 1 / nside) ** 2 / 3));
}

/** With no `division`, the cells whose centers are inside. With one, those with a part of that size that may touch it. */
function disc(lon: number, lat: number, radius: number, division?: number): Region {
  return (nside) => {
    const order = Math.log2(nside);
    if (radius < 180 && (2 * Math.PI * sind(radius)) / (cellRadius(nside) * RADIANS) > MOST_EDGE_CELLS)
      throw new DataError(`the disc of HPX_REG has more than ${MOST_EDGE_CELLS} cells along its edge`, {
        code: "too-large",
      });
    const deepest = Math.min(order + Math.ceil(Math.log2(division ?? 1)), DEEPEST_GRID);
    const levels = Array.from({ length: deepest + 1 }, (_, level) => ({
      grid: healpix({ nside: 2 ** level, ordering: "nested" }),
      reach: cellRadius(2 ** level),
    }));
    const distanceTo = (level: number, cell: number): number =>
      separation(lon, lat, ...levels[level].grid.center(cell));
    const childrenOf = (cell: number): number[] => [0, 1, 2, 3].map((child) => 4 * cell + child);
    const isTouched = (level: number, cell: number): boolean => {
      const distance = distanceTo(level, cell);
      if (distance <= radius) return true;
      if (!division || distance > radius + levels[level].reach) return false;
      return level === deepest || childrenOf(cell).some((child) => isTouched(level + 1, child));
    };
    const [starts, places]: number[][] = [[], [0]];
    const visit = (level: number, cell: number): void => {
      const [distance, { reach }] = [distanceTo(level, cell), levels[level]];
      if (level === order ? isTouched(level, cell) : Math.min(distance + reach, 180) <= radius) {
        starts.push(cell * 4 ** (order - level));
        places.push(places[places.length - 1] + 4 ** (order - level));
      } else if (level < order && distance <= radius + reach)
        for (const child of childrenOf(cell)) visit(level + 1, child);
    };
    for (let facet = 0; facet < 12; facet++) visit(0, facet);
    return new Coverage(new Float64Array(starts), new Float64Array(places));
  };
}

/** The cells within one cell of another grid, or the one that holds it. */
function withinCell(ordering: "ring" | "nested", ownNside: number, cell: number): Region[] {
  if (!isPowerOfTwo(ownNside) || ownNside > 2 ** DEEPEST_GRID) return [];
  const nested = healpix({ nside: ownNside, ordering }).toNested(cell);
  const region: Region = (nside) => {
    const parts = (nside / ownNside) ** 2;
    return oneRun(Math.floor(nested * parts), Math.max(1, parts));
  };
  return nested >= 0 ? [region] : [];
}

/** Each thing that the card may mean, the likelier first. None if it cannot be read; the whole sky if there is no card. */
export function regionsOf(card: string | undefined): Region[] {
  if (!card || /^NONE$/i.test(card)) return [(nside): Coverage => oneRun(0, 12 * nside ** 2)];
  const [, shape, list = ""] = /^(\w+)\s*\((.*)\)$/.exec(card.toUpperCase()) ?? [];
  const words = list.split(",").map((word) => word.trim());
  const numbers = words.map((word) => Number(word || NaN));
  if (shape === "HPX_PIXEL" && words.length === 3 && /^(RING|NEST(ED)?)$/.test(words[0])) {
    const ordering = words[0] === "RING" ? "ring" : "nested";
    // gammapy and the Fermi tools give an nside where the specification has an order.
    return [numbers[1], 2 ** numbers[1]].flatMap((nside) => withinCell(ordering, nside, numbers[2]));
  }
  const [lon, lat, radius, division = FINE_DIVISION] = numbers;
  if (!numbers.every(Number.isFinite) || !(Math.abs(lat) <= 90 && radius >= 0 && division >= 1)) return [];
  if (shape === "DISK") return [disc(lon, lat, radius)];
  return shape === "DISK_INC" ? [disc(lon, lat, radius, Math.min(division, FINE_DIVISION))] : [];
}
