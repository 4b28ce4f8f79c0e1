// The picture of the viewer in the manual. It needs Chromium.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { serveViewer } from "fits-hpx/node";
import { launchBrowser } from "../../test/support/browser.js";

const folder = process.argv[2] ?? "out";
const map = fileURLToPath(new URL("../../fixtures/coast-distance.fits", import.meta.url));
const [server, browser] = await Promise.all([serveViewer([map], { port: 0 }), launchBrowser()]);
try {
  const page = await browser.newPage({ viewport: { width: 1200, height: 780 } });
  await page.goto(
    `${server.url}#form=SIN&at=22,24&fov=182&colormap=diverging&stretch=asinh&min=-2500&max=2500`,
  );
  await page.waitForSelector("#sky[data-state=ready]");
  await page.waitForSelector("#readout[aria-busy=false]");
  mkdirSync(folder, { recursive: true });
  await page.screenshot({ path: join(folder, "viewer.png") });
} finally {
  await Promise.all([browser.close(), server.close()]);
}
