import { gzipSync } from "node:zlib";
import { DataError, openImage } from "fits-hpx";
import { expect, test } from "vitest";
import { bigEndian, hdu, primary, withCard } from "../support/fits.js";
import { pixelsOf, TILED } from "../support/packed.js";

const pixelsIn = async (file) => pixelsOf(await openImage(file));

test.each(TILED)("$name reads as funpack expands it", async ({ packed, plain }) => {
  expect(await pixelsIn(packed)).toBeNear(await pixelsIn(plain), 0);
});

/** An image of one row in one tile. Each column is an array in the heap. */
function oneTile(length, columns, cards) {
  const arrays = Object.values(columns);
  const row = Buffer.alloc(8 * arrays.length);
  const fields = {};
  let offset = 0;
  for (const [i, name] of Object.keys(columns).entries()) {
    row.writeUInt32BE(arrays[i].length, 8 * i);
    row.writeUInt32BE(offset, 8 * i + 4);
    offset += arrays[i].byteLength;
    fields[`TTYPE${i + 1}`] = name;
    fields[`TFORM${i + 1}`] = arrays[i] instanceof Int16Array ? "1PI" : "1PB";
  }
  const table = { XTENSION: "BINTABLE", BITPIX: 8, NAXIS: 2, NAXIS1: row.length, NAXIS2: 1, PCOUNT: offset };
  const image = { ZIMAGE: true, ZBITPIX: 32, ZNAXIS: 2, ZNAXIS1: length, ZNAXIS2: 1 };
  const header = { ...table, GCOUNT: 1, TFIELDS: arrays.length, ...fields, ...image, ...cards };
  return Buffer.concat([primary(), hdu(header, Buffer.concat([row, ...arrays.map(bigEndian)]))]);
}

const gzipped = (...values) => gzipSync(bigEndian(Int32Array.from(values)));
const GZIP = { ZCMPTYPE: "GZIP_1" };

test("ZBLANK marks the blanks of an integer image", async () => {
  const file = oneTile(3, { COMPRESSED_DATA: gzipped(4, -7, 6) }, { ...GZIP, ZBLANK: -7 });
  expect(await pixelsIn(file)).toEqual([4, NaN, 6]);
});

test.each([
  ["integers", {}, [4, NaN, 6]],
  ["quantized floats", { ZBITPIX: -32, ZSCALE: 0.5, ZZERO: 10 }, [12, NaN, 13]],
])("a NULL_PIXEL_MASK blanks %s", async (_, cards, expected) => {
  const columns = { COMPRESSED_DATA: gzipped(4, 5, 6), NULL_PIXEL_MASK: gzipped(0, 1, 0) };
  expect(await pixelsIn(oneTile(3, columns, { ...GZIP, ZMASKCMP: "GZIP_1", ...cards }))).toEqual(expected);
});

test("a PLIO list with IRAF's older header is read", async () => {
  // Two zeros; the high value goes from 1 to 5; three of it; one step down, stored; two zeros and the value.
  const list = Int16Array.of(0, 0, 8, 0x0002, 0x2004, 0x4003, 0x7001, 0x5003);
  const file = oneTile(10, { COMPRESSED_DATA: list }, { ZCMPTYPE: "PLIO_1" });
  expect(await pixelsIn(file)).toEqual([0, 0, 5, 5, 5, 4, 0, 0, 4, 0]);
});

/** The first tile says that it has half of its bytes. */
function withHalfATile(file) {
  const bytes = Buffer.from(file);
  const row = 2880 * Math.ceil((bytes.indexOf("END".padEnd(80), 2880) + 80) / 2880);
  bytes.writeUInt32BE(bytes.readUInt32BE(row) >> 1, row);
  return bytes;
}

test.each(TILED)("half a tile of $name is refused", async ({ packed }) => {
  await expect(pixelsIn(withHalfATile(packed))).rejects.toThrow(DataError);
});

test("a compression that the standard does not have is named", async () => {
  await expect(pixelsIn(withCard(TILED[0].packed, "ZCMPTYPE", "BZIP2_1"))).rejects.toMatchObject({
    code: "unknown-format",
    message: expect.stringContaining("BZIP2_1"),
  });
});
