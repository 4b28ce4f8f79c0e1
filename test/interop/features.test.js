import { createMap, healpix } from "fits-hpx";
import { addSources, findExtrema, fitDipole, removeDipole, removeMonopole } from "fits-hpx/harmonics";
import { expect, test } from "vitest";
import { random } from "../support/sphere.js";
import { usePeers } from "./peer.js";

const peer = usePeers();

function noise(grid, blankShare) {
  const next = random(grid.size);
  return Float64Array.from({ length: grid.size }, (_, cell) =>
    next() < blankShare ? NaN : 3 + next() + cell / grid.size,
  );
}

test.each([
  [1, "ring", 0, 0],
  [16, "ring", 0, 30],
  [13, "ring", 0.3, 20],
  [64, "nested", 0.5, 0],
  [32, "nested", 0.1, 70],
])(
  "the dipole of nside %i, %s, with %f blank and a cut of %i, is healpy's",
  async (nside, ordering, blankShare, cut) => {
    const grid = healpix({ nside, ordering });
    const values = noise(grid, blankShare);
    const map = createMap({ grid, values });
    const theirs = await peer("features.dipole", values, ordering === "nested", cut);
    const { monopole, vector } = await fitDipole(map, { cut });
    expect([monopole, ...vector]).toBeNear(theirs.fit, 1e-11);
    expect(await (await removeDipole(map, { cut })).values()).toBeNear(theirs.lessDipole, 1e-11);
    expect(await (await removeMonopole(map, { cut })).values()).toBeNear(theirs.lessMonopole, 1e-11);
  },
);

test.each([
  [1, 0, 1e9],
  [2, 0, 1e9],
  [8, 0, 1e9],
  [128, 0, 1e9],
  [32, 0, 8],
  [32, 0.2, 1e9],
  [32, 0.8, 8],
])(
  "the extrema of nside %i, with %f blank and %i levels, are healpy's hotspots",
  async (nside, blankShare, levels) => {
    const grid = healpix({ nside });
    const values = noise(grid, blankShare).map((value) => Math.round(value * levels));
    const { minima, maxima } = await findExtrema(createMap({ grid, values }));
    const theirs = await peer("features.hotspots", values);
    // healpy takes a cell among blanks for both a minimum and a maximum.
    const hasNeighbor = (cell) => grid.neighbors(cell).some((other) => !Number.isNaN(values[other]));
    expect(theirs[1].length).toBeGreaterThan(0);
    expect([minima, maxima].map(({ cells }) => [...cells.sort()])).toEqual(
      theirs.map((cells) => cells.filter(hasNeighbor)),
    );
  },
);

test("a source has the shape of healpy's beam", async () => {
  const grid = healpix({ nside: 64 });
  const empty = createMap({ grid, values: new Float64Array(grid.size) });
  const map = await addSources(empty, { lons: [33], lats: [51], fluxes: [1] }, { fwhm: 4 });
  const theirs = await peer("features.beam_at_centers", 64, 33, 51, 4);
  expect(await map.values()).toBeNear(theirs, 1e-3 * Math.max(...theirs));
});
