// Large grids iterate among the rings' Fourier terms. test/interop/harmonics.test.js holds that to healpy.
import { execFileSync } from "node:child_process";
import { doubleHealpix, healpix } from "fits-hpx";
import { glesp } from "fits-hpx/grids";
import { analyze, gaussianSky, synthesize } from "fits-hpx/harmonics";
import { expect, test } from "vitest";
import { random, range } from "../support/sphere.js";

const partsOf = (alms) => alms.flatMap(({ real, imaginary }) => [real, imaginary]);

test.each([
  ["HEALPix, to aliased orders", healpix({ nside: 74 }), 310, 1],
  ["HEALPix with odd rings and no equator", healpix({ nside: 59, H: 5, K: 4 }), 40, 3],
  ["GLESP", glesp({ rings: 230 }), 2, 3],
  ["a grid with poles", doubleHealpix({ nside: 53 }), 9, 1],
])("an iteration adds the analysis of what is left over, on %s", (_, grid, lmax, fields) => {
  const maps = range(fields).map((seed) => new Float64Array(grid.size).map(random(seed)));
  const analysis = (values, iterations) => analyze(grid, values, { lmax, iterations, onWarning: () => {} });
  const first = analysis(maps, 0);
  const rests = synthesize(grid, first).map((sky, i) => sky.map((value, cell) => maps[i][cell] - value));
  const expected = partsOf(analysis(rests, 0));
  for (const [i, part] of partsOf(first).entries()) for (const k of part.keys()) expected[i][k] += part[k];
  expect(partsOf(analysis(maps, 1))).toBeNear(expected, 1e-13);
});

test("iteration recovers a band-limited sky on more rings than are taken at once", () => {
  const grid = glesp({ rings: 2100, lengths: Array(2100).fill(32) });
  const [sky] = gaussianSky({ TT: Array(13).fill(1) }, { seed: 2 });
  expect(partsOf([analyze(grid, synthesize(grid, sky), { lmax: 12 })])).toBeNear(partsOf([sky]), 1e-12);
});

test("it does so without WebAssembly too", () => {
  const program = `
    delete globalThis.WebAssembly;
    const { glesp } = await import("fits-hpx/grids");
    const { analyze } = await import("fits-hpx/harmonics");
    const grid = glesp({ rings: 256, lengths: Array(256).fill(256) });
    console.log(analyze(grid, new Float64Array(grid.size).fill(1), { lmax: 3, iterations: 1 }).real.join());`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    encoding: "utf8",
  });
  expect(printed.split(",").map(Number)).toBeNear([Math.sqrt(4 * Math.PI), ...Array(9).fill(0)], 1e-12);
});
