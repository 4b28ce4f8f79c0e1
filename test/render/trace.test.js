import { expect, test } from "vitest";
import { tracedPaths } from "../../dist/render/trace.js";
import {
  distanceTo,
  everyLens,
  fieldLens,
  lengthOf,
  placesOf,
  pointsOf,
  skyOf,
  strokesOf,
} from "../support/lenses.js";
import { range, spherePoints, toPoint, toVector, zip } from "../support/sphere.js";

const LENSES = await everyLens();
const WHOLE = { size: [400, 200] };
const lineOf = (...points) => ({ lons: points.map(([lon]) => lon), lats: points.map(([, lat]) => lat) });
const isClose = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) < 5;
const between = (a, b, t) => a.map((value, i) => value + t * (b[i] - value));

test.each(LENSES)("%s: all of an arc is drawn, and nothing else", (_, lens) => {
  const ends = zip(...spherePoints(40, 3));
  const isInside = ([x, y]) => x > 0 && x < lens.width && y > 0 && y < lens.height;
  let checked = 0;
  for (const [a, b] of range(20).map((i) => ends.slice(2 * i, 2 * i + 2))) {
    const strokes = strokesOf(tracedPaths(lens, [lineOf(a, b)]));
    const [u, v] = [a, b].map(toVector);
    const places = placesOf(
      lens,
      range(3001).map((i) => toPoint(between(u, v, i / 3000))),
    );
    const shown = places.filter((place, i) => i % 30 === 0 && isInside(place));
    expect(Math.max(...shown.map((place) => distanceTo(strokes, place)))).toBeLessThan(0.5);
    // The true curve, as dots that are joined only where they are close.
    const dots = places
      .map((place, i) => [place, isClose(place, places[i + 1] ?? place) ? (places[i + 1] ?? place) : place])
      .filter(([[x]]) => Number.isFinite(x));
    const strays = strokes.map(([from, to]) => distanceTo(dots, between(from, to, 0.5)));
    expect(Math.max(...strays)).toBeLessThan(1);
    checked += shown.length;
  }
  expect(checked).toBeGreaterThan(200);
});

test("a line that crosses ±180 ends on both rims", () => {
  const lens = fieldLens([0, 0], 1, { code: "CAR", ...WHOLE });
  const [first, second, ...others] = tracedPaths(lens, [lineOf([170, 0], [200, 0])]).map(pointsOf);
  expect(others).toEqual([]);
  expect([first[0], first.at(-1), second[0], second.at(-1)].map(([x]) => Math.round(100 * x) / 100)).toEqual([
    30, 20, 380, 360,
  ]);
});

test("a line reaches the horizon, and one along a cut is drawn once", () => {
  const globe = fieldLens([0, 0], 1, { code: "SIN" });
  expect(lengthOf(tracedPaths(globe, [lineOf([0, 0], [120, 0], [240, 0], [360, 0])]))).toBeCloseTo(
    360 / Math.PI,
    1,
  );
  const cut = tracedPaths(fieldLens([0, 0], 1, { code: "HPX", ...WHOLE }), [lineOf([90, 0], [90, 90])]);
  expect(cut).toHaveLength(1);
  expect(lengthOf(cut)).toBeCloseTo(45 + 45 * Math.SQRT2, 0);
});

test("a field of milliarcseconds needs few points of a whole circle", () => {
  const lens = fieldLens([33, 0], 1e-4 / 3600);
  let count = 0;
  const toPicture = (lons, lats) => {
    count += lons.length;
    return lens.toPicture(lons, lats);
  };
  const paths = tracedPaths({ ...lens, toPicture }, [lineOf([0, 0], [120, 0], [240, 0], [360, 0])]);
  expect(paths).toHaveLength(1);
  expect(lengthOf(paths)).toBeCloseTo(202, 1);
  expect(skyOf(lens, pointsOf(paths[0])).every(([, lat]) => Math.abs(lat) < 1e-10)).toBe(true);
  expect(count).toBeLessThan(400);
});

test("NaN breaks a line, and a line of no length draws nothing", () => {
  const lens = fieldLens([0, 0], 1, { code: "CAR", ...WHOLE });
  expect(lengthOf(tracedPaths(lens, [lineOf([0, 0], [10, 0], [NaN, 0], [30, 0], [35, 0])]))).toBeCloseTo(
    15,
    3,
  );
  expect(tracedPaths(lens, [lineOf(), lineOf([1, 2])])).toEqual([]);
});
