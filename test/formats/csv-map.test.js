import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import {
  createMap,
  healpix,
  mapToImage,
  openData,
  openMap,
  save,
  toCsv,
  toFits,
  toMap,
  triangular,
} from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";

const bytes = (text) => new TextEncoder().encode(text);
const textOf = async (map) => new TextDecoder().decode(await toCsv(map));
const rowsOf = async (map) =>
  (await textOf(map))
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
const baseMap = (values, options) => createMap({ grid: healpix({ nside: 1 }), values, ...options });

test("a row has a cell, its center and its values, with nothing for a blank", async () => {
  const values = Float32Array.from(indices(12), (i) => (i === 4 ? NaN : i / 10));
  const rows = await rowsOf(baseMap(values, { name: "T", frame: "galactic" }));
  expect([rows[0], rows[5], rows[8]]).toEqual([
    ["healpix", "glon", "glat", "T"],
    ["4", "0", "0", ""],
    ["7", "270", "0", "0.7"],
  ]);
  // Górski et al. 2005, figure 4: the northern base cells are centered at z = 2/3.
  expect(rows[1].map(Number)).toBeNear([0, 45, (Math.asin(2 / 3) * 180) / Math.PI, 0], 1e-13);
});

test("any map comes back with its grid, its cells and every digit", async () => {
  const grids = fc.oneof(
    fc.integer({ min: 1, max: 7 }).map((nside) => ({ nside, ordering: "ring" })),
    fc.constantFrom(2, 4).map((nside) => ({ nside, ordering: "nested" })),
  );
  const numbers = fc.array(fc.tuple(fc.float(), fc.double(), fc.bigInt(1n - 2n ** 63n, 2n ** 63n - 1n)), {
    minLength: 3,
  });
  await fc.assert(
    fc.asyncProperty(grids, numbers, async (options, samples) => {
      const grid = healpix(options);
      const column = (Type, place) =>
        Type.from({ length: grid.size }, (_, i) => samples[i % samples.length][place]);
      const [singles, doubles, flags] = [
        column(Float32Array, 0),
        column(Float64Array, 1),
        column(BigInt64Array, 2),
      ];
      const columns = [{ values: singles }, { values: doubles }, { values: flags, name: "FLAGS" }];
      const back = await openMap(await toCsv(createMap({ grid, columns, frame: "fk4" })));
      expect([back.grid.parameters, back.frame]).toEqual([grid.parameters, { name: "fk4", equinox: 1950 }]);
      const unsigned = (values) => values.map((value) => value + 0);
      expect(unsigned(new Float32Array(await back.values({ column: 0 })))).toEqual(unsigned(singles));
      expect(unsigned(await back.values({ column: 1 }))).toEqual(unsigned(doubles));
      expect(Array.from(await back.storedValues({ column: 2 }), BigInt)).toEqual([...flags]);
      expect(back.columns[2].kind).toBe("flags");
    }),
    { numRuns: 25 },
  );
});

test.each([
  ["nside 1000", { nside: 1000 }],
  ["order 24", { nside: 2 ** 24, ordering: "nested" }],
  ["order 20", { nside: 2 ** 20, ordering: "ring" }],
])("a partial map at %s lists its cells, and comes back in any row order", async (_, options) => {
  const grid = healpix(options);
  const cells = [grid.pixelAt(200, -89.9), grid.pixelAt(10, 20), grid.pixelAt(300, 0)];
  const rows = cells.map((cell, i) => [cell, ...grid.center(cell), i].join());
  const map = await openMap(bytes(["healpix,ra,dec,T", ...rows].join("\r\n")));
  expect([map.grid.parameters, await map.valueAt(10, 20)]).toEqual([grid.parameters, 1]);
  const rising = rows.toSorted((a, b) => Number.parseInt(a, 10) - Number.parseInt(b, 10));
  expect(await textOf(map)).toBe(`healpix,ra,dec,T\n${rising.join("\n")}\n`);
});

test("a list of objects with a column of cells is a catalogue, and so is a map that is binned", async () => {
  expect((await openData(bytes("healpix,ra,dec,flux\n0,44,40,1\n"))).sort).toBe("catalogue");
  const csv = await toCsv(baseMap(indices(12), { name: "T", frame: "icrs" }));
  const binned = await toMap(csv, { nside: 1, value: "T" });
  expect([...(await binned.values())]).toEqual([...indices(12)]);
});

test("a row that has lost its place is refused by its line", async () => {
  const text = await textOf(createMap({ grid: healpix({ nside: 32 }), values: indices(12288) }));
  await expect(openMap(bytes(text.replace("\n12000,", "\n12001,")))).rejects.toThrow(
    /line 12002 is not a cell/,
  );
});

test("names stay text, and what CSV cannot hold is warned of", async () => {
  const grid = triangular({ nside: 1 });
  const map = createMap({ grid, values: indices(grid.size), name: '=A1,"B"', unit: "K", frame: "fk5" });
  expect((await textOf(map)).split("\n")[0]).toBe(`cell,ra,dec,"'=A1,""B"""`);
  expect(map.warnings).toEqual([expect.stringMatching(/the grid.*FK5.*units \(K\)/)]);
});

test("a name chooses the format, and .gz compresses it", async () => {
  const { path, read } = workspace();
  const map = baseMap(indices(12));
  const image = await mapToImage(map);
  for (const [name, data, expected] of [
    ["map.fits.gz", map, await toFits(map)],
    ["map.CSV.GZ", map, await toCsv(map)],
    ["image.fits.gz", image, await toFits(image)],
  ]) {
    await save(path(name), data);
    expect(gunzipSync(read(name))).toHaveBytes(expected);
  }
  await expect(save(path("image.csv"), image)).rejects.toThrow(/CSV is written from a map/);
});

test("the command writes them too", async () => {
  const { hpx, read } = workspace({ "map.fits": mapFile(indices(48), { COORDSYS: "G" }) });
  hpx("map map.fits map.csv.gz");
  hpx("map map.csv.gz back.fits.gz");
  expect(hpx("map back.fits.gz - --format csv").bytes).toHaveBytes(gunzipSync(read("map.csv.gz")));
  expect([...(await (await openMap(read("back.fits.gz"))).values())]).toEqual([...indices(48)]);
});
