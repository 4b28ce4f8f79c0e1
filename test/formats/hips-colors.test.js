import { mkdirSync } from "node:fs";
import { encode } from "fast-png";
import { openImage, toFits, toPng } from "fits-hpx";
import { openMap, saveHips, toImage, toMap } from "fits-hpx/node";
import jpeg from "jpeg-js";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { imageFile } from "../support/fits.js";
import { propertiesFile } from "../support/hips.js";
import { readPng } from "../support/png.js";
import { range } from "../support/sphere.js";

/** A HiPS of order 0 that has these files. */
function hipsOf(files) {
  const space = workspace();
  mkdirSync(space.path("hips/Norder0/Dir0"), { recursive: true });
  space.write("hips/properties", propertiesFile({ hips_frame: "galactic" }));
  for (const [name, bytes] of Object.entries(files)) space.write(`hips/Norder0/Dir0/${name}`, bytes);
  return { ...space, hips: space.path("hips") };
}

const png = (data, more) => encode({ width: 2, height: 2, data, ...more });
const BLANK = [NaN, NaN, NaN];
const gray = (value) => [value, value, value];
const RGBA = Uint8Array.of(1, 2, 3, 255, 4, 5, 6, 9, 7, 8, 9, 255, 10, 11, 12, 0);
// The encoder misplaces the alphas of a palette that has opaque entries.
const palette = [
  [1, 2, 3, 254],
  [4, 5, 6, 9],
  [7, 8, 9, 254],
  [0, 0, 0, 0],
];
const COLORS = [[1, 2, 3], [4, 5, 6], [7, 8, 9], BLANK];

test.each([
  ["RGBA", png(RGBA, { channels: 4 }), COLORS],
  [
    "RGB",
    png(
      RGBA.filter((_, i) => i % 4 < 3),
      { channels: 3 },
    ),
    COLORS.with(3, [10, 11, 12]),
  ],
  ["palette", png(Uint8Array.of(0, 1, 2, 3), { channels: 1, palette }), COLORS],
  ["2-bit palette", png(Uint8Array.of(0x10, 0xb0), { channels: 1, depth: 2, palette }), COLORS],
  ["gray", png(Uint8Array.of(0, 1, 2, 255), { channels: 1 }), [0, 1, 2, 255].map(gray)],
  ["1-bit gray", png(Uint8Array.of(0x40, 0), { channels: 1, depth: 1 }), [0, 255, 0, 0].map(gray)],
  ["gray and alpha", png(Uint8Array.of(5, 1, 6, 0, 7, 255, 8, 9), { channels: 2 }), [5, NaN, 7, 8].map(gray)],
  [
    "16-bit",
    png(Uint16Array.of(0, 257, 1, 65535), { channels: 1, depth: 16 }),
    [0, 1, Math.fround(1 / 257), 255].map(gray),
  ],
])("a tile in %s PNG has its colors", async (_, tile, pixels) => {
  const map = await openMap(hipsOf({ "Npix0.png": tile }).hips);
  expect(map.columns.map(({ name }) => name)).toEqual(["RED", "GREEN", "BLUE"]);
  // Cell 1 is below cell 0, and cell 2 to its right.
  for (const column of range(3))
    expect([...(await map.values({ column, count: 4 }))]).toEqual(
      [0, 2, 1, 3].map((at) => pixels[at][column]),
    );
});

test("a JPEG tile has its colors, the same way up", async () => {
  const data = range(256).flatMap((at) => [at % 16 < 8 ? 30 : 200, at < 128 ? 60 : 180, 90, 255]);
  const map = await openMap(
    hipsOf({ "Npix0.jpg": jpeg.encode({ width: 16, height: 16, data }, 100).data }).hips,
  );
  const quarters = async (column) =>
    (await map.values({ column, count: 256 })).filter((_, cell) => cell % 64 === 0);
  expect([...(await quarters("RED")), ...(await quarters("GREEN"))]).toBeNear(
    [30, 30, 200, 200, 60, 180, 60, 180],
    2,
  );
});

test("FITS tiles are preferred", async () => {
  const { hips } = hipsOf({
    "Npix0.png": png(RGBA, { channels: 4 }),
    "Npix0.fits": imageFile(new Float32Array(4).fill(0.5), [2, 2]),
  });
  expect([...(await (await openMap(hips)).values({ count: 1 }))]).toEqual([0.5]);
});

const wholeSky = () =>
  hipsOf(Object.fromEntries(range(12).map((tile) => [`Npix${tile}.png`, png(RGBA, { channels: 4 })])));
const opaque = (bytes) => [...readPng(bytes).colors.keys()].filter((color) => color.endsWith(",255")).sort();
const OWN = ["1,2,3,255", "4,5,6,255", "7,8,9,255"];

test.each([{}, { layout: "facets" }, { projection: "MOL", size: [40] }])(
  "%o is drawn in its own colors",
  async (options) => {
    const image = await toImage(wholeSky().hips, { ...options, figure: { bare: true } });
    expect(opaque(await toPng(image, { bare: true }))).toEqual(OWN);
  },
);

test("colors stay colors through a map, a FITS image and new tiles", async () => {
  const { hips, path, read } = wholeSky();
  const image = await toImage(await toFits(await toMap(hips)));
  const reopened = await openImage(await toFits(image));
  expect(opaque(await toPng(reopened, { bare: true }))).toEqual(OWN);
  const green = await toPng(reopened, { bare: true, plane: 1, colormap: "gray", min: 0, max: 255 });
  expect(opaque(green)).toEqual(["2,2,2,255", "5,5,5,255", "8,8,8,255"]);
  await saveHips(path("again"), hips);
  expect(String(read("again/properties"))).toMatch(/subtype += color[\s\S]*hips_tile_format += png$/m);
  const tile = readPng(read("again/Norder0/Dir0/Npix9.png"));
  expect([tile.at(0, 0), tile.at(1, 0), tile.at(0, 1), tile.at(1, 1)]).toEqual([...OWN, "0,0,0,0"]);
  await expect(saveHips(path("fits"), hips, { formats: ["fits"] })).rejects.toThrow(
    /choose one with the column option/,
  );
});

test.each([
  [png(RGBA, { channels: 4 }).subarray(0, 50), /Npix0.png: the PNG tile is damaged/],
  [Uint8Array.of(0xff, 0xd8, 0xff), /JPEG tile is damaged/],
  [Buffer.from("<html>"), /neither PNG nor JPEG/],
  [encode({ width: 1, height: 4, data: RGBA }), /must be a square/],
])("bad tile %# is named", async (tile, message) => {
  await expect(openMap(hipsOf({ "Npix0.png": tile }).hips)).rejects.toThrow(message);
});
