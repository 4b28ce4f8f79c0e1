// A scan with 1/f noise, binned and then solved for: the stripes go, and the sky stays.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createBinner, healpix, solveMap, toImage, toPng } from "fits-hpx";
import { NOISE, noiseOf, scanOf } from "./lib/scan.js";

const folder = process.argv[2] ?? ".";
const grid = healpix({ nside: 40 });
const { lons, lats } = scanOf(1_000_000, 301.3);

// A wavy band and some broad blobs.
const sky = Float64Array.from({ length: grid.size }, (_, cell) => {
  const [lon, lat] = grid.center(cell).map((degrees) => (degrees * Math.PI) / 180);
  const band = Math.exp(-(((lat - 0.5 * Math.sin(lon)) / 0.12) ** 2));
  return 1.5 * band + 0.4 * Math.sin(4 * lon) * Math.sin(5 * lat) * Math.cos(lat) ** 2;
});
const cells = grid.pixelAtMany(lons, lats);
const values = noiseOf(cells.length).map((noise, i) => sky[cells[i]] + noise);

const common = { grid, frame: "ecliptic" };
const maps = {
  binned: await createBinner({ ...common, statistic: "mean" })
    .add({ lons, lats, values })
    .toMap(),
  solved: await solveMap({ lons, lats, values }, { ...common, noise: NOISE }),
};

mkdirSync(folder, { recursive: true });
for (const [name, map] of Object.entries(maps)) {
  const errors = (await map.values("MEAN")).map((value, cell) => value - sky[cell]).filter(Number.isFinite);
  const mean = errors.reduce((sum, error) => sum + error) / errors.length;
  const rms = Math.sqrt(errors.reduce((sum, error) => sum + (error - mean) ** 2, 0) / errors.length);
  console.log(`${name}: rms error ${rms.toFixed(3)}`, ...map.notes);
  const title = name === "binned" ? "The mean of each cell" : "Solved for, under 1/f noise";
  const image = await toImage(map, { projection: "MOL", column: "MEAN" });
  const png = await toPng(image, { title, width: 600, min: mean - 1, max: mean + 2, graticule: false });
  writeFileSync(join(folder, `stripes-${name}.png`), png);
}
