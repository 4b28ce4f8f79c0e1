// Pictures of a map whose values are its geodetic latitudes: what is drawn must be what the lens says is there.
import { describe, expect, test } from "vitest";
import { toImage } from "../../src/convert/to-image.ts";
import { healpix } from "../../src/grid/healpix.ts";
import { mapToImage } from "../../src/layout/to-image.ts";
import { createMap } from "../../src/map/create.ts";
import { asMultiOrder } from "../../src/map/to-multi-order.ts";
import { meansOfCells } from "../../src/render/cells.ts";
import { MultiOrderSampler } from "../../src/render/overlays/multi-order-sampler.ts";
import { pictureOf } from "../../src/render/picture.ts";
import { lensOf, stepOf } from "../../src/viewer/view.ts";
import { cellsOfGrid } from "../../src/viewer/work/cells.ts";
import { mapSource } from "../../src/viewer/work/map-source.ts";
import { Sheet } from "../../src/viewer/work/sheet.ts";
import { Summary } from "../../src/viewer/work/summary.ts";
import { geodeticOn } from "../support/ellipsoid.js";
import { mesh, range, sum } from "../support/sphere.js";

/** Its two latitudes differ by 4°, which is plain in a small picture. */
const ellipsoid = { a: 10, b: 9 };
const geodetic = geodeticOn(ellipsoid);
const WORK = { signal: new AbortController().signal, progress() {}, depth: "full" };

function latitudeMap(nside, ordering = "nested") {
  const values = healpix({ nside, ordering })
    .centerMany(range(12 * nside ** 2))[1]
    .map(geodetic);
  return createMap({ grid: healpix({ nside, ordering, ellipsoid }), values, frame: "terrestrial" });
}

function expectLatitudes(values, lats) {
  const errors = Array.from(lats, (lat, i) => Math.abs(values[i] - lat)).filter(Number.isFinite);
  expect(errors.length).toBeGreaterThan(1000);
  expect(sum(errors) / errors.length).toBeLessThan(0.5);
}

function latitudesIn({ width, height, toSky }) {
  const middles = [width, height].map((length) => range(length).map((i) => i + 0.5));
  return toSky(...mesh(...middles).map((axis) => Float64Array.from(axis)))[1];
}

const MAP = latitudeMap(64);
const surface = { type: "globe", code: "CAR", parameters: {}, frame: MAP.frame };
const shot = { width: 120, height: 60, surface, view: { x: 0, y: 0, roll: 0, span: 360 } };
const sight = { lens: lensOf(shot), step: stepOf(shot) };

describe("a figure", () => {
  test.each([{}, { layout: "xph-north" }, { layout: "facets" }, { projection: "MOL" }])(
    "of %j has a geodetic lens, which places its graticule and overlays",
    async (options) => {
      const { values, lens } = await pictureOf(await toImage(MAP, options), { width: 200 });
      expect(lens.frame).toEqual(MAP.frame);
      expectLatitudes(values, latitudesIn(lens));
    },
  );

  test.each(["nested", "ring", "multi-order"])("places blocks of %s cells", async (form) => {
    const map = form === "multi-order" ? await asMultiOrder(MAP) : latitudeMap(128, form);
    expectLatitudes(await meansOfCells(map, 0, sight.lens, {}), latitudesIn(sight.lens));
  });

  test("has its contours of a multi-order map", async () => {
    const { ranges, values } = (await asMultiOrder(MAP)).parts.columns[0].ranged;
    const at = new MultiOrderSampler(ranges, values, ellipsoid).at(Float64Array.of(10), Float64Array.of(45), {
      isSmooth: true,
    });
    expect(at).toBeNear([45], 0.01);
  });
});

describe("the viewer", () => {
  test.each([false, true])("draws, reads and outlines a cell (multi-order: %s)", async (isMulti) => {
    const source = mapSource(isMulti ? await asMultiOrder(MAP) : MAP, [0], "mean", false);
    let last;
    for await (const pass of source.passes(sight, WORK)) last = pass;
    expectLatitudes(last.channels[0], latitudesIn(sight.lens));
    expect(await source.valuesAt([10, 45], WORK.signal)).toBeNear([45], 1);
    const [, lats] = source.cellAt([10, 45]).outline();
    expect(sum(lats) / lats.length).toBeNear(45, 1);
  });

  test("sums up a large map on its own body", async () => {
    const { grid, columns } = latitudeMap(128).parts;
    const summary = new Summary(grid, cellsOfGrid(grid, columns), "mean");
    await summary.build(WORK);
    const level = summary.levelFor(sight);
    expect(level.centersOf(Float64Array.of(0))).toBeNear(MAP.grid.center(0), 1e-12);
  });

  test("places a layout's pixels", async () => {
    const image = await mapToImage(MAP);
    const sheet = new Sheet(image, 0);
    const values = await image.values();
    expect(sheet.frame).toEqual(MAP.frame);
    expectLatitudes(values, sheet.toSky(...sheet.centersOf(Float64Array.from(values.keys())))[1]);
  });
});
