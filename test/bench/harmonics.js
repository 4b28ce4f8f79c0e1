import { healpix } from "fits-hpx";
import { analyze, rotateAlm, synthesize } from "fits-hpx/harmonics";
import { whiteSky } from "../support/coefficients.js";
import { random } from "../support/sphere.js";
import { python, report } from "./measure.js";

function timed(work, runs) {
  let seconds = Infinity;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    work();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { seconds, mebibytes: process.resourceUsage().maxRSS / 1024 };
}

// Both on one thread, without iteration. The memory is this process's peak so far, so the sizes rise.
for (const [nside, fields] of [
  [256, 1],
  [512, 1],
  [512, 3],
  [1024, 1],
]) {
  const [grid, lmax, runs] = [healpix({ nside }), 2 * nside, nside * fields > 512 ? 2 : 4];
  const maps = Array.from({ length: fields }, (_, seed) => new Float64Array(grid.size).map(random(seed)));
  const setup = `m = np.random.rand(${fields}, ${grid.size}).squeeze(); alm = hp.map2alm(m, ${lmax}, iter=0)`;
  const name = `nside ${nside}, lmax ${lmax}${fields > 1 ? ", T, Q and U" : ""}`;
  let alms;
  const analysis = timed(() => {
    alms = analyze(grid, maps, { lmax, iterations: 0 });
  }, runs);
  report(`Analysis, ${name}`, analysis, "healpy", {
    seconds: python(setup, `hp.map2alm(m, ${lmax}, iter=0)`, { runs }),
  });
  if (nside === 512)
    report(
      `Synthesis, ${name}`,
      timed(() => synthesize(grid, alms), runs),
      "healpy",
      { seconds: python(setup, `hp.alm2map(alm, ${nside})`, { runs }) },
    );
}

// Both on one thread.
for (const [lmax, runs] of [
  [512, 4],
  [2048, 1],
]) {
  const [sky] = whiteSky(lmax);
  const setup = `alm = hp.synalm(np.ones(${lmax + 1}))`;
  report(
    `Rotation of coefficients, lmax ${lmax}`,
    timed(() => rotateAlm(sky, [10, 70, 30]), runs),
    "healpy",
    { seconds: python(setup, "hp.rotate_alm(alm, *np.radians([-10, -70, -30]))", { runs }) },
  );
}
