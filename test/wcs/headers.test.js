import fc from "fast-check";
import {
  createProjection,
  DataError,
  frameTransform,
  HpxError,
  imageToMap,
  listProjections,
  mapToImage,
  openImage,
  openMap,
  toFits,
  Wcs,
} from "fits-hpx";
import { describe, expect, test } from "vitest";
import { expectFramesAgree, expectInverts, expectWcsAgrees } from "../support/agreement.js";
import { expected } from "../support/expected.js";
import { cardLines, hdu, indices, mapFile } from "../support/fits.js";
import { HARD_POINTS, zip } from "../support/sphere.js";
import { coded, PIXELS, TAN, worldOf } from "../support/wcs.js";

test("all projections agree with wcslib, and are written back without loss", () => {
  for (const table of expected("headers")) {
    expectWcsAgrees(table);
    if (table.world)
      expect(worldOf(Wcs.fromHeader(table.header).toHeader().toString())).toEqual(worldOf(table.header));
  }
});

test.each(listProjections().filter(({ code }) => code !== "CSC"))(
  "$code comes back at seams and poles",
  ({ code }) => {
    const given = {
      ZPN: { P1: 1, P3: -0.02 },
      BON: { theta1: 40 },
      AZP: { mu: 2, gamma: 10 },
      SZP: { mu: 2, thetaC: 70 },
    };
    const projection = createProjection(code, /^CO/.test(code) ? { thetaA: -40, eta: 15 } : given[code]);
    const shown = zip(...HARD_POINTS).filter((point) => Math.hypot(...projection.forward(...point)) < 1e4);
    // Where a projection flattens the sphere, as SIN does at its limb, half the digits are lost.
    const tolerance = ["SIN", "ZEA", "CEA", "COE", "AZP", "SZP", "MOL"].includes(code) ? 3e-6 : 1e-10;
    expect(shown.map((point) => projection.inverse(...projection.forward(...point)))).toBeAt(
      shown,
      tolerance,
    );
  },
);

describe("the forms of a header", () => {
  const lines = cardLines(TAN);
  const trimmed = lines.map((line) => line.trim());
  test.each([
    ["FITS bytes", hdu({ SIMPLE: true, ...TAN }, Buffer.alloc(100, 200))],
    ["80 columns", lines.join("")],
    ["lines", trimmed.join("\n")],
    ["CRLF with a byte-order mark", `\ufeff${trimmed.join("\r\n")}\r\n`],
    ["UTF-16", Buffer.from(`\ufeff${trimmed.join("\r\n")}`, "utf16le")],
    ["typed by hand", trimmed.map((line) => line.replace(/ +/g, "")).join("\n")],
  ])("%s", (_, header) => expect(worldOf(header)).toEqual(worldOf(TAN)));
});

