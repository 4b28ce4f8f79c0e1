// The real Aladin Lite in Chromium. Its page may load nothing but what the loopback server has.
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { decode } from "fast-png";
import { launchBrowser } from "./browser.js";
import { serve } from "./server.js";
import { mesh, range, zip } from "./sphere.js";

const [WIDTH, HEIGHT] = [320, 200];
/** Between the pixels that are looked at. */
const STEP = 4;
export const POLICY = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval' 'wasm-unsafe-eval'";
export const aladinPage = (
  width,
  height,
) => `<!doctype html><style>.aladin-logo-container { display: none }</style>
<script type="module">import A from "/aladin.js"; globalThis.A = A;</script>
<body style="margin:0"><div id="sky" style="width:${width}px;height:${height}px"></div>`;
const PIXELS = zip(...mesh(...[WIDTH, HEIGHT].map((size) => range(size / STEP).map((i) => STEP * i))));
const TYPES = { "": "text/html", "aladin.js": "text/javascript" };

/** Runs in the page. */
export async function startAladin([url, imgFormat]) {
  const { A } = globalThis;
  await A.init;
  const controls =
    "Reticle ZoomControl FullscreenControl LayersControl ProjectionControl Frame CooLocation Fov StatusBar";
  globalThis.aladin = A.aladin("#sky", {
    ...Object.fromEntries(controls.split(" ").map((name) => [`show${name}`, false])),
    log: false,
    survey: A.HiPS(url, imgFormat ? { imgFormat } : {}),
    projection: "AIT",
  });
}

/** Runs in the page. Gives where the pixels are in ICRS, or null off the sky. */
function turn([center, fov, pixels]) {
  globalThis.aladin.gotoRaDec(...center);
  globalThis.aladin.setFoV(fov);
  return pixels.map(([x, y]) => {
    try {
      return [...globalThis.aladin.pix2world(x + 0.5, y + 0.5, "icrs")];
    } catch {
      return null;
    }
  });
}

/** Serves each HiPS of `folder` by its name. */
export async function launchAladin(folder) {
  const own = {
    "": Buffer.from(aladinPage(WIDTH, HEIGHT)),
    "aladin.js": readFileSync("node_modules/aladin-lite/dist/aladin.js"),
  };
  const onDisk = (file) => (existsSync(file) && statSync(file).isFile() ? readFileSync(file) : undefined);
  const server = await serve(
    (name) => own[name] ?? onDisk(join(folder, name)),
    (answer, { url }) => {
      const type = TYPES[url.slice(1)];
      return type && { ...answer, headers: { "content-type": type, "content-security-policy": POLICY } };
    },
  );
  const browser = await launchBrowser(["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]);
  const page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT } });
  return {
    log: server.log,
    async open(name, format) {
      await page.goto(server.origin);
      await page.evaluate(startAladin, [`${server.origin}/${name}`, format]);
      await page.waitForFunction(() => globalThis.aladin.getBaseImageLayer()?.added);
    },
    /** Turns to a place, with a field that is `fov` degrees wide. Gives the places of some pixels. */
    look: (center, fov) => page.evaluate(turn, [center, fov, PIXELS]),
    /** The colors of those pixels. The screenshot is also saved, if there is a `path`. */
    async colors(path) {
      const { data, channels } = decode(await page.screenshot({ path }));
      return PIXELS.map(([x, y]) => range(3).map((k) => data[channels * (y * WIDTH + x) + k]));
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
