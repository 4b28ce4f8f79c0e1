import { createMap, frameTransform, healpix, project, regrid, setThreads, toFits } from "fits-hpx/node";
import { describe, expect, test } from "vitest";
import { indices } from "../support/fits.js";
import { random, zip } from "../support/sphere.js";
import { useEagerThreads } from "../support/threads.js";

const noise = (length, seed) => Float32Array.from({ length }, random(seed));

/** Noise in Q and U, with scattered blanks in its last quarter, which "bilinear" meets only after it has begun. */
function polarized(grid, cells) {
  const length = cells?.length ?? grid.size;
  const columns = ["Q_STOKES", "U_STOKES"].map((name, seed) => ({
    name,
    values: noise(length, seed + 1).map((value, i) => (i > 0.75 * length && i % 97 === 0 ? NaN : value)),
  }));
  return createMap({ grid, cells, columns, frame: "galactic", header: { POLCCONV: "COSMO" } });
}

describe("the output is the same to the byte for any number of threads", () => {
  const [ring, nested] = ["ring", "nested"].map((ordering) => healpix({ nside: 16, ordering }));
  // Both have several parts.
  const toMap = (map, method) => regrid(map, { nside: 128, frame: "icrs", method });
  const toImage = (map, method) =>
    project(map, { projection: "MOL", frame: "icrs", size: [600, 300], column: "all", method });

  test.each([
    ["a RING map", "bilinear", toMap, polarized(ring)],
    ["a NESTED map", "nearest", toMap, polarized(nested)],
    ["a partial map", "bilinear", toMap, polarized(nested, indices(1500))],
    ["an image", "bilinear", toImage, polarized(nested)],
  ])("of %s, by %s", async (_, method, make, map) => {
    const warned = useEagerThreads();
    const files = [];
    for (const threads of [1, 2]) {
      setThreads(threads);
      files.push(await toFits(await make(map, method)));
    }
    expect(files[1]).toHaveBytes(files[0]);
    expect(warned).not.toHaveBeenCalled();
  });
});

test.each([
  [1, "ring", "icrs"],
  [7, "ring", "galactic"],
  [8, "nested", "icrs"],
  [32, "nested", "galactic"],
])(
  "a map of nside %i, %s, has in %s the values that single points' weights give",
  async (nside, ordering, frame) => {
    const [grid, target] = [healpix({ nside, ordering }), healpix({ nside: 24 })];
    const values = Float64Array.from(noise(grid.size, 3));
    const map = createMap({ grid, values, frame: "icrs" });
    // In the map's own frame, many centers lie on its rings.
    const points = zip(
      ...frameTransform(frame, "icrs").convertMany(...target.centerMany(indices(target.size))),
    );
    const weighed = (point) =>
      zip(...grid.weights(...point)).reduce((sum, [cell, weight]) => sum + weight * values[cell], 0);
    const sampled = await regrid(map, { grid: target, frame, method: "bilinear" });
    expect(await sampled.values()).toBeNear(points.map(weighed), 1e-12);
  },
);
