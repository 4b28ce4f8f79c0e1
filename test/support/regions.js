// Regions by brute force, with tests of a point that share no code with the library's.
import { expect } from "vitest";
import { arc, range, toPoint, toVector } from "./sphere.js";

const RADIANS = Math.PI / 180;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = ([a, b, c], [d, e, f]) => [b * f - c * e, c * d - a * f, a * e - b * d];

/** For a polygon that is well within a hemisphere: the angles that its sides subtend add up to a turn. */
export function windsAround(corners) {
  const vectors = corners.map(toVector);
  const middle = [0, 1, 2].map((axis) => vectors.reduce((total, vector) => total + vector[axis], 0));
  return (point) => {
    const p = toVector(point);
    const turn = vectors.reduce((total, a, i) => {
      const b = vectors[(i + 1) % vectors.length];
      return total + Math.atan2(dot(p, cross(a, b)), dot(a, b) - dot(a, p) * dot(b, p));
    }, 0);
    return dot(p, middle) > 0 && Math.abs(turn) > Math.PI;
  };
}

/** The point `distance` degrees from `[lon, lat]`, toward a position angle. */
export function offset([lon, lat], distance, angle) {
  const [out, east, north] = [
    [lon, lat],
    [lon + 90, 0],
    [lon, lat + 90],
  ].map(toVector);
  const [d, a] = [distance * RADIANS, angle * RADIANS];
  return toPoint(
    out.map(
      (value, i) => value * Math.cos(d) + (north[i] * Math.cos(a) + east[i] * Math.sin(a)) * Math.sin(d),
    ),
  );
}

/** By the sum of the distances to the foci. */
export function inEllipse(center, a, b, angle) {
  const focus = Math.acos(Math.cos(a * RADIANS) / Math.cos(b * RADIANS)) / RADIANS;
  const foci = [offset(center, focus, angle), offset(center, -focus, angle)];
  return (point) => arc(point, foci[0]) + arc(point, foci[1]) <= 2 * a;
}

/** Points just within a cell's edge. */
function rim(grid, cell, steps) {
  const center = toVector(grid.center(cell));
  return grid
    .boundary(cell, steps)
    .map((point) => toPoint(toVector(point).map((value, i) => value + 1e-7 * (center[i] - value))));
}

const rims = new WeakMap();

/**
 * `found` has the cells of each mode. `isIn` tests a point, and `marks` are points in the shape or in its holes,
 * which a cell may hold without its edge meeting them.
 */
export function expectBruteForce(grid, found, isIn, marks = []) {
  if (!rims.has(grid))
    rims.set(
      grid,
      range(grid.size).map((cell) => rim(grid, cell, 3)),
    );
  const [center, overlap, inside] = [found.center, found.overlap, found.inside].map(
    (cells) => new Set(cells),
  );
  const wrong = [];
  for (const [cell, coarse] of rims.get(grid).entries()) {
    const own = marks.filter((mark) => grid.pixelAt(...mark) === cell);
    const agrees = (points) => {
      const answers = [...own, ...points].map(isIn);
      return overlap.has(cell) === answers.includes(true) && inside.has(cell) === !answers.includes(false);
    };
    if (!agrees(coarse) && !agrees(rim(grid, cell, 64)) && !agrees(rim(grid, cell, 8192)))
      wrong.push(`cell ${cell}`);
    // A center on the border may go either way.
    const around = [0, 90, 180, 270].map((angle) => offset(grid.center(cell), 1e-9, angle + 17));
    if (!around.some((point) => isIn(point) === center.has(cell))) wrong.push(`center ${cell}`);
  }
  expect(wrong).toEqual([]);
}
