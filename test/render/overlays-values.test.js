// Contours, credible contours and sticks.
import { createMap, healpix, openImage, toImage, toMap } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { imageFile, indices } from "../support/fits.js";
import {
  drawn,
  everyLens,
  fieldHeader,
  fieldLens,
  lengthOf,
  pointsOf,
  SEAMED,
  skyOf,
  strokesOf,
} from "../support/lenses.js";
import { noiseMap } from "../support/skies.js";
import { arc, range, zip } from "../support/sphere.js";

const CENTER = [150, 35];
const RADIANS = Math.PI / 180;
const GALACTIC = { axes: ["GLON", "GLAT"] };

function mapOf(nside, valueAt, options) {
  const grid = healpix({ nside, ordering: "nested" });
  return createMap({
    grid,
    values: zip(...grid.centerMany(indices(grid.size))).map(valueAt),
    frame: "icrs",
    ...options,
  });
}

const radiiOf = (lens, path) => skyOf(lens, pointsOf(path)).map((point) => arc(point, CENTER));

/** Each path is a closed circle about the center, with one of these radii in degrees. */
function expectCircles(lens, paths, radii, tolerance) {
  const found = paths.map((path) => radiiOf(lens, path)).sort((a, b) => a[0] - b[0]);
  expect(found).toHaveLength(radii.length);
  for (const [i, radius] of radii.entries())
    expect(Math.max(...found[i].map((each) => Math.abs(each - radius)))).toBeLessThan(tolerance);
  for (const path of paths) expect(path.slice(0, 2)).toEqual(path.slice(-2));
}

