// The viewer beside Aladin Lite, on one HiPS from one server and at one size; then alone on maps of 3 GiB.
// WebGL is done in software, so a graphics card gives both more frames.
import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { context } from "esbuild";
import { decode } from "fast-png";
import { saveHips } from "fits-hpx/node";
import { aladinPage, POLICY, startAladin } from "../support/aladin.js";
import { launchBrowser } from "../support/browser.js";
import { startView } from "../support/view.js";
import { hollowMap, noiseMap, remove } from "./maps.js";
import { FOLDER, report } from "./measure.js";

const RUNS = 3;
const VIEWPORT = { width: 1280, height: 800 };
const DRAG_MS = 3000;
const PATIENCE_MS = 120_000;
/** Places in the sky's box, as parts of it, that an all-sky picture covers. */
const PROBES = [0.3, 0.43, 0.57, 0.7].flatMap((x) => [0.43, 0.57].map((y) => [x, y]));

const browser = await launchBrowser(["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]);

/** Both draw in viridis, and neither has a strong color behind the sky. */
function showsSky(png, box) {
  const { data, width, channels } = decode(Buffer.from(png, "base64"));
  const scale = width / VIEWPORT.width;
  return PROBES.every(([x, y]) => {
    const [column, row] = [box.x + x * box.width, box.y + y * box.height].map((at) => Math.floor(scale * at));
    const color = data.subarray(channels * (row * width + column)).subarray(0, 3);
    return Math.max(...color) - Math.min(...color) > 50;
  });
}

/** Seconds from the start of `open` to the first frame on the screen that shows the sky. */
async function firstPicture(page, open, box) {
  const session = await page.context().newCDPSession(page);
  const shown = new Promise((resolve, reject) => {
    setTimeout(reject, PATIENCE_MS, new Error("the sky never showed")).unref();
    session.on("Page.screencastFrame", ({ data, metadata, sessionId }) => {
      if (showsSky(data, box)) resolve(metadata.timestamp);
      else session.send("Page.screencastFrameAck", { sessionId }).catch(() => undefined);
    });
  });
  await session.send("Page.startScreencast", { format: "png", maxWidth: 160 });
  const start = Date.now() / 1000;
  await open();
  const seconds = (await shown) - start;
  await session.detach();
  return seconds;
}

/** The browser hands over one move of the pointer a frame, and each waits for the one before. */
async function framesASecond(page, box) {
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];
  await page.mouse.move(x, y);
  await page.mouse.down();
  const start = performance.now();
  let moves = 0;
  for (; performance.now() - start < DRAG_MS; moves++)
    await page.mouse.move(x + 200 * Math.sin(moves / 20), y + 60 * (1 - Math.cos(moves / 20)));
  // Frames that were only queued count once they are drawn.
  await page.screenshot({ clip: { x, y, width: 1, height: 1 } });
  return (1000 * moves) / (performance.now() - start);
}

/** The best of several runs, each with an empty cache. */
async function measured(open, box) {
  const best = { seconds: Infinity, frames: 0 };
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage({ viewport: VIEWPORT });
    best.seconds = Math.min(best.seconds, await firstPicture(page, () => open(page), box));
    await page.waitForTimeout(3000);
    best.frames = Math.max(best.frames, await framesASecond(page, box));
    await page.close();
  }
  return best;
}

async function skyBox(url) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.goto(url);
  const box = await page.locator("#sky[data-state=ready]").boundingBox();
  await page.close();
  return box;
}

async function besideAladin() {
  const map = noiseMap(1024, "nested");
  await saveHips(join(FOLDER, "hips"), join(FOLDER, map), { viewer: true });
  const server = await context({});
  const { port } = await server.serve({ host: "127.0.0.1", port: 0, servedir: FOLDER });
  const hips = `http://127.0.0.1:${port}/hips`;
  const box = await skyBox(`${hips}/`);
  copyFileSync("node_modules/aladin-lite/dist/aladin.js", join(FOLDER, "aladin.js"));
  const policy = `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
  writeFileSync(
    join(FOLDER, "index.html"),
    aladinPage(box.width, box.height).replace("<style>", `${policy}$&`),
  );

  const ours = await measured((page) => page.goto(`${hips}/#form=AIT&graticule=0`), box);
  const openAladin = async (page) => {
    await page.goto(new URL("/", hips).href);
    await page.evaluate(startAladin, [hips, "png"]);
    await page.evaluate(() => globalThis.aladin.setFoV(360));
  };
  const theirs = await measured(openAladin, { ...box, x: 0, y: 0 });
  await server.dispose();
  remove(map, "hips");

  report("Viewer: first picture of a HiPS of nside 1024", ours, "Aladin Lite", theirs);
  const [own, peer] = [ours, theirs].map(({ frames }) => `${frames.toFixed(1)} frames/s`);
  const size = `${Math.round(box.width)} × ${Math.round(box.height)}`;
  console.log(
    `| Viewer: dragging it at ${size}, WebGL in software | ${own} | Aladin Lite ${peer} | ${(ours.frames / theirs.frames).toFixed(2)}× |`,
  );
}

/** From the start of the command. The browser is running already. */
async function openHuge(map) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  let bytes = 0;
  page.on("response", (response) => {
    if (response.url().includes("/inputs/")) bytes += Number(response.headers()["content-length"]);
  });
  const start = performance.now();
  const view = await startView([map, "--no-open", "--port", "0"], { cwd: FOLDER });
  await page.goto(view.url);
  await page.waitForFunction(() => document.querySelector("#sky").dataset.pictures >= 1);
  const soFar = () => ({ seconds: (performance.now() - start) / 1000, bytes });
  const first = soFar();
  await page.locator("#sky[data-state=ready]").waitFor({ timeout: PATIENCE_MS });
  const finished = soFar();
  await page.close();
  await view.stop();
  return { first, finished };
}

await besideAladin();
for (const ordering of ["ring", "nested"]) {
  const map = hollowMap(8192, ordering);
  const runs = [];
  for (let run = 0; run < RUNS; run++) runs.push(await openHuge(map));
  for (const picture of ["first", "finished"]) {
    const [best] = runs.map((run) => run[picture]).sort((a, b) => a.seconds - b.seconds);
    const read = `${(best.bytes / 2 ** 20).toFixed(1)} MiB`;
    report(
      `\`hpx view\` of 3 GiB, ${ordering.toUpperCase()}: ${picture} picture, after reading ${read}`,
      best,
    );
  }
  remove(map);
}
await browser.close();
