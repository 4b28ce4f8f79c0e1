import { join } from "node:path";
import { createMap, healpix, regrid, toFits } from "fits-hpx";
import { openMap } from "fits-hpx/node";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { mapFile } from "../support/fits.js";
import { random } from "../support/sphere.js";
import { CORPUS, expectVerified, usePeers } from "./peer.js";

const peer = usePeers();
const corpusMap = (name) => join(CORPUS, "maps", name);

test.each([
  ["II_COV", 2],
  ["IVAR", -2],
])("%s changes nside as ud_grade does with power %i", async (name, power) => {
  const values = Float64Array.from({ length: 768 }, random(1));
  for (const nside of [1, 4, 32]) {
    const ours = await regrid(createMap({ grid: healpix({ nside: 8 }), name, values }), { nside });
    const theirs = await peer("kinds.ud_grade", values, nside, power);
    expect((await ours.values()).map((value, i) => value / theirs[i])).toBeNear(
      theirs.map(() => 1),
      1e-14,
    );
  }
});

async function expectDistances(source, result, count) {
  const ratios = await peer("kinds.merged_distances", source, result, count);
  expect(ratios).toBeNear(Array(3 * count).fill(1), 1e-6);
}

test("merged distances have the moments that integration gives, from sharp ones to those with μ below 0", async () => {
  const next = random(2);
  const floats = (value) => Float64Array.from({ length: 192 }, (_, cell) => value(cell));
  const sigmas = floats(() => 40 + 20 * next());
  // The cells that are merged are alike enough for their mixture to be one of the family.
  const ratioAt = (cell) => [-4, -2, -1, 0, 1, 3, 10, 300][(cell >> 2) % 8] + 0.5 * next();
  const columns = [
    { name: "PROB", values: floats(next) },
    { name: "DISTMU", values: floats((cell) => (cell % 13 ? sigmas[cell] * ratioAt(cell) : Infinity)) },
    { name: "DISTSIGMA", values: sigmas },
    { name: "DISTNORM", values: floats(() => 1) },
  ];
  const { path, hpx } = workspace({ "in.fits": mapFile(columns, { ORDERING: "NESTED" }) });
  hpx("map in.fits out.fits --nside 2");
  await expectDistances(path("in.fits"), path("out.fits"), 48);
});

describe("a gravitational-wave map", () => {
  const [flat, multiOrder] = ["ligo_bayestar_flat_n256.fits.gz", "ligo_bayestar_multiorder.fits"].map(
    corpusMap,
  );

  test("sums to 1 at a coarser nside, and as an image", async () => {
    const { path, hpx } = workspace();
    hpx(["map", flat, "map.fits", "--nside", "64"]);
    hpx(["image", flat, "image.fits", "--projection", "CAR", "--size", "90x45"]);
    const totals = [
      await peer("kinds.total", path("map.fits"), "PROB"),
      await peer("kinds.total", path("image.fits")),
    ];
    expect(totals).toBeNear([1, 1], 1e-9);
    expectVerified(path("map.fits"), path("image.fits"));
  });

  test("in many orders integrates to 1 under conserve, and keeps its distances", async () => {
    const { path, hpx } = workspace();
    hpx(["map", multiOrder, "out.fits", "--nside", "64", "--method", "conserve"]);
    expect(((await peer("kinds.total", path("out.fits"), "PROBDENSITY")) * Math.PI) / (3 * 64 ** 2)).toBeNear(
      1,
      1e-9,
    );
    await expectDistances(multiOrder, path("out.fits"), 6);
    expectVerified(path("out.fits"));
  });

  test("in many orders becomes a PROB that sums to 1", async () => {
    const flattened = await regrid(await openMap(multiOrder), { nside: 64, perCell: true });
    const { path } = workspace({ "out.fits": await toFits(flattened) });
    flattened.close();
    expect(await peer("kinds.total", path("out.fits"), "PROB")).toBeNear(1, 1e-9);
    await expectDistances(multiOrder, path("out.fits"), 6);
    expectVerified(path("out.fits"));
  });
});

test.each(["gadf_ccube_explicit.fits", "gadf_ccube_sparse1.fits"])(
  "%s keeps its counts and its bands",
  async (name) => {
    const { path, hpx } = workspace();
    const { totals, energies } = await peer("kinds.band_totals", corpusMap(name));
    for (const options of ["--nside 4", "--nside 32 --frame icrs"]) {
      hpx(["map", corpusMap(name), "out.fits", "--force", ...options.split(" ")]);
      const ours = await peer("kinds.band_totals", path("out.fits"));
      expect(ours.totals, options).toBeNear(totals, 1e-9 * Math.max(...totals));
      expect(ours.energies, options).toEqual(energies);
      expectVerified(path("out.fits"));
    }
  },
);
