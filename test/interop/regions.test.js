import { healpix } from "fits-hpx";
import { cellsIn, disc, polygon, strip } from "fits-hpx/regions";
import { expect, test } from "vitest";
import { offset } from "../support/regions.js";
import { random, range, spherePoints, zip } from "../support/sphere.js";
import { usePeers } from "./peer.js";

const peer = usePeers();
const CENTERS = [...zip(...spherePoints(12, 3)), [0, 90], [17, -90], [180, 1], [0, 41.81]];

test.each([
  [1, "ring"],
  [7, "ring"],
  [64, "ring"],
  [1001, "ring"],
  [8192, "ring"],
  [2, "nested"],
  [64, "nested"],
  [8192, "nested"],
])("centers at nside %i, %s, equal healpy's", async (nside, ordering) => {
  const [grid, next, nest] = [healpix({ nside, ordering }), random(nside), ordering === "nested"];
  const same = async (region, name, ...args) =>
    expect(cellsIn(grid, region)).toHaveBytes(
      Float64Array.from(await peer(`shapes.${name}`, nside, nest, ...args)),
    );
  for (const center of CENTERS) {
    const radius = Math.min(179, 3000 / nside) * next();
    await same(disc(...center, radius), "disc", ...center, radius);
    const corners = range(5).map((i) => offset(center, radius / 2.1, 72 * i + 20 * next()));
    await same(polygon(corners), "polygon", corners);
    const south = 160 * next() - 90;
    const north = Math.min(90, south + (5e4 * next()) / nside ** 2);
    await same(strip(south, north), "strip", south, north);
  }
});

test("overlap is within healpy's inclusive disc, apart from the cell that healpy misses", async () => {
  const overlap = (nside, ...circle) => [
    ...cellsIn(healpix({ nside }), disc(...circle), { mode: "overlap" }),
  ];
  expect(await peer("shapes.disc", 64, false, 20, 30, 9, true)).toEqual(
    expect.arrayContaining(overlap(64, 20, 30, 9)),
  );
  expect(overlap(4, 45, -84, 9.9)).toContain(190);
});
