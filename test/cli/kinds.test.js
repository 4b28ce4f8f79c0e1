import { openHips, openImage, openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { cellOf, kindsOf, multiOrderFile, namesOf, nestedFile } from "../support/columns.js";
import { workspace } from "../support/command.js";
import { sum } from "../support/sphere.js";

const MIXED = {
  "map.fits": nestedFile(2, { T: [1, 2, 3, 6], HITS: 100, MASK: Int32Array.of(1, 1, 4, 2), N: 1 }),
};

test("info shows each kind", () => {
  const { stdout } = workspace(MIXED).hpx("info map.fits");
  expect(stdout).toMatch(/T\b.*intensity.*\n.*HITS.*amount/);
});

test("map takes kinds by name and by number, and says in one line what it did not average", async () => {
  const { hpx, read } = workspace(MIXED);
  const { stderr } = hpx("map map.fits out.fits --nside 1 --kind mask=flags,4=amount");
  expect(await cellOf(await openMap(read("out.fits")))).toEqual([3, 400, 7, 4]);
  expect(stderr).toMatch(/^hpx: not averaged: HITS [^\n]*MASK [^\n]*N \(amount[^\n]*\n$/);
});

test("image and tiles take one kind for all", async () => {
  const { hpx, read, path } = workspace(MIXED);
  const { stderr } = hpx("image map.fits out.fits --column N --kind amount --projection CAR --size 6x3");
  expect(sum(await (await openImage(read("out.fits"))).values())).toBeNear(48, 1e-9);
  expect(stderr).toMatch(/^hpx: not averaged: N /);
  hpx("tiles map.fits hips --column MASK --kind flags --tile-width 1 --formats fits");
  expect(kindsOf(await openHips(path("hips")))).toEqual(["flags"]);
});

test("a wrong kind is bad usage", () => {
  workspace(MIXED).refuses("map map.fits out.fits --kind MASK=bits", 2, /--kind must be .*flags/);
});

test("--per-cell writes the PROB of a multi-order map", async () => {
  const { hpx, read } = workspace({
    "map.fits": multiOrderFile({ PROBDENSITY: [[6 / Math.PI, 6 / Math.PI, 0, 0], 0] }),
  });
  hpx("map map.fits out.fits --nside 4 --per-cell");
  const map = await openMap(read("out.fits"));
  expect([namesOf(map), sum(await map.values())]).toEqual([["PROB"], expect.closeTo(1, 12)]);
});

test("--polcconv changes U, and --smooth of Q alone is the Q of both", async () => {
  const { hpx, read } = workspace({
    "map.fits": nestedFile(2, { Q: [1, 0, 2], U: [3, -1, 0, 0, 5] }, { POLCCONV: "COSMO" }),
  });
  hpx("map map.fits iau.fits --polcconv iau");
  hpx("map iau.fits q.fits --smooth 40 --column Q");
  hpx("map map.fits both.fits --smooth 40");
  const [iau, q, both] = await Promise.all(["iau", "q", "both"].map((name) => openMap(read(`${name}.fits`))));
  expect([await cellOf(iau), iau.header.get("POLCCONV"), namesOf(q)]).toEqual([[1, -3], "IAU", ["Q"]]);
  expect(await q.values()).toBeNear(await both.values(), 1e-12);
});
