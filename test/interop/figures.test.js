import { readdirSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { colorScale, openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { workspace } from "../support/command.js";
import { svgFigure } from "../support/figures.js";
import { random } from "../support/sphere.js";
import { CORPUS, usePeers } from "./peer.js";

const peer = usePeers();
const MAPS = ["maps", "unusual"]
  .flatMap((folder) => readdirSync(join(CORPUS, folder)).map((name) => `${folder}/${name}`))
  .filter((name) => /^(maps\/(?!planck_smica_cut)|unusual\/moc)/.test(name));

test.each(MAPS)("the default figure of %s is not empty", async (name) => {
  const { sky, texts } = await svgFigure(await openMap(join(CORPUS, name)));
  const counts = new Map();
  // Colors that the eye cannot tell apart count as one.
  for (const pixel of new Uint32Array(sky.data.slice().buffer))
    if (pixel !== 0) counts.set(pixel & 0xe0e0e0, (counts.get(pixel & 0xe0e0e0) ?? 0) + 1);
  const total = [...counts.values()].reduce((a, b) => a + b);
  expect(1 - Math.max(...counts.values()) / total).toBeGreaterThan(0.002);
  expect(texts.filter((text) => /[°ʰ]/.test(text)).length).toBeGreaterThan(3);
});

test("zscale gives astropy's limits for stars on noise", async () => {
  const next = random(5);
  const noise = () => Math.sqrt(-2 * Math.log(1 - next())) * Math.cos(2 * Math.PI * next());
  const values = Array.from({ length: 1000 }, (_, i) => 100 + 5 * noise() + (i % 25 ? 0 : 1000 * next()));
  const { min, max } = await colorScale(values, { limits: "zscale" });
  const wanted = await peer("figures.zscale", values);
  expect([min, max]).toBeNear(wanted, 0.02 * (wanted[1] - wanted[0]));
});

test("an SVG is well-formed, and Chromium draws it as the PNG is", async () => {
  const { hpx, path, read } = workspace();
  const title = '<script>alert("x")</script> & α';
  const options = ["--credible", "--equator", "galactic", "--title", title];
  for (const name of ["a.svg", "a.png"])
    hpx(["image", join(CORPUS, "maps/ligo_bayestar_multiorder.fits"), name, ...options]);
  expect(await peer("figures.svg_texts", path("a.svg"))).toEqual(
    expect.arrayContaining([title, "PROBDENSITY [sr⁻¹]", "90%"]),
  );
  const ours = decode(read("a.png"));
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: ours.width, height: ours.height } });
  await page.goto(`file://${path("a.svg")}`);
  const theirs = decode(await page.screenshot());
  await browser.close();
  let different = 0;
  for (let at = 0; at < ours.width * ours.height; at++)
    if (Math.abs(ours.data[4 * at + 1] - theirs.data[theirs.channels * at + 1]) > 60) different++;
  // Letters are smoothed differently, and may be of another font.
  expect(different / (ours.width * ours.height)).toBeLessThan(0.02);
});
