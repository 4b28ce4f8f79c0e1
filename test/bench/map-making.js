// The whole command on a scan with 1/f noise, beside conjugate gradients in SciPy. `map-making.js 1e5` tries one size.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { NOISE, noiseOf, scanOf } from "../../examples/lib/scan.js";
import { bigEndian, hdu, primary } from "../support/fits.js";
import { PYTHON } from "../support/python.js";
import { command, FOLDER, report } from "./measure.js";

function saveSamples(count) {
  const { lons, lats } = scanOf(count);
  const columns = [lons, lats, noiseOf(count)];
  const rows = new Float64Array(3 * count).map((_, i) => columns[i % 3][Math.floor(i / 3)]);
  const shape = { BITPIX: 8, NAXIS: 2, NAXIS1: 24, NAXIS2: count, PCOUNT: 0, GCOUNT: 1, TFIELDS: 3 };
  const fields = { TTYPE1: "RA", TFORM1: "D", TTYPE2: "DEC", TFORM2: "D", TTYPE3: "SIGNAL", TFORM3: "D" };
  const table = hdu({ XTENSION: "BINTABLE", ...shape, ...fields }, bigEndian(rows));
  writeFileSync(join(FOLDER, "samples.fits"), Buffer.concat([primary(), table]));
}

const { rate, knee, alpha } = NOISE;
for (const count of process.argv[2] ? [Number(process.argv[2])] : [1e6, 1e7]) {
  saveSamples(count);
  const ours = `hpx map samples.fits out.fits --nside 64 --noise rate=${rate},knee=${knee},alpha=${alpha}`;
  const theirs = `${PYTHON} ${resolve("test/peers/map_making.py")} samples.fits out.fits 64 ${rate} ${knee} ${alpha}`;
  const work = `A map from ${count / 1e6} million samples with 1/f noise`;
  report(work, command(ours, "out.fits", 1), "SciPy", command(theirs, "out.fits", 1));
}
