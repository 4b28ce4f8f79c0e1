import { convertPoints, DataError, explain, openImage, toFits, toImage, Wcs } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { expectInverts } from "../support/agreement.js";
import { workspace } from "../support/command.js";
import { expected } from "../support/expected.js";
import { cardLines, imageFile } from "../support/fits.js";
import { zip } from "../support/sphere.js";
import { coded, PIXELS, smallImage, TAN, tableHdu, tableLines, worldOf } from "../support/wcs.js";

const SIP = { A_ORDER: 2, B_ORDER: 2, A_2_0: 1e-3, B_1_1: -2e-3 };
const sipOffsets = (x, y) => [1e-3 * (x - 49) ** 2, -2e-3 * (x - 49) * (y - 59)];
/** Where plain TAN puts the pixels once they are moved. */
const afterMove = (move) => zip(...PIXELS).map((pixel) => Wcs.fromHeader(TAN).pixelToWorld(move(...pixel)));
const places = (wcs) => zip(...wcs.pixelToWorldMany(PIXELS));

test("TNX and ZPX agree with numpy's series, invert, and are written back whole", () => {
  for (const { header, pixels, world } of expected("iraf")) {
    const wcs = Wcs.fromHeader(cardLines(header).join(""));
    expect(zip(...wcs.pixelToWorldMany(pixels))).toBeAt(zip(...world), 1e-9);
    expectInverts(wcs, pixels);
    expect(worldOf(String(wcs.toHeader()))).toEqual(wcs.pixelToWorldMany(PIXELS));
    expect([wcs.distortion, wcs.warnings]).toEqual([header.CTYPE1.slice(5), []]);
  }
});

test.each([
  "3. 2. 2. 1. 0 1 0 1 1 2 3",
  "4. 1. 1. 1. 0 1 0 1 1",
  "1. 1. 1. 1. 0 0 0 1 1",
  "3. 1. 1. 1. 0 1 0 1 x",
])("a surface that is not whole is refused, unless distortions are left out: %s", (surface) => {
  const header = coded("TNX", { WAT1_001: `wtype=tnx lngcor = "${surface}"` });
  expect(() => Wcs.fromHeader(header)).toThrow(DataError);
  expect(() => Wcs.fromHeader(header)).toThrow(/WAT1_nnn.*distortion: false/);
  expect(Wcs.fromHeader(header, { distortion: false }).pixelToWorldMany(PIXELS)).toEqual(worldOf(TAN));
});

test("SIP follows the celestial axes wherever they are, and is reported where there are none", () => {
  const later = Object.entries(coded("TAN-SIP")).map(([key, value]) => [
    key.replace(/\d/, (n) => Number(n) + 1),
    value,
  ]);
  const wcs = Wcs.fromHeader({ ...Object.fromEntries(later), CTYPE1: "FREQ", ...SIP });
  const [, ...sky] = wcs.pixelToWorldMany([PIXELS[0], ...PIXELS]);
  expect(zip(...sky)).toBeAt(
    afterMove((x, y) => sipOffsets(x, y).map((offset, i) => offset + [x, y][i])),
    1e-12,
  );
  expect(wcs.warnings.join()).toMatch("not axes 1 and 2");
  expect(Wcs.fromHeader({ CTYPE1: "X", CTYPE2: "Y", ...SIP }).warnings.join()).toMatch(
    /A_ORDER.*not applied/,
  );
});

test("TPV follows the longitude and latitude when they are exchanged, and says so", () => {
  const header = coded("TPV", { PV1_4: 0.1, PV2_5: -0.2 });
  const exchanged = Object.entries(header).map(([key, value]) => [key.replace(/\d/, (n) => 3 - n), value]);
  const wcs = Wcs.fromHeader(Object.fromEntries(exchanged));
  expect(wcs.pixelToWorldMany(PIXELS.toReversed()).toReversed()).toBeNear(worldOf(header), 1e-12);
  expect(wcs.warnings.join()).toMatch(/TPV.*not axes 1 and 2/);
});

// Bilinear interpolation is exact for these, and float32 holds them.
const across = (x, y) => (x * y) / 8192 + 1;
const up = (x, y) => (x - 2 * y) / 128;
const detector = (x) => x / 64;
const TABLES = [
  tableHdu("WCSDVARR", 1, across),
  tableHdu("WCSDVARR", 2, up),
  tableHdu("D2IMARR", 1, detector),
];
const lines = [...tableLines("CPDIS", 1, 1), ...tableLines("CPDIS", 2, 2), ...tableLines("D2IMDIS", 1, 1)];
const TABULATED = smallImage(coded("TAN-SIP", { ...SIP, lines }), ...TABLES);

