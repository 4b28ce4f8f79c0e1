// Every row is used, counted in a warning, or refused by its line.
import { convertPoints, DataError, healpix, openCatalogue, openMap, toMap } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { HEADERS } from "../support/headers.js";
import { PIECE, padded, pointsIn } from "../support/text.js";

const POINTS = [
  [10, 20, 1040],
  [11, -21, 2.5],
  [12, 22, 3],
];
const named = (a, b, c, head = "ra,dec,flux,name") =>
  `${head}\n10,20,1040,${a}\n11,-21,2.5,${b}\n12,22,3,${c}\n`;
const ecsv = (body) =>
  `# %ECSV 1.0\n# ---\n# delimiter: ','\n# datatype:\n${["ra", "dec", "flux"].map((name) => `# - {name: ${name}, datatype: float64}\n`).join("")}# - {name: name, datatype: string}\n${body}`;

test.each([
  ["text after a closing quote", named("a", '"Cigar" galaxy', "c")],
  ["a quote that is never closed", named('"Cigar', "b", "c")],
  ["a stray quote before a quoted field", named('"Cigar', '"b, c"', '12"')],
  [
    "a stray quote beside a quoted field",
    'a,ra,dec,flux,b\n"x, y",10,20,1040,"z" z\n,11,-21,2.5,\n,12,22,3,\n',
  ],
  ["quotes in comments", `# night 2, "good" seeing\n${named('a\n# so,"', 'b # or,"', '"c" # "')}`],
  ["quoted newlines", named('"a\n# b\n\nc"', '"d ""e""\r\n"', '"\n"')],
  [
    "quoted newlines between spaces",
    'n ra dec flux\n"a\nb ""c""" 10 20 1040\n"d 11 -21 2.5\n"e f" 12 22 3\n',
  ],
  ["names with #", '#,ra,dec,flux\n"#1",10,20,1040\nStar # 2,11,-21,2.5\n"# 3",12,22,3 # a, b\n'],
  ["titles that come again", "\ufeffra,dec,flux\n10,20,1040\n\ufeffra,dec,flux\n11,-21,2.5\n12,22,3"],
  [
    "a row of units",
    "ra\tdec\tflux\narcmin\t[arcmin]\tJy\n--\t---\t--\n600\t1200\t1040\n660\t-1260\t2.5\n720\t1320\t3",
  ],
  ["units after spaces", "# RA (deg) Dec (deg) flux\n10 20 1040\n11 -21 2.5\n12 22 3\n"],
  ["a label before the names", "# columns: ra dec flux\n10 20 1040\n11 -21 2.5\n12 22 3\n"],
  ["a sentence above the names", "# not in ra and dec\nl b flux\n10 20 1040\n11 -21 2.5\n12 22 3\n"],
  ["names between spaces", "# flux ra dec\n1040,10,20\n2.5,11,-21\n3,12,22\n"],
  ["a number among the names", "ra,dec,flux,150\n10,20,1040,1\n11,-21,2.5,1\n12,22,3,1\n"],
  ["a blank between tabs", "id\tra\tdec\tflux\n1\t10\t20\t1040\n\t11\t-21\t2.5\n3\t12\t22\t3\n"],
  ["commas between tabs", "n\tra\tdec\tflux\na, b\t10\t20\t1040\nc; d\t11\t-21\t2.5\ne, f\t12\t22\t3\n"],
  ["semicolons in every note", named("a;b", "c;d", "e;f").replace(/(\d),(-?2\d),/g, "$1,$2.0,")],
  ["thousands", "ra;dec;flux\n10;20;1 040,0\n11,000;-21;2,5\n12;22;3\n"],
  ["comments that fill several pieces", `${"# a; b\n".repeat(40_000)}${named("a", "b", "c")}`],
  ["UTF-16, high byte first", Buffer.from(`\ufeff${named("é", '"\r"', "c")}`, "utf16le").swap16()],
  ["ECSV with a stray quote", ecsv(named('"a\nb"', '"Cigar" galaxy', 'c\n# so,"'))],
])("%s", async (_, text) => {
  expect(await pointsIn(text)).toEqual({ points: POINTS, warnings: [] });
});

test("a column that shows its thousands is read by them", async () => {
  const { points } = await pointsIn('ra,dec,flux\n1,2,"1,520.5"\n1,2,"1,040"\n');
  expect(points.map(([, , flux]) => flux)).toEqual([1520.5, 1040]);
});

test("a title gives the unit and the equinox, to a catalogue and to a list", async () => {
  const text = Buffer.from(`ra_rad,dec_rad\n${Math.PI / 18},${Math.PI / 9}\n`);
  expect((await pointsIn(text, { withValues: false })).points[0].slice(0, 2)).toBeNear([10, 20], 1e-13);
  const { columns } = await convertPoints(Buffer.from(HEADERS["car.hdr"]), text, { to: "pixel", origin: 1 });
  expect(columns.map(({ values }) => values[0])).toBeNear([10, 20], 1e-13);
  const { frame } = await openCatalogue(Buffer.from("RA (B1950),Dec (B1950)\n1,2\n"));
  expect(frame).toEqual({ name: "fk4", equinox: 1950 });
});

