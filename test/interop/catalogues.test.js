import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { toMap } from "fits-hpx/node";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { usePeers } from "./peer.js";

const peer = usePeers();
const folder = mkdtempSync(join(tmpdir(), "hpx-test-"));
const NSIDE = 8;
let paths;
let expected;
beforeAll(async () => {
  paths = (await peer("catalogues.write", folder)).map((name) => join(folder, name));
  expected = await peer("catalogues.binned", NSIDE);
}, 120_000);
afterAll(() => rmSync(folder, { recursive: true }));

test.each(["count", "sum", "mean"])(
  "the %s of every form that astropy writes is healpy's",
  async (statistic) => {
    expect(paths).toHaveLength(27);
    for (const path of paths) {
      const map = await toMap(path, { nside: NSIDE, frame: "icrs", statistic });
      expect([...(await map.values())], path).toBeNear(expected[statistic], 1e-9);
      if (statistic !== "count" && !path.endsWith(".csv")) expect(map.columns[0].unit, path).toBe("mJy");
    }
  },
);

test("all the formats and frames go into one map", async () => {
  const map = await toMap(paths, { nside: NSIDE });
  expect([...(await map.values())]).toEqual(expected.count.map((count) => count * paths.length));
});

test("the resolution that is chosen is the same for every form", async () => {
  const chosen = new Set();
  for (const path of paths) chosen.add((await toMap(path, { frame: "icrs" })).grid.nside);
  expect(chosen.size).toBe(1);
});

test.each([
  ["chandra", "icrs"],
  ["xmm", "fk5"],
])("%s events lie where wcslib puts them, in a fine partial map", async (mission, frame) => {
  const path = join(folder, `${mission}.fits`);
  await peer("catalogues.write_events", path, mission);
  const map = await toMap(path);
  const [cells, counts] = await peer("catalogues.binned_events", path, map.grid.nside);
  expect([map.frame.name, map.grid.nside]).toEqual([frame, 8192]);
  expect([[...map.listedCells()], [...(await map.listedValues())]]).toEqual([cells, counts]);
});

test("a browser reads each format from a Blob", async () => {
  const bundle = await build({
    entryPoints: ["dist/index.js"],
    bundle: true,
    globalName: "hpx",
    write: false,
  });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: bundle.outputFiles[0].text });
  for (const name of ["comma.ecsv", "degrees.ecsv.gz", "skycoord-fk5.fits", "plain.csv"]) {
    const counts = await page.evaluate(
      async ([file, nside]) => {
        const blob = new Blob([Uint8Array.from(atob(file), (letter) => letter.charCodeAt(0))]);
        return [...(await (await globalThis.hpx.toMap(blob, { nside, frame: "icrs" })).values())];
      },
      [readFileSync(join(folder, name), "base64"), NSIDE],
    );
    expect(counts, name).toEqual(expected.count);
  }
}, 120_000);
