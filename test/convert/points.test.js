import { gzipSync } from "node:zlib";
import { convertPoints, createMap, DataError, healpix, mapToImage, ParameterError, toFits } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { imageFile, indices, mapFile } from "../support/fits.js";
import { CAR, HEADERS } from "../support/headers.js";

const FILES = { ...HEADERS, "map.fits": mapFile(indices(48), { COORDSYS: "G" }) };
const bytes = (text) => Buffer.from(text);

/** The names, then one list a point. Pixels count from 1, as FITS has them. */
async function rows(input, points, options) {
  const data = typeof input === "string" ? bytes(FILES[input]) : input;
  const { columns } = await convertPoints(data, points, { origin: 1, ...options });
  return [
    columns.map(({ name }) => name),
    ...Array.from(columns[0].values, (_, i) => columns.map(({ values }) => values[i])),
  ];
}
const lines = async (...given) => (await rows(...given)).map(String);

test.each([
  ["car.hdr", [[10, 20], "-5.5,-3"], {}, ["ra,dec", "10,20", "354.5,-3"]],
  ["car.hdr", [10, 20], { origin: undefined }, ["ra,dec", "11,21"]],
  ["car.hdr", ["15,-0.5"], { sexagesimal: true }, ["ra,dec", "01:00:00,-00:30:00"]],
  ["car.hdr", ["01:00:00,-00:30:00", ["2h30m", "10d15m"]], { to: "pixel" }, ["x,y", "15,-0.5", "37.5,10.25"]],
  ["car.hdr", [[0, 95]], {}, ["ra,dec", "NaN,NaN"]],
  [
    "car.hdr",
    [[200, -60]],
    { from: "world", to: "healpix", nside: 2 ** 29, ordering: "nested" },
    ["healpix", "2934904596054393125"],
  ],
  ["cube.hdr", [[1, 2, 3]], {}, ["ra,dec,freq", "1,2,102"]],
  ["cube.hdr", [[1, 2]], {}, ["ra,dec", "1,2"]],
  ["tile.hdr", [[1, 1]], { to: "healpix" }, ["healpix", String(2n ** 61n + 5n)]],
  ["tile.hdr", [2n ** 61n + 10n], { to: "pixel" }, ["x,y", "4,4"]],
  ["map.fits", [[45, 89]], {}, ["healpix", "0"]],
  ["map.fits", [20], { to: "world" }, ["glon,glat", "22.5,0"]],
])("%s converts case %#", async (file, points, options, expected) => {
  expect(await lines(file, points, options)).toEqual(expected);
});

test("a frame converts, and the result reads back with its digits", async () => {
  const again = async (result) => (await rows("car.hdr", bytes(result.join("\n"))))[1];
  const galactic = await rows("car.hdr", [[-93.59501, -28.93618]], { frame: "galactic" });
  expect(galactic[1]).toBeAt([0, 0], 1e-5);
  expect(await again(galactic)).toBeNear([-93.59501, -28.93618], 1e-12);
  const sexagesimal = await rows("car.hdr", [[12.3456789012345, 6.54321]], { sexagesimal: true });
  expect(await again(sexagesimal)).toBeNear([12.3456789012345, 6.54321], 1e-12);
});

test.each([
  ["commas", "15.5,20.25\n30,-1\n"],
  ["a spreadsheet's export", "\ufeffRA (deg);Dec (deg)\r\n15,5;20,25\r\n\r\n30;−1\r\n;\r\n"],
  ["UTF-16 with tabs", Buffer.from("\ufeffname\tdec\tra\r\nNGC 1\t20,25\t15,5\r\nM 2\t-1\t30", "utf16le")],
  ["a title and comments", "Targets for 2024\n# ra dec\n15.5   20.25 # first\n\n  30 -1\n"],
  ["quotes and labels", '"a, b","15.5","20.25"\n"c","30","-1"\n'],
  ["decimal commas and spaces", "15,5 20,25\n30 -1\n"],
  ["sexagesimal in six fields", "01 02 00 +20 15 00\n02 00 00 -01 00 00\n"],
  ["a legacy degree sign", Buffer.from("sep=;\n15°30';20°15'\n30°;-1°\n", "latin1")],
  ["old Mac lines", "15.5,20.25\r30,-1\r"],
  ["gzip", gzipSync("15.5,20.25\n30,-1\n")],
])("a list with %s", async (_, list) => {
  expect((await rows("car.hdr", bytes(list), { to: "pixel" })).slice(1)).toBeNear(
    [15.5, 20.25, 30, -1],
    1e-13,
  );
});

test("a long list keeps every row and its line numbers", async () => {
  const list = "1.25,2.5\r\n".repeat(60_000);
  expect((await lines("car.hdr", bytes(list))).join("\r\n")).toBe(`ra,dec\r\n${list.trimEnd()}`);
  await expect(rows("car.hdr", bytes(`${list}1,x`))).rejects.toThrow(/line 60001, column 2/);
});

