import { readFileSync } from "node:fs";
import { join } from "node:path";
import { healpix } from "fits-hpx";
import {
  almIndex,
  almToFits,
  analyze,
  createAlm,
  gaussianSky,
  openAlm,
  openSpectra,
  powerSpectra,
  spectraOf,
  spectraToFits,
  synthesize,
  synthesizeAt,
} from "fits-hpx/harmonics";
import { openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { random, range, zip } from "../support/sphere.js";
import { expectVerified, HEALPY_DATA, usePeers } from "./peer.js";

const peer = usePeers();
const wmap = (band, rest = "") =>
  join(HEALPY_DATA, `wmap_band_iqumap_r9_7yr_${band}_v4_udgraded32${rest}.fits`);
const partsOf = (alms) => alms.map(({ real, imaginary }) => [real, imaginary]);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);

/** List by list, to a share of each one's largest value. */
function expectClose(ours, theirs, share) {
  expect(ours).toHaveLength(theirs.length);
  for (const [i, wanted] of theirs.entries())
    expect(ours[i], `list ${i}`).toBeNear(wanted, share * largest(wanted));
}

test.each([
  [1, 2, 0],
  [4, 11, 3],
  [13, 30, 1],
  [32, 120, 3],
  [75, 224, 3],
  [160, 400, 0],
])("nside %i, lmax %i, %i iterations: T, E and B agree with healpy", async (nside, lmax, iterations) => {
  const grid = healpix({ nside });
  const maps = range(3).map((seed) => new Float64Array(grid.size).map(random(seed)));
  const alms = analyze(grid, maps, { lmax, iterations, onWarning: () => {} });
  expectClose(
    partsOf(alms).map((both) => both.flatMap((part) => [...part])),
    (await peer("harmonics.analyze", maps, lmax, iterations)).map((both) => both.flat()),
    1e-10,
  );
  expectClose(synthesize(grid, alms), await peer("harmonics.synthesize", partsOf(alms), nside), 1e-10);
});

test("at lmax 4096, maps agree with healpy, and single terms with mpmath", async () => {
  const { path, read } = workspace();
  const [grid, count] = [healpix({ nside: 8 }), almIndex(4096, 4096, 4096) + 1];
  await peer("harmonics.high_degree", 4096, 8, 1, path("numbers"));
  const numbers = new Float64Array(read("numbers").buffer);
  const part = (i) => numbers.subarray(i * count, (i + 1) * count);
  const alms = range(3).map((i) => ({ lmax: 4096, real: part(2 * i), imaginary: part(2 * i + 1) }));
  expectClose(
    synthesize(grid, alms),
    range(3).map((i) => numbers.subarray(6 * count).subarray(i * grid.size, (i + 1) * grid.size)),
    1e-10,
  );

  const lats = [0.1, 20, 59, 60.2, -68, 88];
  for (const m of [1, 130, 1500, 2040, 4096]) {
    const alm = createAlm(4096);
    alm.real[almIndex(4096, 4096, m)] = 0.5;
    const exact = [];
    for (const lat of lats) exact.push(await peer("harmonics.legendre", 4096, m, lat));
    expect(
      synthesizeAt(
        alm,
        lats.map(() => 0),
        lats,
      ),
      `m = ${m}`,
    ).toBeNear(exact, 1e-10);
  }
});

test.each([
  ["W band", "", undefined],
  ["masked W band", "_masked", undefined],
  ["masked W and V bands", "_masked", "V"],
])("hpx spectrum of WMAP's %s equals anafast", async (_, rest, band) => {
  const other = band ? wmap(band, rest) : null;
  const [names, ...rows] = workspace()
    .hpx(["spectrum", wmap("W", rest), ...(other ? ["--cross", other] : [])])
    .stdout.trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(names).toEqual(["ell", "TT", "EE", "BB", "TE", "EB", "TB"]);
  expectClose(
    zip(...rows).map((column) => column.map(Number)),
    [range(96), ...(await peer("harmonics.spectra", wmap("W", rest), other))],
    1e-10,
  );
});

test.each([
  ["W_v4_udgraded32_II_lmax64_rmmono_3iter_nomask", "", 0],
  ["W_v4_udgraded32_II_lmax64_rmmono_3iter", "_masked", 0],
  ["W_v4_udgraded32_IQU_lmax64_rmmono_3iter", "_masked", undefined],
  ["WVxspec_v4_udgraded32_II_lmax64_rmmono_3iter", "_masked", 0],
])("the Fortran HEALPix's %s is reproduced, to its single precision", async (name, rest, column) => {
  const theirs = await openSpectra(
    readFileSync(join(HEALPY_DATA, `cl_wmap_band_iqumap_r9_7yr_${name}.fits`)),
  );
  const cross = name.startsWith("WV") ? await openMap(wmap("V", rest)) : undefined;
  const ours = await spectraOf(await openMap(wmap("W", rest)), {
    lmax: 64,
    removeMonopole: true,
    column,
    cross,
  });
  expectClose(
    Object.values(ours),
    Object.keys(ours).map((key) => theirs[key]),
    1e-5,
  );
});

test.each(["", "_masked"])(
  "hpx map --smooth of WMAP%s equals healpy's smoothing, to float32",
  async (rest) => {
    const { hpx, path } = workspace();
    hpx(["map", wmap("W", rest), "smooth.fits", "--smooth", "600arcmin"]);
    const map = await openMap(path("smooth.fits"));
    expectClose(
      await Promise.all(range(3).map((column) => map.values({ column }))),
      await peer("harmonics.smooth", wmap("W", rest), 10),
      1e-7,
    );
    expectVerified(path("smooth.fits"));
  },
);

test("healpy reads our files of coefficients and spectra, and we read its", async () => {
  const ones = Array(9).fill(1);
  const alms = gaussianSky({ TT: ones, EE: ones, BB: ones }, { seed: 1 });
  const spectra = powerSpectra(alms);
  const { path, read } = workspace({ "alm.fits": almToFits(alms), "cl.fits": spectraToFits(spectra) });
  const found = await peer(
    "harmonics.copy_files",
    ...["alm.fits", "their-alm.fits", "cl.fits", "their-cl.fits"].map(path),
  );
  expect(found).toBeNear([partsOf(alms), Object.values(spectra)], 0);
  expect([await openAlm(read("their-alm.fits")), await openSpectra(read("their-cl.fits"))]).toEqual([
    alms,
    spectra,
  ]);
  expectVerified(path("alm.fits"));
});
