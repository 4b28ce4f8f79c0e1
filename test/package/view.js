// `node test/package/view.js COMMAND` uses an installed `hpx view` in Chromium. healpy makes the map, and is the judge.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decode } from "fast-png";
import { launchBrowser } from "../support/browser.js";
import { PYTHON } from "../support/python.js";
import { startView } from "../support/view.js";

const NSIDE = 512;
const folder = mkdtempSync(join(tmpdir(), "hpx-test-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

function healpy(statement) {
  const program = `import json, numpy as np, healpy as hp\nnside = ${NSIDE}\n${statement}`;
  return execFileSync(PYTHON, ["-c", program], { cwd: folder, encoding: "utf8" });
}

// It rises toward the far side, and a little noise tells each cell from its neighbors.
healpy(`x = hp.pix2vec(nside, np.arange(12 * nside**2))[0]
values = 200 - 100 * x + np.random.default_rng(1).uniform(-5, 5, x.size)
hp.write_map("map.fits", values, dtype=np.float32, coord="G", column_units="K")`);

const view = await startView(["map.fits", "--no-open", "--port", "0"], {
  command: process.argv[2],
  cwd: folder,
});
const browser = await launchBrowser(["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]);
try {
  const page = await browser.newPage({ viewport: { width: 1000, height: 640 } });
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(`${view.url}#form=SIN&graticule=0`);
  const box = await page.locator("#sky[data-state=ready]").boundingBox();
  const [x, y] = [box.x + box.width / 2, box.y + box.height / 2].map(Math.round);

  /** The read-out and the color, once the picture is complete. The place is so many pixels from the middle. */
  async function lookAt(right, down) {
    await page.mouse.move(x + right, y + down);
    await page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
    await page.locator("#sky[data-state=ready]").waitFor();
    await page.locator("#readout[aria-busy=false]").waitFor();
    const texts = await Promise.all(["lon", "lat", "cell", "value"].map((id) => page.textContent(`#${id}`)));
    const [lon, lat, cell, value] = texts.map((text) => Number.parseFloat(text.replace("−", "-")));
    assert.match(texts[3], / K$/);
    const { data } = decode(
      await page.screenshot({ clip: { x: x + right, y: y + down, width: 1, height: 1 } }),
    );
    return { lon, lat, cell, value, color: [...data.subarray(0, 3)] };
  }

  const isFar = ({ lon }) => Math.cos((lon * Math.PI) / 180) < -0.9;
  const near = await lookAt(20, 20);
  let far = near;
  for (let drags = 0; drags < 20 && !isFar(far); drags++) {
    await page.mouse.move(x - 60, y);
    await page.mouse.down();
    await page.mouse.move(x + 60, y, { steps: 3 });
    await page.mouse.up();
    far = await lookAt(20, 20);
  }
  assert.ok(!isFar(near) && isFar(far), `dragging went from longitude ${near.lon} to ${far.lon}`);
  // The ends of viridis are purple and yellow.
  assert.ok(near.color[1] < 60 && far.color[1] > 190, `the colors were ${near.color} and ${far.color}`);

  // The wheel keeps the place under the pointer, which may lie by its cell's edge.
  const isCellWide = async () => {
    const beside = [await lookAt(-20, 20), await lookAt(60, 20)];
    const { cell } = await lookAt(20, 20);
    assert.equal(cell, far.cell);
    return beside.some((each) => each.cell === cell);
  };
  await page.mouse.wheel(0, -1600);
  for (let turns = 0; !(await isCellWide()); turns++) {
    assert.ok(turns < 10, "zooming never made a cell 40 pixels wide");
    await page.mouse.wheel(0, -400);
  }
  const close = [await lookAt(20, 20), await lookAt(-250, 130), await lookAt(230, -170)];
  assert.equal(new Set(close.map(({ cell }) => cell)).size, 3);
  assert.ok(close.every(isFar));

  const places = JSON.stringify(close.map(({ lon, lat }) => [lon, lat]));
  const truth = JSON.parse(
    healpy(`cells = hp.ang2pix(nside, *np.transpose(${places}), lonlat=True)
print(json.dumps([[int(cell), float(value)] for cell, value in zip(cells, hp.read_map("map.fits")[cells])]))`),
  );
  for (const [i, [cell, value]] of truth.entries()) {
    assert.equal(close[i].cell, cell);
    assert.ok(Math.abs(close[i].value - value) < 1e-3, `cell ${cell} holds ${value}, not ${close[i].value}`);
  }
  assert.deepEqual([faults, view.stderr()], [[], ""]);
  console.log(`hpx view agrees with healpy in cells ${truth.map(([cell]) => cell).join(", ")}`);
} finally {
  await browser.close();
  await view.stop();
}
