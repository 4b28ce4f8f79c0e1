import { join } from "node:path";
import { openCatalogue, openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { drawn, fieldHeader, lensOf, pointsOf, strokesOf } from "../support/lenses.js";
import { spherePoints, sum, zip } from "../support/sphere.js";
import { CORPUS, usePeers } from "./peer.js";

const peer = usePeers();
const size = [720, 400];
const headerOf = (code, center = [70, 25]) => ({
  ...fieldHeader(center, 0.5, { code, size }),
  RADESYS: "ICRS",
});

test.each(["AIT", "MOL", "CAR", "ZEA", "HPX"])("markers in %s are at astropy's pixels", async (code) => {
  const { path } = workspace();
  const [header, points] = [headerOf(code), spherePoints(30)];
  for (const name of ["stars.fits", "stars.ecsv", "stars.csv"]) {
    const pixels = zip(...(await peer("overlays.catalogue", path(name), header, ...points)));
    const expected = pixels
      .map(([x, y]) => [x + 0.5, size[1] - 0.5 - y])
      .filter(([, y]) => y > 0 && y < size[1]);
    const catalogue = await openCatalogue(path(name));
    const { paths, texts } = await drawn(lensOf(header, size), { overlay: catalogue });
    catalogue.close();
    const middles = paths.map((ring) =>
      zip(...pointsOf(ring).slice(1)).map((axis) => sum(axis) / axis.length),
    );
    expect(middles).toEqual(expected.map((place) => place.map((each) => expect.closeTo(each, 3))));
    expect(texts.length).toBeGreaterThan(20);
    for (const { text, x, y } of texts) {
      const [ownX, ownY] = pixels[Number(text.replace("Star ", ""))];
      expect(Math.hypot(x - ownX, y - (size[1] - ownY))).toBeLessThan(40);
    }
  }
});

test.each([
  ["COSMO", "STG"],
  ["IAU", "STG"],
  ["COSMO", "MOL"],
])("sticks of a Galactic %s map lie as healpy has them in an equatorial %s", async (convention, code) => {
  const { path } = workspace();
  await peer("overlays.write_polarization", path("map.fits"), convention);
  const header = headerOf(code);
  const { paths } = await drawn(lensOf(header, size), { sticks: true }, await openMap(path("map.fits")));
  const sticks = paths
    .map(pointsOf)
    .map((points) => [points[0], points.at(-1)])
    .map(([[ax, ay], [bx, by]]) => [
      (ax + bx) / 2 - 0.5,
      size[1] - 0.5 - (ay + by) / 2,
      Math.atan2(ay - by, bx - ax),
    ])
    .filter(([x, y]) => Math.hypot((x - 360) / 2, y - 200) < 120);
  const [xs, ys, ours] = zip(...sticks);
  const [theirs, strengths] = await peer("overlays.stick_angles", header, xs, ys);
  const errors = ours
    .map((angle, i) => Math.abs(Math.sin(angle - theirs[i])))
    .filter((_, i) => strengths[i] > 0.4);
  expect(errors.length).toBeGreaterThan(150);
  expect(Math.max(...errors)).toBeLessThan(Math.sin((2 * Math.PI) / 180));
});

test.each(["ligo_bayestar_flat_n256.fits.gz", "ligo_bayestar_multiorder.fits"])(
  "the credible contours of %s enclose NumPy's areas",
  async (name) => {
    const path = join(CORPUS, "maps", name);
    const map = await openMap(path);
    const lens = lensOf(fieldHeader([20, 89], 0.17, { code: "ZEA", size: [1400, 1400] }), [1400, 1400]);
    for (const percent of [50, 90]) {
      const { paths } = await drawn(lens, { credible: [percent] }, map);
      const area = Math.abs(sum(strokesOf(paths).map(([a, b]) => a[0] * b[1] - a[1] * b[0])) / 2) * 0.17 ** 2;
      expect(area / (await peer("overlays.credible_area", path, percent))).toBeCloseTo(1, 1);
    }
  },
);
