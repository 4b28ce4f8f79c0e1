import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";
import { readPng } from "../support/png.js";

const mapWith = (COORDSYS) => ({ "map.fits": mapFile(indices(768), { ORDERING: "NESTED", COORDSYS }) });

test("the flags reach the writer, and another HiPS is replaced only by force", () => {
  const { hpx, path, read, refuses } = workspace(mapWith("C"));
  const style = "--tile-width 4 --colormap gray --min 0 --max 768 --formats png";
  expect(hpx(`tiles map.fits hips ${style} --range 12-17 --part 2/2`).stderr).toMatch(/3 of the 60 tiles/);
  expect(readdirSync(path("hips/Norder1/Dir0")).sort()).toEqual(["Npix1.png", "Npix3.png", "Npix5.png"]);
  expect(readPng(read("hips/Norder1/Dir0/Npix3.png")).at(0, 0)).toBe("16,16,16,255");
  refuses("tiles map.fits hips", 2, /another HiPS.*--force/);
  hpx("tiles map.fits hips --force");
  expect(hpx("info hips/properties").stdout).toMatch(
    /^HiPS +hips\norders +0\ntiles +8 pixels wide, as fits, png/m,
  );
});

test.each([
  [undefined, /take the tiles as equatorial.*--assume-frame/],
  ["E", /Aladin Lite draw an ecliptic HiPS as if it were ICRS.*--frame icrs/],
  ["FK4", /resampled to ICRS; --frame/],
])("a frame of %s is no obstacle, but is warned of", (frame, warning) => {
  expect(workspace(mapWith(frame)).hpx("tiles map.fits hips").stderr).toMatch(warning);
});

test("a frame that a HiPS cannot state is refused if it is asked for", () => {
  workspace(mapWith("FK4")).refuses("tiles map.fits hips --frame fk4", 2, /--frame icrs/);
});

test("a cube is said to be one, since not every viewer opens it", () => {
  const columns = ["A", "B"].map((name) => ({ name, values: indices(48) }));
  const { hpx } = workspace({ "map.fits": mapFile(columns, { ORDERING: "NESTED", COORDSYS: "C" }) });
  expect(hpx("tiles map.fits hips --column all").stderr).toMatch(/cube of 2 frames.*Aladin Lite/);
});
