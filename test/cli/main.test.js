import { spawnSync } from "node:child_process";
import { openImage, openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { COMMAND, workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";
import { filled } from "../support/maps.js";
import { readPng } from "../support/png.js";

const columns = [
  { name: "I", values: indices(48) },
  { name: "Q", values: indices(48, Int16Array).reverse() },
];
const MAP = mapFile(columns, { COORDSYS: "G", TUNIT1: "K" });

test("map to image to map, by files and by pipes", async () => {
  const { hpx, read, path } = workspace({ "map.fits": MAP });
  expect(hpx("image map.fits image.fits --column 2").stderr).toBe("");
  hpx("map image.fits back.fits");
  expect(await (await openMap(path("back.fits"))).storedValues({ column: "q" })).toEqual(columns[1].values);
  expect(hpx("map - -", hpx("image - - --column Q", MAP).bytes).bytes).toHaveBytes(read("back.fits"));
  expect(filled(await (await openImage(path("image.fits"))).values())).toHaveLength(48);
});

test("a PNG is drawn from a map or from an image", () => {
  const { hpx, read } = workspace({ "map.fits": MAP });
  hpx("image map.fits image.fits");
  hpx("image map.fits a.png --width 100 --graticule --facets");
  hpx("image image.fits b.png --width 100 --graticule --facets");
  expect(readPng(read("a.png")).width).toBeGreaterThan(100);
  expect(read("a.png")).toHaveBytes(read("b.png"));
});

test("info describes a map, in words and in JSON", () => {
  const { hpx } = workspace({ "map.fits": MAP });
  expect(hpx("info map.fits").stdout).toMatch(/nside 2, ordering ring[\s\S]*galactic[\s\S]*I, float32, K/);
  expect(JSON.parse(hpx("info map.fits --json").stdout)).toMatchObject({ kind: "map", nside: 2, cells: 48 });
});

test("text from a file cannot drive the terminal", () => {
  const { hpx } = workspace({ "map.fits": mapFile(indices(12), { TUNIT1: "\x1b[2J\x9b" }) });
  expect(hpx("info map.fits").stdout).toContain("?[2J?");
  expect(hpx("info map.fits --json").stdout).not.toMatch(/[\x1b\x9b]/);
});

test.each([
  ["a truncated table", MAP.subarray(0, 5800), /bad.fits: the file is truncated/],
  ["a truncated header", MAP.subarray(0, 3000), /truncated/],
  ["text", "lon,lat\n1,2\n", /not a FITS file/],
  ["nothing", "", /empty/],
  ["the wrong NSIDE", mapFile(indices(50), { NSIDE: 4 }), /NSIDE = 4 needs 192 values.* 50/],
  ["50 rows and no NSIDE", mapFile(indices(50), { NSIDE: undefined }), /50 values/],
])("%s is bad data", (_, bytes, message) => {
  const { refuses, read } = workspace({ "bad.fits": bytes });
  refuses("image bad.fits out.fits", 1, message);
  expect(read("bad.fits")).toHaveBytes(Buffer.from(bytes));
});

test.each([
  ["image map.fits out.fits --seam middle", 2, /split, lower, upper, both/],
  ["image map.fits out.fits --colum 1", 2, /unknown option/],
  ["image map.fits out.fits --column 3", 2, /choose 1 to 2/],
  ["image map.fits out.fits --stretch log", 2, /--stretch is for PNG/],
  ["image map.fits out.jpg", 2, /cannot write .jpg/],
  ["image map.fits map.fits --force", 2, /is an input/],
  ["image map.fits", 2, /missing required argument/],
  ["image none.fits out.fits", 1, /none.fits: no such file/],
  ["image map.fits none/out.fits", 1, /cannot write/],
])("%s exits with %i", (words, status, message) => {
  const { refuses, read } = workspace({ "map.fits": MAP });
  refuses(words, status, message);
  expect(read("map.fits")).toHaveBytes(MAP);
});

test("an existing output needs --force", () => {
  const { hpx, refuses, read } = workspace({ "map.fits": MAP, "out.fits": "mine" });
  refuses("image map.fits out.fits", 2, /--force/);
  expect(String(read("out.fits"))).toBe("mine");
  hpx("image map.fits out.fits --force");
  expect(String(read("out.fits"))).toMatch(/^SIMPLE/);
});

test.each(["RING", "NESTED"])("threads give the same %s files", (ORDERING) => {
  const values = indices(12 * 128 ** 2, Float64Array);
  const { hpx, read } = workspace({
    "map.fits": mapFile([{ name: "T", values, repeat: 1024 }], { ORDERING }),
  });
  for (const count of [1, 3]) {
    hpx(`image map.fits image${count}.fits --threads ${count}`);
    hpx(`map image${count}.fits back${count}.fits --threads ${count}`);
  }
  expect(read("image3.fits")).toHaveBytes(read("image1.fits"));
  expect(read("back3.fits")).toHaveBytes(read("back1.fits"));
  expect(read("back1.fits").subarray(5760, 5760 + values.byteLength)).toHaveBytes(
    read("map.fits").subarray(5760, 5760 + values.byteLength),
  );
});

test("help that nobody reads to the end is no fault", () => {
  const line = `"${process.execPath}" "${COMMAND}" image --help | true`;
  expect(spawnSync("sh", ["-c", line], { encoding: "utf8" }).stderr).toBe("");
});
