import { healpix, triangular } from "fits-hpx";
import { glesp, htm } from "fits-hpx/grids";
import {
  addAlm,
  almFromPolar,
  almIndex,
  almToPolar,
  createAlm,
  divideAlm,
  multiplyAlm,
  powerSpectra,
  selectAlm,
  synthesizeAt,
  synthesizeGradient,
} from "fits-hpx/harmonics";
import { describe, expect, test } from "vitest";
import { numbersIn, whiteSky } from "../support/coefficients.js";
import { range, spherePoints, zip } from "../support/sphere.js";

const RADIANS = Math.PI / 180;
/** a(0, 0), a(1, 0) and a(1, 1). */
const small = (real, imaginary) => ({
  lmax: 1,
  real: Float64Array.from(real),
  imaginary: Float64Array.from(imaginary),
});

describe("arithmetic", () => {
  test.each([
    [6, 11],
    [11, 6],
  ])("the sum of sets to lmax %i and %i is the sum of their skies", (...tops) => {
    const [[a, b], points] = [tops.map((lmax) => whiteSky(lmax, lmax)), spherePoints(20)];
    const [first, second, sum] = [a, b, addAlm(a, b, -2)].map((sky) => synthesizeAt(sky, ...points));
    for (const field of range(3))
      expect(sum[field]).toBeNear(
        first[field].map((value, i) => value - 2 * second[field][i]),
        1e-12,
      );
    expect(numbersIn([...a, ...b])).toEqual(numbersIn(tops.flatMap((lmax) => whiteSky(lmax, lmax))));
  });

  test("products and quotients are those of complex numbers, and a missing divisor gives 0", () => {
    const [a, b] = [small([2, 3, 1], [0, 0, 2]), small([4, 0, 3], [0, 0, 4])];
    expect(numbersIn(multiplyAlm(a, b))).toBeNear([8, 0, -5, 0, 0, 10], 0);
    expect(numbersIn(divideAlm(a, b))).toBeNear([0.5, 0, 0.44, 0, 0, 0.08], 1e-15);
    expect(numbersIn(multiplyAlm(a, 3))).toEqual([6, 9, 3, 0, 0, 6]);
    expect(numbersIn(divideAlm(a, 2))).toEqual([1, 1.5, 0.5, 0, 0, 1]);
    expect(numbersIn(a)).toEqual([2, 3, 1, 0, 0, 2]);
  });

  test("amplitudes and phases, and back", () => {
    const { amplitude, phase } = almToPolar(small([-2, 0, 1], [0, 0, -1]));
    expect([...amplitude, ...phase]).toBeNear([2, 0, Math.SQRT2, 180, 0, -45], 1e-13);
    const [sky] = whiteSky(20);
    expect(numbersIn(almFromPolar(almToPolar(sky)))).toBeNear(numbersIn(sky), 1e-14);
    const turned = almFromPolar({ lmax: 1, amplitude: [2, 2, 2], phase: [60, 0, 90] });
    expect(numbersIn(turned)).toBeNear([1, 2, 0, 0, 0, 2], 1e-15);
  });
});

describe("choosing modes", () => {
  const [sky] = whiteSky(4);
  const modes = range(5).flatMap((l) => range(l + 1).map((m) => [l, m]));

  test.each([
    [{ l: 2 }, "20 21 22"],
    [{ l: [3, Infinity], m: [1, 2] }, "31 32 41 42"],
    [{ m: 0, lmax: 2 }, "00 10 20"],
    [{ l: [2, 9], where: (l, m) => l === m, lmax: 7 }, "22 33 44"],
  ])("%j keeps %s", (options, kept) => {
    const wanted = createAlm(options.lmax ?? 4);
    for (const [l, m] of modes.filter((mode) => kept.includes(mode.join(""))))
      for (const part of ["real", "imaginary"])
        wanted[part][almIndex(wanted.lmax, l, m)] = sky[part][almIndex(4, l, m)];
    expect(selectAlm(sky, options)).toEqual(wanted);
  });

  test("T, E and B keep their spectra up to a new lmax", () => {
    const { TE } = powerSpectra(whiteSky(9));
    expect(powerSpectra(selectAlm(whiteSky(9), { lmax: 5 })).TE).toEqual(TE.slice(0, 6));
  });
});

describe("the gradient", () => {
  test("of x + 2y + 3z is that vector's part along the sphere, even beside a pole", () => {
    const unit = Math.sqrt((2 * Math.PI) / 3);
    const grid = healpix({ nside: 16, ordering: "nested" });
    const { east, north } = synthesizeGradient(
      grid,
      small([5, 3 * Math.SQRT2 * unit, -unit], [0, 0, 2 * unit]),
    );
    const points = zip(...grid.centerMany(range(grid.size))).map((point) =>
      point.map((angle) => angle * RADIANS),
    );
    expect(east).toBeNear(
      points.map(([lon]) => 2 * Math.cos(lon) - Math.sin(lon)),
      1e-13,
    );
    expect(north).toBeNear(
      points.map(([lon, lat]) => 3 * Math.cos(lat) - Math.sin(lat) * (Math.cos(lon) + 2 * Math.sin(lon))),
      1e-13,
    );
  });

  test.each([
    ["uneven rings", () => triangular({ nside: 3, centers: "centroid" })],
    ["another H and K", () => healpix({ nside: 3, H: 5, K: 4 })],
    ["GLESP", () => glesp({ rings: 9 })],
    ["a grid without rings", () => htm({ depth: 2 })],
  ])("is the slope between near points, on %s", async (_, make) => {
    const [grid, [sky], step] = [make(), whiteSky(14), 1e-4];
    const [lons, lats] = grid.centerMany(range(grid.size));
    const slopes = (byLon, byLat) => {
      const [ahead, behind] = [1, -1].map((sign) =>
        synthesizeAt(
          sky,
          lons.map((lon) => lon + sign * byLon),
          lats.map((lat) => lat + sign * byLat),
        ),
      );
      return ahead.map((value, i) => (value - behind[i]) / (2 * step * RADIANS));
    };
    const { east, north } = await synthesizeGradient(grid, sky, { signal: new AbortController().signal });
    expect(east.map((slope, i) => slope * Math.cos(lats[i] * RADIANS))).toBeNear(slopes(step, 0), 1e-6);
    expect(north).toBeNear(slopes(0, step), 1e-6);
  });
});

test.each([
  [() => addAlm(whiteSky(2), createAlm(2)), /got 3 and 1/],
  [() => addAlm(createAlm(2), createAlm(2), "2"), /factor must be a finite number/],
  [() => multiplyAlm(createAlm(2)), /factor must be a finite number/],
  [() => divideAlm(createAlm(2), 0), /must not be 0/],
  [() => selectAlm(createAlm(2), { l: [3, 2] }), /l must be .* got \[3, 2\]/],
  [() => selectAlm(createAlm(2), { m: -1 }), /m must be a whole number from 0/],
  [() => selectAlm(createAlm(2), { lmin: 1 }), /no option 'lmin'/],
  [() => selectAlm(createAlm(2), { lmax: 1e9 }), /lmax must be/],
  [() => selectAlm(createAlm(2), { where: true }), /where must be a function/],
  [() => almToPolar(whiteSky(2)), /one set/],
  [() => almFromPolar({ lmax: 2, amplitude: [1], phase: [0] }), /need 6 amplitudes/],
  [() => synthesizeGradient(healpix({ nside: 1 }), whiteSky(2)), /one set/],
])("bad input is refused (%#)", (call, message) => expect(call).toThrow(message));