describe("contours", () => {
  const cone = mapOf(32, (point) => arc(point, CENTER));

  test("are smooth circles where cells are 9 pixels wide", async () => {
    const lens = fieldLens(CENTER, 0.2);
    const { paths, texts, warnings } = await drawn(lens, { contour: [8, 15, 1000] }, cone);
    expectCircles(lens, paths, [8, 15], 0.12);
    expect(texts.map(({ text }) => text)).toEqual(["8", "15"]);
    expect(warnings).toEqual(["the picture has no contour at 1000"]);
  });

  test("follow the pixels where cells are smaller, and choose round levels", async () => {
    const lens = fieldLens(CENTER, 2, { code: "ARC" });
    const { paths } = await drawn(lens, { contour: true }, cone);
    expectCircles(lens, paths, [50, 100, 150], 1.3);
  });

  test("of a magnified image are smooth", async () => {
    const header = fieldHeader(CENTER, 0.1, { size: [21, 21] });
    const values = Float64Array.from(
      range(441),
      (i) => 0.1 * Math.hypot((i % 21) - 10, Math.floor(i / 21) - 10),
    );
    const lens = fieldLens(CENTER, 0.01);
    const { paths } = await drawn(
      lens,
      { contour: [0.7] },
      await openImage(imageFile(values, [21, 21], header)),
    );
    expectCircles(lens, paths, [0.7], 0.005);
  });

  test("never lie along a seam or in a gap", async () => {
    const fine = mapOf(64, (point) => arc(point, CENTER));
    for (const [name, lens] of await everyLens()) {
      const { paths } = await drawn(lens, { contour: [60] }, fine);
      const middles = strokesOf(paths).map(([a, b]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
      const errors = skyOf(lens, middles).map((point) => Math.abs(arc(point, CENTER) - 60));
      expect(errors.length, name).toBeGreaterThan(5);
      expect(Math.max(...errors), name).toBeLessThan(2);
    }
  }, 30_000);

  test("of a constant are none, with a warning", async () => {
    const { paths, warnings } = await drawn(
      SEAMED,
      { contour: true },
      mapOf(1, () => 3),
    );
    expect([paths, warnings]).toEqual([[], [expect.stringMatching(/do not vary/)]]);
  });

  test("of noise are limited", async () => {
    const lens = fieldLens([0, 0], 0.5, { code: "CAR", size: [720, 360] });
    const { paths, warnings } = await drawn(
      lens,
      { contour: [0.4, 0.5, 0.6] },
      noiseMap(healpix({ nside: 256 })),
    );
    expect(paths.flat().length / 2).toBeLessThanOrEqual(300_000);
    expect(warnings).toEqual([expect.stringMatching(/shortest are left out/)]);
  }, 30_000);
});

describe("credible contours", () => {
  // A circular Gaussian holds the share p within σ √(−2 ln(1 − p)).
  const SIGMA = 4;
  const RADII = [0.5, 0.9].map((share) => SIGMA * Math.sqrt(-2 * Math.log(1 - share)));
  const density = (point) =>
    Math.exp(-((arc(point, CENTER) / SIGMA) ** 2) / 2) / (2 * Math.PI * (SIGMA * RADIANS) ** 2);
  const flat = mapOf(64, (point) => (density(point) * Math.PI) / 3 / 64 ** 2, { name: "PROB" });
  const lens = fieldLens(CENTER, 0.12);
  const FORMS = {
    "a flat map": () => flat,
    "a density": () => mapOf(64, density, { name: "PROBDENSITY", unit: "sr-1" }),
    "a partial map": () => toMap(flat, { within: "disc:150,35,16" }),
    "a multi-order map": () => toMap(flat, { multiOrder: true }),
    "unequal cells": () => toMap(flat, { grid: "cylindrical", nside: 64, method: "bilinear" }),
    "a layout": () => toImage(flat),
    "an image": () =>
      toImage(flat, { projection: "TAN", center: CENTER, method: "bilinear", scale: 0.3, size: [120, 120] }),
    "an image of unequal pixels": () => toImage(flat, { projection: "CAR", size: [720, 360] }),
  };

  test.each(Object.keys(FORMS))("of %s are the Gaussian's circles", async (form) => {
    const { paths, texts } = await drawn(lens, { credible: true }, await FORMS[form]());
    expectCircles(lens, paths, RADII, 0.3);
    expect(texts.map(({ text }) => text).sort()).toEqual(["50%", "90%"]);
  });

  test("are turned into the picture's frame", async () => {
    // The center in Galactic coordinates, from astropy.
    const turned = fieldLens([189.918, 52.744], 0.12, GALACTIC);
    const { paths } = await drawn(turned, { credible: [90] }, flat);
    expect(lengthOf(paths) * 0.12).toBeCloseTo(2 * Math.PI * RADII[1], -0.7);
  });

  test("enclose one cell, however small it is in the picture", async () => {
    const grid = healpix({ nside: 4096 });
    const map = createMap({
      grid,
      cells: [grid.pixelAt(...CENTER)],
      values: [1],
      name: "PROB",
      frame: "icrs",
    });
    for (const scale of [0.5, 0.001]) {
      const view = fieldLens([150.003, 35.004], scale);
      const { paths } = await drawn(view, { credible: [90] }, map);
      expect(paths).toHaveLength(1);
      expect(Math.max(...radiiOf(view, paths[0]))).toBeLessThan(0.03 + 3 * scale);
    }
  });

  test("refuse what is no probability", async () => {
    await expect(
      drawn(
        lens,
        { credible: true },
        mapOf(1, () => -1),
      ),
    ).rejects.toThrow(/not a probability/);
    await expect(drawn(lens, { credible: [150] }, flat)).rejects.toThrow(/up to 100, got 150/);
  });
});

describe("sticks", () => {
  const polarized = (q, u, POLCCONV) => {
    const grid = healpix({ nside: 16 });
    const columns = Object.entries({ I: 1, Q: q, U: u }).map(([name, value]) => ({
      name,
      values: new Float64Array(grid.size).fill(value),
    }));
    return createMap({ grid, columns, frame: "icrs", header: POLCCONV ? { POLCCONV } : {} });
  };
  const lens = fieldLens([10, 0], 0.01);

  /** From up through left, which are north and east. */
  function expectAngles(paths, angle) {
    expect(paths).toHaveLength(100);
    for (const [[ax, ay], [bx, by]] of strokesOf(paths))
      expect(Math.sin(Math.atan2(ax - bx, ay - by) - angle * RADIANS)).toBeCloseTo(0, 2);
  }

  test.each([
    [1, 0, "IAU", 0],
    [-1, 0, "COSMO", 90],
    [0, 1, "IAU", 45],
    [0, 1, "COSMO", -45],
    [1, 1, undefined, -22.5],
  ])("Q = %d and U = %d in %s lie at %d°", async (q, u, convention, angle) => {
    const { paths, warnings } = await drawn(lens, { sticks: true }, polarized(q, u, convention));
    expectAngles(paths, angle);
    expect(warnings).toEqual(convention ? [] : [expect.stringMatching(/as COSMO/)]);
  });

  test("of a STOKES axis are IAU", async () => {
    const values = Float64Array.from(range(1200), (i) => [1, 0, 2][Math.floor(i / 400)]);
    const cards = {
      ...fieldHeader([10, 0], 0.2, { size: [20, 20] }),
      CTYPE3: "STOKES",
      CRVAL3: 1,
      CRPIX3: 1,
      CDELT3: 1,
    };
    expectAngles(
      (await drawn(lens, { sticks: true }, await openImage(imageFile(values, [20, 20, 3], cards)))).paths,
      45,
    );
  });

  test("point at the pole when Q alone is positive", async () => {
    const { paths } = await drawn(fieldLens([0, 90], 0.1), { sticks: true }, polarized(1, 0, "IAU"));
    const misses = strokesOf(paths).map(
      ([[ax, ay], [bx, by]]) =>
        ((ax - 100) * (by - ay) - (ay - 100) * (bx - ax)) / Math.hypot(bx - ax, by - ay),
    );
    expect(paths).toHaveLength(100);
    expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.5);
  });

  test("need Q and U", async () => {
    await expect(
      drawn(
        lens,
        { sticks: true },
        mapOf(1, () => 1),
      ),
    ).rejects.toThrow(/needs a Q and a U, but the input has only VALUE/);
  });
});
