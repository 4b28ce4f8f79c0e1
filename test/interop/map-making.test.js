// The map-maker against a direct solve with the noise's own covariance matrix.
import { healpix, solveMap, toFits } from "fits-hpx";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { largestDifference, streamOf, unknownsOf } from "../support/streams.js";
import { expectVerified, usePeers } from "./peer.js";

const peer = usePeers();
const grid = healpix({ nside: 1 });

async function compared(samples, noise, cellCount) {
  const { lons, lats, values, angles = null, flags } = samples;
  const expected = await peer(
    "map_making.direct",
    grid.pixelAtMany(lons, lats),
    values,
    angles,
    flags,
    noise,
  );
  const map = await solveMap(samples, { grid, noise, tolerance: 1e-12 });
  return { map, expected, difference: largestDifference(await unknownsOf(map, cellCount), expected.map) };
}

test.each([
  [false, false, { rate: 10, knee: 0.5, alpha: 1 }],
  [false, true, { rate: 10, knee: 0.1, alpha: 2 }],
  [true, false, { rate: 100, knee: 3, alpha: 1.7, fmin: 0.01 }],
  [true, true, { rate: 10, knee: 0.5, alpha: 1 }],
])("polarized: %s, gaps: %s, %j", async (polarized, hasGaps, noise) => {
  const samples = streamOf(grid, 1500, { polarized, cellCount: 12 });
  const flags = samples.values.map((_, i) => Number(hasGaps && (i % 23 === 0 || (i > 400 && i < 700))));
  const { map, expected, difference } = await compared({ ...samples, flags }, noise, 12);
  expect(difference).toBeLessThan(1e-8);
  const { path } = workspace({ "map.fits": await toFits(map) });
  expectVerified(path("map.fits"));
  if (!polarized) return;
  for (const [k, name] of ["II_COV", "QQ_COV", "UU_COV"].entries())
    expect(
      largestDifference(
        await map.values(name),
        expected.variances.filter((_, i) => i % 3 === k),
      ),
    ).toBeLessThan(1e-12);
});

test("a stream of several blocks, longer than the lags that are met", async () => {
  const samples = streamOf(grid, 70_000, { cellCount: 2 });
  const flags = samples.values.map(() => 0);
  const { difference } = await compared({ ...samples, flags }, { rate: 10, knee: 0.5, alpha: 1 }, 2);
  // The white noise of a cell is 5e-3.
  expect(difference).toBeLessThan(5e-5);
}, 120_000);
