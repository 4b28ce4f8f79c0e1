import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { expectVerified, usePeers } from "./peer.js";

const peer = usePeers();

describe.each(["galactic", "icrs"])("from a Galactic map to an image in %s", (frame) => {
  test.each([
    ["TAN --center 359,81 --scale 0.37 --size 90x70", false],
    ["CAR --center 10.1 --size 154x77", true],
    ["MOL --center 0.3 --size 160x80", false],
    ["HPX --center 40,-25 --size 160x80", true],
  ])("%s equals astropy with healpy", async (options, nest) => {
    const { hpx, path } = workspace();
    await peer("resampling.write_noise", path("map.fits"), 16, nest);
    for (const method of ["nearest", "bilinear"]) {
      hpx(`image map.fits ${method}.fits --frame ${frame} --method ${method} --projection ${options}`);
      const [ours, nearest, bilinear] = await peer(
        "resampling.pixels",
        path("map.fits"),
        path(`${method}.fits`),
      );
      if (method === "nearest") expect(ours).toBeNear(nearest, 0);
      else expect(ours).toBeNear(bilinear, 1e-12);
      expectVerified(path(`${method}.fits`));
    }
  });
});

test.each([false, true])("a bilinear change of frame has healpy's I, Q and U (NESTED: %s)", async (nest) => {
  const { hpx, path } = workspace();
  await peer("resampling.write_polarized", path("map.fits"), 16, nest);
  hpx("map map.fits icrs.fits --frame icrs --method bilinear");
  const [ours, theirs] = await peer("resampling.rotated", path("map.fits"), path("icrs.fits"));
  // The two definitions of the equatorial frame differ by some hundredths of an arcsecond.
  expect(ours).toBeNear(theirs, 2e-5);
});

test("a HiPS has healpy's values at every order, and passes Hipsgen's checker", async () => {
  const { hpx, path } = workspace();
  await peer("resampling.write_noise", path("map.fits"), 256, false);
  hpx("tiles map.fits hips --tile-width 32");
  const errors = await peer("resampling.tile_errors", path("map.fits"), path("hips"));
  expect(errors).toBeNear(Array(12 + 48 + 192 + 768).fill(0), 1e-14);
  expectVerified(path("hips/Norder3/Dir0/Npix300.fits"), path("hips/Moc.fits"));
  const hipsgen = [
    "-Djava.awt.headless=true",
    `-Duser.home=${path("")}`,
    "-jar",
    "/usr/share/java/aladin.jar",
    "-hipsgen",
  ];
  const { stdout, stderr, error } = spawnSync(
    "java",
    [...hipsgen, "-nocolor", `out=${path("hips")}`, "LINT"],
    { encoding: "utf8" },
  );

  expect(error ?? stdout + stderr).toMatch(/is (fully )?IVOA HiPS 1.0 compatible/);
  expect(stdout + stderr).not.toMatch(/ERROR/);
});
