import { createMap, healpix } from "fits-hpx";
import { addSources, findExtrema, fitDipole } from "fits-hpx/harmonics";
import { random, spherePoints } from "../support/sphere.js";
import { command, python, report } from "./measure.js";

async function timed(work) {
  let seconds = Infinity;
  for (let run = 0; run < 2; run++) {
    const start = performance.now();
    await work();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { seconds };
}

const grid = healpix({ nside: 1024 });
const map = createMap({ grid, values: new Float64Array(grid.size).map(random(1)) });
const healpy = (statement) => ({
  seconds: python(`m = np.random.rand(${grid.size})`, statement, { runs: 2 }),
});
report("Fit a dipole, nside 1024", await timed(() => fitDipole(map)), "healpy", healpy("hp.fit_dipole(m)"));
report(
  "All extrema of noise, nside 1024",
  await timed(() => findExtrema(map)),
  "healpy, unsorted",
  healpy("hp.hotspots(m)"),
);

const [lons, lats] = spherePoints(10_000);
report(
  "10,000 sources of 10′, nside 1024",
  await timed(() => addSources(map, { lons, lats, fluxes: lons }, { fwhm: 1 / 6 })),
);

python("", 'hp.write_map("in.fits", np.random.rand(12 * 2048**2), dtype=np.float32)', { runs: 1 });
report(
  "Remove a dipole, file to file, nside 2048",
  command("hpx map in.fits out.fits --remove dipole", "out.fits", 2),
  "healpy",
  {
    seconds: python(
      "",
      'hp.write_map("out.fits", hp.remove_dipole(hp.read_map("in.fits")), dtype=np.float32, overwrite=True)',
      { runs: 1 },
    ),
  },
);
