import { healpix, triangular } from "fits-hpx";
import { analyze, gaussianSky, synthesize } from "fits-hpx/harmonics";
import { setThreads } from "fits-hpx/node";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { random } from "../support/sphere.js";

const skyOf = (lmax) => {
  const flat = Array(lmax + 1).fill(1);
  return gaussianSky({ TT: flat, EE: flat, BB: flat }, { seed: 5 });
};
const bytesOf = (arrays) => Buffer.concat(arrays.map(({ buffer }) => new Uint8Array(buffer)));
const partsOf = (alms) => alms.flatMap(({ real, imaginary }) => [real, imaginary]);
const { signal } = new AbortController();

beforeEach(() => {
  vi.stubEnv("HPX_EAGER_THREADS", "1");
  setThreads(2);
  vi.spyOn(process, "emitWarning");
});

afterEach(() => {
  expect(process.emitWarning).not.toHaveBeenCalled();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  setThreads();
});

test.each([
  ["NESTED HEALPix", healpix({ nside: 32, ordering: "nested" }), 70],
  ["a grid that iterates among Fourier terms", healpix({ nside: 74 }), 60],
  ["uneven rings", triangular({ nside: 12, centers: "centroid" }), 30],
])("threads give the bits of a transform that returns at once, on %s", async (_, grid, lmax) => {
  const sky = skyOf(lmax);
  const maps = synthesize(grid, sky);
  expect(bytesOf(await synthesize(grid, sky, { signal }))).toHaveBytes(bytesOf(maps));
  const options = { lmax, iterations: 1 };
  expect(bytesOf(partsOf(await analyze(grid, maps, { ...options, signal })))).toHaveBytes(
    bytesOf(partsOf(analyze(grid, maps, options))),
  );
});

test("transforms that run together, or after one was stopped, leave each other alone", async () => {
  const [grid, skies] = [healpix({ nside: 16 }), [skyOf(47), skyOf(40)]];
  const stopper = new AbortController();
  const onProgress = (fraction) => fraction > 0.3 && stopper.abort(new Error("enough"));
  await expect(synthesize(grid, skies[0], { onProgress, signal: stopper.signal })).rejects.toThrow("enough");
  const maps = await Promise.all(skies.map((sky) => synthesize(grid, sky, { signal })));
  expect(bytesOf(maps.flat())).toHaveBytes(bytesOf(skies.flatMap((sky) => synthesize(grid, sky))));
});

test("analyses of different grids that run together leave each other alone", async () => {
  const options = { lmax: 30, iterations: 1 };
  const jobs = [74, 75].map((nside) => [
    healpix({ nside }),
    new Float64Array(12 * nside ** 2).map(random(nside)),
  ]);
  const alms = await Promise.all(jobs.map((job) => analyze(...job, { ...options, signal })));
  expect(bytesOf(partsOf(alms))).toHaveBytes(bytesOf(partsOf(jobs.map((job) => analyze(...job, options)))));
});

test.each([32, 74])("progress rises in small steps to 1, at nside %i", async (nside) => {
  const grid = healpix({ nside });
  const fractions = [0];
  await analyze(grid, new Float64Array(grid.size), { signal, onProgress: (done) => fractions.push(done) });
  const steps = fractions.slice(1).map((done, i) => done - fractions[i]);
  expect(Math.min(...steps)).toBeGreaterThan(-1e-12);
  expect(Math.max(...steps)).toBeLessThan(0.15);
  expect(fractions.at(-1)).toBeNear(1, 1e-12);
});
