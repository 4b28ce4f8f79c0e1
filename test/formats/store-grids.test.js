import { explain, healpix } from "fits-hpx";
import { describe, expect, test } from "vitest";
import {
  codesOf,
  coordinate,
  counting,
  icon,
  mapping,
  openGroups,
  openVariables,
  variable,
} from "../support/datasets.js";

const data = (length, attributes, dimension = "cell") =>
  variable("tas", { [dimension]: length }, counting(length), attributes);
const dggs = (more) => ({
  dggs: {
    name: "healpix",
    refinement_level: 1,
    indexing_scheme: "nested",
    spatial_dimension: "cell",
    ...more,
  },
});
const ids = (values, attributes) =>
  variable("ids", { cell: values.length }, BigUint64Array.from(values, BigInt), attributes);
const INDEX = { standard_name: "healpix_index" };
const WGS84 = { semi_major_axis: 6378137, inverse_flattening: 298.257223563 };
const zuniq = (level, cell) => (2n * BigInt(cell) + 1n) * 4n ** BigInt(29 - level);

describe("conventions", () => {
  const xdggs = (attributes) => [
    variable("cell_ids", { cells: 48 }, counting(48, BigInt64Array), { grid_name: "healpix", ...attributes }),
    data(48, { grid_mapping: "gone" }, "cells"),
  ];
  test.each([
    ["ICON", "nested", [icon(2), data(48, { grid_mapping: "crs" }, "values")]],
    [
      "ICON",
      "ring",
      [variable("crs", { crs: 1 }, new Float32Array(1), icon(2, "RING").attributes), data(48)],
    ],
    [
      "CF",
      "nested",
      [mapping({ refinement_level: 1, indexing_scheme: "nest" }), data(48, { grid_mapping: "gone" })],
    ],
    ["CF", "ring", [mapping({ refinement_level: 1n, indexing_scheme: "ring" }), data(48, {}, "x")]],
    ["xdggs", "nested", xdggs({ order: 1, nest: true })],
    ["xdggs", "ring", xdggs({ nside: 2, nest: false })],
    ["xdggs", "ring", xdggs({ level: 1, indexing_scheme: "ring" })],
    ["dggs", "nested", [data(48, dggs())]],
    ["dggs", "nested", [data(48)], dggs()],
  ])("%s states a %s grid", async (convention, ordering, variables, attributes) => {
    const map = await openVariables(variables, {}, attributes);
    expect(explain(map).facts).toMatchObject({
      nside: 2,
      ordering,
      frame: "terrestrial",
      conventions: [convention],
    });
    expect([map.columns.map(({ name }) => name), map.warnings]).toEqual([["tas"], []]);
    expect(await map.values()).toEqual(counting(48, Float64Array));
  });

  test.each([
    [{ refinement_level: 2 }, /ICON attributes give nside as 2, but the dggs attributes as 4/],
    [{ indexing_scheme: "ring" }, /ordering as nested, but the dggs attributes as ring/],
    [{ refinement_level: 30 }, /from 0 to 29/],
    [{ indexing_scheme: "spiral" }, /got 'spiral'/],
    [{ coordinate: "gone" }, /'gone', which is not there/],
    [{ compression: "zip" }, /got 'zip'/],
  ])("%j is refused", (more, message) =>
    expect(openVariables([icon(2), data(48)], {}, dggs(more))).rejects.toThrow(message),
  );

  test("an ellipsoid wins over a sphere, and the user over both", async () => {
    const open = (options) =>
      openVariables(
        [icon(2), data(48)],
        options,
        dggs({ ellipsoid: { name: "sphere", semimajor_axis: 6378137, inverse_flattening: 298.257223563 } }),
      );
    const [stated, assumed] = [await open(), await open({ assumeEllipsoid: "sphere" })];
    expect([stated.grid.parameters.ellipsoid, codesOf(stated)]).toEqual(["WGS84", ["conventions-differ"]]);
    expect([assumed.grid.ellipsoid, codesOf(assumed)]).toEqual([undefined, []]);
  });

  test("two ellipsoids are refused, and a radius is a sphere whatever its name", async () => {
    const crs = mapping({ refinement_level: 1, indexing_scheme: "nested", ...WGS84 });
    await expect(
      openVariables(
        [crs, data(48)],
        {},
        dggs({ ellipsoid: { semi_major_axis: 3396190, semi_minor_axis: 3376200 } }),
      ),
    ).rejects.toMatchObject({ code: "conventions-differ" });
    const map = await openVariables([data(48)], {}, dggs({ ellipsoid: { name: "WGS84", radius: 6371000 } }));
    expect(map.grid.ellipsoid).toBeUndefined();
  });

  test("what is not stated must be assumed", async () => {
    const regional = [
      coordinate(
        "cell",
        counting(12, Int32Array).map((i) => 3 * i),
      ),
      data(12),
    ];
    await expect(openVariables(regional)).rejects.toMatchObject({ code: "ordering-unknown" });
    await expect(openVariables(regional, { assumeOrdering: "ring" })).rejects.toMatchObject({
      code: "nside-unknown",
    });
    const map = await openVariables(regional, {
      assumeOrdering: "ring",
      assumeNside: 2,
      assumeFrame: "galactic",
    });
    expect([map.frame.name, (await map.values())[33]]).toEqual(["galactic", 11]);
    expect(codesOf(await openVariables([icon(2), data(48)], { assumeOrdering: "ring" }))).toEqual([
      "assumption-unused",
    ]);
  });

  test("another grid is not taken for HEALPix", async () => {
    const h3 = variable("cell_ids", { cells: 48 }, counting(48), { grid_name: "h3" });
    await expect(openVariables([h3, data(48, {}, "cells")], { assumeOrdering: "ring" })).rejects.toThrow(
      /its grid is 'h3'/,
    );
  });

  test("twelve months are not the cells of level 0", async () => {
    const tas = variable("tas", { x: 12, time: 12 }, counting(144));
    expect([...(await (await openVariables([icon(1), tas])).values({ count: 3 }))]).toEqual([0, 12, 24]);
  });

  test("the finest group is read, with the mapping and axes of its parents, or the one named", async () => {
    const level = (nside) => ({
      path: `zoom/${Math.log2(nside)}`,
      variables: [
        icon(nside),
        variable("tas", { time: 1, cell: 12 * nside ** 2 }, counting(12 * nside ** 2)),
      ],
    });
    const groups = [
      { variables: [coordinate("time", Int32Array.of(1), { units: "days since 2000-1-1" })] },
      level(1),
      level(4),
      level(2),
    ];
    const map = await openGroups(groups);
    expect([map.grid.nside, codesOf(map), map.header.get("DATE-OBS")]).toEqual([
      4,
      ["left-out"],
      "2000-01-02T00:00:00",
    ]);
    for (const hdu of ["zoom/1", "/zoom/1/", 1])
      expect((await openGroups(groups, { hdu })).grid.nside).toBe(2);
    await expect(openGroups(groups, { hdu: 3 })).rejects.toThrow("choose zoom/0, zoom/2 or zoom/1");
  });
});

