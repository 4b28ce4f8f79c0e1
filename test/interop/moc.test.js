import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toMoc } from "fits-hpx/node";
import { disc, Moc } from "fits-hpx/regions";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { MOC } from "../support/moc-wasm.js";
import { spherePoints, zip } from "../support/sphere.js";
import { CORPUS, expectVerified, usePeers } from "./peer.js";

const peer = usePeers();
const wordsOf = (ascii) => ascii.trim().split(/\s+/);
const expectSame = (ours, theirs) => expect(wordsOf(ours.toAscii())).toEqual(wordsOf(theirs.toAscii()));
const interleaved = (points) =>
  Float64Array.from(zip(...points).flatMap(([lon, lat]) => [(lon + 360) % 360, lat]));
const FILES = ["maps/moc1_java_nuniq.fits", "maps/moc2_rust_range.fits"].map((name) =>
  readFileSync(join(CORPUS, name)),
);
const THEIRS = [
  ...FILES.map((file) => MOC.fromFits(file)),
  MOC.fromCone(9, 10, 80, 25),
  MOC.fromZone(7, 300, -90, 40, 10),
  MOC.fromCone(29, 10, 70, 1e-5),
  MOC.fromCoo(6, interleaved(spherePoints(20000))),
  MOC.newEmpty(4),
];

test("set operations equal moc-wasm's", async () => {
  const ours = await Promise.all(THEIRS.map((moc) => toMoc(moc.toFits())));
  const points = spherePoints(20000, 9);
  for (const [i, a] of THEIRS.entries()) {
    expectSame(ours[i].complement(), a.complement());
    expectSame(ours[i].degrade(3), a.degrade(3));
    expect(100 * ours[i].skyFraction).toBeNear(a.coveragePercentage(), 1e-10);
    expect(ours[i].containsMany(...points)).toEqual(a.filterCoos(interleaved(points)));
    for (const [j, b] of THEIRS.entries()) {
      for (const name of ["union", "intersection"]) expectSame(ours[i][name](ours[j]), a[name](b));
      // Its own `difference` is not the first without the second.
      expectSame(ours[i].difference(ours[j]), a.intersection(b.complement()));
    }
  }
  expectSame(Moc.fromPoints(...points, 20), MOC.fromCoo(20, interleaved(points)));
});

test("each reads the other's files", async () => {
  const { write, path } = workspace();
  for (const theirs of THEIRS) {
    // It fails to write MOC 1 at order 29.
    const ours = await toMoc(theirs.toFits(theirs.getDepth() < 29));
    for (const text of [theirs.toAscii(80), theirs.toJson(80)])
      expectSame(await toMoc(Buffer.from(text)), theirs);
    expectSame(ours, MOC.fromAscii(ours.toAscii()));
    expectSame(ours, MOC.fromJson(ours.toJson()));
    for (const ordering of ["nuniq", "range"]) {
      expectSame(ours, MOC.fromFits(ours.toFits({ ordering })));
      write("moc.fits", ours.toFits({ ordering }));
      expectVerified(path("moc.fits"));
    }
  }
});

test("a disc's cells are among moc-wasm's, which may have more", () => {
  const [ours, theirs] = [Moc.fromRegion(disc(10, 80, 25), 9), Moc.parse(THEIRS[2].toAscii())];
  expect(ours.difference(theirs).isEmpty).toBe(true);
  expect(ours.area / theirs.area).toBeNear(1, 2e-3);
});

test("outlines are valid to GEOS, and have the MOC's area", async () => {
  const speckled = Moc.fromPoints(...spherePoints(500), 3);
  for (const moc of [await toMoc(FILES[0]), await toMoc(FILES[1]), speckled, speckled.complement()]) {
    const [validity, area] = await peer("shapes.outline", moc.toGeoJson().geometry);
    expect(validity).toBe("Valid Geometry");
    expect(area / moc.area).toBeNear(1, 1e-4);
  }
});