test.each([
  [{ ...TAN, CROTA2: 90 }, { ...TAN, PC1_1: 0, PC1_2: 1, PC2_1: -1, PC2_2: 0 }, /CROTA2/],
  [{ ...TAN, PC001002: 0.1 }, { ...TAN, PC1_2: 0.1 }, /PC001002 is read as PC1_2/],
  [coded("CEA", { PROJP1: 0.5 }), coded("CEA", { PV2_1: 0.5 }), /PROJP1/],
  [coded("NCP", { CRVAL2: 45 }), coded("SIN", { CRVAL2: 45, PV2_2: 1 }), /NCP/],
  [coded("GLS"), coded("SFL", { CRVAL2: 0, CRPIX2: 60 - 4000 }), /GLS/],
  [{ ...TAN, CUNIT1: "DEGREE" }, TAN, /CUNIT1/],
  [{ ...TAN, CRVAL2: -90.0000002 }, { ...TAN, CRVAL2: -90 }, /just past the pole/],
  [cardLines({ CRVAL1: 5, lines: cardLines(TAN) }).join(""), TAN, /CRVAL1 is given more than once/],
  [{ ...TAN, CTYPE1: "RA--TAN" }, TAN, /read as 'RA---TAN'/],
  [{ ...TAN, PV1_1: 1, PV2_1: 1, PV1_7: 0.1 }, coded("TPV", { PV1_7: 0.1 }), /read as a TPV/],
  [{ ...TAN, CPDIS1: "Lookup" }, TAN, /CPDIS1.*not applied/],
  [coded("TNX"), TAN, /TNX.*not applied/],
  [coded("ARC", { PV2_3: 1 }), coded("ARC"), /PV2_3.*not applied/],
  [{ ...TAN, LONPOLE: 999 }, TAN, /LONPOLE = 999/],
  [coded("CAR", { LATPOLE: 999 }), coded("CAR"), /LATPOLE = 999/],
  [{ ...TAN, CD1_1: 0, CD1_2: 0, CD2_1: 0, CD2_2: 0 }, TAN, /CD cards are all 0/],
  [{ ...TAN, CUNIT2: "mrad", CRVAL2: (4000 * Math.PI) / 18, CDELT2: Math.PI / 18 }, TAN, /CUNIT2 = 'mrad'/],
  [
    { ...TAN, CTYPE1: "solar_x", CTYPE2: "solar_y" },
    { ...TAN, CTYPE1: "HPLN-TAN", CTYPE2: "HPLT-TAN", CUNIT1: "arcsec", CUNIT2: "arcsec" },
    /'solar_x' is read as 'HPLN-TAN'.*CUNIT1 is read as arcsec/,
  ],
])("a repair is made and reported: %#", (old, modern, warning) => {
  expect(worldOf(old)).toBeNear(worldOf(modern), 1e-12);
  expect(Wcs.fromHeader(old).warnings.join()).toMatch(warning);
  expect(Wcs.fromHeader(modern).warnings).toEqual([]);
});

test("SIP and TPV move points as their polynomials say, both ways", () => {
  const plain = Wcs.fromHeader(TAN);
  const sip = Wcs.fromHeader(coded("TAN-SIP", { A_ORDER: 2, B_ORDER: 2, A_2_0: 1e-3, B_1_1: -2e-3 }));
  expect(sip.pixelToWorld([59, 79])).toBeAt(plain.pixelToWorld([59.1, 78.6]), 1e-12);
  const tpv = Wcs.fromHeader(coded("TPV", { PV1_4: 0.1, PV2_3: 0.02 }));
  expect(tpv.pixelToWorld([79, 99])).toBeAt(plain.pixelToWorld([78.1, 100]), 1e-12);
  for (const wcs of [sip, tpv]) {
    expectInverts(wcs, PIXELS);
    expect(worldOf(wcs.toHeader())).toEqual(wcs.pixelToWorldMany(PIXELS));
  }
});

test("the sky axes may be anywhere, linear axes pass through, and others give NaN", () => {
  const moved = Object.fromEntries(Object.entries(TAN).map(([key, value]) => [key.replace("1", "4"), value]));
  const wcs = Wcs.fromHeader({
    ...moved,
    CTYPE1: "VELO-LSR",
    CRVAL1: 5,
    CDELT1: 2,
    CRPIX1: 1,
    CTYPE3: "WAVE-F2W",
  });
  const [lon, lat] = Wcs.fromHeader(TAN).pixelToWorld([7, 8]);
  expect(wcs.pixelToWorld([3, 8, 0, 7])).toEqual([11, lat, NaN, lon]);
  expect(wcs.worldToPixel([11, lat, 0, lon])).toBeNear([3, 8, NaN, 7], 1e-9);
  expect(wcs.warnings.join()).toMatch(/CTYPE3 = 'WAVE-F2W'.*NaN/);
});

