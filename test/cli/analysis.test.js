// What stats, calc and region themselves do: their arguments, their words and their files.
import { openMap, toMoc } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";

const FILES = {
  "one.fits": mapFile(indices(48), { COORDSYS: "C" }),
  "prob.fits": mapFile([{ name: "PROB", values: indices(48).map((cell) => (cell < 4 ? 0.25 : 0)) }], {
    COORDSYS: "C",
  }),
  "fine.fits": mapFile(indices(192), { COORDSYS: "C" }),
};

test("stats prints lines for people, and JSON", () => {
  const { hpx } = workspace(FILES);
  expect(hpx("stats one.fits prob.fits").stdout).toMatch(
    /max +47 at 315, -66\.44\d+ \(cell 47\)\n +mean +23\.5\n.*correlation +-0\.47/s,
  );
  const { columns, credible, probability } = JSON.parse(
    hpx("stats prob.fits --credible 50% --within strip:0,90,0,90 --json").stdout,
  );
  expect([columns[0].sum, probability, credible[0].percent, credible[0].areaDeg2]).toBeNear(
    [0.25, 0.25, 50, 41252.96125 / 24],
    1e-5,
  );
});

test("calc names its maps, or takes them in turn, and an expression may start with a minus", async () => {
  const { hpx, path, refuses } = workspace(FILES);
  hpx(["calc", "-a + 4 * p", "p=prob.fits", "one.fits", "out.fits", "--name", "SUM"]);
  expect([
    ...(await (await openMap(path("out.fits"))).values({ column: "SUM", start: 3, count: 2 })),
  ]).toEqual([-2, -4]);
  refuses("calc a-b a=one.fits b=fine.fits bad.fits", 1, /convert the second with hpx map and --nside 2/);
  refuses("calc a-b a=one.fits b=prob.fits", 2, /the output is missing/);
  refuses("calc lat bad.fits", 2, /needs --nside/);
});

test("region writes each form by its name, and --within reads it", async () => {
  const { hpx, path, refuses } = workspace(FILES);
  expect(hpx("region prob.fits north.fits --credible 90").stderr).toMatch(/3437.75 deg2/);
  for (const name of ["north.txt", "north.json", "north.geojson"]) {
    hpx(`region north.fits ${name}`);
    expect((await toMoc(path(name), { order: 1, mode: "center" })).toAscii()).toBe("1/3 7 11 15\n");
  }
  hpx("map one.fits cut.fits --within north.geojson");
  expect([...(await openMap(path("cut.fits"))).listedCells()]).toEqual([0, 1, 2, 3]);
  refuses("region disc:1,2,3 out.png", 2, /hpx image draws one/);
  refuses("image one.fits out.png --within square:1,2,3", 2, /neither a file nor a shape/);
  refuses("region polygon:0,0,9,9,9,0,0,9 out.fits", 2, /crosses itself/);
});
