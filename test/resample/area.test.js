import { execFileSync } from "node:child_process";
import { createMap, healpix, hexagonal, mosaic, project, regrid, setThreads, toFits } from "fits-hpx/node";
import { describe, expect, test } from "vitest";
import { indices } from "../support/fits.js";
import { filled } from "../support/maps.js";
import { random } from "../support/sphere.js";
import { useEagerThreads } from "../support/threads.js";

/** A column that is pulled and one that is pushed, with scattered blanks. */
function twoKinds(grid, cells) {
  const length = cells?.length ?? grid.size;
  const columns = ["T", "COUNTS"].map((name, seed) => ({
    name,
    values: Float64Array.from({ length }, random(seed + 1)).map((value, i) => (i % 97 === 0 ? NaN : value)),
  }));
  return createMap({ grid, cells, columns, frame: "galactic" });
}

describe("the output is the same to the byte for any number of threads", () => {
  const [ring, nested] = ["ring", "nested"].map((ordering) => healpix({ nside: 64, ordering }));
  const toImage = (projection) =>
    project(twoKinds(ring), { projection, size: [90, 45], column: "all", method: "area" });

  // Each has several parts.
  test.each([
    ["another frame", () => regrid(twoKinds(ring), { frame: "icrs", column: "T" })],
    [
      "hexagons, from a partial map",
      () => regrid(twoKinds(nested, indices(20_000)), { grid: hexagonal({ nside: 40 }) }),
    ],
    ["an image", () => toImage("MOL")],
    ["a map, from a cylindrical image", async () => mosaic(await toImage("CAR"), { grid: nested })],
  ])("in %s", async (_, make) => {
    const warned = useEagerThreads();
    const files = [];
    for (const threads of [1, 2]) {
      setThreads(threads);
      files.push(await toFits(await make()));
    }
    expect(files[1]).toHaveBytes(files[0]);
    expect(warned).not.toHaveBeenCalled();
  });
});

test("a density of probability is still the mean of the part of a cell that has values", async () => {
  const grid = healpix({ nside: 8 });
  const values = new Float64Array(grid.size).fill(3).fill(NaN, 200, 500);
  const map = createMap({ grid, values, name: "PROBDENSITY", frame: "icrs" });
  for (const target of [{ frame: "galactic" }, { grid: hexagonal({ nside: 5 }) }]) {
    const result = await (await regrid(map, target)).values();
    const set = filled(result);
    expect(set.length).toBeLessThan(0.9 * result.length);
    expect(set).toBeNear(
      set.map(() => 3),
      0.05,
    );
  }
});

/** Squares, triangles and hexagons are each clipped, and the squares in quarters too. */
async function clippedValues({ createMap, healpix, hexagonal, regrid, triangular }) {
  const grid = healpix({ nside: 12 });
  const values = new Float64Array(grid.size).map((_, cell) => Math.sin(cell * cell));
  const map = createMap({ grid, values, frame: "icrs" });
  const targets = [
    { frame: "ecliptic" },
    { grid: triangular({ nside: 8 }) },
    { grid: hexagonal({ nside: 18 }) },
  ];
  const results = [];
  for (const target of targets) results.push([...(await (await regrid(map, target)).values())]);
  return results.flat();
}

test("cells are clipped alike where there is no WebAssembly", async () => {
  const program = `delete globalThis.WebAssembly;
    console.log(JSON.stringify(await (${clippedValues})(await import("fits-hpx"))));`;
  const plain = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    maxBuffer: 2 ** 26,
  });
  expect(JSON.parse(plain)).toBeNear(await clippedValues(await import("fits-hpx")), 1e-9);
});

describe.each(["area", "bilinear"])("a partial result, by %s,", (method) => {
  const patch = twoKinds(healpix({ nside: 512, ordering: "nested" }), indices(128 ** 2));
  const cutout = () =>
    project(patch, { projection: "TAN", center: [45, 5], size: [40, 40], scale: 0.5, column: "T" });

  test.each([
    ["of a map", (options) => regrid(patch, { nside: 1024, frame: "icrs", method, ...options })],
    [
      "of an image",
      async (options) => mosaic(await cutout(), { grid: healpix({ nside: 1024 }), method, ...options }),
    ],
  ])("%s tells its progress, and stops", async (_, make) => {
    const told = [];
    await make({ onProgress: (fraction) => told.push(fraction) });
    expect(told).toEqual(told.toSorted((a, b) => a - b));
    expect([told[0] < 1, told.at(-1)]).toEqual([true, 1]);
    const stop = new AbortController();
    await expect(make({ signal: stop.signal, onProgress: () => stop.abort("enough") })).rejects.toBe(
      "enough",
    );
  });
});
