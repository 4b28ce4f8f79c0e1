// Work that would take gigabytes. Each entry is the code of its refusal, words of its message, and the call.
import { gzipSync } from "node:zlib";
import { openData, openImage, openMap, toFits, toImage, toMap, toPng } from "fits-hpx";
import { createAlm } from "fits-hpx/harmonics";
import { hdu, indices, mapFile, primary, withCard } from "../../support/fits.js";
import { TILED } from "../../support/packed.js";

export const SMALL = mapFile(indices(48), { ORDERING: "NESTED", COORDSYS: "G" });

/** The headers of a table of 8-byte columns. */
export function tableStart(rows, names, cards) {
  const fields = names.flatMap((name, i) => [
    [`TTYPE${i + 1}`, name],
    [`TFORM${i + 1}`, "K"],
  ]);
  const shape = { NAXIS: 2, NAXIS1: 8 * names.length, NAXIS2: rows, PCOUNT: 0, GCOUNT: 1 };
  const table = { XTENSION: "BINTABLE", BITPIX: 8, ...shape, TFIELDS: names.length };
  return Buffer.concat([primary(), hdu({ ...table, ...Object.fromEntries(fields), ...cards })]);
}

export const fullSky = (NSIDE) => tableStart(12 * NSIDE ** 2, ["T"], { NSIDE, ORDERING: "NESTED" });

/** A source with these bytes, and then so many zeros. */
const thenZeros = (start, zeros) => ({
  size: start.length + zeros,
  read: (offset, into) => into.fill(0).set(start.subarray(offset, offset + into.length)),
});

/** Gzip of `start`, and then of 4 GiB of one byte. */
export const bomb = (start, filler = 0) =>
  Buffer.concat([gzipSync(start), ...Array(4096).fill(gzipSync(Buffer.alloc(2 ** 20, filler)))]);

export function hugeTile(flags, side) {
  const { packed } = TILED.find(({ name }) => name.startsWith(`fpack ${flags} -w int32`));
  return ["ZNAXIS1", "ZNAXIS2", "ZTILE1", "ZTILE2"].reduce((file, key) => withCard(file, key, side), packed);
}

/** An image of 4 × 4 pixels whose one tile is `packed`, and then so many zeros. */
function oneGzipTile(packed, zeros = 0) {
  const PCOUNT = packed.length + zeros;
  const image = {
    ZIMAGE: true,
    ZCMPTYPE: "GZIP_1",
    ZBITPIX: 32,
    ZNAXIS: 2,
    ZNAXIS1: 4,
    ZNAXIS2: 4,
    ZTILE2: 4,
  };
  const row = Buffer.alloc(8);
  row.writeUInt32BE(PCOUNT);
  const start = tableStart(1, ["COMPRESSED_DATA"], { ...image, TFORM1: "1PB", PCOUNT });
  return thenZeros(Buffer.concat([start, row, packed]), zeros);
}

const mapValues = async (input) => (await openMap(input)).values();
const pixels = async (input) => (await openImage(input)).values();
const hugeMap = () => thenZeros(fullSky(8192), 96 * 8192 ** 2);
const hugeImage = () => {
  const start = hdu({ SIMPLE: true, BITPIX: -32, NAXIS: 2, NAXIS1: 2 ** 16, NAXIS2: 2 ** 16 });
  return thenZeros(start, 2 ** 34);
};
const listed = (rows, names, cards) => thenZeros(tableStart(rows, names, cards), 8 * names.length * rows);
const PARTIAL = { NSIDE: 2 ** 16, ORDERING: "NESTED", INDXSCHM: "EXPLICIT" };

export const OVERSIZED = {
  "a table that only its header makes huge": ["truncated", /promises/, () => openMap(fullSky(8192))],
  "the same in gzip": ["truncated", /promises/, () => openMap(gzipSync(fullSky(8192)))],
  "all the values of a huge table": ["too-large", /2 GiB/, () => mapValues(hugeMap())],
  "a huge table as one array of FITS": ["too-large", /2 GiB/, () => openMap(hugeMap()).then(toFits)],
  "a huge table in gzip": ["too-large", /2 GiB/, () => openMap(bomb(fullSky(6144)))],
  "a huge partial map": ["too-large", /134217728/, () => openMap(listed(2 ** 28, ["PIXEL", "T"], PARTIAL))],
  "a huge MOC": ["too-large", /16777216/, () => openMap(listed(2 ** 28, ["UNIQ"], { ORDERING: "NUNIQ" }))],
  "all the pixels of a huge image": ["too-large", /2 GiB/, () => pixels(hugeImage())],
  "a gzip bomb behind a map": ["too-large", /inflates past/, () => openMap(bomb(SMALL))],
  "a gzip bomb in a header": ["bad-data", /no END/, () => openMap(bomb(SMALL.subarray(0, 80), " "))],
  "a gzip bomb of zeros": ["too-large", /no end of a line/, () => openData(bomb(""))],
  "a gzip bomb of one line": ["too-large", /no end of a line/, () => openData(bomb("ra,dec\n", "1"))],
  "a gzip bomb in a tile": ["bad-data", /its 16 pixels/, () => pixels(oneGzipTile(bomb("")))],
  "a tile with a huge heap": ["too-large", /heap/, () => pixels(oneGzipTile(gzipSync(""), 2 ** 31))],
  "a huge gzip tile": ["too-large", /256.0 MiB/, () => pixels(hugeTile("-g1", 2 ** 14))],
  "a huge PLIO tile": ["too-large", /256.0 MiB/, () => pixels(hugeTile("-p", 2 ** 14))],
  "a huge HCOMPRESS tile": [
    "too-large",
    /67108864/,
    () => openImage(withCard(hugeTile("-h", 2 ** 13 + 1), "ZBITPIX", 16)).then(toFits),
  ],
  "a map at a huge nside": ["too-large", /2 GiB/, () => toMap(SMALL, { nside: 2 ** 14 }).then(toFits)],
  "a huge projection": [
    "too-large",
    /2 GiB/,
    () => toImage(SMALL, { projection: "CAR", size: [2 ** 17, 2 ** 16] }).then(toFits),
  ],
  "a huge figure": ["bad-parameter", /8192/, async () => toPng(await toImage(SMALL), { width: 2 ** 16 })],
  "coefficients to a huge lmax": ["bad-parameter", /8192/, () => createAlm(2 ** 16)],
};
