// Small time streams for the map-maker.
import { random } from "./sphere.js";

/** A random walk over the grid's first cells, with drifting values. */
export function streamOf(grid, count, { seed = 1, cellCount = 8, polarized = false } = {}) {
  const next = random(seed);
  let [cell, drift] = [0, 0];
  const cells = Array.from({ length: count }, () => {
    if (next() < 0.4) cell = Math.floor(next() * cellCount);
    return cell;
  });
  const values = cells.map((each) => {
    drift += next() - 0.5;
    return each + drift + next();
  });
  const [lons, lats] = [0, 1].map((k) => cells.map((each) => grid.center(each)[k]));
  return { lons, lats, values, ...(polarized && { angles: cells.map(() => 180 * next()) }) };
}

export const csvOf = (columns) =>
  `${Object.keys(columns)}\n${Object.values(columns)[0]
    .map((_, i) => Object.values(columns).map((column) => column[i]))
    .join("\n")}\n`;

/** I, or I, Q and U, of each of the first cells in turn. */
export async function unknownsOf(map, cellCount = 8) {
  const names = map.columns[0].name === "MEAN" ? ["MEAN"] : ["I_STOKES", "Q_STOKES", "U_STOKES"];
  const columns = await Promise.all(names.map((name) => map.values(name)));
  return Array.from({ length: cellCount }, (_, cell) => columns.map((values) => values[cell])).flat();
}

export const largestDifference = (a, b) =>
  a.reduce((most, each, i) => Math.max(most, Math.abs(each - b[i])), 0);
