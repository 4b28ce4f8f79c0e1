import { createMap, createProjection, healpix, mapToImage, toFits } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices } from "../support/fits.js";
import { expectVerified, usePeers } from "./peer.js";

const peer = usePeers();

describe.each([
  ["WGS84", "+ellps=WGS84"],
  ["GRS80", "+ellps=GRS80"],
  ["3396190/3376200", "+a=3396190 +b=3376200"],
])("on %s", (ellipsoid, figure) => {
  test.each([0, 3, 7, 10, 16, 20])("cells of order %i equal those of PROJ and healpy", async (order) => {
    for (const ordering of ["ring", "nested"]) {
      const grid = healpix({ nside: 2 ** order, ordering, ellipsoid });
      const { points, cells, centers, corners } = await peer(
        "ellipsoid.cells",
        figure,
        2 ** order,
        ordering,
        2000,
      );
      expect(grid.pixelAtMany(...points)).toBeNear(cells, 0);
      expect(grid.centerMany(cells)).toBeNear(centers, 1e-10);
      expect(grid.boundary(cells[0])).toBeAt(corners, 1e-10);
    }
  });

  test("they are the sphere's cells in PROJ's HEALPix plane", async () => {
    const { points, plane } = await peer("ellipsoid.plane", figure, 2000);
    const onSphere = createProjection("HPX").inverseMany(...plane);
    expect(healpix({ nside: 1024, ellipsoid }).pixelAtMany(...points)).toEqual(
      healpix({ nside: 1024 }).pixelAtMany(...onSphere),
    );
  });

  test("its table and its layout are valid FITS", async () => {
    const grid = healpix({ nside: 4, ellipsoid });
    const map = createMap({ grid, values: indices(grid.size), frame: "terrestrial" });
    const { path } = workspace({
      "map.fits": await toFits(map),
      "image.fits": await toFits(await mapToImage(map)),
    });
    expectVerified(path("map.fits"), path("image.fits"));
  });
});
