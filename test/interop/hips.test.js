// A HiPS that Hipsgen made from an image of ours, read from its folder, from a server and in Chromium.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { toImage } from "fits-hpx/node";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser.js";
import { imageFile } from "../support/fits.js";
import { serve } from "../support/server.js";
import { range } from "../support/sphere.js";

const folder = mkdtempSync(join(tmpdir(), "hpx-hips-"));
const path = (name) => join(folder, name);
const CARDS = {
  CTYPE1: "RA---TAN",
  CTYPE2: "DEC--TAN",
  CRVAL1: 80,
  CRVAL2: 20,
  CRPIX1: 32.5,
  CRPIX2: 32.5,
  CDELT1: -0.1,
  CDELT2: 0.1,
};
/** The middle 32 × 32 pixels of the image. */
const CUTOUT = { projection: "TAN", center: [80, 20], scale: 0.1, size: [32, 32], method: "bilinear" };
const ramp = (x, y) => x + 3 * y;
const EXPECTED = range(1024).map((i) => ramp(16 + (i % 32), 16 + (i >> 5)));
let server;

beforeAll(async () => {
  mkdirSync(path("in"));
  const values = Float32Array.from(range(4096), (i) => ramp(i % 64, i >> 6));
  writeFileSync(path("in/ramp.fits"), imageFile(values, [64, 64], CARDS));
  const java = [
    "-Djava.awt.headless=true",
    `-Duser.home=${folder}`,
    "-jar",
    "/usr/share/java/aladin.jar",
    "-hipsgen",
  ];
  const job = [`in=${path("in")}`, `out=${path("hips")}`, "id=AUT/P/ramp", "order=3", "hips_pixel_cut=0 255"];
  execFileSync("java", [...java, ...job, "INDEX", "TILES", "PNG", "JPEG"]);
  // The first step of a path names the one format that is on offer.
  server = await serve(
    (name) => {
      const [format, ...rest] = name.split("/");
      const file = path(join("hips", ...rest));
      if (!existsSync(file) || !statSync(file).isFile()) return undefined;
      const bytes = readFileSync(file);
      return rest[0] === "properties" ? Buffer.from(`${bytes}\nhips_tile_format = ${format}\n`) : bytes;
    },
    (answer, { url }) =>
      url === "/"
        ? { status: 200, headers: { "content-type": "text/html" }, body: Buffer.from("<p>") }
        : answer,
  );
}, 120_000);
afterAll(() => {
  server?.close();
  rmSync(folder, { recursive: true });
});

test("the folder gives the image back", async () => {
  expect([...(await (await toImage(path("hips"), CUTOUT)).values())]).toBeNear(EXPECTED, 0.5);
});

const TOLERANCES = [
  ["fits", 0.5],
  ["png", 2.5],
  ["jpeg", 3.5],
];

test.each(TOLERANCES)(
  "so do the %s tiles on a server, and only those that exist are asked for",
  async (format, tolerance) => {
    server.log.length = 0;
    expect([...(await (await toImage(server.url(`${format}/`), CUTOUT)).values())]).toBeNear(
      EXPECTED,
      tolerance,
    );
    expect(server.log.filter((each) => !existsSync(path(each.path.replace(format, "hips"))))).toEqual([]);
  },
);

test("and so they do in Chromium", async () => {
  const { outputFiles } = await build({
    entryPoints: ["dist/index.js"],
    bundle: true,
    globalName: "hpx",
    write: false,
    logLevel: "error",
  });
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.origin);
  await page.addScriptTag({ content: outputFiles[0].text });
  for (const [format, tolerance] of TOLERANCES) {
    const cut = async ([url, options]) => [...(await (await hpx.toImage(url, options)).values())];
    expect(await page.evaluate(cut, [`/${format}`, CUTOUT])).toBeNear(EXPECTED, tolerance);
  }
});
