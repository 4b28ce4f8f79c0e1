// The small conversions, interpolation at a point, and frames that are turned by Euler angles.
import {
  convertPoints,
  createMap,
  frameTransform,
  healpix,
  openImage,
  openMap,
  toFits,
  toImage,
  toMap,
} from "fits-hpx";
import * as regions from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { imageFile } from "../support/fits.js";
import { smoothMap, smoothSky } from "../support/skies.js";
import { arc, spherePoints, toVector, zip } from "../support/sphere.js";

const POINTS = zip(...spherePoints(40, 3));

test("separations keep their digits for near and for opposite points", () => {
  expect(regions.separation(10, 20, 10, 20 + 2 ** -40)).toBeNear(2 ** -40, 1e-24);
  expect(regions.separation(0, 0, 180 - 2 ** -30, 0)).toBeNear(180 - 2 ** -30, 1e-13);
  for (const point of POINTS)
    expect(regions.separation(...point, 33, -12)).toBeNear(arc(point, [33, -12]), 1e-11);
  expect(regions.separation(0, 91, 0, 0)).toBeNaN();
});

test("vectors go there and back", () => {
  for (const point of POINTS) {
    expect(regions.toVector(...point)).toBeNear(toVector(point), 1e-15);
    expect(regions.fromVector(...toVector(point).map((part) => 1e-200 * part))).toBeAt(point, 1e-12);
  }
  expect(regions.fromVector(0, 0, 0)).toEqual([NaN, NaN]);
});

test("the measures of a grid agree with Górski's table 1", () => {
  const {
    nsideToOrder,
    orderToNside,
    nsideToCellCount,
    cellCountToNside,
    nsideToResolution,
    resolutionToNside,
  } = regions;
  expect([nsideToOrder(512), orderToNside(29), nsideToCellCount(512), cellCountToNside(108)]).toEqual([
    9,
    2 ** 29,
    3145728,
    3,
  ]);
  expect(60 * nsideToResolution(512)).toBeNear(6.87, 0.005);
  expect([resolutionToNside(7 / 60), resolutionToNside(500)]).toEqual([512, 1]);
  expect([regions.toUniq(0, 0), regions.fromUniq(2n ** 62n - 1n)]).toEqual([4n, [29, 12n * 4n ** 29n - 1n]]);
  for (const call of [() => nsideToOrder(3), () => cellCountToNside(13), () => regions.toUniq(0, 12)])
    expect(call).toThrow(expect.objectContaining({ code: "bad-parameter" }));
});

test("an interpolated value is nearer a smooth sky than its cell's, and a blank stays blank", async () => {
  const map = smoothMap(healpix({ nside: 32 }));
  const miss = async (method) =>
    Math.max(
      ...(await map.valueAtMany(...zip(...POINTS), { method })).map((value, i) =>
        Math.abs(value - smoothSky(POINTS[i])),
      ),
    );
  expect(await miss("bilinear")).toBeLessThan((await miss("nearest")) / 5);
  const { columns } = await convertPoints(map, [POINTS[0]], { method: "bilinear" });
  expect(columns.at(-1).values[0]).toBe(await map.valueAt(...POINTS[0], { method: "bilinear" }));
  const grid = healpix({ nside: 1 });
  const holed = createMap({ grid, values: new Float32Array(12).fill(3).fill(NaN, 4, 5) });
  expect([...(await holed.valueAtMany([5, 45], [0, 10], { method: "bilinear" }))]).toBeNear([NaN, 3], 1e-12);
});

describe("a frame of Euler angles", () => {
  test("has its pole where the first two put it", () => {
    expect(frameTransform("icrs", "euler:30,50,70").convert(30, 40)).toBeAt([0, 90], 1e-12);
    expect(frameTransform("euler-zyx:30,-40,0", "icrs").convert(0, 0)).toBeAt([30, 40], 1e-12);
  });

  test("that a header garbles has no conversion", async () => {
    const cards = { CTYPE1: "RLON-CAR", CTYPE2: "RLAT-CAR", EULER: "mars+euler:1" };
    await expect(toMap(imageFile(new Float32Array(4), [2, 2], cards), { frame: "icrs" })).rejects.toThrow(
      /no conversion/,
    );
  });

  test("can be the galactic one", () => {
    const turned = frameTransform("fk5", "euler:192.8594812065348,62.87174881914378,57.0680814319974");
    for (const point of POINTS)
      expect(turned.convert(...point)).toBeAt(frameTransform("fk5", "galactic").convert(...point), 1e-11);
  });

  test.each(["galactic", "fk4", "terrestrial", "unknown"])(
    "of %s is kept in files, and can be undone",
    async (frame) => {
      const grid = healpix({ nside: 16 });
      const map = createMap({ grid, values: await smoothMap(grid).values(), frame });
      const options = { frame: "euler:30,50,70", method: "bilinear" };
      const turned = await openMap(await toFits(await toMap(map, options)));
      const image = await openImage(await toFits(await toImage(map, { ...options, projection: "CAR" })));
      expect(image.wcs.frame).toEqual(turned.frame);
      for (const data of [turned, image]) {
        const back = await toMap(data, { frame, nside: 16, method: "bilinear" });
        expect(await back.values()).toBeNear(await map.values(), 0.05);
      }
      const point = frameTransform(frame, turned.frame).convert(10, 20);
      expect(await turned.valueAt(...point, { method: "bilinear" })).toBeNear(smoothSky([10, 20]), 0.03);
    },
  );
});
