import { createMap, healpix, mapToImage, toPng } from "fits-hpx";
import { expect, test } from "vitest";
import { makeScale } from "../../dist/render/scale.js";
import { indices } from "../support/fits.js";
import { readPng } from "../support/png.js";

// The ends of viridis, as matplotlib publishes them.
const [LOW, HIGH] = ["68,1,84,255", "253,231,37,255"];

async function draw(values, options, extra = {}) {
  const grid = healpix({ nside: Math.sqrt(values.length / 12) });
  return readPng(
    await toPng(await mapToImage(createMap({ grid, values, frame: "galactic", ...extra })), options),
  );
}

test("a bare picture has one pixel a cell, north up, and is transparent off the sky", async () => {
  const png = await draw(
    indices(12).map((i) => Number(i < 4)),
    { bare: true },
  );
  expect([png.width, png.height]).toEqual([5, 5]);
  expect(Object.fromEntries(png.colors)).toEqual({ [LOW]: 8, [HIGH]: 4, "0,0,0,0": 13 });
  expect([png.at(1, 2), png.at(2, 3)]).toEqual([HIGH, LOW]);
});

test.each([1, 64, 512])("nside %i gets a usable size", async (nside) => {
  const { width } = await draw(indices(12 * nside ** 2));
  expect(width).toBeGreaterThan(800);
  expect(width).toBeLessThan(1500);
});

test("blank cells are gray, apart from the white around the sky", async () => {
  const { colors } = await draw(
    indices(12).map((i) => (i === 4 ? NaN : i)),
    { width: 100, graticule: false },
  );
  expect(colors.get("190,190,190,255")).toBeGreaterThanOrEqual(400);
});

test.each([{ graticule: true }, { facets: true }, { colormap: "magma" }, { stretch: "asinh" }])(
  "%o changes the sky",
  async (option) => {
    const [plain, changed] = await Promise.all(
      [{}, option].map((each) => draw(indices(48), { bare: true, width: 200, ...each })),
    );
    expect(changed.colors).not.toEqual(plain.colors);
  },
);

test("the unit is written under the bar", async () => {
  const [plain, labeled] = await Promise.all(
    [{}, { unit: "K" }].map((extra) => draw(indices(12), { width: 100 }, extra)),
  );
  expect(labeled.colors.get("255,255,255,255")).toBeLessThan(plain.colors.get("255,255,255,255"));
});

test("outliers and infinities do not set the limits", () => {
  const values = indices(10000, Float64Array);
  values.set([1e30, -1e30, Infinity, NaN], 5000);
  const { min, max, clipped } = makeScale(values, "linear", {});
  expect([min, max]).toBeNear([50, 9950], 3);
  expect(clipped).toEqual([true, true]);
});

test("each stretch follows its curve", () => {
  const squares = indices(1001, Float64Array).map((i) => i * i);
  const place = (stretch, value, limits) => makeScale(squares, stretch, limits).place(value);
  expect(place("linear", 25, { min: 0, max: 100 })).toBe(0.25);
  expect(place("log", 10, { min: 1, max: 100 })).toBeNear(0.5, 1e-15);
  expect(place("histogram", 250000, {})).toBe(0.5);
  expect(place("asinh", 0, { min: -100, max: 100 })).toBe(0.5);
  expect(place("asinh", 10, { min: -100, max: 100 })).toBeGreaterThan(0.6);
});

test("constant and empty maps are drawn, and an impossible scale is refused", async () => {
  for (const value of [3, NaN])
    expect((await draw(new Float32Array(12).fill(value), { width: 50 })).width).toBeGreaterThan(50);
  await expect(draw(new Float32Array(12).fill(-1), { stretch: "log" })).rejects.toThrow(/use asinh/);
  await expect(draw(indices(12), { min: 2, max: 1 })).rejects.toThrow(/min must be below max/);
});

test("a plane that the image lacks is refused", async () => {
  await expect(draw(indices(12), { plane: 2 })).rejects.toThrow(/past the image's only plane/);
});
