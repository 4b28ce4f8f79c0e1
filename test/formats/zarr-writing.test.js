import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import {
  createMap,
  createMultiOrderMap,
  healpix,
  openMap,
  save,
  toFits,
  toImage,
  toMap,
} from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices } from "../support/fits.js";

const earth = (options, more) => {
  const grid = healpix(options);
  return createMap({ grid, values: indices(grid.size), frame: "terrestrial", ...more });
};

async function written(map) {
  const { path } = workspace();
  await save(path("a.zarr"), map);
  const json = (name) => JSON.parse(readFileSync(path(`a.zarr/${name}`)));
  const chunk = (name, Type) => [
    ...new Type(new Uint8Array(inflateSync(readFileSync(path(`a.zarr/${name}`)))).buffer),
  ];
  return { json, chunk, store: path("a.zarr") };
}

test("a sphere gets the attributes of ICON, CF and dggs together", async () => {
  const { json, chunk } = await written(earth({ nside: 4, ordering: "nested" }, { name: "tas", unit: "K" }));
  expect(json("crs/.zattrs")).toEqual({
    _ARRAY_DIMENSIONS: [],
    grid_mapping_name: "healpix",
    healpix_nside: 4,
    healpix_order: "nest",
    indexing_scheme: "nested",
    refinement_level: 2,
  });
  expect(json(".zattrs").dggs).toMatchObject({ name: "healpix", refinement_level: 2, coordinate: "cell" });
  expect(json("tas/.zattrs")).toEqual({ _ARRAY_DIMENSIONS: ["cell"], units: "K", grid_mapping: "crs" });
  expect(json(".zmetadata").metadata["tas/.zarray"]).toEqual(json("tas/.zarray"));
  expect(chunk("tas/0", Float32Array)).toEqual([...indices(192)]);
});

test("an ellipsoid gets no attributes that ICON's tools would read as a sphere's", async () => {
  const { json } = await written(earth({ nside: 4, ellipsoid: "WGS84" }));
  expect(Object.keys(json("crs/.zattrs")).filter((key) => key.startsWith("healpix_"))).toEqual([]);
  expect(json(".zattrs").dggs.ellipsoid.semi_minor_axis).toBeNear(6356752.314245, 1e-6);
});

const columns = [
  { name: "a/../b", values: Int16Array.of(3, -4, 5), kind: "flags" },
  { name: "CELL", values: Float64Array.of(0.1, NaN, 1e300), unit: "µK" },
  { name: "ID", values: BigInt64Array.of(2n ** 62n + 1n, 0n, -1n), kind: "label" },
];

test.each([
  ["an odd nside", () => earth({ nside: 3 })],
  ["several chunks", () => earth({ nside: 256, ordering: "nested" })],
  ["an ellipsoid", () => earth({ nside: 2, ellipsoid: "GRS80" })],
  [
    "a part of the sky",
    () =>
      createMap({ grid: healpix({ nside: 2 ** 20 }), cells: [5, 7, 2 ** 43], columns, frame: "galactic" }),
  ],
])("%s comes back as it was", async (_, make) => {
  const map = make();
  const back = await openMap((await written(map)).store);
  expect([back.grid.parameters, back.frame, back.listedCells()]).toEqual([
    map.grid.parameters,
    map.frame,
    map.listedCells(),
  ]);
  expect(back.columns.map(({ name }) => name)).toEqual(map.columns.map(({ name }) => name));
  for (const { name, unit, kind, type } of map.columns) {
    expect(back.columns).toContainEqual(expect.objectContaining({ name, unit, kind, type }));
    expect(
      Buffer.from((await back.listedValues(name)).buffer).equals(
        Buffer.from((await map.listedValues(name)).buffer),
      ),
    ).toBe(true);
  }
});

test("cells of many sizes are written as zuniq", async () => {
  const given = await createMultiOrderMap({
    uniq: [4, 20, 2n ** 60n + 2n ** 59n + 1n],
    values: [1, 2, 3],
    frame: "icrs",
  });
  const { json, chunk, store } = await written(await toMap(given, { multiOrder: true }));
  expect(json("crs/.zattrs").indexing_scheme).toBe("zuniq");
  expect(chunk("cell/0", BigInt64Array)[0]).toBe(4n ** 29n);
  expect((await openMap(store)).uniqCells()).toEqual(given.uniqCells());
});

test("a store appears whole or not at all, and only a store is replaced", async () => {
  const { hpx, refuses, path, write, list } = workspace({ "map.fits": await toFits(earth({ nside: 2 })) });
  hpx("map map.fits a.zarr/");
  refuses("map map.fits a.zarr", 2, /exists; use --force/);
  refuses("map a.zarr a.zarr --force", 2, /is an input/);
  refuses("map map.fits b.zarr --grid hexagonal:nside=4", 1, /know only HEALPix/);
  refuses("map map.fits b.nc", 2, /FITS, CSV or Zarr/);
  hpx(["calc", "2 * a", "map.fits", "a.zarr", "--name", "twice", "--force"]);
  expect(
    readdirSync(path("a.zarr"))
      .filter((name) => !name.startsWith("."))
      .sort(),
  ).toEqual(["cell", "crs", "twice"]);
  mkdirSync(path("mine.zarr"));
  write("mine.zarr/notes.txt", "keep");
  refuses("map map.fits mine.zarr --force", 2, /no Zarr store/);
  await expect(save(path("c.zarr"), await toImage(path("map.fits")))).rejects.toThrow(/from a map/);

  const before = list();
  const controller = new AbortController();
  const options = { overwrite: true, signal: controller.signal, onProgress: () => controller.abort() };
  await expect(save(path("a.zarr"), earth({ nside: 256 }), options)).rejects.toMatchObject({
    name: "AbortError",
  });
  expect([list(), existsSync(path("a.zarr/twice"))]).toEqual([before, true]);
});
