import { createMap, healpix, mosaic, openImage, openMap } from "fits-hpx";
import { glesp } from "fits-hpx/grids";
import { smooth } from "fits-hpx/harmonics";
import { describe, expect, test } from "vitest";
import {
  cellOf,
  cubeFile,
  historyOf,
  kindsOf,
  multiOrderFile,
  namesOf,
  nestedMap,
  reopened,
  stokesAxis,
  valuesOf,
} from "../support/columns.js";
import { arc, range, sum } from "../support/sphere.js";

const RADIANS = Math.PI / 180;
const sigmaOf = (fwhm) => fwhm / Math.sqrt(8 * Math.log(2));

describe("a beam", () => {
  const grid = healpix({ nside: 32 });
  const peak = grid.pixelAt(40, 10);
  const values = range(grid.size).map((cell) =>
    Math.exp(-((arc(grid.center(cell), grid.center(peak)) / sigmaOf(6)) ** 2) / 2),
  );

  test("grows in quadrature, so that a point source keeps its flux per beam and dims in K", async () => {
    const columns = ["Jy/beam", "K"].map((unit) => ({ values, unit }));
    const map = await smooth(createMap({ grid, columns, header: { BMAJ: 6, BMIN: 6 } }), {
      fwhm: 8,
      iterations: 0,
    });
    expect(await cellOf(map, peak)).toBeNear([1, 0.36], 2e-3);
    expect([map.header.get("BMAJ"), map.header.get("BMIN"), map.warnings]).toEqual([10, 10, []]);
    expect(historyOf(map)).toMatch(/FWHM 8 deg.*VALUE1: rescaled/s);
  });

  test.each([{ TUNIT1: "JY/BEAM" }, { TUNIT1: "mJy beam-1" }, { BUNIT: "Jy/beam" }])(
    "that is not round rescales %j by its area",
    async (unit) => {
      const cards = { ...unit, BMAJ: 16, BMIN: 5, BPA: 30, FWHM: 540, DATAMAX: 1 };
      const map = await reopened(await smooth(await nestedMap(4, { S: 1 }, cards), { fwhm: 12 }));
      expect(await cellOf(map, 80)).toBeNear([(20 * 13) / (16 * 5)], 0.01);
      const after = ["BMAJ", "BMIN", "BPA", "FWHM", "DATAMAX"].map((key) => map.header.get(key));
      expect(after).toEqual([20, 13, 30, undefined, undefined]);
    },
  );

  test("of an image comes with it to the map", async () => {
    const image = await openImage(cubeFile(["RA", "DEC"], () => 1, { BUNIT: "JY/BEAM", BMAJ: 30, BMIN: 30 }));
    const map = await smooth(await mosaic(image, { grid: healpix({ nside: 4 }) }), { fwhm: 40 });
    expect([...(await cellOf(map, 80)), map.header.get("BMAJ")]).toBeNear([(50 / 30) ** 2, 50], 0.01);
  });

  test("that no card gives is warned of", async () => {
    const map = await smooth(await nestedMap(2, { S: 1 }, { TUNIT1: "Jy/beam" }), { fwhm: 40 });
    expect(map.warnings).toEqual([expect.stringMatching(/no BMAJ card/)]);
  });
});

