import { healpix, mapToImage, openImage, project, toFits, toImage, toMap } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { cubeFile, historyOf, stokesAxis } from "../support/columns.js";
import { imageFile, indices } from "../support/fits.js";
import { filled, worldOf } from "../support/maps.js";
import { noiseMap, smoothSky } from "../support/skies.js";
import { random, sum, zip } from "../support/sphere.js";

const cardsOf = (code, [width, height], scale, [lon, lat] = [0, 0]) => ({
  CTYPE1: `RA---${code}`,
  CTYPE2: `DEC--${code}`,
  CRVAL1: lon,
  CRVAL2: lat,
  CRPIX1: (width + 1) / 2,
  CRPIX2: (height + 1) / 2,
  CDELT1: -scale,
  CDELT2: scale,
  RADESYS: "ICRS",
});
const PATCH = cardsOf("TAN", [40, 30], 0.01, [10, 10]);
const noise = (count) => Float64Array.from({ length: count }, random(4));
const patch = (values = noise(1200), cards = {}) =>
  openImage(imageFile(values, [40, 30], { ...PATCH, ...cards }));
const reopened = async (image) => openImage(await toFits(image));
const totalOf = async (image) => sum(filled(await image.values()));
const METHODS = ["nearest", "bilinear", "spline", "average", "area", "conserve"];

/** The bearing of the celestial pole, which is at l = 122.93192, b = 27.12825, in radians. */
function bearingAt([lon, lat]) {
  const [across, b, pole] = [122.93192 - lon, lat, 27.12825].map((angle) => (angle * Math.PI) / 180);
  return Math.atan2(Math.sin(across), Math.cos(b) * Math.tan(pole) - Math.sin(b) * Math.cos(across));
}

test.each(METHODS)("an image on its own header is unchanged by %s", async (method) => {
  const image = await patch(noise(1200).fill(NaN, 300, 303));
  const same = await project(image, { like: image.header, method });
  expect(await same.values()).toBeNear(await image.values(), 1e-7);
});

test("pixels that are twice as wide hold the mean of four, or their sum", async () => {
  const block = (k) => 80 * Math.floor(k / 20) + 2 * (k % 20) + 20.5;
  const means = indices(300, Float64Array).map(block);
  const coarse = async (cards) =>
    (await project(await patch(indices(1200), cards), { scale: 0.02 })).values();
  expect(await coarse({})).toBeNear(means, 1e-3);
  expect(await coarse({ BUNIT: "count" })).toBeNear(
    means.map((mean) => 4 * mean),
    1e-3,
  );
});

describe("what the options leave open covers the old image", () => {
  test.each([
    [{ projection: "SIN" }, 0.01, [40, 30]],
    [{ projection: "COE" }, 0.01],
    [{ frame: "galactic" }, 0.01],
    [{ center: [10.1, 10] }, 0.01],
    [{ scale: 0.001 }, 0.001, [400, 300]],
    [{ size: [20] }, 0.02, [20, 15]],
    [{ size: [20, 5] }, 0.06, [20, 5]],
  ])("%j", async (options, scale, shape) => {
    const old = await patch(undefined, { BUNIT: "count" });
    const image = await toImage(old, options);
    expect(image.wcs.matrix[1][1]).toBeNear(scale, 1e-9);
    expect(image.shape).toEqual(
      shape ?? [expect.toSatisfy((side) => side < 62), expect.toSatisfy((side) => side < 62)],
    );
    expect((await totalOf(image)) / (await totalOf(old))).toBeNear(1, 1e-6);
  });

  test("a strip stays a strip", async () => {
    const strip = await openImage(imageFile(noise(360 * 4), [360, 4], cardsOf("CAR", [360, 4], 1, [180, 0])));
    const { shape, wcs } = await project(strip, { scale: 2 });
    expect([shape[0], shape[1] < 12, wcs.axes[0].crval]).toEqual([180, true, 180]);
  });

  test("a center far away is refused, or with a size is warned of", async () => {
    await expect(project(await patch(), { center: [50, 10] })).rejects.toThrow(/lies around 10.000,10.000/);
    const { warnings } = await project(await patch(), { center: [50, 10], size: [4, 4] });
    expect(warnings).toEqual([expect.stringMatching(/does not overlap/)]);
  });

  test("with no options it is the old image", async () => {
    const old = await patch();
    const image = await toImage(old);
    expect([await toFits(image), image.notes]).toEqual([
      await toFits(old),
      [expect.stringMatching(/as it is/)],
    ]);
    await expect(toImage(old, { method: "bilinear" })).rejects.toThrow(/needs new pixels/);
  });
});

