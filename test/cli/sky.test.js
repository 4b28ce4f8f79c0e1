import { frameTransform, healpix, openMap } from "fits-hpx";
import { glesp } from "fits-hpx/grids";
import {
  almToFits,
  createAlm,
  filterAlm,
  gaussianBeam,
  gaussianSky,
  openAlm,
  powerSpectra,
  rotateAlm,
  spectraToFits,
  synthesize,
} from "fits-hpx/harmonics";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { range } from "../support/sphere.js";

const ones = Array(12).fill(1);
const SPECTRA = { TT: ones, EE: ones, BB: ones };
const SKY = gaussianSky(SPECTRA, { seed: 7 });
const FILES = {
  "cl.fits": spectraToFits(SPECTRA),
  "tt.fits": spectraToFits({ TT: ones }),
  "alm.fits": almToFits(SKY),
  "nan.fits": almToFits({ ...createAlm(0), real: Float64Array.of(NaN) }),
  "negative.csv": "ell,TT\n0,1\n1,1\n2,-1\n",
  "nan.csv": "ell,TT\n0,1\n1,nan\n",
  "te.csv": "ell,TT,EE,TE\n0,0,0,0\n1,0,0,0\n2,1,1,2\n",
};
const valuesOf = (map) => Promise.all(range(map.columns.length).map((column) => map.values(column)));
const partsOf = (alms) => alms.map(({ real, imaginary }) => [real, imaginary]);

test("a seeded sky goes to coefficients in another frame and back, with its unit", async () => {
  const { hpx, read } = workspace(FILES);
  expect(hpx("sky cl.fits sky.fits --seed 7 --nside 16 --frame galactic --unit uK").stderr).toBe("");
  hpx("alm sky.fits turned.fits --lmax 11 --iterations 6 --frame ecliptic");
  const turned = rotateAlm(SKY, frameTransform("galactic", "ecliptic"));
  expect(partsOf(await openAlm(read("turned.fits")))).toBeNear(partsOf(turned), 1e-9);
  hpx("map turned.fits back.fits --frame galactic --grid glesp:rings=14");
  const back = await openMap(read("back.fits"));
  expect([back.frame.name, back.columns.map(({ unit }) => unit)]).toEqual(["galactic", ["uK", "uK", "uK"]]);
  expect(await valuesOf(back)).toBeNear(synthesize(glesp({ rings: 14 }), SKY), 1e-8);
});

test("the seed that is chosen makes the sky again", () => {
  const { hpx, read } = workspace(FILES);
  const [, seed] = /the seed is (\d+)/.exec(hpx("sky tt.fits one.csv").stderr);
  hpx(`sky tt.fits two.csv --seed ${seed}`);
  expect(read("two.csv")).toEqual(read("one.csv"));
});

test("a file of coefficients opens as a map, and its spectra are exact", async () => {
  const { hpx } = workspace(FILES);
  expect(await valuesOf(await openMap(FILES["alm.fits"]))).toBeNear(
    synthesize(healpix({ nside: 4 }), SKY),
    0,
  );
  expect(hpx("info alm.fits").stdout).toMatch(/coefficients of T, E, B to lmax 11/);
  const rows = hpx("spectrum alm.fits").stdout.trim().split("\n").slice(1);
  expect(rows.map((row) => Number(row.split(",")[2]))).toEqual([...powerSpectra(SKY).EE]);
});

test("coefficients are smoothed exactly, though they fill the band of their grid", async () => {
  const { hpx, read } = workspace(FILES);
  hpx("map alm.fits smooth.fits --smooth 10");
  const smoothed = SKY.map((alm, i) => filterAlm(alm, gaussianBeam(10, 11, i > 0 ? 2 : 0)));
  expect(await valuesOf(await openMap(read("smooth.fits")))).toBeNear(
    synthesize(healpix({ nside: 4 }), smoothed),
    1e-12,
  );
});

test("hpx spectrum undoes the beam and window of hpx sky, and bins", () => {
  const { hpx, write } = workspace(FILES);
  hpx("sky cl.fits sky.fits --seed 7 --nside 8 --smooth 10 --window");
  const variance = ((10 * Math.PI) / 180) ** 2 / (8 * Math.LN2);
  write(
    "beam.txt",
    range(12)
      .map((l) => `${l} ${Math.exp((-l * (l + 1) * variance) / 2)}\n`)
      .join(""),
  );
  for (const beam of ["header", "600arcmin", "beam.txt"]) {
    const [names, row] = hpx(`spectrum sky.fits --lmax 11 --window --beam ${beam} --bins 11,12`).stdout.split(
      "\n",
    );
    expect(names).toBe("ell,ellMin,ellMax,TT,EE,BB,TE,EB,TB");
    expect(row.split(",").slice(0, 4).map(Number)).toBeNear([11, 11, 11, powerSpectra(SKY).TT[11]], 1e-4);
  }
});

test("a shape, its MOC and its blanks are the same mask", () => {
  const { hpx } = workspace(FILES);
  hpx("sky tt.fits sky.fits --seed 1 --nside 8 --frame icrs");
  hpx("map sky.fits cut.fits --within disc:0,90,60");
  hpx("region cut.fits moc.fits");
  const powerOf = (words) => Number(hpx(`spectrum ${words} --bins 2,12`).stdout.split(",").at(-1));
  const found = ["sky.fits --mask disc:0,90,60", "sky.fits --mask moc.fits"].map(powerOf);
  expect(found).toBeNear(Array(2).fill(powerOf("cut.fits --mask blanks")), 1e-12);
  expect(found[0]).toBeNear(1, 0.5);
});

test.each([
  ["sky negative.csv out.fits", 1, /negative.csv: .*TT is -1 at l = 2, and power cannot be negative/],
  ["sky nan.csv out.fits", 1, /TT is NaN at l = 1/],
  ["sky te.csv out.fits", 1, /TE² is more than TT·EE/],
  ["sky cl.fits out.fits --seed 1.5", 2, /seed/],
  ["map tt.fits out.fits", 1, /power spectra.*hpx sky/],
  ["map nan.fits out.fits", 1, /not finite/],
  ["alm alm.fits out.csv", 2, /FITS/],
  ["alm alm.fits out.fits --frame icrs", 1, /--assume-frame/],
  ["spectrum alm.fits --window", 2, /--nside/],
  ["spectrum alm.fits --bins 2 --fits out.fits", 2, /cannot go with --bins/],
])("%s is refused", (words, status, message) => workspace(FILES).refuses(words, status, message));
