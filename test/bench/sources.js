// Inputs that are not yet maps.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bigEndian, hdu } from "../support/fits.js";
import { random, spherePoints } from "../support/sphere.js";
import { FOLDER } from "./measure.js";

/** The name of a float32 CAR image of the whole sky. */
export function noiseImage(width) {
  const [name, height] = [`car${width}.fits`, width / 2];
  const cards = {
    ...{ SIMPLE: true, BITPIX: -32, NAXIS: 2, NAXIS1: width, NAXIS2: height },
    ...{ CTYPE1: "GLON-CAR", CRPIX1: (width + 1) / 2, CRVAL1: 0, CDELT1: -360 / width },
    ...{ CTYPE2: "GLAT-CAR", CRPIX2: (height + 1) / 2, CRVAL2: 0, CDELT2: 180 / height },
  };
  const noise = new Float32Array(width * height).map(random(2));
  writeFileSync(join(FOLDER, name), hdu(cards, bigEndian(noise)));
  return name;
}

/** The name of a CSV file of positions and fluxes. */
export function pointList(rows) {
  const [name, [lons, lats], flux] = [`points${rows}.csv`, spherePoints(rows), random(3)];
  const lines = Array.from(
    lons,
    (lon, i) => `${((lon + 360) % 360).toFixed(6)},${lats[i].toFixed(6)},${flux().toFixed(4)}\n`,
  );
  writeFileSync(join(FOLDER, name), `ra,dec,flux\n${lines.join("")}`);
  return name;
}