describe("Q and U", () => {
  const grid = healpix({ nside: 8 });
  // Q = cos² of the latitude is a pure E mode of l = 2, which a spin-2 beam only scales.
  const q = range(grid.size).map((cell) => Math.cos(grid.center(cell)[1] * RADIANS) ** 2);
  const expected = q.map((value) => value * Math.exp((-(2 * 3 - 4) * sigmaOf(40 * RADIANS) ** 2) / 2));
  const field = (unit) =>
    createMap({
      grid,
      columns: [
        { name: "Q", values: q, unit },
        { name: "U", values: q.map(() => 0), unit },
      ],
    });

  test("are smoothed as one field, even when only Q is asked for", async () => {
    const map = await smooth(field("K"), { fwhm: 40, column: "Q", lmax: 12 });
    expect(namesOf(map)).toEqual(["Q"]);
    expect(await map.values()).toBeNear(expected, 1e-4);
  });

  test("are one field as the planes of a STOKES axis too", async () => {
    const file = cubeFile(["RA", "DEC", stokesAxis(2, 2)], (x, y, plane) => Math.sin(x + 2 * y + plane));
    const planes = await reopened(await mosaic(await openImage(file), { grid: healpix({ nside: 4 }) }));
    const columns = (await valuesOf(planes)).map((values, i) => ({ name: "QU"[i], values }));
    const table = createMap({ grid: planes.grid, columns, header: { POLCCONV: "IAU" } });
    const [alone, both] = [
      await smooth(planes, { fwhm: 40, column: "Q" }),
      await smooth(table, { fwhm: 40 }),
    ];
    expect(await alone.values()).toBeNear(await both.values(), 1e-12);
  });
});

describe("each kind", () => {
  const spike = (count) => range(count).map((cell) => Number(cell === 70));

  test.each([undefined, glesp({ rings: 6 })])("an amount keeps its total, and its sign", async (grid) => {
    const map = await smooth(await nestedMap(4, { PROB: spike(192) }), { fwhm: 10, grid });
    const values = await map.values();
    expect([sum(values), Math.min(...values) >= 0, Math.max(...values) < 0.9]).toEqual([
      expect.closeTo(1, 12),
      true,
      true,
    ]);
    expect(map.notes).toEqual([expect.stringMatching(/PROB .*total kept/)]);
  });

  test("white noise falls by the cell's area over 4πσ², and its weight rises", async () => {
    const map = await smooth(await nestedMap(8, { II_COV: 4, IVAR: 0.25 }), { fwhm: 25 });
    const factor = (4 * Math.PI) / 768 / (4 * Math.PI * sigmaOf(25 * RADIANS) ** 2);
    const [variance, weight] = await cellOf(map, 300);
    expect([variance / (4 * factor), (weight * factor) / 0.25]).toBeNear([1, 1], 0.02);
  });

  test("flags and labels are left alone, and a fraction stays within 0 and 1", async () => {
    const bits = Int32Array.of(8, 0, 1, 4);
    const given = await nestedMap(4, {
      FLAGS: bits,
      ID: bits,
      FRACDET: spike(192).map((value) => 1 - value),
    });
    const map = await smooth(given, { fwhm: 10, kind: { ID: "label" } });
    for (const column of [0, 1]) expect(await map.storedValues({ column, count: 4 })).toEqual(bits);
    const fractions = await map.values({ column: 2 });
    expect([Math.min(...fractions) > 0, Math.max(...fractions)]).toEqual([true, 1]);
    expect(kindsOf(await reopened(map))).toEqual(["flags", "label", "fraction"]);
  });

  test("a multi-order density keeps its integral, and cells with no distance do not spoil the rest", async () => {
    const file = multiOrderFile({
      PROBDENSITY: [[2, 1, 1, 0].map((each) => (3 * each) / Math.PI), 0],
      DISTMU: [[40, 40, 40, Infinity], Infinity],
      DISTSIGMA: [[8, 8, 8, 1], 1],
    });
    const [density, mu, sigma] = await valuesOf(await smooth(await openMap(file), { fwhm: 50 }));
    expect([(sum(density) * Math.PI) / 12, mu[0], sigma[0], mu[3]]).toBeNear([1, 40, 8, 40], 1e-6);
  });

  test("a hint is warned of", async () => {
    const { warnings } = await smooth(await nestedMap(2, { SIGMA: 1 }), { fwhm: 40 });
    expect(warnings).toEqual([
      expect.stringMatching(/^SIGMA: smoothed as an intensity.*kind: {"SIGMA":"variance"}/),
    ]);
  });
});
