import { healpix } from "fits-hpx";
import { cellsIn, disc, polygon, rangesIn } from "fits-hpx/regions";
import { offset } from "../support/regions.js";
import { perPoint, python, report } from "./measure.js";

const CENTER = [83, 22];

/** A pentagon or a disc, with the statement that has healpy find its cells. */
function shapesOf(radius) {
  const corners = [0, 1, 2, 3, 4].map((i) => offset(CENTER, radius, 72 * i + 10));
  const setup = `c = hp.ang2vec(${CENTER}, lonlat=True)
v = hp.ang2vec(*np.transpose(${JSON.stringify(corners)}), lonlat=True)`;
  return [
    ["Disc", () => disc(...CENTER, radius), setup, `hp.query_disc(NSIDE, c, np.radians(${radius})`],
    ["Pentagon", () => polygon(corners), setup, "hp.query_polygon(NSIDE, v"],
  ];
}

function compare(nside, ordering, radius, mode) {
  const grid = healpix({ nside, ordering });
  const options = `nest=${Number(ordering === "nested")}, inclusive=${Number(mode === "overlap")}`;
  for (const [name, make, setup, call] of shapesOf(radius)) {
    const ours = perPoint(() => cellsIn(grid, make(), { mode }), 1) / 1e9;
    const theirs = python(`NSIDE = ${nside}\n${setup}`, `${call}, ${options})`, { runs: 30 });
    const work = `${name} of ${radius}°, ${mode}, nside ${nside} ${ordering.toUpperCase()}`;
    report(work, { seconds: ours }, "healpy", { seconds: theirs });
    const asRanges = perPoint(() => rangesIn(grid, make(), { mode }), 1) / 1e9;
    report("The same, as ranges", { seconds: asRanges }, "healpy", { seconds: theirs });
  }
}

for (const ordering of ["ring", "nested"]) {
  for (const nside of [1024, 8192]) for (const radius of [1, 10]) compare(nside, ordering, radius, "center");
  compare(1024, ordering, 10, "overlap");
}
