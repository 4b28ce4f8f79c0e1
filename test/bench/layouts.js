// Lossless layouts as whole commands, both ways, at nside 2048 and at a sixteenth of that size.
import { noiseMap, remove } from "./maps.js";
import { command, report } from "./measure.js";

const RUNS = 3;

/** Leaves the image in image.fits. */
function bothWays(map, options) {
  const there = command(`hpx image ${map} image.fits ${options}`.trim(), "image.fits", RUNS);
  return [there, command("hpx map image.fits back.fits", "back.fits", RUNS)];
}

function hpxcvt(words) {
  return command(`HPXcvt ${words} theirs.fits`, "theirs.fits", RUNS);
}

function besideRotated(name, [there, back], rotated) {
  report(`Map to ${name}`, there, "our `rotated`", rotated[0]);
  report(`Map from ${name}`, back, "our `rotated`", rotated[1]);
}

function healpixLayouts(nside, ordering) {
  const map = noiseMap(nside, ordering);
  const name = `nside ${nside} ${ordering.toUpperCase()}`;
  const rotated = bothWays(map, "");
  report(`Map to image, ${name}`, rotated[0], "HPXcvt", hpxcvt(map));
  const copy = command("cp --reflink=never image.fits copy.fits", "copy.fits", RUNS);
  report("The same", rotated[0], "`cp` of the output", copy);
  report(`Image to map, ${name}`, rotated[1], "map to image", rotated[0]);
  for (const layout of ["double", "cube"])
    besideRotated(`${layout}, ${name}`, bothWays(map, `--layout ${layout}`), rotated);
  return rotated;
}

/** Each grid has as many cells as HEALPix of this nside, to within 0.1%. */
function otherGrids(nside, rotated) {
  for (const [grid, own] of [
    ["triangular", Math.round(nside / Math.sqrt(3))],
    ["hexagonal", 2 * nside],
  ]) {
    const words = `--grid ${grid} --nside ${own} --method nearest`;
    command(`hpx map ${noiseMap(64, "ring")} grid.fits ${words}`, "grid.fits", 1);
    besideRotated(`${grid}, as many cells as nside ${nside}`, bothWays("grid.fits", ""), rotated);
  }
}

for (const nside of [2048, 512]) {
  otherGrids(nside, healpixLayouts(nside, "ring"));
  healpixLayouts(nside, "nested");
  remove("theirs.fits", "image.fits", "copy.fits", "back.fits", "grid.fits");
}

const map = noiseMap(2048, "nested");
const [xph, facets] = ["xph-north", "facets"].map((layout) =>
  command(`hpx image ${map} image.fits --layout ${layout}`, "image.fits", RUNS),
);
report("Map to xph-north, nside 2048 NESTED", xph, "HPXcvt", hpxcvt(`-xn ${map}`));
report("Map to facets, nside 2048 NESTED", facets);