describe("cell lists", () => {
  test("a regional list may be in any order, and opening reads no value", async () => {
    const bytes = variable("n", { cell: 3 }, Uint8Array.of(0, 255, 7));
    const map = await openVariables([
      icon(2),
      coordinate("cell", BigInt64Array.of(40n, 0n, 9n), { _FillValue: 0 }),
      bytes,
    ]);
    expect(bytes.reads).toEqual([]);
    expect([[...map.listedCells()], [...(await map.listedValues())]]).toEqual([
      [0, 9, 40],
      [255, 7, 0],
    ]);
    expect((await map.values())[1]).toBeNaN();
  });

  test("a whole list is checked only where it is read, and sorted if two cells are exchanged", async () => {
    const list = counting(768, BigInt64Array).with(300, 500n).with(500, 300n);
    const cell = variable("cell", { cell: 768 }, list, {}, [64]);
    const map = await openVariables([icon(8), cell, data(768)]);
    expect([...(await map.values({ start: 70, count: 2 }))]).toEqual([70, 71]);
    expect(cell.reads).toEqual([[[64], [64]]]);
    expect(await map.values()).toEqual(Float64Array.from(list, Number));
  });

  test.each([
    [[1, 1], /duplicate/],
    [[1, 48], /cells are 0 to 47/],
    [Array.from({ length: 48 }, (_, i) => i + 1), /cells are 0 to 47/],
  ])("a bad list is refused", async (list, message) => {
    const read = async () => (await openVariables([icon(2), ids(list, INDEX), data(list.length)])).values();
    await expect(read()).rejects.toThrow(message);
  });

  test("part of a globe needs a list", () =>
    expect(openVariables([icon(2), data(47)])).rejects.toThrow(/48 cells and the store has 47/));

  const last = 12n * 4n ** 29n - 1n;
  test.each([
    ["nuniq", [4n ** 30n + last, 4 + 2, 16 + 1]],
    ["zuniq", [zuniq(29, last), zuniq(0, 2), zuniq(1, 1)]],
  ])("%s numbers are exact at every level", async (scheme, list) => {
    const map = await openVariables([
      mapping({ indexing_scheme: scheme, ...WGS84 }),
      ids(list, INDEX),
      data(3),
    ]);
    expect([[...map.uniqCells()], [...map.uniqValues()]]).toEqual([
      [17n, 6n, 4n ** 30n + last],
      [2, 1, 0],
    ]);
    expect(
      await map.valueAt(...healpix({ nside: 2, ordering: "nested", ellipsoid: "WGS84" }).center(1)),
    ).toBe(2);
    expect(map.grid.parameters.ellipsoid).toBe("WGS84");
  });

  test.each([
    ["nuniq", 3],
    ["zuniq", 2],
    ["zuniq", 0],
    ["zuniq", zuniq(0, 12)],
  ])("%s %s is no cell", (scheme, id) =>
    expect(openVariables([mapping({ indexing_scheme: scheme }), ids([id], INDEX), data(1)])).rejects.toThrow(
      `no ${scheme} number`,
    ),
  );

  test("cells too deep for floats stay exact", async () => {
    const map = await openVariables([
      mapping({ indexing_scheme: "nested", refinement_level: 29 }),
      ids([last], INDEX),
      data(1),
    ]);
    expect([...map.uniqCells()]).toEqual([4n ** 30n + last]);
  });

  const pairs = BigUint64Array.from([9, 10, 4, 8], (cell) => BigInt(cell) * 4n ** 28n);
  test.each([
    ["compacted", variable("ids", { n: 2 }, BigUint64Array.of(zuniq(1, 9), zuniq(0, 1)))],
    ["ranges", variable("ids", { n: 2, ends: 2 }, pairs)],
  ])("a %s list is expanded in its own order", async (compression, list) => {
    const open = (length) =>
      openVariables([list, data(length)], {}, dggs({ compression, coordinate: "ids" }));
    const map = await open(5);
    expect([[...map.listedCells()], [...(await map.listedValues())], map.warnings]).toEqual([
      [4, 5, 6, 7, 9],
      [1, 2, 3, 4, 0],
      [],
    ]);
    expect([...(await open(2)).uniqValues()]).toEqual([1, 0]);
    await expect(open(4)).rejects.toThrow("does not expand to the 4 cells");
  });
});
