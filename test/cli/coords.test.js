import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";
import { CAR, HEADERS, headerText } from "../support/headers.js";

const FILES = {
  ...HEADERS,
  "map.fits": mapFile(indices(48), { COORDSYS: "G" }),
  "list.csv": "n,b,l\n7,89,45\n",
};

test.each([
  ["car.hdr 10,20 -5.5,-3", "ra,dec\n10,20\n354.5,-3\n"],
  ["car.hdr 14 -1.5 --origin 0 --sexagesimal", "ra,dec\n01:00:00,-00:30:00\n"],
  [
    "car.hdr 200,-60 --from world --to healpix --nside 536870912 --ordering nested",
    "healpix\n2934904596054393125\n",
  ],
  ["car.hdr list.csv --columns n,l", "ra,dec\n7,45\n"],
  ["map.fits 45,-89 --column 1", "healpix,SIGNAL\n44,44\n"],
  ["list.csv --nside 2", "healpix\n0\n"],
])("coords %s", (words, output) => {
  expect(workspace(FILES).hpx(`coords ${words}`).stdout).toBe(output);
});

test("a long list is piped through, under one line of names", () => {
  const list = "1.25,2.5\n".repeat(60_000);
  expect(workspace(FILES).hpx("coords car.hdr", list).stdout).toBe(`ra,dec\n${list}`);
});

test.each([
  ["car.hdr", "x,y\n1,2\n\n3,abc\n", 1, /stdin: line 4, column 2/],
  ["car.hdr 1,2 --to healpix", "", 2, /projection is CAR.*--nside/],
  ["car.hdr missing.csv", "", 1, /no such file/],
])("coords %s refuses %j", (words, input, status, message) => {
  workspace(FILES).refuses(`coords ${words}`, status, message, input);
});

test("info explains a header", () => {
  const { hpx } = workspace({ ...FILES, "old.hdr": headerText({ ...CAR, EPOCH: 1950 }) });
  const { stdout, stderr } = hpx("info old.hdr");
  expect(stdout).toMatch(
    /CAR, plate carrée[\s\S]*FK4, B1950[\s\S]*1 deg a pixel[\s\S]*about 200 square degrees[\s\S]*not cells/,
  );
  expect(stderr).toMatch(/warning: the old keyword EPOCH/);
  expect(JSON.parse(hpx("info tile.hdr --json").stdout)).toMatchObject({
    projection: "HPX",
    parameters: { H: 4, K: 3 },
    cells: { nside: 2 ** 29 },
  });
});
