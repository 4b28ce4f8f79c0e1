import { openCatalogue, openMap, toFits, toImage, toMap } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { hdu, mapFile, primary, withCard } from "../support/fits.js";
import { asciiFixture } from "../support/packed.js";

describe.each(["full", "partial", "bands", "catalogue"])("astropy's ASCII table %s", (name) => {
  const options = name === "catalogue" ? { nside: 4 } : {};

  test("gives the map that its binary twin does", async () => {
    const ours = await toMap(asciiFixture(name), options);
    const twin = await toMap(asciiFixture(`${name}-binary`), options);
    expect(ours.columns.map((column) => column.name)).toEqual(twin.columns.map((column) => column.name));
    const [saved, drawn] = [await openMap(await toFits(ours)), await toMap(await toImage(ours))];
    for (const column of twin.columns.keys()) {
      const expected = await twin.values({ column });
      expect(await ours.values({ column })).toEqual(expected);
      expect(await saved.values({ column })).toEqual(expected);
      if (column === 0) expect(await drawn.values()).toEqual(expected);
    }
  });
});

test("an ASCII catalogue keeps its positions", async () => {
  const map = await toMap(await openCatalogue(asciiFixture("catalogue")), { nside: 64 });
  const counts = await map.values();
  expect([counts[map.grid.pixelAt(83.6331, 22.0145)], counts.reduce((a, b) => a + b)]).toEqual([1, 3]);
});

/** A map of 12 cells, whose one column starts at the third character and has this text in every row. */
function mapOf(text, form, cards = {}) {
  const row = `||${text}|`;
  const table = {
    XTENSION: "TABLE",
    BITPIX: 8,
    NAXIS: 2,
    NAXIS1: row.length,
    NAXIS2: 12,
    PCOUNT: 0,
    GCOUNT: 1,
  };
  const column = { TFIELDS: 1, TTYPE1: "T", TBCOL1: 3, TFORM1: form };
  const header = { ...table, ...column, NSIDE: 1, ORDERING: "RING", ...cards };
  return Buffer.concat([primary(), hdu(header, Buffer.from(row.repeat(12)))]);
}

const firstValue = async (file) => (await (await openMap(file)).values())[0];

// FITS Standard 4.0, sections 7.2.2 and 7.2.5.
test.each([
  [" 12345", "F6.2", {}, 123.45],
  ["    -5", "F6.2", {}, -0.05],
  ["123.45", "F6.4", {}, 123.45],
  [" 125E2", "E6.2", {}, 125],
  ["1.5D-3", "D6.1", {}, 0.0015],
  ["+.5d+1", "D6.1", {}, 5],
  ["1.-100", "E6.0", {}, 1e-100],
  ["      ", "F6.2", {}, 0],
  ["      ", "I6", {}, 0],
  ["-42   ", "I6", {}, -42],
  ["     7", "I6", { TSCAL1: 0.5, TZERO1: 100 }, 103.5],
  ["   1.5", "F6.1", { TSCAL1: 2, TZERO1: -1 }, 2],
  ["*     ", "I6", { TNULL1: "*" }, NaN],
  ["  -999", "I6", { TNULL1: "-999", TZERO1: 5 }, NaN],
  ["  -999", "I6", { TNULL1: -999 }, NaN],
  ["  NULL", "E6.1", { TNULL1: "  NULL" }, NaN],
  ["      ", "F6.1", { TNULL1: "" }, NaN],
  ["      ", "F6.1", { "CDS-NAME": "I/239" }, NaN],
  ["   NAN", "E6.1", {}, NaN],
  ["  -Inf", "E6.1", {}, -Infinity],
  ["-1.6375E+30", "E11.4", {}, NaN],
])("%j as %s with %j is %d", async (text, form, cards, expected) => {
  expect(await firstValue(mapOf(text, form, cards))).toBe(expected);
});

test.each([
  ["******", "F6.2", {}, /row 1 of column T is not a number: '\*+'/],
  ["   1.5", "I6", {}, /row 1 of column T is not a whole number/],
  ["     1", "I9", {}, /TBCOL1 = 3 and TFORM1 = 'I9' do not fit/],
  ["     1", "I6", { TBCOL1: undefined }, /TBCOL1/],
  ["     1", "1J", {}, /TFORM1 is not an ASCII table format/],
])("%j as %s with %j is refused", async (text, form, cards, message) => {
  await expect(firstValue(mapOf(text, form, cards))).rejects.toThrow(message);
});

test("a faulty ASCII table does not stop the map before it", async () => {
  const faulty = withCard(mapOf("     1", "I6", { NSIDE: undefined, ORDERING: undefined }), "TBCOL1", 99);
  const file = Buffer.concat([mapFile(new Float32Array(12).fill(3)), faulty.subarray(2880)]);
  expect(await firstValue(file)).toBe(3);
});
