import { createMap, healpix, regrid } from "fits-hpx";
import { analyze, gaussianBeam, pixelWindow, powerSpectra, randomMap, spectraOf } from "fits-hpx/harmonics";
import { expect, test } from "vitest";
import { range } from "../support/sphere.js";

const grid = healpix({ nside: 8 });
const heights = (on) => on.centerMany(range(on.size))[1].map((lat) => Math.sin((lat * Math.PI) / 180));
const flat = (lmax, power) => Array(lmax + 1).fill(power);
const POLARIZED = { TT: flat(16, 1), EE: flat(16, 1), BB: flat(16, 1) };
const ratios = (a, b) => a.map((value, l) => value / b[l]);

test("the spectra of a sky that was smoothed, averaged over cells and masked come back", async () => {
  const lmax = 64;
  const input = { TT: flat(lmax, 4), EE: flat(lmax, 1), BB: flat(lmax, 1), TE: flat(lmax, 1.5) };
  const fine = randomMap(input, { seed: 3, grid: healpix({ nside: 128 }), smooth: 2.5, window: true });
  const map = await regrid(fine, { nside: 32 });
  const maskGrid = healpix({ nside: 64, ordering: "nested" });
  const values = heights(maskGrid).map((z) => Math.min(1, Math.max(0, 3 * Math.abs(z) - 0.5)));
  const mask = createMap({ grid: maskGrid, values });
  const bins = [10, 35, 60];
  const truth = await spectraOf(randomMap(input, { seed: 3 }), { bins });
  const whole = await spectraOf(map, { lmax, bins, window: true, beam: "header" });
  const masked = await spectraOf(map, { lmax, bins, window: true, beam: 2.5, mask });
  for (const name of Object.keys(input)) {
    expect(ratios(whole[name], truth[name]), name).toBeNear([1, 1], 0.01);
    // The cosmic variance of the first bin is 5%.
    expect(ratios(masked[name], input[name]), name).toBeNear([1, 1], 0.15);
  }
  expect((await spectraOf(map, { lmax, bins, mask })).TT[1] / 4).toBeLessThan(0.5);
});

test("each spectrum is divided by the beams and windows of its own two fields", async () => {
  const map = randomMap(POLARIZED, { seed: 1, grid });
  const cross = randomMap(POLARIZED, { seed: 2, grid: healpix({ nside: 6 }) });
  const raw = await spectraOf(map, { cross });
  const beam = [flat(16, 0.5), flat(16, 0.25), flat(16, 0.1)];
  const { TE, EB } = await spectraOf(map, { cross, window: true, beam });
  const [t, p] = [pixelWindow(grid, 16), pixelWindow(grid, 16, { spin: 2 })];
  const other = pixelWindow(cross.grid, 16, { spin: 2 });
  expect(ratios(raw.TE, TE).slice(2)).toBeNear(t.map((w, l) => 0.125 * w * other[l]).slice(2), 1e-12);
  expect(ratios(raw.EB, EB).slice(2)).toBeNear(p.map((w, l) => 0.025 * w * other[l]).slice(2), 1e-12);
  expect([TE[0], TE[1]]).toEqual([0, 0]);
});

test("blanks are a mask, and a cross spectrum is divided by the sky that both maps have", async () => {
  const cut = (keeps) => createMap({ grid, values: heights(grid).map((z) => (keeps(z) ? 1 + z : NaN)) });
  const [north, belt] = [cut((z) => z > 0.01), cut((z) => Math.abs(z) < 0.6)];
  const share = heights(grid).filter((z) => z > 0.01 && z < 0.6).length / grid.size;
  const raw = await spectraOf(north, { cross: belt, lmax: 4 });
  const { TT } = await spectraOf(north, { cross: belt, lmax: 4, mask: "blanks" });
  expect(ratios(raw.TT, TT)).toBeNear(flat(4, share), 1e-12);
});

test("a dipole is fitted where the mask is open", async () => {
  const values = heights(grid).map((z) => (z > 0 ? 3 + z : 100));
  const mask = createMap({ grid, values: heights(grid).map((z) => Math.max(z, 0)) });
  const { TT } = await spectraOf(createMap({ grid, values }), { mask, remove: "dipole" });
  expect(Math.max(...TT)).toBeLessThan(1e-20);
});

test("a map with no frame is told that it takes the mask's", async () => {
  const values = new Float64Array(grid.size).fill(1);
  const warnings = [];
  const mask = createMap({ grid, values, frame: "galactic" });
  await spectraOf(createMap({ grid, values }), { mask, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/in the mask's: galactic/)]);
});

test("bins weight each l by its modes", async () => {
  const values = heights(grid).map((z) => Math.exp(3 * z));
  const { TT } = powerSpectra(analyze(grid, values, { lmax: 6 }));
  const found = await spectraOf(createMap({ grid, values }), { lmax: 6, bins: 2 });
  expect([found.ellMin, found.ellMax, found.ell]).toBeNear(
    [
      [2, 4, 6],
      [3, 5, 6],
      [31 / 12, 91 / 20, 6],
    ],
    1e-14,
  );
  expect(found.TT).toBeNear([(5 * TT[2] + 7 * TT[3]) / 12, (9 * TT[4] + 11 * TT[5]) / 20, TT[6]], 1e-12);
});

test.each([
  [{ beam: "header" }, /no BMAJ/],
  [{ beam: gaussianBeam(1, 5) }, /ends at l = 5/],
  [{ beam: flat(23, 1).with(9, 0) }, /nothing at l = 9/],
  [{ beam: flat(23, 1).with(9, NaN) }, /nothing at l = 9/],
  [{ bins: 0 }, /width/],
  [{ bins: [5, 3] }, /rising/],
  [{ bins: [2, 25] }, /from 0 to 24/],
  [{ mask: createMap({ grid, values: heights(grid) }) }, /not negative/],
  [{ mask: createMap({ grid, values: new Float64Array(grid.size) }) }, /no sky/],
  [{ remove: "quadrupole" }, /monopole or dipole/],
])("correction %# is refused", (options, message) =>
  expect(spectraOf(createMap({ grid, values: heights(grid) }), options)).rejects.toThrow(message),
);