test.each(
  [
    ["x,y\n1,2\n\n3,abc\n", /line 4, column 2: expected a number, got 'abc'/],
    ["x,y\n#N/A,2\n3,4\n", /line 2, column 1: expected a number, got '#N\/A'/],
    ["x;y\n#REF!;#REF!\n3;4\n", /line 2, column 1: expected a number, got '#REF!'/],
    ["1 2\n#DIV/0! 2\n3 4\n", /line 2, column 1: expected a number, got '#DIV\/0!'/],
    ["x,y\n1,2\nTotal,2\n", /line 3 is a row of totals/],
    ["1,5,2,5\n", /line 1: expected 2 numbers, got 4.*semicolons/],
    ["x,y\n1,5,2,5\n", /line 2 has 4 fields/],
    ["ra,dec\n10,91\n", /line 2, column 2: expected a latitude/],
    ["10:75:00,1\n", /line 1, column 1: expected a longitude/, { to: "pixel" }],
  ].map(([list, message, options]) => ({ list, message, options })),
)("the list $list is bad data", async ({ list, message, options }) => {
  const error = await rows("car.hdr", bytes(list), options).catch((thrown) => thrown);
  expect([error instanceof DataError, error.message]).toEqual([true, expect.stringMatching(message)]);
});

test.each([
  ["car.hdr", [1, 2, 3], {}, /each point needs 2 numbers/],
  ["car.hdr", ["1,2", "3,x"], {}, /^point 2, column 2/],
  ["car.hdr", ["1,2,3,4"], {}, /^point 1: expected 2 numbers, got 4 in '1 2 3 4'$/],
  ["car.hdr", [[1, 2]], { to: "healpix" }, /projection is CAR.*the nside option/],
  ["map.fits", [48], { to: "world" }, /a cell from 0 to 47/],
  ["map.fits", [[1, 2]], { to: "pixel" }, /map has no image pixels/],
])("%s refuses the points %j", async (file, points, options, message) => {
  const error = await rows(file, points, options).catch((thrown) => thrown);
  expect([error instanceof ParameterError, error.message]).toEqual([true, expect.stringMatching(message)]);
});

describe("values", () => {
  const grid = healpix({ nside: 2 });
  const columns = [
    { name: "Q", values: Float32Array.from(indices(48), (i) => (i === 20 ? NaN : i)) },
    { name: "U", values: indices(48) },
    { name: "FLAGS", values: BigInt64Array.from(indices(48), (i) => 2n ** 62n + BigInt(i)) },
  ];
  const map = createMap({ grid, columns, frame: "galactic" });

  test("of a map keep every bit, and a blank or a point off the sky is NaN", async () => {
    expect(await rows(map, ["45,-89", "22.5,0", "NaN,0"], { values: true })).toEqual([
      ["healpix", "Q", "U", "FLAGS"],
      [44n, 44, 44, 2n ** 62n + 44n],
      [20n, NaN, 20, 2n ** 62n + 20n],
      [-1n, NaN, NaN, NaN],
    ]);
  });

  test("are found from another frame, and Q and U are said to be unturned", async () => {
    // The galactic pole is at 192.86, 27.13 in ICRS, so this point is in one of the four cells around it.
    const table = await convertPoints(map, [[192.86, 28]], { frame: "icrs", column: "U" });
    expect(table.columns[1].values[0]).toBeLessThan(4);
    expect(table.warningDetails.map(({ code }) => code)).toEqual(["not-turned"]);
  });

  test.each(["rotated", "xph-north", "facets"])("of a %s image are its map's", async (layout) => {
    const file = await toFits(await mapToImage(map, { layout, column: "U" }));
    const centers = Array.from(indices(48), (cell) => grid.center(cell));
    const { columns } = await convertPoints(file, centers, { from: "world", values: true });
    expect([columns.at(-1).name, ...columns.at(-1).values]).toEqual(["U", ...indices(48)]);
  });

  test("of a cube are those of every plane, or of the one that a point names", async () => {
    const { NAXIS, NAXIS1, NAXIS2, ...cards } = CAR;
    const cube = imageFile(indices(24), [4, 3, 2], { ...cards, CTYPE3: "FREQ", CRVAL3: 100, CRPIX3: 1 });
    const options = { to: "pixel", values: true };
    expect(await lines(cube, ["2,3", "5,1"], options)).toEqual([
      "x,y,VALUE1,VALUE2",
      "2,3,9,21",
      "5,1,NaN,NaN",
    ]);
    expect(await lines(cube, ["2,3,101"], options)).toEqual(["x,y,z,VALUE", "2,3,2,21"]);
  });

  test("need more than a header", async () => {
    await expect(rows("car.hdr", ["1,2"], { values: true })).rejects.toMatchObject({ code: "wrong-sort" });
  });
});
