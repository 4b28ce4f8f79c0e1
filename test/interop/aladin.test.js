// The real Aladin Lite draws our HiPS. HPX_SCREENSHOTS names a folder in which to keep what it drew.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createMap, healpix } from "fits-hpx";
import { saveHips } from "fits-hpx/node";
import { afterAll, beforeAll, expect, test } from "vitest";
import { launchAladin } from "../support/aladin.js";
import { arc, range } from "../support/sphere.js";

// From SIMBAD. A wide spot marks the first, and one of a few cells the second.
const CRAB = { icrs: [83.6331, 22.0145], galactic: [184.5575, -5.7844] };
const M31 = { icrs: [10.6847, 41.2687], galactic: [121.1743, -21.5733] };
/** The colors of 0 and of 1: the ends of matplotlib's viridis. */
const VIRIDIS = [
  [68, 1, 84],
  [253, 231, 37],
];
/** Of 4,000 pixels, so many may fall between the triangles that Aladin Lite draws. */
const CRACKS = 2;

const folder = mkdtempSync(join(tmpdir(), "hpx-aladin-"));
let aladin;

beforeAll(async () => {
  aladin = await launchAladin(folder);
});
afterAll(async () => {
  await aladin?.close();
  rmSync(folder, { recursive: true });
});

const cellWidth = (nside) => 58.6 / nside;
const spotsOf = (nside) => [
  [CRAB, 20],
  [M31, 3 * cellWidth(nside)],
];

/** 1 in the spots, and 0 elsewhere. */
function spotted(nside, frame) {
  const grid = healpix({ nside, ordering: "nested" });
  const blocks = healpix({ nside: 16, ordering: "nested" });
  const area = grid.size / blocks.size;
  const values = new Float32Array(grid.size);
  for (const [place, radius] of spotsOf(nside))
    for (const block of range(blocks.size).filter((i) => arc(blocks.center(i), place[frame]) < radius + 5))
      for (let cell = block * area; cell < (block + 1) * area; cell++)
        if (arc(grid.center(cell), place[frame]) < radius) values[cell] = 1;
  return createMap({ grid, values, frame });
}

/** Every pixel on the sky has its color, but for those within a cell or a pixel of a spot's edge. */
async function expectView(name, nside, center, fov, ends = VIRIDIS, tolerance = 3) {
  const margin = 0.8 * cellWidth(nside) + fov / 250;
  const values = (await aladin.look(center, fov)).map((place) => {
    if (!place || arc(place, center) > 165) return undefined;
    const depth = Math.max(...spotsOf(nside).map(([{ icrs }, radius]) => radius - arc(place, icrs)));
    return Math.abs(depth) < margin ? undefined : Number(depth > 0);
  });
  expect(values).toContain(1);
  const kept =
    process.env.HPX_SCREENSHOTS && join(process.env.HPX_SCREENSHOTS, `${name}-${fov.toFixed(1)}.png`);
  const wrongPixels = async () =>
    (await aladin.colors(kept)).filter((color, i) =>
      ends[values[i]]?.some((level, k) => Math.abs(level - color[k]) > tolerance),
    ).length;
  await expect
    .poll(wrongPixels, { timeout: 40_000, message: `a field of ${fov}°` })
    .toBeLessThanOrEqual(CRACKS);
}

/** The spot is off the center, so that a view that is mirrored or turned is wrong. */
function expectZoomed(name, nside, ...colors) {
  const [[ra, dec], cell] = [M31.icrs, cellWidth(nside)];
  return expectView(name, nside, [ra + 3 * cell, dec - cell], 20 * cell, ...colors);
}

const CASES = [16, 256, 1024].flatMap((nside) => ["icrs", "galactic"].map((frame) => [nside, frame]));

test.each(CASES)("nside %i in the %s frame is drawn whole and zoomed", async (nside, frame) => {
  const name = `${frame}-${nside}`;
  await saveHips(join(folder, name), spotted(nside, frame));
  await aladin.open(name);
  await expectView(name, nside, [30, 0], 360);
  await expectZoomed(name, nside);
  // Only this close does a coarse map come from its deepest tiles, and not from Allsky.
  await expectView(name, nside, M31.icrs, cellWidth(nside));
  const paths = () => aladin.log.map(({ path }) => path).join();
  await expect.poll(paths, { timeout: 20_000 }).toContain(`${name}/Norder3/Dir0/`);
});

const GRAY = [0, 255].map((level) => [level, level, level]);

// JPEG rings beside the edges of a spot.
test.each([
  ["jpeg", VIRIDIS, 40],
  ["fits", GRAY, 3],
])("%s tiles are drawn", async (format, ...colors) => {
  await saveHips(join(folder, format), spotted(256, "icrs"), { formats: [format], tileWidth: 128 });
  await aladin.open(format, format);
  await expectView(format, 256, [30, 0], 360, ...colors);
  await expectZoomed(format, 256, ...colors);
});