describe.each([
  ["CAR", [120, 60], "MOL"],
  ["AIT", [110, 56], "CAR"],
  ["ZEA", [78, 78], "HPX"],
])("a whole sky in %s", (code, shape, projection) => {
  /** Pixels off the sky hold `outside`. */
  async function sky(valueAt, outside, cards) {
    const open = (values) => openImage(imageFile(values, shape, { ...cardsOf(code, shape, 3), ...cards }));
    const points = zip(...worldOf(await open(noise(shape[0] * shape[1]))));
    return open(Float64Array.from(points, (point) => (point[0] >= 0 ? valueAt(point) : outside)));
  }
  const options = { projection, center: [100, 40], scale: 6 };

  test.each(["nearest", "bilinear", "spline", "area"])(
    "has no line at a seam or a pole by %s",
    async (method) => {
      const image = await project(await sky(smoothSky, 1000), { ...options, method });
      expect(await image.values()).toBeNear(
        zip(...worldOf(image)).map(smoothSky),
        code === "ZEA" ? 0.4 : 0.1,
      );
    },
  );

  test("keeps its counts", async () => {
    const old = await sky(() => 1, NaN, { BUNIT: "count" });
    expect((await totalOf(await project(old, options))) / (await totalOf(old))).toBeNear(1, 1e-5);
  });
});

test("an image from longitude 0 to 360 keeps its far half, in a map too", async () => {
  const cards = { ...cardsOf("CAR", [36, 18], -10), CDELT2: 10, CRPIX1: 0.5 };
  const longitudes = indices(36 * 18).map((k) => 10 * (k % 36) + 5);
  const old = await openImage(imageFile(longitudes, [36, 18], cards));
  const point = { projection: "TAN", center: [272, 33], size: [1, 1], scale: 0.1, method: "bilinear" };
  expect(await (await project(old, point)).values()).toBeNear([272], 1e-4);
  expect(await (await project(old, { like: old.header, method: "nearest" })).values()).toBeNear(
    longitudes,
    0,
  );
  expect(await (await toMap(old, { nside: 8, method: "nearest" })).valueAt(275, 0)).toBe(275);
});

test("bands join with no line, and a cutout reads only what it needs", async () => {
  const shape = [600, 600];
  const file = imageFile(indices(600 * 600), shape, cardsOf("TAN", shape, 1e-4));
  let read = 0;
  const source = {
    size: file.length,
    read(offset, into) {
      read += file.copy(into, 0, offset, offset + into.length);
    },
  };
  // So wide an image has bands of 8 rows.
  const like = { ...cardsOf("TAN", [2 ** 17, 10], 1e-4), NAXIS1: 2 ** 17, NAXIS2: 10 };
  const values = await (await project(await openImage(source), { like })).values();
  expect(filled(values)).toBeNear(
    indices(6000).map((k) => 295 * 600 + k),
    0,
  );
  expect(read).toBeLessThan(file.length / 2);
});

test("flags keep their bits and their type, and nearest keeps integers", async () => {
  const flags = Int16Array.from({ length: 1200 }, (_, k) => 1 << ((k % 2) + 2 * (Math.floor(k / 40) % 2)));
  const merged = await project(await patch(flags, { EXTNAME: "FLAGS" }), { scale: 0.02 });
  expect([merged.type, new Set(await merged.values())]).toEqual(["int16", new Set([15])]);
  const sampled = await reopened(await project(await patch(flags), { frame: "galactic", method: "nearest" }));
  expect([sampled.type, new Set(await sampled.values())]).toEqual(["int16", new Set([NaN, 1, 2, 4, 8])]);
});

