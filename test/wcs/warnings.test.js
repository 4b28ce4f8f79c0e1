// What there is to say of a header reaches whoever uses it, and a header that cannot be used stops only what needs it.
import {
  convertPoints,
  createMap,
  DataError,
  explain,
  healpix,
  mosaic,
  openImage,
  project,
  toImage,
  toImageData,
  toMap,
  toPng,
} from "fits-hpx";
import { expect, test } from "vitest";
import { coded, smallImage, TAN } from "../support/wcs.js";

const WIDE = { ...TAN, CRPIX1: 4, CRPIX2: 3, CDELT1: -2, CDELT2: 2 };
const [SOUND, REPAIRED] = [WIDE, { ...WIDE, LONPOLE: 999 }].map((cards) => smallImage(cards));
const grid = healpix({ nside: 8 });
const map = createMap({ grid, values: new Float32Array(grid.size), frame: "icrs" });

test.each([
  ["a report", async (file) => explain(await openImage(file))],
  ["a picture", (file) => toImage(file, { figure: true })],
  ["a copy", (file) => toImage(file)],
  ["a projection", async (file) => project(await openImage(file), { projection: "SIN", size: [4, 4] })],
  ["a picture in another frame", (file) => toImage(file, { figure: true, frame: "galactic" })],
  ["a layout", (file) => toImage(file, { nside: 8 })],
  ["a map that follows it", async (file) => project(map, { like: (await openImage(file)).header })],
  ["an image that follows it", async (file) => toImage(SOUND, { like: (await openImage(file)).wcs })],
  ["a map", (file) => toMap(file)],
  ["a smoothed map", (file) => toMap(file, { nside: 8, partial: false, smooth: 10 })],
  ["a map of several images", (file) => toMap([SOUND, file])],
  ["a mosaic", async (file) => mosaic([await openImage(SOUND), await openImage(file)], { grid })],
  ["points", (file) => convertPoints(file, [[1, 2]])],
])("a repair is told once with %s", async (_, make) => {
  const { warningDetails } = await make(REPAIRED);
  expect(warningDetails.filter(({ message }) => /LONPOLE = 999/.test(message))).toMatchObject([
    { code: "header" },
  ]);
});

test.each([
  [{ CD1_1: 1e-3 }, /singular/],
  [coded("XYZ"), /unknown projection code/],
  [{ ...TAN, CTYPE2: "FREQ" }, /unpaired/],
  [{ ...TAN, CRPIX1: "middle" }, /CRPIX1 must be a number/],
  [coded("TNX", { WAT1_001: 'lngcor = "3. 2.' }), /WAT1_nnn/],
  [coded("HPX", { PV2_1: 0 }), /PV2_1/],
])(
  "an image is reported, drawn and copied without coordinates that cannot be used: %#",
  async (cards, cause) => {
    const [image, bare] = await Promise.all([cards, {}].map((each) => openImage(smallImage(each))));
    const [report, figure, copy] = [
      explain(image),
      await toImage(image, { figure: true }),
      await toImage(image),
    ];
    for (const { warnings } of [report, figure, copy]) expect(warnings.join()).toMatch(cause);
    expect(report.facts).toMatchObject({ shape: [8, 6], projection: null });
    expect(await toPng(figure, { width: 64 })).toEqual(await toPng(bare, { width: 64 }));
    expect(await toImageData(image)).toEqual(await toImageData(bare));
    await expect(toMap(image)).rejects.toThrow(DataError);
    await expect(toMap(image)).rejects.toThrow(cause);
  },
);
