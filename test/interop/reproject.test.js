import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openImage, project, save } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { CORPUS, expectVerified, usePeers } from "./peer.js";

const peer = usePeers();
const cardsOf = ([lon, lat], code, [width, height], scale, center) => ({
  NAXIS: 2,
  NAXIS1: width,
  NAXIS2: height,
  CTYPE1: `${lon}-${code}`,
  CTYPE2: `${lat}-${code}`,
  CRVAL1: center[0],
  CRVAL2: center[1],
  CRPIX1: (width + 1) / 2,
  CRPIX2: (height + 1) / 2,
  CDELT1: -scale,
  CDELT2: scale,
});
const TURNED = { ...cardsOf(["RA--", "DEC-"], "TAN", [90, 70], 0.01, [0.1, 50]), CROTA2: 25 };
const header = (name) => join(CORPUS, "headers", name);

/** Our image against the peer's, for noise between 1 and 2. */
async function comparer(cards) {
  const { path } = workspace();
  await peer("reprojection.write_noise", path("old.fits"), cards);
  const old = await openImage(readFileSync(path("old.fits")));
  return async (options, method) => {
    const image = await project(old, { ...options, method: method === "area" ? "average" : method });
    await save(path("new.fits"), image, { overwrite: true });
    if (cards === TURNED) expectVerified(path("new.fits"));
    return peer("reprojection.compare", path("old.fits"), path("new.fits"), method);
  };
}

test.each([
  ["a turned image to another frame", TURNED, { frame: "galactic" }],
  ["to coarser pixels", TURNED, { projection: "ZEA", scale: 0.037 }],
  ["to finer pixels", TURNED, { projection: "CAR", scale: 0.0017, size: [60, 60] }],
  ["from SIP", header("astropy_irac_sip.hdr"), { projection: "TAN", scale: 0.001 }],
  ["from TPV", header("galsim_tpv.hdr"), { frame: "galactic", scale: 0.00005, size: [60, 60] }],
  ["from a conic", header("1904-66_COE.hdr"), { projection: "TAN", scale: 0.15 }],
  [
    "to SIP",
    TURNED,
    {
      like: {
        ...cardsOf(["RA--", "DEC-"], "TAN-SIP", [60, 60], 0.013, [0, 50]),
        A_ORDER: 2,
        B_ORDER: 2,
        A_2_0: 1e-3,
        B_1_1: 1e-3,
      },
    },
  ],
])("%s equals reproject", async (_, cards, options) => {
  const compare = await comparer(cards);
  // reproject_exact is itself wrong at a few pixels, by up to 0.3. Where we differ most, fine sampling decides.
  for (const [method, figure, tolerance] of [
    ["nearest", "worst", 0],
    ["bilinear", "worst", 1e-5],
    ["spline", "worst", 1e-5],
    ["area", "percentile99", 2e-3],
  ]) {
    const found = await compare(options, method);
    expect(found.count, method).toBeGreaterThan(150);
    expect(found[figure], method).toBeLessThanOrEqual(tolerance);
    expect(found.whereWorst, method).toBeLessThan(3e-3);
    expect(found.onlyTheirs, method).toBeLessThanOrEqual(method === "area" ? 8 : 0);
    if (method !== "spline") expect(found.onlyOurs, method).toBeLessThanOrEqual(method === "area" ? 8 : 0);
  }
});

test("a whole sky equals reproject away from its seam, which reproject does not join", async () => {
  const compare = await comparer(cardsOf(["GLON", "GLAT"], "CAR", [180, 90], 2, [0, 0]));
  const options = { projection: "AIT", frame: "icrs", scale: 3 };
  expect(await compare(options, "nearest")).toMatchObject({ worst: 0, onlyOurs: 0, onlyTheirs: 0 });
  expect((await compare(options, "bilinear")).percentile99).toBeLessThan(1e-9);
  // reproject_exact takes a pixel's sides as great circles, which those of 2° pixels are not.
  const { percentile99, whereWorst } = await compare(options, "area");
  expect(percentile99).toBeLessThan(0.03);
  expect(whereWorst).toBeLessThan(3e-3);
});
