// Nothing is lost in drawing.
import { createMap, createMultiOrderMap, frameTransform, healpix, hexagonal } from "fits-hpx";
import { htm } from "fits-hpx/grids";
import { disc } from "fits-hpx/regions";
import { expect, test } from "vitest";
import { bareFigure, HIGH, LOW, patches, svgFigure } from "../support/figures.js";

/** Evenly spread, on a Fibonacci spiral. */
const spread = (count) =>
  Array.from({ length: count }, (_, i) => [
    (i * 137.50776405) % 360,
    (Math.asin((2 * i + 1) / count - 1) * 180) / Math.PI,
  ]);
const POINTS = spread(150);

function isolated(grid, floor, points = POINTS) {
  const values = new Float32Array(grid.size).fill(floor);
  for (const point of points) values[grid.pixelAt(...point)] = 1;
  return createMap({ grid, values, frame: "galactic" });
}

function listed(grid) {
  const cells = POINTS.map((point) => grid.pixelAt(...point)).sort((a, b) => a - b);
  return createMap({ grid, cells, values: new Float32Array(150).fill(1), frame: "galactic" });
}

function multiOrder(order) {
  const grid = healpix({ nside: 2 ** order, ordering: "nested" });
  const uniq = BigInt64Array.from(POINTS, (point) => BigInt(grid.pixelAt(...point) + 4 ** (order + 1)));
  return createMultiOrderMap({ uniq, values: new Float32Array(150).fill(1), frame: "galactic" });
}

/** Each point has a patch of its own, where the header puts it. */
function expectDrawn(figure, points) {
  const drawn = patches(figure, (color) => color !== LOW);
  expect(drawn).toHaveLength(points.length);
  for (const point of points) {
    const [x, y] = figure.image.wcs.worldToPixel(point);
    const misses = drawn.map((patch) => Math.hypot(patch.x - x, figure.height - 1 - patch.y - y));
    expect(Math.min(...misses), String(point)).toBeLessThan(1.8);
  }
}

test.each([
  ["RING among zeros", () => isolated(healpix({ nside: 1024 }), 0)],
  ["NESTED among blanks", () => isolated(healpix({ nside: 512, ordering: "nested" }), NaN)],
  ["an odd nside", () => isolated(healpix({ nside: 211 }), 0)],
  ["a partial RING map", () => listed(healpix({ nside: 2 ** 14 }))],
  ["a partial NESTED map", () => listed(healpix({ nside: 2 ** 20, ordering: "nested" }))],
  ["a multi-order map", () => multiOrder(18)],
  ["hexagons", () => isolated(hexagonal({ nside: 300 }), 0)],
  ["HTM", () => isolated(htm({ depth: 7 }), 0)],
])("150 isolated cells are all drawn: %s", async (_, make) => {
  expectDrawn(await bareFigure(await make(), { projection: "MOL", size: [360, 180] }), POINTS);
});

test("they are drawn in another frame, and in a cutout", async () => {
  const grid = healpix({ nside: 256 });
  const turn = frameTransform("galactic", "icrs");
  const turned = await bareFigure(isolated(grid, 0), { projection: "AIT", size: [360, 180], frame: "icrs" });
  expectDrawn(
    turned,
    POINTS.map((point) => turn.convert(...point)),
  );
  const near = [0, 1, 2, 3, 4].map((i) => [352 + 4 * i, 43 - 2 * i]);
  for (const ordering of ["ring", "nested"]) {
    const map = isolated(healpix({ nside: 256, ordering }), 0, near);
    expectDrawn(await bareFigure(map, { projection: "TAN", center: [0, 40], size: [30], scale: 0.8 }), near);
  }
});

test("a pixel is the mean of its cells, unless nearest is asked for", async () => {
  const grid = healpix({ nside: 256, ordering: "nested" });
  const map = createMap({ grid, values: new Float32Array(grid.size).map((_, i) => i % 2) });
  const levels = async (method) => {
    const options = { projection: "CAR", size: [60, 30], method };
    const { data } = await bareFigure(map, options, { colormap: "gray", min: 0, max: 1 });
    return data.filter((_, i) => i % 4 === 0);
  };
  expect((await levels()).every((level) => Math.abs(level - 128) <= 1)).toBe(true);
  expect(new Set(await levels("nearest"))).toEqual(new Set([0, 255]));
});

test("lone cells keep their own values, and flags are not averaged", async () => {
  const style = { min: 0, max: 1, width: 200 };
  const map = isolated(healpix({ nside: 128 }), 0);
  for (const options of [{}, { projection: "MOL" }])
    expect(patches(await bareFigure(map, options, style), (color) => color === HIGH)).toHaveLength(150);
  const grid = healpix({ nside: 128 });
  const flags = createMap({ grid, values: new Int32Array(grid.size).map((_, i) => i % 2), kind: "flags" });
  const drawn = await bareFigure(flags, { projection: "MOL" }, style);
  expect(patches(drawn, (color) => color !== HIGH && color !== LOW)).toEqual([]);
});

test("a region blanks the cells around it", async () => {
  const figure = await bareFigure(isolated(healpix({ nside: 256 }), 0), {
    projection: "MOL",
    size: [360, 180],
    within: disc(0, 90, 60),
  });
  expect(patches(figure, (color) => color !== LOW)).toHaveLength(POINTS.filter(([, lat]) => lat > 30).length);
});

test("a figure enlarges lone pixels and says so, but not the edge of a smooth peak", async () => {
  const grid = healpix({ nside: 256 });
  const { sky, texts } = await svgFigure(isolated(grid, 0), { projection: "MOL" }, { width: 400 });
  const dots = patches(sky, (color) => color === HIGH);
  expect(dots).toHaveLength(150);
  // The picture's edge cuts one dot.
  expect(dots.filter(({ size }) => size < 9).length).toBeLessThanOrEqual(1);
  expect(texts.join()).toMatch("lone pixels enlarged");
  const [, lats] = grid.centerMany(Float64Array.from({ length: grid.size }, (_, i) => i));
  const smooth = createMap({ grid, values: lats.map((lat) => Math.exp(-((lat - 30) ** 2) / 4)) });
  expect((await svgFigure(smooth, { projection: "MOL" }, { width: 400 })).texts.join()).not.toMatch("lone");
});

test("a source one cell wide is the only thing at the top of the bar, among noise", async () => {
  const grid = healpix({ nside: 256 });
  const values = new Float32Array(grid.size).map((_, i) => Math.sin(i * i));
  values[grid.pixelAt(100, 20)] = 1000;
  const { sky } = await svgFigure(createMap({ grid, values }), { projection: "MOL" }, { width: 400 });
  expect(patches(sky, (color) => Number(color.split(",")[1]) > 200)).toHaveLength(1);
});
