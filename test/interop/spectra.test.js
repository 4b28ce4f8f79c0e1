import { join } from "node:path";
import { healpix } from "fits-hpx";
import { pixelWindow } from "fits-hpx/harmonics";
import { openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { range, zip } from "../support/sphere.js";
import { expectVerified, HEALPY_DATA, usePeers } from "./peer.js";

const peer = usePeers();
const WMAP = join(HEALPY_DATA, "wmap_band_iqumap_r9_7yr_W_v4_udgraded32.fits");

test.each(range(13).map((order) => 2 << order))(
  "the windows of nside %i are those of healpy's table",
  async (nside) => {
    const ours = [0, 2].map((spin) => pixelWindow(healpix({ nside }), 4 * nside, { spin }));
    expect(ours).toBeNear(await peer("spectra.windows", nside), 3e-5);
  },
);

test("corrected spectra are those that healpy's parts give", async () => {
  const { hpx, path } = workspace();
  await peer("spectra.write_mask", path("mask.fits"), 64);
  const { stdout } = hpx(`spectrum ${WMAP} --lmax 64 --mask mask.fits --beam 2 --window --remove dipole`);
  const rows = stdout.trim().split("\n").slice(3);
  const ours = zip(...rows.map((row) => row.split(",").slice(1, 5).map(Number)));
  const theirs = await peer("spectra.corrected", WMAP, path("mask.fits"), 2, 64);
  expect(ours.map((power, i) => power.map((value, l) => value / theirs[i][l]))).toBeNear(
    Array(4).fill(Array(63).fill(1)),
    1e-4,
  );
});

test("hpx alm writes what healpy finds, and hpx map reads what it writes, with a low mmax", async () => {
  const { hpx, path } = workspace();
  hpx(`alm ${WMAP} ours.fits`);
  expect(await peer("spectra.alm_error", path("ours.fits"), WMAP)).toBeLessThan(1e-10);
  const theirs = await peer("spectra.write_alm", path("theirs.fits"), WMAP, 40, 25, 24);
  hpx("map theirs.fits map.fits --nside 24");
  const map = await openMap(path("map.fits"));
  expect(await Promise.all(range(3).map((column) => map.values(column)))).toBeNear(theirs, 1e-10);
  expect(map.columns[0].unit).toBeUndefined();
  expectVerified(path("ours.fits"), path("map.fits"));
});

test("healpy finds in a random sky the spectra that it wrote, whose file is not taken for a map", async () => {
  const { hpx, path, refuses } = workspace();
  const powers = [4, 1, 0.5, -1];
  await peer(
    "spectra.write_cl",
    path("cl.fits"),
    powers.map((power) => Array(192).fill(power)),
  );
  await peer("spectra.write_cl", path("tt.fits"), [Array(192).fill(1)]);
  hpx("sky cl.fits sky.fits --seed 1");
  const found = await peer("spectra.mean_power", path("sky.fits"));
  expect(found.map((power, i) => power / powers[i])).toBeNear([1, 1, 1, 1], 0.05);
  refuses("image tt.fits out.png", 1, /power spectra/);
  expectVerified(path("sky.fits"));
});