describe("counted", () => {
  const binned = async (text, options) => {
    const map = await toMap(Buffer.from(text), { nside: 1, ...options });
    const hits = (await map.values("HITS")).reduce((sum, each) => sum + each);
    return [hits, ...map.warningDetails.map(({ code, facts }) => ({ code, ...facts }))];
  };

  test.each(["NaN", "-nan", "inf", "-Infinity", "", "NA", "null", "--", "#N/A", "#DIV/0!"])(
    "a position of %j, in the first row too",
    async (word) => {
      const text = `ra,dec,flux\n${word},${word},1\n10,20,1\n10,${word},1\n${word},20,1\n`;
      expect(await binned(text)).toEqual([1, { code: "points-skipped", count: 3 }]);
    },
  );

  test.each([
    ["name,ra,dec\nVega,,\nM1,10,20\n", 1, { code: "points-skipped", line: 2, count: 1 }],
    [named('"', "b", '"'), 1, { code: "points-skipped", line: 2, count: 2 }],
    [ecsv(named('"a', 'b"', "c")), 2, { code: "points-skipped", line: 10, count: 1 }],
    ["ra,dec,flux\n10,20,1\n11,2", 2, { code: "repaired", line: 3, count: 1 }],
  ])("rows that are in doubt: %#", async (text, hits, warning) => {
    expect(await binned(text)).toEqual([hits, warning]);
  });

  test("a list of points and a map have the same warnings", async () => {
    const list = Buffer.from(named('"a', 'b"', "c"));
    const table = await convertPoints(Buffer.from(HEADERS["car.hdr"]), list, { to: "pixel" });
    const rows = [4, 5, 6].map((cell, i) => [
      cell,
      ...healpix({ nside: 1 }).center(cell),
      1,
      ['"a', 'b"', "c"][i],
    ]);
    const map = await openMap(Buffer.from(`My map\nhealpix,ra,dec,T,note\n${rows.join("\n")}`));
    expect([table, map].map(({ warningDetails }) => warningDetails.map(({ code }) => code))).toEqual([
      ["points-skipped"],
      ["points-skipped", "left-out"],
    ]);
  });
});

test.each(
  [
    ["ra,dec,flux\n10,20,1\n10,91,1\n", 3, /a latitude/],
    ["ra,dec,flux\n10,20,1\n10\n", 3, /got nothing/],
    ['ra,dec,flux\n"a\nb",20,1\n', 2, /a longitude/],
    [named('"a\nb"', "b", "c,d"), 5, /has 5 fields/],
    ["id ra dec flux\n1 10 20 1\n2 20 1\n", 3, /write NaN/],
    ["Object Name RA Dec flux\nM1 10 20 1\n", 2, /write NaN/],
    ["name,ra,dec,flux\nM1,10,20,1\n10,20,1\n", 3, /write NaN/],
    ["# ra dec flux\n10 20 1\n# dec ra flux\n20 10 1\n", 3, /another order/],
    ["ra,dec,flux\n10,20,1\ndec,ra,flux\n20,10,1\n", 3, /a longitude/],
    ["ra;dec;flux\n10,5;20;2,5\n10;20;1.040\n", 3, /may be 1040 or 1,040/],
    ['ra,dec,flux\n10.5,20,"1,040"\n', 2, /may be 1040 or 1.040/],
    [ecsv(named("a", '"b', "c")), 11, /never closed/],
    [ecsv('ra,dec,flux,name\n1,2,"1,040",a\n'), 10, /expected a number/],
    [`ra,dec,flux\n10,20,1\n${"1".repeat(2 ** 23 + PIECE)}`, 3, /longer than 8.0 MiB/],
    [`${"#a\n".repeat(2 ** 19 + 1)}ra,dec,flux\n10,20,1\n`, 2 ** 19 + 1, /more than 524288 comments/],
    [`ra,dec,flux\n10,20,1\n${",".repeat(2 ** 17)}1`, 3, /more than 131072 fields/],
    [`ra,dec,flux\n10,20,1\n${"1".repeat(2 ** 17)}x,1${"N".repeat(2 ** 17)},1`, 3, /a longitude/],
  ].map(([text, line, message]) => ({ text, line, message })),
)("refused by its line: $message", async ({ text, line, message }) => {
  const error = await pointsIn(text).catch((thrown) => thrown);
  expect([error instanceof DataError, error.facts.line]).toEqual([true, line]);
  expect(error.message).toMatch(new RegExp(`line ${line}\\b.*${message.source}`));
});

test("a damaged row of a small map is refused, and does not make it a catalogue", async () => {
  const rows = [0, 1, 2, 3, 4].map((cell) => [cell || 7, ...healpix({ nside: 1 }).center(cell), 1]);
  await expect(toMap(Buffer.from(`healpix,ra,dec,T\n${rows.join("\n")}`))).rejects.toThrow(
    /line 2 is not a cell/,
  );
});

test.each(["\n", "\r\n", "\r"])("a piece may end anywhere in rows that end with %j", async (end) => {
  const start = `ra,dec,flux,name\n${"1,2,3,a\n".repeat(20)}`.replaceAll("\n", end);
  const rows = '10,20,1040,"é""\n,"\n11,-21,2.5,b\n12,22,3,c\n'.replaceAll("\n", end);
  for (let before = 9; before < 27; before++) {
    const text = padded(start, before, end) + rows;
    expect((await pointsIn(text)).points.slice(20)).toEqual(POINTS);
    await expect(pointsIn(`${text}x`)).rejects.toThrow(/line 27\b/);
  }
});
