// The figures of the README and of the manual's page on them.
import { mkdirSync } from "node:fs";
import { createMap, healpix, openMap, save, toImage } from "fits-hpx/node";
import { separation } from "fits-hpx/regions";

const folder = process.argv[2] ?? "out";
mkdirSync(folder, { recursive: true });

async function draw(name, map, options, style) {
  const image = await toImage(map, { ...options, figure: style });
  await save(`${folder}/${name}.png`, image, { ...style, overwrite: true });
}

const earth = await openMap(new URL("../fixtures/coast-distance.fits", import.meta.url));
const colors = { colormap: "diverging", stretch: "asinh", min: -2500, max: 2500 };
await draw("coast-distance", earth, { projection: "HPX" }, { ...colors, coasts: true, width: 1000 });

// A made-up localization: a stretch of a ring, as two detectors give.
const grid = healpix({ nside: 256 });
const [lons, lats] = grid.centerMany(Float64Array.from({ length: grid.size }, (_, cell) => cell));
const values = lons.map((lon, i) => {
  const [across, along] = [separation(lon, lats[i], 175, -15) - 23, separation(lon, lats[i], 197.5, -23)];
  return Math.exp(-((across / 1.2) ** 2) - (along / 6) ** 2);
});
const total = values.reduce((sum, value) => sum + value) * grid.area(0);
const density = { name: "PROBDENSITY", unit: "sr-1", values: values.map((value) => value / total) };
const stars = [
  { lon: 201.298, lat: -11.161, name: "Spica" },
  { lon: 199.73, lat: -23.172, name: "γ Hya" },
  { lon: 188.597, lat: -23.397, name: "β Crv" },
];
const style = { credible: [50, 90], overlay: stars, width: 620 };
await draw("localization", createMap({ grid, frame: "icrs", columns: [density] }), {}, style);
