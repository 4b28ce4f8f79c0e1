import { readdirSync } from "node:fs";
import { join } from "node:path";
import { calc, credibleLevels, frameTransform, openMap, save, stats, toMap, toMoc } from "fits-hpx/node";
import { parseRegion } from "fits-hpx/regions";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { offset } from "../support/regions.js";
import { random, range, spherePoints, zip } from "../support/sphere.js";
import { CORPUS, expectVerified, HEALPY_DATA, usePeers } from "./peer.js";

const peer = usePeers();
const WMAP = join(
  HEALPY_DATA,
  readdirSync(HEALPY_DATA).find((name) => /^wmap_band_iqumap_r9_7yr_W_v4_udgraded32\.fits/.test(name)),
);
const [FLAT, MULTI_ORDER] = ["ligo_bayestar_flat_n256.fits.gz", "ligo_bayestar_multiorder.fits"].map((name) =>
  join(CORPUS, "maps", name),
);
const PERCENTS = [10, 50, 90, 99];

async function expectCredible(path) {
  const { credible, columns } = await stats(path, { credible: PERCENTS });
  const next = random(5);
  const reach = Math.sqrt(credible[2].areaDeg2);
  const points = zip(
    ...range(200).map(() =>
      offset([columns[0].maxAt.lon, columns[0].maxAt.lat], reach * next(), 360 * next()),
    ),
  );
  const { areas, levels, region } = await peer("analysis.credible", path, PERCENTS, ...points);
  expect(credible.map(({ areaDeg2 }, i) => areaDeg2 / areas[i])).toBeNear([1, 1, 1, 1], 1e-9);
  expect(await credibleLevels(path, ...points)).toBeNear(levels, 1e-9);
  expect((await toMoc(path, { credible: 90 })).area / region).toBeNear(1, 1e-12);
}

test.each([FLAT, MULTI_ORDER])("the credible areas, regions and levels of %s equal numpy's", expectCredible);

test("so do those of a map whose probability lies at order 18", async () => {
  const { path } = workspace();
  await peer("analysis.write_deep_map", path("deep.fits"));
  await expectCredible(path("deep.fits"));
});

test("a multi-order map is written with its own rows", async () => {
  const { path } = workspace();
  await save(path("copy.fits"), await toMap(MULTI_ORDER, { multiOrder: true }));
  expectVerified(path("copy.fits"));
  expect(await peer("analysis.same_rows", path("copy.fits"), MULTI_ORDER)).toBe(true);
});

test("statistics in a disc, and correlations, equal numpy's", async () => {
  const { columns } = await stats(WMAP, {
    within: "disc:40,-30,50",
    versus: await calc("abs(a)", { a: WMAP }),
  });
  const ours = columns.map((each) => [
    each.count,
    each.min,
    each.max,
    each.mean,
    each.std,
    each.sum,
    each.median,
    each.percentiles[0].value,
    each.correlation,
  ]);
  expect(ours).toBeNear(await peer("analysis.disc_stats", WMAP, 40, -30, 50), 1e-10);
});

test("healpy reads what calc writes, blanks and all", async () => {
  const { path } = workspace();
  await save(path("out.fits"), await calc("where(lat > 0, hypot(a[2], a[3]), blank)", { a: WMAP }));
  expectVerified(path("out.fits"));
  expect(await peer("analysis.polarized_north_error", path("out.fits"), WMAP)).toBeLessThan(1e-7);
});

test("interpolated values and Euler angles equal healpy's", async () => {
  const points = spherePoints(200);
  const values = await (await openMap(WMAP)).valueAtMany(...points, { method: "bilinear" });
  expect(values).toBeNear(await peer("analysis.interpolated", WMAP, ...points), 1e-12);
  const turned = frameTransform("galactic", "euler-zyx:30,-40,50").convertMany(...points);
  expect(zip(...turned)).toBeAt(await peer("analysis.rotated", [30, 40, 50], ...points), 1e-10);
});

test.each([
  'circle(10:00:00,+20:00:00,400")',
  "ellipse(150,20,0.1,0.03,25)",
  "box(150,20,0.2,0.05,110)",
  "annulus(150,20,2',5')",
  "polygon(150,20,150.1,20,150.02,20.03,150,20.1)",
])("DS9's %s holds the points that it does in astropy's regions", async (shape) => {
  const [text, next] = [`# Region file format: DS9 version 4.1\nfk5\n${shape}\n`, random(1)];
  const points = zip(...range(400).map(() => offset([150, 20], 0.12 * next(), 360 * next())));
  const inside = await peer("shapes.ds9_contains", text, ...points);
  expect([...parseRegion(text).containsMany(...points)]).toEqual(inside.map(Number));
  expect(new Set(inside).size).toBe(2);
});
