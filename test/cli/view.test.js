import { chmodSync, existsSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { workspace } from "../support/command.js";
import { startView } from "../support/view.js";

const MAP = readFileSync("fixtures/coast-distance.fits");
const STARS = "name,ra,dec\nVega,279.23,38.78\n";
const HEADLESS = { PATH: process.env.PATH };

async function started(words, options) {
  const view = await startView([...words.split(" "), "--port", "0"], options);
  onTestFinished(() => view.stop());
  return view;
}

test("it serves stdin and an overlay with the flags as the library's options, until Ctrl-C", async () => {
  const { folder, hpx } = workspace({ "stars.csv": STARS });
  const words =
    "- --no-open --column 1 --hdu 1 --assume-ordering nest --overlay stars.csv --overlay disc:1,2,3";
  const { url, stop } = await started(words, { cwd: folder, input: MAP });
  const { inputs, overlays } = await (await fetch(`${url}inputs.json`)).json();
  const column = JSON.parse(hpx("info - --json", MAP).stdout).columns[0].name;
  expect(inputs).toMatchObject([{ name: "stdin", options: { column, hdu: "1", assumeOrdering: "nested" } }]);
  expect(MAP.equals(Buffer.from(await (await fetch(url + inputs[0].url)).arrayBuffer()))).toBe(true);
  expect(await (await fetch(url + overlays[0].url)).text()).toBe(STARS);
  expect(overlays[1].url).toBe("disc:1,2,3");
  expect(await stop()).toBe(130);
  await expect(fetch(url)).rejects.toThrow();
});

test.skipIf(process.platform === "win32")("the browser is given the address, unless --no-open", async () => {
  const { folder, path, read } = workspace({ "map.fits": MAP, browser: '#!/bin/sh\necho "$@" >>opened\n' });
  chmodSync(path("browser"), 0o755);
  const options = { cwd: folder, env: { ...HEADLESS, BROWSER: path("browser") } };
  await started("map.fits --no-open", options);
  const { url } = await started("map.fits", options);
  await vi.waitFor(() => expect(String(read("opened"))).toBe(`${url}\n`), 10_000);
});

test("a browser that cannot be started is no failure", async () => {
  const { folder, path } = workspace({ "map.fits": MAP });
  const { url, stderr } = await started("map.fits", {
    cwd: folder,
    env: { ...HEADLESS, BROWSER: path("none") },
  });
  await vi.waitFor(() => expect(stderr()).toMatch(/no browser was opened/), 10_000);
  expect((await fetch(url)).status).toBe(200);
});

test.each([
  ["map.fits gone.fits", 1, /cannot open gone\.fits: no such file/],
  ["cut.fits", 1, /cut\.fits: .*truncated/],
  ["header.txt", 1, /header\.txt: this is a header with no data/],
  [".", 1, /not a HiPS/],
  ["map.fits --column 7", 2, /there is no column 7/],
  ["stars.csv --column ra", 2, /--column is for a map or an image/],
  ["map.fits --overlay gone.csv", 1, /cannot open gone\.csv/],
  ["map.fits --overlay cut.fits", 1, /cut\.fits: /],
  ["map.fits --overlay disc:10,20", 2, /LON,LAT,RADIUS/],
  ["- --overlay -", 2, /only once/],
  ["map.fits --port 70000", 2, /from 0 to 65535/],
])("hpx view %s is refused before anything is served or written", (words, status, message) => {
  const header = "CTYPE1  = 'RA---TAN'\nCTYPE2  = 'DEC--TAN'\n";
  const files = {
    "map.fits": MAP,
    "cut.fits": MAP.subarray(0, 9000),
    "header.txt": header,
    "stars.csv": STARS,
  };
  workspace(files).refuses(`view ${words} --site site`, status, message);
});

test("--site writes a folder, and replaces it only with --force", () => {
  const { hpx, refuses, read } = workspace({ "map.fits": MAP });
  expect(hpx("view map.fits --site site").stdout).toMatch(/^The viewer is in site\./);
  expect(read(`site/${JSON.parse(read("site/inputs.json")).inputs[0].url}`).equals(MAP)).toBe(true);
  refuses("view --site site", 2, /site is not empty; use --force/);
  hpx("view --site site --force");
  expect(JSON.parse(read("site/inputs.json")).inputs).toEqual([]);
});

test("hpx tiles --viewer adds the page", () => {
  const { hpx, path } = workspace({ "map.fits": MAP });
  hpx("tiles map.fits hips --nside 4 --viewer");
  expect(existsSync(path("hips/index.html"))).toBe(true);
});
