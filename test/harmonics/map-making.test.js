import { createBinner, frameTransform, healpix, hexagonal, openMap, solveMap, toMap, UNSEEN } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { NOISE, noiseOf, scanOf } from "../../examples/lib/scan.js";
import { workspace } from "../support/command.js";
import { primary, table } from "../support/fits.js";
import { csvOf, largestDifference, streamOf, unknownsOf } from "../support/streams.js";

const grid = healpix({ nside: 1 });
const noise = { rate: 10, knee: 1, alpha: 1.5 };
const tight = { grid, noise, tolerance: 1e-12 };
const dot = (a, b) => a.reduce((sum, each, i) => sum + each * b[i], 0);
const bytesOf = (columns) => new TextEncoder().encode(csvOf(columns));

/** Gauss–Jordan, for a positive definite matrix: gives matrix⁻¹·vector for each vector. */
function solved(matrix, vectors) {
  const rows = matrix.map((row, i) => [...row, ...vectors.map((vector) => vector[i])]);
  for (const [i, pivot] of rows.entries())
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      for (let j = i; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  return vectors.map((_, k) => rows.map((row, i) => row[rows.length + k] / row[i]));
}

/** Equation 4 with whole matrices, for the samples that are kept. */
function denseMap({ lons, lats, values, angles }, kept, covarianceAt) {
  const cells = grid.pixelAtMany(lons, lats);
  const twice = (i) => (angles[i] * Math.PI) / 90;
  const responses = angles ? [() => 1, (i) => Math.cos(twice(i)), (i) => Math.sin(twice(i))] : [() => 1];
  const pointing = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((cell) =>
    responses.map((response) => kept.map((i) => (cells[i] === cell ? response(i) : 0))),
  );
  const data = kept.map((i) => values[i]);
  const weighted = solved(
    kept.map((i) => kept.map((j) => covarianceAt(Math.abs(i - j)))),
    pointing,
  );
  const [map] = solved(
    weighted.map((row) => pointing.map((column) => dot(row, column))),
    [weighted.map((row) => dot(row, data))],
  );
  const total = (list) => list.reduce((sum, each) => sum + each);
  const offset = (total(data) - dot(map, pointing.map(total))) / kept.length;
  return map.map((value, k) => (k % responses.length === 0 ? value + offset : value));
}

describe("equals a dense solve", () => {
  // White noise and a first-order drift, whose spectrum and covariance are both known in closed form.
  const frequencies = Float64Array.from({ length: 2 ** 17 }, (_, j) => (j + 1) / 2 ** 18);
  const powers = frequencies.map((f) => 1 + (20 * (1 - 0.81)) / (1.81 - 1.8 * Math.cos(2 * Math.PI * f)));
  const covarianceAt = (lag) => (lag === 0 ? 1 : 0) + 20 * 0.9 ** lag;
  const isGap = (i) => i < 2 || i % 17 === 5 || (i > 60 && i < 110);

  test.each([
    [false, false],
    [false, true],
    [true, false],
    [true, true],
  ])("polarized: %s, gaps: %s", async (polarized, hasGaps) => {
    const samples = streamOf(grid, 260, { polarized });
    const flags = samples.values.map((_, i) => Number(hasGaps && isGap(i)));
    const map = await solveMap({ ...samples, flags }, { ...tight, noise: { frequencies, powers } });
    const expected = denseMap(
      samples,
      [...flags.keys()].filter((i) => !flags[i]),
      covarianceAt,
    );
    expect(largestDifference(await unknownsOf(map), expected)).toBeLessThan(1e-7);
  });
});

test("a flag, a blank and a jump in time are the same gap", async () => {
  const samples = streamOf(grid, 200);
  const isGap = (i) => i > 50 && i < 90;
  const blanked = (name, blank) => ({
    ...samples,
    [name]: samples[name].map((each, i) => (isGap(i) ? blank : each)),
  });
  const timed = Object.entries({ ...samples, times: samples.lons.map((_, i) => 1e9 + i / 10) });
  const jumping = Object.fromEntries(timed.map(([name, all]) => [name, all.filter((_, i) => !isGap(i))]));
  const flagged = { ...blanked("values", 1e9), flags: samples.lons.map((_, i) => 4 * isGap(i)) };
  const expected = await unknownsOf(await solveMap(flagged, tight));
  for (const form of [blanked("values", NaN), blanked("values", UNSEEN), blanked("lats", NaN), jumping])
    expect(largestDifference(await unknownsOf(await solveMap(form, tight)), expected)).toBeLessThan(1e-9);
  const closed = await solveMap({ ...jumping, times: undefined }, tight);
  expect(largestDifference(await unknownsOf(closed), expected)).toBeGreaterThan(1e-3);
});

test("streams are independent, and so are the sides of a very long jump", async () => {
  const [a, b] = [streamOf(grid, 150), streamOf(grid, 90, { seed: 2 })];
  const joined = Object.fromEntries(Object.keys(a).map((name) => [name, [...a[name], ...b[name]]]));
  const times = joined.lons.map((_, i) => i / 10 + (i < 150 ? 0 : 1e12));
  const expected = await unknownsOf(await solveMap([a, b], tight));
  for (const form of [[b, a], { ...joined, times }])
    expect(largestDifference(await unknownsOf(await solveMap(form, tight)), expected)).toBeLessThan(1e-9);
  expect(largestDifference(await unknownsOf(await solveMap(joined, tight)), expected)).toBeGreaterThan(1e-3);
});

test.each([grid, hexagonal({ nside: 2 })])("white noise gives the binner's map on $name", async (anyGrid) => {
  const samples = streamOf(anyGrid, 300);
  samples.values[7] = NaN;
  const weights = samples.values.map(() => 4);
  const binned = await createBinner({ grid: anyGrid, statistic: "mean" })
    .add({ ...samples, weights })
    .toMap();
  const map = await solveMap(samples, { grid: anyGrid, noise: { rate: 1, knee: 0, sigma: 0.5 } });
  expect(map.notes[0]).toMatch("in 0 iterations");
  for (const name of ["MEAN", "HITS", "WEIGHT"]) {
    const rounded = async (each) => Array.from(await each.values(name), (value) => value.toFixed(11));
    expect(await rounded(map)).toEqual(await rounded(binned));
  }
});

test("a flat spectrum of 2σ²/rate gives the weights of σ", async () => {
  const map = await solveMap(streamOf(grid, 50), {
    grid,
    noise: { frequencies: [1, 5], powers: [0.8, 0.8] },
  });
  expect((await map.values("WEIGHT"))[0]).toBeCloseTo((await map.values("HITS"))[0] / 4, 12);
});

test("the stripes of a 1/f scan go, and progress rises to 1", async () => {
  const fine = healpix({ nside: 8 });
  const samples = { ...scanOf(100_000, 1501.3), values: noiseOf(100_000) };
  const scatter = async (map) => {
    const values = (await map.values("MEAN")).filter(Number.isFinite);
    return Math.sqrt(
      dot(values, values) / values.length - (values.reduce((a, b) => a + b) / values.length) ** 2,
    );
  };
  const told = [];
  const map = await solveMap(samples, { grid: fine, noise: NOISE, onProgress: (part) => told.push(part) });
  const binned = await createBinner({ grid: fine, statistic: "mean" }).add(samples).toMap();
  expect(await scatter(map)).toBeLessThan(0.75 * (await scatter(binned)));
  expect([told, told.at(-1)]).toEqual([told.toSorted((a, b) => a - b), 1]);
});

test("a cell with two angles is blank, and spoils no other", async () => {
  const samples = streamOf(grid, 300, { polarized: true });
  const cells = grid.pixelAtMany(samples.lons, samples.lats);
  samples.angles = samples.angles.map((angle, i) => (cells[i] === 3 ? 10 + 45 * (i % 2) : angle));
  const turns = samples.angles.map((angle) => (angle * Math.PI) / 90);
  samples.values = turns.map((turn, i) => cells[i] + 2 * Math.cos(turn) - 3 * Math.sin(turn));
  const map = await solveMap(samples, { grid, noise });
  const expected = [0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((cell) =>
    cell === 3 || cell === 8 ? [NaN, NaN, NaN] : [cell, 2, -3],
  );
  expect((await unknownsOf(map, 9)).map((value) => Math.abs(value).toFixed(9))).toEqual(
    expected.map((value) => Math.abs(value).toFixed(9)),
  );
  expect((await map.values("U_STOKES"))[0]).toBeCloseTo(-3, 9);
  expect(map.warningDetails).toMatchObject([{ code: "incomplete", facts: { count: 1 } }]);
});

test("angles turn with the frame", async () => {
  // Fully polarized toward the north of ICRS, whose bearing a short step shows.
  const fine = healpix({ nside: 64 });
  const psi = [0, 30, 60, 90, 120, 150];
  const same = (value) => psi.map(() => value);
  const value = psi.map((angle) => 1 + Math.cos((angle * Math.PI) / 90));
  const map = await toMap(bytesOf({ ra: same(40), dec: same(20), psi, value }), {
    grid: fine,
    noise,
    frame: "galactic",
  });
  const [[l, b], [l2, b2]] = [20, 20.00001].map((dec) => frameTransform("icrs", "galactic").convert(40, dec));
  const bearing = Math.atan2((l2 - l) * Math.cos((b * Math.PI) / 180), b2 - b);
  expect((await map.values("Q_STOKES"))[fine.pixelAt(l, b)]).toBeCloseTo(Math.cos(2 * bearing), 5);
  expect((await map.values("U_STOKES"))[fine.pixelAt(l, b)]).toBeCloseTo(Math.sin(2 * bearing), 5);
});

test("it stops when told to, and refuses too many samples before it reads any", async () => {
  const controller = new AbortController();
  const options = { ...tight, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(solveMap(streamOf(grid, 200), options)).rejects.toMatchObject({ name: "AbortError" });
  const huge = { length: 2 ** 27 + 1 };
  await expect(solveMap({ lons: huge, lats: huge, values: huge }, tight)).rejects.toMatchObject({
    code: "too-large",
  });
  await expect(solveMap(streamOf(grid, 200), { ...tight, maxIterations: 2 })).rejects.toMatchObject({
    code: "not-converged",
    facts: { iterations: 2 },
  });
});

describe("hpx map --noise", () => {
  const samples = streamOf(grid, 200, { polarized: true });
  const { lons: ra, lats: dec, values: signal, angles: psi } = samples;
  const steps = ra.map((_, i) => (i < 80 ? i : i + 40));
  const flags = ra.map((_, i) => Number(i % 30 === 9));
  const text = csvOf({ "time (ms)": steps.map((step) => 100 * step), ra, dec, psi, signal, flag: flags });
  const model = "--nside 1 --noise rate=10,knee=1,alpha=1.5";

  test("reads text and FITS as the library takes arrays", async () => {
    const columns = {
      TIME: steps.map((step) => step / 10),
      RA: ra,
      DEC: dec,
      PSI: psi.map((angle) => (-angle * Math.PI) / 180),
      SIGNAL: signal,
      FLAGS: flags,
    };
    const fields = Object.entries(columns).map(([name, values]) => ({
      name,
      values: Float64Array.from(values),
    }));
    const { hpx, read } = workspace({
      "in.csv": text,
      "in.fits": Buffer.concat([primary(), table(fields, { TUNIT4: "rad", POLCCONV: "COSMO" })]),
    });
    const expected = await unknownsOf(await solveMap({ ...samples, flags, times: columns.TIME }, tight));
    for (const input of ["in.csv", "in.fits"]) {
      expect(hpx(`map ${input} out.fits --force ${model} --tolerance 1e-12`).stderr).toMatch(
        /converged in \d+ iterations/,
      );
      const map = await openMap(read("out.fits"));
      expect(largestDifference(await unknownsOf(map), expected)).toBeLessThan(1e-9);
      expect(read("out.fits").toString("latin1")).toMatch(/POLCCONV= 'IAU.*HISTORY fits-hpx: converged in/);
    }
  });

  test("reads a spectrum from a file", async () => {
    const { hpx, read } = workspace({ "in.csv": text, "psd.txt": "# power freq\n0 0\n900 0.01\n2 1\n1 5\n" });
    hpx("map in.csv out.fits --nside 1 --noise psd.txt --angle none --time none --flag none");
    const tabulated = { frequencies: [0.01, 1, 5], powers: [900, 2, 1] };
    const expected = await solveMap({ ...samples, angles: undefined }, { grid, noise: tabulated });
    expect(await unknownsOf(await openMap(read("out.fits")))).toEqual(await unknownsOf(expected));
  });

  test.each([
    [`${model} --max-iterations 2`, 1, /did not converge.*--max-iterations/],
    ["--noise negative.txt", 1, /negative.txt: .*power -2 at 1 Hz/],
    ["--noise zero.txt", 1, /power 0 at 5 Hz/],
    ["--noise rate=100,knee=1", 1, /steps by 0.1 s.*100 Hz/],
    ["--noise knee=1", 2, /needs a rate/],
    ["--noise rate=10,knee=1,slope=2", 2, /no option 'slope'/],
    ["--noise rate=10,knee=1,alpha=-1", 2, /alpha must be above 0/],
    [`${model} --bin sum`, 2, /--noise gives a mean/],
    [`${model} --angle flag`, 1, /no cell is seen at angles/],
    [`${model} --flag 9`, 2, /no column 9; the table has 6/],
    ["--angle psi", 2, /--angle needs --noise/],
  ])("refuses %s", (flagsGiven, status, message) => {
    const files = { "in.csv": text, "negative.txt": "0.1 5\n1 -2\n5 1\n", "zero.txt": "0.1 5\n1 2\n5 0\n" };
    workspace(files).refuses(`map in.csv out.fits ${flagsGiven}`, status, message);
  });
});