test.each([
  [{}, { name: "icrs" }],
  [{ EQUINOX: 2000 }, { name: "fk5", equinox: 2000 }],
  [{ EPOCH: 1950 }, { name: "fk4", equinox: 1950 }],
  [
    { EPOCH: 1977.8, EQUINOX: "J2000" },
    { name: "fk5", equinox: 2000 },
  ],
  [{ EPOCH: "1950" }, { name: "fk4", equinox: 1950 }],
  [
    { CTYPE1: "ELON-TAN", CTYPE2: "ELAT-TAN", RADESYS: "FK4" },
    { name: "ecliptic", equinox: 1950 },
  ],
  [{ RADECSYS: "FK4" }, { name: "fk4", equinox: 1950 }],
  [{ RADESYS: "GAPPT" }, { name: "other", label: "RA" }],
  [
    { CTYPE1: "MALN-TAN", CTYPE2: "MALT-TAN" },
    { name: "other", label: "MALN" },
  ],
])("the frame of %o", (cards, frame) => {
  const wcs = Wcs.fromHeader({ ...TAN, ...cards });
  expect([wcs.frame, Wcs.fromHeader(wcs.toHeader()).frame]).toEqual([frame, frame]);
});

test("frames agree with astropy, and a label is not converted", () => {
  expectFramesAgree(expected("frames")[0]);
  expect(frameTransform("ecliptic", "icrs").convert(90, 0)).toBeNear([90, 23.43928], 1e-5);
  expect(frameTransform("galactic", "icrs").convert(0, 0)).toBeNear([266.40499, -28.93618], 1e-5);
  expect(() => frameTransform("terrestrial", "icrs")).toThrow(/no conversion/);
});

test.each([
  [coded("XYZ"), /CTYPE1 has the unknown projection code 'XYZ'/],
  [coded("HPX", { PV2_1: 0 }), /PV2_1: H must be/],
  [coded("COE"), /PV2_1: thetaA is required/],
  [{ ...TAN, CDELT2: 0 }, /singular.*CDELT2 is 0/],
  [{ ...TAN, CD1_1: 1, CD1_2: 2, CD2_1: 2, CD2_2: 4 }, /singular.*CD1_1/],
  [{ ...TAN, CTYPE2: "GLAT-TAN" }, /CTYPE1.*CTYPE2.*unpaired/],
  [{ ...TAN, CTYPE2: "FREQ" }, /CTYPE1.*unpaired/],
  [{ ...TAN, CUNIT2: "km" }, /CUNIT2/],
  [{ ...TAN, CRVAL2: 95 }, /CRVAL2/],
  [{ ...TAN, CRPIX1: "middle" }, /CRPIX1 must be a number/],
])("an error names the card: %#", (header, message) => {
  expect(() => Wcs.fromHeader(header)).toThrow(message);
  expect(() => Wcs.fromHeader(header)).toThrow(DataError);
});

test("mutations of our own headers give nothing but typed errors", async () => {
  const map = await openMap(mapFile(indices(48, Int16Array), { COORDSYS: "C", TSCAL1: 2 }));
  const images = await Promise.all(
    ["rotated", "xph-north", "cube"].map((layout) => mapToImage(map, { layout })),
  );
  const files = await Promise.all([map, ...images].map((each) => toFits(each)));
  const edit = fc.tuple(
    fc.nat(71),
    fc.nat(31),
    fc.oneof(fc.constantFrom(...Buffer.from("0123456789-.E'=/ TF")), fc.nat(255)),
  );
  let refused = 0;
  const typed = (error) => {
    refused++;
    expect(error).toBeInstanceOf(HpxError);
  };
  await fc.assert(
    fc.asyncProperty(
      fc.nat(3),
      fc.array(edit, { minLength: 1, maxLength: 30, size: "max" }),
      async (which, edits) => {
        const bytes = files[which].slice();
        for (const [card, column, byte] of edits) bytes[80 * card + column] = byte;
        if (which === 0)
          return void (await openMap(bytes)
            .then((each) => each.values())
            .catch(typed));
        await Promise.resolve()
          .then(() => Wcs.fromHeader(bytes).toHeader().toString())
          .catch(typed);
        await openImage(bytes)
          .then(imageToMap)
          .then((each) => toFits(each))
          .catch(typed);
      },
    ),
    { numRuns: 400 },
  );
  expect(refused).toBeGreaterThan(40);
});
