import hscmap from "@hscmap/healpix";
import { healpix, healpix64 } from "fits-hpx";
import { COUNT, OUT, POINTS, perPoint, python, report } from "./measure.js";

const nside = 2048;
const [lons, lats] = POINTS;
// healpy is given radians and integers, which are its quickest forms.
const SETUP = "theta, phi, cells = np.radians(90 - b), np.radians(a), a.astype(int)";
const healpy = (call, points, setup = "") =>
  (1e9 * python(`${SETUP}\n${setup}`, call, { points, runs: 20 })) / COUNT;

for (const ordering of ["ring", "nested"]) {
  const grid = healpix({ nside, ordering });
  const name = ordering.toUpperCase();
  const nest = `nest=${ordering === "ring" ? "False" : "True"}`;
  const cells = grid.pixelAtMany(lons, lats);
  report(
    `Point to cell, ${name}`,
    perPoint(() => grid.pixelAtMany(lons, lats, OUT[0])),
    "healpy",
    healpy(`hp.ang2pix(${nside}, theta, phi, ${nest})`, POINTS),
  );
  report(
    `Cell to point, ${name}`,
    perPoint(() => grid.centerMany(cells, OUT)),
    "healpy",
    healpy(`hp.pix2ang(${nside}, cells, ${nest})`, [cells, lats]),
  );
  const [work, method, theirs] =
    ordering === "ring"
      ? ["RING to NESTED", "toNestedMany", "ring2nest"]
      : ["NESTED to RING", "toRingMany", "nest2ring"];
  report(
    work,
    perPoint(() => grid[method](cells, OUT[0])),
    "healpy",
    healpy(`hp.${theirs}(${nside}, cells)`, [cells, lats]),
  );
}

for (const [make, order] of [
  [healpix, 20],
  [healpix64, 29],
]) {
  for (const ordering of ["ring", "nested"]) {
    const grid = make({ nside: 2 ** order, ordering });
    const name = `${ordering.toUpperCase()}, order ${order}`;
    const nest = `nest=${ordering === "ring" ? "False" : "True"}`;
    const toCells = `hp.ang2pix(${grid.nside}, theta, phi, ${nest})`;
    const cells = grid.pixelAtMany(lons, lats);
    report(
      `Point to cell, ${name}`,
      perPoint(() => grid.pixelAtMany(lons, lats, cells)),
      "healpy",
      healpy(toCells, POINTS),
    );
    report(
      `Cell to point, ${name}`,
      perPoint(() => grid.centerMany(cells, OUT)),
      "healpy",
      healpy(`hp.pix2ang(${grid.nside}, cells, ${nest})`, POINTS, `cells = ${toCells}`),
    );
  }
}

const grid = healpix({ nside, ordering: "nested" });
const CALLS = COUNT / 5;
const thetas = lats.map((lat) => ((90 - lat) * Math.PI) / 180);
const phis = lons.map((lon) => ((lon + 180) * Math.PI) / 180);
report(
  "One call of point to cell",
  perPoint(() => {
    for (let i = 0; i < CALLS; i++) OUT[0][i] = grid.pixelAt(lons[i], lats[i]);
  }, CALLS),
  "@hscmap/healpix",
  perPoint(() => {
    for (let i = 0; i < CALLS; i++) OUT[0][i] = hscmap.ang2pix_nest(nside, thetas[i], phis[i]);
  }, CALLS),
);