describe("tables", () => {
  test("the detector's come first, and the prior ones are added to SIP's; a copy keeps them", async () => {
    const wanted = afterMove((given, y) => {
      const x = given + detector(given);
      const [dx, dy] = sipOffsets(x, y);
      return [x + dx + across(x, y), y + dy + up(x, y)];
    });
    const image = await openImage(TABULATED);
    for (const { wcs } of [image, await openImage(await toFits(image))]) {
      expect(places(wcs)).toBeAt(wanted, 1e-12);
      expectInverts(wcs, PIXELS);
      expect(wcs.warnings).toEqual([]);
    }
    expect(places(Wcs.fromHeader(image.wcs.toHeader()))).toBeAt(wanted, 1e-12);
    expect(Wcs.fromHeader(String(image.header)).warnings.join()).toMatch(/CPDIS1.*its file is needed/);
  });

  test("an alternate description has its own, or else the primary's", async () => {
    const lettered = (letter) =>
      Object.fromEntries(Object.entries(TAN).map(([key, value]) => [key + letter, value]));
    const both = [...tableLines("CPDIS", 1, 1), ...tableLines("CPDIS", "1A", 2)];
    const image = await openImage(
      smallImage({ ...TAN, ...lettered("A"), ...lettered("B"), lines: both }, ...TABLES),
    );
    const { header } = await openImage(await toFits(image));
    for (const [alt, offset] of [
      ["", across],
      ["A", up],
      ["B", across],
    ]) {
      const wcs = Wcs.fromHeader(header, { alt });
      expect(places(wcs)).toBeAt(
        afterMove((x, y) => [x + offset(x, y), y]),
        1e-12,
      );
      expect([wcs.distortion, wcs.warnings, wcs.toHeader().get("CPDIS1")]).toEqual(["lookup", [], "Lookup"]);
    }
  });

  test("the old AXISCORR names the axis of one row of offsets", async () => {
    const row = imageFile(
      Float32Array.from({ length: 128 }, (_, y) => detector(y)),
      [128],
      { EXTNAME: "D2IMARR" },
      true,
    );
    const { wcs } = await openImage(smallImage({ ...TAN, AXISCORR: 2 }, row));
    expect(places(wcs)).toBeAt(
      afterMove((x, y) => [x, y + detector(y)]),
      1e-12,
    );
  });

  test.each([
    [tableHdu("WCSDVARR", 2, up), /no WCSDVARR extension of version 1/],
    [tableHdu("WCSDVARR", 1, () => NaN), /blank values/],
    [tableHdu("WCSDVARR", 1, up, { CDELT2: 0 }), /CDELT2.*is 0/],
  ])("one that cannot be used is left out, with the reason: %#", async (table, reason) => {
    const { wcs } = await openImage(smallImage({ ...TAN, lines: tableLines("CPDIS", 1, 1) }, table));
    expect(wcs.pixelToWorldMany(PIXELS)).toEqual(worldOf(TAN));
    expect(wcs.warnings.join()).toMatch(reason);
  });
});

describe("leaving distortions out", () => {
  const wat = (kind, rest) => ({ WAT1_001: `wtype=${kind} ${rest}lngcor = "3. 1. 1. 1. 0 1 0 1 0.1"` });
  test.each([
    ["SIP and tables", TABULATED, TAN],
    ["TPV", smallImage(coded("TPV", { PV1_4: 0.1 })), TAN],
    ["TNX", smallImage(coded("TNX", wat("tnx", ""))), TAN],
    ["ZPX", smallImage(coded("ZPX", wat("zpx", "projp1=1 projp3=9 "))), coded("ZPN", { PV2_1: 1, PV2_3: 9 })],
  ])("%s", async (_, file, plain) => {
    const options = { distortion: false };
    const image = await openImage(file);
    expect(places(image.wcs)).not.toBeAt(places(Wcs.fromHeader(plain)), 1e-4);
    const copy = await openImage(await toFits(await toImage(image, options)));
    const followed = await toImage(image, { like: image.header, ...options });
    for (const wcs of [
      Wcs.fromHeader(image.header, options),
      (await openImage(file, options)).wcs,
      copy.wcs,
      followed.wcs,
    ]) {
      expect(wcs.pixelToWorldMany(PIXELS)).toEqual(worldOf(plain));
      expect([wcs.distortion, wcs.warnings]).toEqual([undefined, []]);
    }
    expect(await copy.values()).toEqual(await image.values());
    const { columns } = await convertPoints(file, zip(...PIXELS), options);
    expect(columns.slice(-2).map(({ values }) => values)).toEqual(worldOf(plain));
    expect(
      [explain(image).lines.join(), explain(image, options).lines.join()].map((text) =>
        /distortion/.test(text),
      ),
    ).toEqual([true, false]);
  });

  test("a plate solution keeps its linear terms", () => {
    const plate = { PLTRAH: 2, PLTDECD: 40, PPO3: 1e5, PPO6: 1e5, XPIXELSZ: 25, YPIXELSZ: 25, CNPIX1: 900 };
    const linear = { ...plate, AMDX1: 67, AMDX2: 0.3, AMDX3: -200, AMDY1: 67.1, AMDY2: -0.2, AMDY3: 90 };
    const plain = Wcs.fromHeader({ ...linear, AMDX4: 1e-3 }, { distortion: false });
    expect(places(plain)).toBeAt(places(Wcs.fromHeader(linear)), 1e-11);
    expect(plain.distortion).toBeUndefined();
  });

  test("the command has a flag for it", () => {
    const { hpx } = workspace({ "in.fits": TABULATED });
    const [, row] = hpx("coords in.fits 31,71 --no-distortion").stdout.split("\n");
    expect(row.split(",").slice(-2).map(Number)).toBeAt(Wcs.fromHeader(TAN).pixelToWorld([30, 70]), 1e-9);
  });
});
