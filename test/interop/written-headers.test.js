// What we write means to astropy what it means to us.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  createMap,
  DataError,
  healpix,
  listProjections,
  openData,
  openImage,
  project,
  toFits,
  toImage,
  Wcs,
} from "fits-hpx";
import { expect, test } from "vitest";
import { expectInverts, tolerancesFor } from "../support/agreement.js";
import { workspace } from "../support/command.js";
import { cardLines } from "../support/fits.js";
import { mesh, range, zip } from "../support/sphere.js";
import { CORPUS, usePeers } from "./peer.js";

const peer = usePeers();
const CODES = listProjections().flatMap(({ code }) => (code.length === 3 ? [code] : []));
const unusual = (name) => join(CORPUS, "unusual", name);
const PLACES = mesh([0.3, 31, 62.5, 99], [1, 48.2, 97]);
const pixelsFor = ({ axes }) => axes.map((_, axis) => PLACES[axis % 2].map((pixel) => pixel + 0.1 * axis));

function expectSame(wcs, pixels, { world, celestial }, label) {
  const ours = wcs.pixelToWorldMany(pixels);
  const sky = (axes) => zip(...celestial.map((axis) => axes[axis]));
  expect(wcs.celestialAxes, label).toEqual(celestial);
  expect(sky(ours), label).toBeAt(sky(world), tolerancesFor(wcs).degrees);
  // Where a point is off the sky, the peer blanks every axis.
  for (const axis of wcs.axes.keys())
    if (!celestial.includes(axis))
      for (const [i, value] of world[axis].entries())
        if (!Number.isNaN(value)) expect(ours[axis][i], label).toBeCloseTo(value, 6);
}

async function expectWrittenAlike(wcs, label) {
  const pixels = pixelsFor(wcs);
  const written = String(wcs.toHeader());
  const theirs = await peer("distortions.of_text", written, pixels);
  expectSame(wcs, pixels, theirs, `${label}\n${written}`);
  expect(Wcs.fromHeader(written).pixelToWorldMany(pixels), label).toEqual(wcs.pixelToWorldMany(pixels));
  const { name, equinox } = wcs.frame;
  if (/^(icrs|fk)/.test(name))
    expect([theirs.system, theirs.equinox], label).toEqual([name.toUpperCase(), equinox ?? NaN]);
  return theirs;
}

function readable(header) {
  try {
    return Wcs.fromHeader(header);
  } catch (error) {
    if (error instanceof DataError && /no pole satisfies/.test(error.message)) return undefined;
    throw error;
  }
}

const RUNS = Number(process.env.RUNS ?? 1);
test.each([
  ...CODES.map((code) => [code, 8]),
  ...["SIP", "TPV", "TNX", "ZPX", "DSS"].map((name) => [name, 30]),
])("random %s headers are written as astropy reads them", async (kind, count) => {
  let compared = 0;
  for (const seed of range(count * RUNS)) {
    const header = await peer("distortions.random_header", kind, seed);
    const wcs = readable(header);
    if (!wcs) continue;
    const { kept } = await expectWrittenAlike(wcs, JSON.stringify(header));
    if (kind !== "DSS") expect(header).toMatchObject(kept);
    compared++;
  }
  expect(compared).toBeGreaterThan(count / 3);
});

test.each(["TNX", "ZPX"])(
  "%s agrees with numpy's series, of every kind and with any cross terms",
  async (code) => {
    for (const seed of range(40)) {
      const { header, pixels, world } = await peer("distortions.iraf_table", code, seed, 10);
      const wcs = Wcs.fromHeader(cardLines(header).join(""));
      expectSame(wcs, pixels, { world, celestial: [0, 1] }, JSON.stringify(header));
      expectInverts(wcs, pixels);
    }
  },
);

test.each([
  ...readdirSync(join(CORPUS, "headers")).map((name) => join("headers", name)),
  "unusual/tnx.hdr",
  "unusual/zpx.hdr",
])("%s is written as astropy reads it", (name) =>
  expectWrittenAlike(Wcs.fromHeader(readFileSync(join(CORPUS, name))), name),
);

test.each(["tnx.hdr", "zpx.hdr"])("%s agrees with astropy, both ways", async (name) => {
  const text = readFileSync(unusual(name), "latin1");
  const wcs = Wcs.fromHeader(text);
  const pixels = mesh([0, 150, 399], [0, 222, 399]);
  expectSame(wcs, pixels, await peer("distortions.of_text", text, pixels));
  expectInverts(wcs, pixels);
  expect(wcs.warnings).toEqual([]);
});

test("the Legacy Survey's compressed image agrees with astropy, and is written as it reads it", async () => {
  const path = unusual("legacy_survey_nexp.fits.fz");
  const { wcs } = await openImage(readFileSync(path));
  const pixels = mesh([0, 1799.5, 3599], [0, 900, 3599]);
  expectSame(wcs, pixels, await peer("distortions.of_file", path, 1, pixels));
  await expectWrittenAlike(wcs, path);
});

test("descriptions in extensions with no data agree with astropy", async () => {
  const path = unusual("wcs_without_data.fits");
  const wcs = Wcs.fromHeader((await openData(readFileSync(path))).header);
  expectSame(wcs, PLACES, await peer("distortions.of_file", path, 1, PLACES));
  expect(wcs.warnings.join()).toMatch("HDU 1 are read, not those of 2");
  await expectWrittenAlike(wcs, "HDU 1");
  // astropy refuses the second as it is, since its wavelengths are in hertz.
  const { header } = await openData(readFileSync(path), { hdu: 2 });
  await expectWrittenAlike(Wcs.fromHeader(String(header).replace("'HZ  ", "'m   ")), "HDU 2");
});

test.each([" ", "O"])("Hubble's tables agree with astropy in description '%s', both ways", async (alt) => {
  const path = unusual("hst_lookup_tables.fits.gz");
  const wcs = Wcs.fromHeader((await openImage(readFileSync(path))).header, { alt });
  const pixels = mesh([-9, 0, 31.4, 99, 2500.5, 4200], [0, 77.7, 1500, 2100]);
  const { world } = await peer("distortions.of_file", path, 1, pixels, alt);
  // The tables move points by some 1e-7 degrees.
  expect(zip(...wcs.pixelToWorldMany(pixels))).toBeAt(zip(...world), 1e-11);
  expectInverts(wcs, pixels);
  expect(wcs.warnings).toEqual([]);
});

test("random tables agree with astropy, and go with an image that is copied or follows them", async () => {
  const { write, path } = workspace();
  const map = createMap({ grid: healpix({ nside: 1 }), values: new Float32Array(12), frame: "icrs" });
  for (const seed of range(8)) {
    const given = Buffer.from(await peer("distortions.lookup_file", seed), "hex");
    const { wcs, header } = await openImage(given);
    const files = [
      given,
      await toFits(await toImage(given)),
      await toFits(await project(map, { like: header })),
    ];
    for (const [i, bytes] of files.entries()) {
      write(`${i}.fits`, bytes);
      expectSame(
        wcs,
        PLACES,
        await peer("distortions.of_file", path(`${i}.fits`), 0, PLACES),
        `${seed} ${i}`,
      );
    }
    expectInverts(wcs, PLACES);
  }
  expect(spawnSync("fitsverify", [path("2.fits")], { encoding: "utf8" }).stdout).toMatch("and 0 error(s)");
});
