// Whole commands with default options, beside the script that each replaces. Both sides may use every core.
// `JOBS=frame,csv` runs only some.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PYTHON } from "../support/python.js";
import { noiseMap, remove } from "./maps.js";
import { command, FOLDER, report } from "./measure.js";
import { noiseImage, pointList } from "./sources.js";

function script(code, runs) {
  writeFileSync(join(FOLDER, "script.py"), code);
  return command(`${PYTHON} script.py`, "theirs.fits", runs);
}

function hpx(words, runs = 3) {
  return command(`hpx ${words}`, "out.fits", runs);
}

/** `job(scale)` gives its name, our words and the peer's script, at `scale` times the side. */
function compare(peer, job, runs = 3) {
  for (const scale of [1, 1 / 4]) {
    const [name, words, code] = job(scale);
    report(name, hpx(words, runs), peer, script(code, Math.min(runs, 2)));
  }
}

function healpy(map, expression) {
  return `import healpy as hp
m = hp.read_map("${map}")
hp.write_map("theirs.fits", ${expression}, dtype="f4")`;
}

function frameChange(nside, method) {
  const map = noiseMap(nside, "ring");
  return [
    `Change of frame, ${method ?? "by area"}, nside ${nside}`,
    `map ${map} out.fits --frame icrs${method ? ` --method ${method}` : ""}`,
    healpy(map, 'hp.Rotator(coord="GC").rotate_map_pixel(m)'),
  ];
}

function imageToMap(scale) {
  const [width, nside] = [3600 * scale, 512 * scale];
  const image = noiseImage(width);
  return [
    `${width} × ${width / 2} CAR image to nside ${nside}, by area`,
    `map ${image} out.fits --nside ${nside}`,
    `from astropy.io import fits
from reproject import reproject_to_healpix
m, _ = reproject_to_healpix(fits.open("${image}")[0], "galactic", nside=${nside})
fits.BinTableHDU.from_columns([fits.Column("T", "E", array=m)]).writeto("theirs.fits")`,
  ];
}

function binning(scale) {
  const [rows, nside] = [3e6 * scale ** 2, 256 * scale];
  const list = pointList(rows);
  return [
    `${rows.toLocaleString("en")} CSV rows binned at nside ${nside}`,
    `map ${list} out.fits --nside ${nside}`,
    `import numpy as np, healpy as hp
ra, dec = np.loadtxt("${list}", delimiter=",", skiprows=1, usecols=(0, 1), unpack=True)
cells = hp.ang2pix(${nside}, ra, dec, lonlat=True)
hp.write_map("theirs.fits", np.bincount(cells, minlength=${12 * nside ** 2}), dtype="i4")`,
  ];
}

function smoothing(scale) {
  const map = noiseMap(512 * scale, "ring");
  return [
    `Smoothing, nside ${512 * scale}`,
    `map ${map} out.fits --smooth 1`,
    healpy(map, "hp.smoothing(m, fwhm=0.017453292519943295)"),
  ];
}

function spectrum(scale) {
  const map = noiseMap(1024 * scale, "ring");
  return [
    `Spectrum, nside ${1024 * scale}`,
    `spectrum ${map} --fits out.fits`,
    `import healpy as hp\nhp.write_cl("theirs.fits", hp.anafast(hp.read_map("${map}")))`,
  ];
}

function statistics(scale) {
  const map = noiseMap(2048 * scale, "ring");
  return [
    `Statistics, nside ${2048 * scale}`,
    `stats ${map}`,
    `import numpy as np, healpy as hp
m = hp.read_map("${map}")
m = m[m != hp.UNSEEN]
print(m.argmin(), m.argmax(), m.mean(dtype="f8"), m.std(dtype="f8"), np.percentile(m, [5, 25, 50, 75, 95]))`,
  ];
}

function arithmetic(scale) {
  const map = noiseMap(2048 * scale, "ring");
  return [
    `Half the difference of two maps, nside ${2048 * scale}`,
    `calc (a-b)/2 a=${map} b=${map} out.fits`,
    healpy(map, `(m - hp.read_map("${map}")) / 2`),
  ];
}

function areaAgainstBilinear(nside) {
  const map = noiseMap(nside, "ring");
  for (const [target, words] of [
    ["a Mollweide", `image ${map} out.fits --projection MOL`],
    ["a triangular grid", `map ${map} out.fits --grid triangular`],
    ["a hexagonal grid", `map ${map} out.fits --grid hexagonal`],
  ]) {
    const [area, bilinear] = ["area", "bilinear"].map((method) => hpx(`${words} --method ${method}`));
    report(`nside ${nside} to ${target}, by area`, area, "our bilinear", bilinear);
  }
}

const JOBS = {
  frame: () => {
    compare("healpy", (scale) => frameChange(2048 * scale), 1);
    const [name, words, code] = frameChange(128);
    report(name, hpx(words), "healpy", script(code, 2));
  },
  bilinear: () => compare("healpy", (scale) => frameChange(1024 * scale, "bilinear")),
  image: () => compare("reproject", imageToMap),
  area: () => [512, 128].forEach(areaAgainstBilinear),
  csv: () => compare("numpy and healpy", binning),
  stats: () => compare("numpy and healpy", statistics),
  calc: () => compare("numpy and healpy", arithmetic),
  smooth: () => compare("healpy", smoothing),
  spectrum: () => compare("healpy", spectrum, 2),
};

for (const name of process.env.JOBS?.split(",") ?? Object.keys(JOBS)) {
  if (!JOBS[name]) throw new Error(`there is no job ${name}; choose from ${Object.keys(JOBS).join(", ")}`);
  JOBS[name]();
  remove("out.fits", "theirs.fits");
}
