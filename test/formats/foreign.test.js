import { gzipSync } from "node:zlib";
import { openCatalogue, openData } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { hdu, primary } from "../support/fits.js";

const hex = (digits) => Buffer.concat([Buffer.from(digits, "hex"), Buffer.alloc(64)]);
const zipOf = (name) => Buffer.concat([Buffer.from("504b0304".padEnd(60, "0"), "hex"), Buffer.from(name)]);
const GROUPS = {
  SIMPLE: true,
  BITPIX: 8,
  NAXIS: 2,
  NAXIS1: 0,
  NAXIS2: 4,
  GROUPS: true,
  PCOUNT: 2,
  GCOUNT: 3,
};

// The first bytes that each format's specification gives.
test.each([
  ["bzip2", hex("425a6839314159265359")],
  ["xz", hex("fd377a585a000004")],
  ["lzma", hex("5d00008000ffffffffffffffff")],
  ["Zstandard", hex("28b52ffd")],
  ["Unix compress", hex("1f9d90")],
  ["zip", zipOf("map.fits")],
  [".npz", zipOf("arr_0.npy")],
  ["Excel", zipOf("[Content_Types].xml")],
  ["tar", `${"map.fits".padEnd(257, "\0")}ustar\x0000`],
  ["tar", gzipSync(`${"map.fits".padEnd(257, "\0")}ustar  \0`)],
  ["gzip twice", gzipSync(gzipSync(primary()))],
  ["Parquet", hex("504152311504")],
  [".npy", hex("934e554d50590100")],
  ["PNG", hex("89504e470d0a1a0a")],
  ["JPEG", hex("ffd8ffe0")],
  ["ASDF", "#ASDF 1.0.0\n#ASDF_STANDARD 1.5.0\n"],
  ["VOTable", '<?xml version="1.0"?>\n<!-- from a query -->\n<VOTABLE version="1.4">'],
  ["web page", "\ufeff\n<!doctype html>\n<title>Log in</title>"],
  ["web page", "<html><head><title>404</title>"],
  ["JSON", '{"error": "no such file"}'],
  ["Git LFS pointer", "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"],
  ["random groups", hdu(GROUPS, Buffer.alloc(18))],
  ["FOREIGN", Buffer.concat([primary(), hdu({ XTENSION: "FOREIGN", BITPIX: 8, NAXIS: 0 })])],
])("%s is named", async (name, bytes) => {
  await expect(openData(Buffer.from(bytes))).rejects.toMatchObject({
    code: "unknown-format",
    facts: { format: expect.stringContaining(name) },
  });
});

test.each([Buffer.alloc(0), gzipSync("")])("an empty file is called so: %#", async (bytes) => {
  await expect(openData(bytes)).rejects.toThrow(/the file is empty/);
});

test("a folder of another format is named", async () => {
  await expect(openData(workspace({ "table.dat": "" }).folder)).rejects.toThrow(/CASA/);
});

test.each(["PAR1", "CDF", "GRIB", "BZh", "MM", "PK", "<id>"])(
  "a table whose first column is %s is still a table",
  async (name) => {
    const catalogue = await openCatalogue(Buffer.from(`${name},ra,dec\n1,2,3\n`));
    expect(catalogue.columns).toContain(name);
  },
);