test.each(["bilinear", "area"])("a cube keeps its axes, and its Q and U turn, by %s", async (method) => {
  const frequency = { length: 2, CTYPE: "FREQ", CUNIT: "Hz", CRPIX: 1, CRVAL: 1e9, CDELT: 1e6 };
  const file = cubeFile([frequency, "RA", "DEC", stokesAxis(2, 2)], (f, _x, _y, s) => (s ? 0 : f + 1));
  const framing = { projection: "TAN", frame: "galactic", center: [10, 10], size: [1, 1], scale: 5 };
  const image = await reopened(await project(await openImage(file), { ...framing, method }));
  expect([image.shape, image.wcs.pixelToWorld([0, 0, 1, 1])]).toBeNear(
    [1, 1, 2, 2, 10, 10, 1.001e9, 3],
    1e-9,
  );
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part(2 * bearingAt([10, 10])));
  expect(await Promise.all([0, 1, 2, 3].map((plane) => image.values(plane)))).toBeNear(
    [cos, 2 * cos, sin, 2 * sin],
    1e-5,
  );
});

test("the beam turns with the frame, stale cards go, and HISTORY says what was done", async () => {
  const cards = {
    BMAJ: 0.02,
    BMIN: 0.01,
    BPA: 20,
    DATAMAX: 1,
    OBJECT: "M 0",
    A_ORDER: 2,
    B_ORDER: 2,
    A_2_0: 1e-5,
  };
  const old = await patch(undefined, { ...cards, CTYPE1: "RA---TAN-SIP", CTYPE2: "DEC--TAN-SIP" });
  const image = await project(old, { frame: "galactic" });
  const turn = (180 / Math.PI) * bearingAt(image.wcs.axes.map(({ crval }) => crval));
  expect(image.header.get("BPA")).toBeNear(20 + turn, 1e-3);
  expect(["BMAJ", "OBJECT", "DATAMAX", "A_2_0"].map((key) => image.header.get(key))).toEqual([
    0.02,
    "M 0",
    undefined,
    undefined,
  ]);
  expect(historyOf(image)).toMatch(/an image in TAN to the TAN projection/);
});

test.each(["rotated", "xph-north", "cube", "facets"])(
  "the %s layout is projected as its map is",
  async (layout) => {
    const map = noiseMap(healpix({ nside: 4 }));
    const image = await reopened(await mapToImage(map, { layout }));
    for (const method of [undefined, "bilinear"]) {
      const options = { projection: "AIT", frame: "galactic", size: [8], method };
      const wanted = await (await project(map, options)).values();
      for (const call of [project, toImage])
        expect(await (await call(image, options)).values()).toBeNear(wanted, 0);
    }
  },
);

test("a TAN figure shows tens of degrees, and a FITS image keeps the map's resolution", async () => {
  const map = noiseMap(healpix({ nside: 16 }));
  const across = async (options) => {
    const { shape, wcs } = await toImage(map, { projection: "TAN", ...options });
    return shape[1] * wcs.matrix[1][1];
  };
  expect([await across({ figure: true }), await across({ figure: true, center: [5, 5] })]).toBeNear(
    [40, 40],
    1e-9,
  );
  expect(await across({ center: [5, 5] })).toBeNear(512 * Math.sqrt(41252.96 / 3072), 0.01);
});

test.each([
  [1 / 3600, 2 ** 18],
  [0.001 / 3600, 2 ** 24],
])("pixels of %d degrees make a partial map of nside %i", async (scale, nside) => {
  const map = await toMap(await patch(new Float64Array(1200).fill(7), { CDELT1: -scale, CDELT2: scale }));
  expect([map.grid.nside, map.listedCells().length < 3000]).toEqual([nside, true]);
  expect(await map.valueAt(10, 10)).toBeNear(7, 1e-9);
});
