// Headers whose writers went past the standard. Expected places are worked from Calabretta & Greisen 2002.
import { convertPoints, createMap, healpix, openData, toImage, Wcs } from "fits-hpx";
import { expect, test } from "vitest";
import { expectInverts } from "../support/agreement.js";
import { hdu, primary, table } from "../support/fits.js";
import { mesh } from "../support/sphere.js";
import { coded, PIXELS, TAN, worldOf } from "../support/wcs.js";

const DEGREES = 180 / Math.PI;
const GALACTIC = { CTYPE1: "GLON-CAR", CTYPE2: "GLAT-CAR", CRPIX1: 1, CRPIX2: 1 };

test.each([-0.3, -0.1, -7, -33.3, -61.7])(
  "of two poles equally near LATPOLE, the northern is taken: %f",
  (CRVAL2) => {
    const wcs = Wcs.fromHeader({ ...GALACTIC, CRVAL2, LONPOLE: 180, LATPOLE: 0 });
    for (const each of [wcs, Wcs.fromHeader(wcs.toHeader())])
      expect(each.pixelToWorld([0, 1])).toBeAt([0, CRVAL2 + 1], 1e-12);
    expect(wcs.warnings.join()).toMatch("midway between two poles");
  },
);

test("a reference point that rounding has moved off the pole is on it", () => {
  const at = (CRVAL2) => worldOf(coded("CAR", { CRVAL2, LONPOLE: 0 }));
  expect(at(90 - 3e-14)).toBeNear(at(90), 1e-9);
});

test.each([
  ["CAR", 0],
  ["CEA", 0],
  ["MER", 0],
  ["CAR", 20],
])("a whole turn of %s that starts at CRPIX has a place for every pixel: CRVAL2 = %i", (code, CRVAL2) => {
  const types = { CTYPE1: `GLON-${code}`, CTYPE2: `GLAT-${code}` };
  const cards = { ...GALACTIC, ...types, NAXIS1: 721, NAXIS2: 9, CDELT1: -0.5, CRVAL1: 180, CRVAL2 };
  const wcs = Wcs.fromHeader(cards);
  // The native equator is a great circle, whose highest point is the reference point.
  const [turn, tilt] = [-210 / DEGREES, CRVAL2 / DEGREES];
  const place = [
    180 + DEGREES * Math.atan2(Math.sin(turn), Math.cos(turn) * Math.cos(tilt)),
    DEGREES * Math.asin(Math.cos(turn) * Math.sin(tilt)),
  ];
  for (const each of [wcs, Wcs.fromHeader(wcs.toHeader())])
    expect(each.pixelToWorld([420, 0])).toBeAt(place, 1e-11);
  expectInverts(wcs, mesh([1, 359, 420, 719], [0, 8]));
  expect(wcs.warnings.join()).toMatch("moved to the middle");

  const longer = Wcs.fromHeader({ ...cards, NAXIS1: 900 });
  expect(longer.pixelToWorld([420, 0])).toEqual([NaN, NaN]);
  expect(longer.warnings.join()).toMatch("have no position");
});

test.each([undefined, "Sine Latitude", "sin(deg)"])(
  "the Sun's synoptic maps step in the sine: %s",
  (CUNIT2) => {
    const rows = {
      CTYPE1: "CRLN-CEA",
      CTYPE2: "CRLT-CEA",
      NAXIS1: 360,
      NAXIS2: 180,
      CRPIX1: 180.5,
      CRPIX2: 90.5,
    };
    const wcs = Wcs.fromHeader({ ...rows, CDELT2: 1 / 90, CUNIT2 });
    for (const each of [wcs, Wcs.fromHeader(wcs.toHeader())])
      expect(each.pixelToWorld([179.5, 179])).toBeAt([0, DEGREES * Math.asin(89.5 / 90)], 1e-11);
    expect(wcs.warnings.join()).toMatch("sine of latitude");
    expect(Wcs.fromHeader({ ...rows, CDELT2: 1 / 90, CUNIT2: "deg" }).warnings).toEqual([]);
  },
);

test("a TPV header is followed with CD, since wcslib would distort before CDELT", async () => {
  const place = { CRPIX1: 500, CRPIX2: 500, CRVAL1: 30, CRVAL2: 20, NAXIS1: 2, NAXIS2: 2 };
  const like = { ...place, CTYPE1: "RA---TPV", CTYPE2: "DEC--TPV", CD1_1: -1e-3, CD2_2: 1e-3, PV1_4: 1e-3 };
  const map = createMap({ grid: healpix({ nside: 1 }), values: new Float32Array(12), frame: "icrs" });
  const { header, wcs } = await toImage(map, { like });
  expect(["CD1_1", "CD2_2", "CDELT1"].map((key) => header.get(key))).toEqual([-1e-3, 1e-3, undefined]);
  expect(wcs.pixelToWorld([0, 0])[0]).toBeCloseTo(30.5296, 4);
});

test("the cards of time and of the frame of rest are written back", () => {
  const kept = {
    "MJD-OBS": 55000.25,
    MJDREF: 50000,
    TIMESYS: "TT",
    VELREF: 257,
    RESTFRQ: 1.42e9,
    SPECSYS: "LSRK",
  };
  const written = Wcs.fromHeader({ ...TAN, ...kept }).toHeader();
  expect(Object.keys(kept).map((key) => written.get(key))).toEqual(Object.values(kept));
});

test.each([
  ["FREQ-OHEL", "FREQ_OHEL"],
  ["VELO-LSR", "VELO-LSR"],
  ["WAVE-TAB", "WAVE-TAB"],
])("the further axis %s is written as %s, which wcslib takes", (CTYPE3, written) => {
  expect(
    Wcs.fromHeader({ ...TAN, CTYPE3 })
      .toHeader()
      .get("CTYPE3"),
  ).toBe(written);
});

test("a pixel list is applied to its table, and reported in a header alone", async () => {
  const stems = { CTYPE: "TCTYP", CRVAL: "TCRVL", CRPIX: "TCRPX", CDELT: "TCDLT" };
  const cards = Object.fromEntries(
    Object.entries(TAN).map(([key, value]) => [stems[key.slice(0, 5)] + key[5], value]),
  );
  const columns = ["X", "Y"].map((name, axis) => ({
    name,
    values: Float64Array.from(PIXELS[axis], (pixel) => pixel + 1),
  }));
  const file = Buffer.concat([primary(), table(columns, cards)]);
  const points = await convertPoints(file, file);
  expect(points.columns.slice(-2).map(({ values }) => values)).toBeNear(worldOf(TAN), 1e-12);
  expect(Wcs.fromHeader({ NAXIS: 2, ...cards }).warnings.join()).toMatch("TCTYPn cards are not applied");
});

test("descriptions in extensions with no data are read, and the others named", async () => {
  const bare = (cards) => hdu({ XTENSION: "IMAGE", BITPIX: 8, NAXIS: 0, PCOUNT: 0, GCOUNT: 1, ...cards });
  const file = Buffer.concat([primary(), bare({ ...TAN, IMAGEW: 7, IMAGEH: 5 }), bare(coded("SIN"))]);
  const [first, second] = await Promise.all([openData(file), openData(file, { hdu: 2 })]);
  expect([worldOf(first.header), worldOf(second.header)]).toEqual([worldOf(TAN), worldOf(coded("SIN"))]);
  expect(Wcs.fromHeader(first.header).warnings.join()).toMatch("not those of 2");
  const map = createMap({ grid: healpix({ nside: 1 }), values: new Float32Array(12), frame: "icrs" });
  expect((await toImage(map, { like: first.header })).shape).toEqual([7, 5]);
});
