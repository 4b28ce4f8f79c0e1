import { gzipSync } from "node:zlib";
import { DataError, toMap } from "fits-hpx";
import { expect, test } from "vitest";
import { filled } from "../support/maps.js";

// The first two points share cell 0 of nside 1, and the third is in cell 4.
const PLAIN = "ra,dec,flux,sigma\n45,50,1,1\n40,55,6,0.5\n0,0,3,2\n0,0,,1\n";

async function binned(text, options) {
  const map = await toMap(Buffer.from(text), { nside: 1, ...options });
  const cells = await Promise.all(
    map.columns.map(async ({ name }) => [
      name,
      [...(await map.values({ column: name }))].filter((_, i) => [0, 1, 4].includes(i)),
    ]),
  );
  return { frame: map.frame.name, ...Object.fromEntries(cells) };
}

test("counts, sums and inverse-variance means", async () => {
  expect(await binned(PLAIN)).toEqual({ frame: "icrs", HITS: [2, 0, 2] });
  expect(await binned(PLAIN, { statistic: "sum" })).toEqual({
    frame: "icrs",
    SUM: [7, 0, 3],
    HITS: [2, 0, 1],
  });
  expect(await binned(PLAIN, { statistic: "mean" })).toEqual({
    frame: "icrs",
    MEAN: [5, NaN, 3],
    HITS: [2, 0, 1],
    WEIGHT: [5, 0, 0.25],
  });
  expect((await binned(PLAIN, { value: "flux", weight: "none" })).MEAN).toEqual([3.5, NaN, 3]);
});

test.each([
  [
    "\ufeffMy sources\r\nName;Flux (Jy);DEJ2000;RAJ2000;Error\r\nA;1;50;03:00:00;1\r\nB;6,0;55;40;0,5\r\n\r\nC;3;0;0;2\r\n",
    { statistic: "mean" },
  ],
  [gzipSync(PLAIN), { statistic: "mean" }],
  [
    "7 50 45 1 1\n8 55 40 6 4\n9 0 0 3 0.25\n",
    { positions: ["3", "2"], value: "4", weight: "5", assumeFrame: "icrs" },
  ],
])("other forms give the same: %#", async (text, options) => {
  expect(await binned(text, options)).toEqual(await binned(PLAIN, { statistic: "mean" }));
});

test("points are moved to the frame that is asked for, and a fine grid is partial", async () => {
  const map = await toMap(Buffer.from("l,b\n0.001,0.001\n"), { nside: 8192, frame: "icrs" });
  expect([...map.listedCells()].map((cell) => map.grid.center(cell))).toBeAt([266.40499, -28.93618], 0.008);
  expect(filled(await map.listedValues())).toEqual([1]);
});

test.each([
  ["a,b,c,d\n1,2,3,4\n", {}, /the positions option/],
  ["ra,dec\n1,2\n", { statistic: "sum" }, /the value option/],
  ["ra,dec,flux\n1,2,3\n1,2,bright\n", { statistic: "sum" }, /line 3, column 3.*'bright'/],
  ["lon,lat\n1,2\n", { frame: "icrs" }, /assumeFrame/],
])("refusal %#", async (text, options, message) => {
  const refused = binned(text, options);
  await expect(refused).rejects.toThrow(message);
  await expect(refused).rejects.toThrow(DataError);
});
