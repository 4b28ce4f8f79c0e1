// A figure is framed on a small signal.
import { createMap, frameTransform, healpix, listProjections, toImage } from "fits-hpx";
import { cellsIn, disc, separation } from "fits-hpx/regions";
import { expect, test } from "vitest";
import { HIGH, patches, svgFigure } from "../support/figures.js";

const grid = healpix({ nside: 64 });
const [LONS, LATS] = grid.centerMany(Float64Array.from({ length: grid.size }, (_, i) => i));
const around = (center, valueAt) =>
  createMap({
    grid,
    frame: "icrs",
    values: LONS.map((lon, i) => valueAt(separation(lon, LATS[i], ...center))),
  });
const peak = (center) => around(center, (away) => Math.exp(-(away ** 2) / 8));
const middleOf = ({ wcs, shape }) =>
  wcs.pixelToWorld([(shape[0] - 1) / 2, (shape[1] - 1) / 2, 0].slice(0, shape.length)).slice(0, 2);
const degreesAcross = ({ wcs, shape }) => Math.max(...shape) * Math.abs(wcs.matrix[0][0]);

test.each([
  ["a peak", peak],
  ["a patch among blanks", (center) => around(center, (away) => (away < 7 ? away : NaN))],
  ["a hole in a floor", (center) => around(center, (away) => (away < 7 ? -5 : 3))],
  [
    "a partial map",
    (center) => {
      const cells = cellsIn(grid, disc(...center, 7));
      return createMap({ grid, cells, values: cells.map(() => 0), frame: "icrs" });
    },
  ],
])("%s is framed, at the seam and at a pole too", async (_, make) => {
  for (const center of [
    [100, 20],
    [180, -45],
    [0, 0],
    [10, 89],
  ]) {
    const image = await toImage(make(center), { figure: true });
    expect(separation(...middleOf(image), ...center)).toBeLessThan(1.5);
    expect(degreesAcross(image)).toBeNear(21, 4);
  }
});

test("a source one cell wide is drawn as that cell, with an inset", async () => {
  const fine = healpix({ nside: 512, ordering: "nested" });
  const values = new Float32Array(fine.size);
  values[fine.pixelAt(83.6, 22)] = 5;
  const { image, sky, hasInset } = await svgFigure(createMap({ grid: fine, values }), {}, { width: 300 });
  const [cell, ...others] = patches(sky, (color) => color === HIGH);
  const area = cell.size * image.wcs.matrix[1][1] ** 2;
  expect([others, hasInset]).toEqual([[], true]);
  expect(area / (41252.96 / fine.size)).toBeNear(1, 0.1);
});

test("the whole sky is kept for a wide signal, a named layout or projection, and crop: false", async () => {
  const two = around([0, 0], (away) => Number(away < 3 || away > 177));
  const onNoise = around([100, 20], (away) => 10 * Math.exp(-(away ** 2) / 8) + Math.sin(1e4 * away));
  const small = peak([100, 20]);
  const cases = [[two], [onNoise], [small, { crop: false }], [small, { layout: "rotated" }]];
  for (const [map, options] of cases)
    expect((await toImage(map, { ...options, figure: true })).shape).toEqual([320, 320]);
  expect((await toImage(small)).shape).toEqual([320, 320]);
  for (const crop of [undefined, false])
    expect((await svgFigure(small, { projection: "MOL", crop }, { width: 100 })).hasInset).toBe(false);
});

test.each(listProjections().filter(({ code }) => code.length === 3))(
  "crop frames it in $code",
  async ({ code }) => {
    const image = await toImage(peak([40, 10]), { projection: code, crop: true, frame: "galactic" });
    const values = await image.values();
    const [x, y] = image.wcs.worldToPixel(frameTransform("icrs", "galactic").convert(40, 10));
    expect(image.wcs.projection.code).toBe(code);
    expect(values[Math.round(y) * image.shape[0] + Math.round(x)]).toBeGreaterThan(0.8);
    expect(degreesAcross(image)).toBeLessThan(code === "XPH" || code === "HPX" ? 120 : 60);
  },
);

test("crop cuts a layout's figure down to the signal", async () => {
  const { image, hasInset } = await svgFigure(
    peak([45, 0]),
    { layout: "rotated", crop: true },
    { width: 100 },
  );
  expect([hasInset, Math.max(...image.shape) < 50]).toEqual([true, true]);
  expect(Math.max(...(await image.values()).filter(Number.isFinite))).toBeGreaterThan(0.9);
});

test("the chosen column is the one that is framed", async () => {
  const [first, second] = await Promise.all([peak([100, 20]).values(), peak([250, -30]).values()]);
  const columns = [
    { name: "A", values: first },
    { name: "B", values: second },
  ];
  const map = createMap({ grid, columns });
  for (const options of [
    { column: "B", figure: true },
    { column: "all", figure: { plane: 1 } },
  ])
    expect(separation(...middleOf(await toImage(map, options)), 250, -30)).toBeLessThan(1);
});

test("a wide region is framed too, and blank around its edge", async () => {
  const image = await toImage(
    around([0, 0], (away) => away),
    { within: disc(10, 50, 45), figure: true },
  );
  expect([image.wcs.projection.code, (await image.values())[0]]).toEqual(["ZEA", NaN]);
  expect(separation(...middleOf(image), 10, 50)).toBeLessThan(5);
});
