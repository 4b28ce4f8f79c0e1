import { explain, regrid } from "fits-hpx";
import { expect, test } from "vitest";
import {
  codesOf,
  coordinate,
  counting,
  icon,
  openGroups,
  openVariables,
  variable,
} from "../support/datasets.js";

const N = NaN;

test.each([
  [Float32Array, [1.5, 1e20, -999, N], { _FillValue: 1e20, missing_value: [-999] }, [1.5, N, N, N]],
  [Float32Array, [9.969209968386869e36, 2], {}, [N, 2]],
  [Float64Array, [-1, 0, 5, 6], { valid_range: [0, 5], _FillValue: "NaN" }, [N, 0, 5, N]],
  [Float32Array, [1, -9], { scale_factor: 2, add_offset: 1, _FillValue: -9 }, [3, N]],
  [
    Int16Array,
    [4, -32767, -1],
    { scale_factor: 0.5, add_offset: 270, _FillValue: -32767, missing_value: -1 },
    [272, N, N],
  ],
  [
    Int16Array,
    [-1, 0, 10000, 10001],
    { scale_factor: 2 ** -13, valid_range: [0, 10000] },
    [N, 0, 10000 / 8192, N],
  ],
  // A range in physical numbers, as reanalyses have it.
  [
    Int16Array,
    [-12800, -32000],
    { scale_factor: 1 / 128, add_offset: 400, valid_range: [200, 350] },
    [300, N],
  ],
  [Int8Array, [-128, 127], {}, [-128, 127]],
  [Int8Array, [-2, -1, 3], { _Unsigned: "true", _FillValue: -1 }, [254, N, 3]],
  [Int16Array, [-6, -5], { _Unsigned: "true", valid_range: [0, -6] }, [65530, N]],
  [Uint8Array, [0, 255, 101], { valid_max: 100 }, [0, N, N]],
  [Uint8Array, [0, 255], { _FillValue: -1 }, [0, 255]],
  [Uint16Array, [65535, 65534], { _FillValue: 65535 }, [N, 65534]],
  [Uint32Array, [2 ** 32 - 1, 0], { _FillValue: 0 }, [2 ** 32 - 1, N]],
  [BigInt64Array, [-9223372036854775806n, -5n], { _FillValue: -(2 ** 63) }, [N, -5]],
  [BigInt64Array, [-9223372036854775806n, 5n], { _FillValue: -9223372036854775806n }, [N, 5]],
  [BigUint64Array, [2n ** 64n - 2n, 2n ** 63n, 1n], { _FillValue: 2n ** 64n - 2n }, [N, 2 ** 63, 1]],
  [BigUint64Array, [2n ** 64n - 1n, 1n], { _FillValue: 2 ** 64 }, [N, 1]],
])("fill values and packing, case %#", async (Type, stored, attributes, expected) => {
  const values = new Type(12);
  values.set(stored);
  const map = await openVariables([icon(1), variable("x", { cell: 12 }, values, attributes)]);
  expect([...(await map.values({ count: stored.length }))]).toEqual(expected);
});

test.each([
  ["pr", { units: "kg m-2 s-1" }, "intensity"],
  ["tp", { units: "mm", cell_methods: "time: sum area: mean" }, "intensity"],
  ["tp", { units: "mm", cell_methods: "area: sum" }, "intensity"],
  ["prob", { units: "%" }, "intensity"],
  ["prob", { units: "1" }, "intensity"],
  ["count", { units: "km-2" }, "intensity"],
  ["count", { units: "1" }, "amount"],
  ["ph", { units: "pH" }, "intensity"],
  ["uv_cov", { units: "m2 s-2" }, "intensity"],
  ["hits", {}, "amount"],
  ["co2", { units: "kg", cell_methods: "time: mean area: sum" }, "amount"],
  ["a", { units: "m2", standard_name: "cell_area" }, "amount"],
  ["qc", { flag_masks: [1, 2] }, "flags"],
  ["flag", { flag_values: [1, 2] }, "label"],
  ["x", { hpx_kind: "weight" }, "weight"],
])("%s with %j is of the kind %s", async (name, attributes, kind) => {
  const map = await openVariables([icon(1), variable(name, { cell: 12 }, new Int16Array(12), attributes)]);
  expect(map.columns[0].kind).toBe(kind);
});

test("humidity and wind are not turned as Stokes parameters, unless the store says that they are", async () => {
  const fields = ["q", "u"].map((name, i) => variable(name, { cell: 48 }, new Float32Array(48).fill(i + 1)));
  const turned = async (attributes) =>
    regrid(await openVariables([icon(2), ...fields], {}, attributes), {
      frame: "euler:10,50,0",
      column: "all",
    });
  const earth = await turned({});
  expect([new Set(await earth.values("q")), new Set(await earth.values("u")), earth.warnings]).toEqual([
    new Set([1]),
    new Set([2]),
    [],
  ]);
  expect(new Set(await (await turned({ POLCCONV: "IAU" })).values("q")).size).toBeGreaterThan(1);
});

test("variables along the cells are columns, with positions last; the rest are named", async () => {
  const map = await openVariables([
    icon(1),
    variable("lat", { cell: 12 }, counting(12), { units: "degrees_north" }),
    variable("tas", { cell: 12 }, counting(12), { long_name: "air temperature", units: "K" }),
    coordinate("time", counting(2), { bounds: "time_bnds" }),
    variable("time_bnds", { time: 2, nv: 2 }, counting(4)),
    variable("mean", { time: 2 }, counting(2)),
    variable("country", { cell: 12 }, Array(12).fill("x")),
  ]);
  expect(map.columns).toMatchObject([
    { name: "tas", unit: "K", description: "air temperature" },
    { name: "lat" },
  ]);
  expect(map.warnings).toEqual(["variables that are not numbers along cell are left out: mean and country"]);
});

test("only the chunks of the chosen step and column are read, and each once", async () => {
  const [a, b] = ["a", "b"].map((name) => variable(name, { cell: 48, time: 3 }, counting(144), {}, [20, 2]));
  const map = await openVariables([icon(2), a, b], { select: { time: 2 } });
  explain(map);
  for (const start of [19, 18])
    expect([...(await map.values({ column: "b", start, count: 2 }))]).toEqual([3 * start + 2, 3 * start + 5]);
  expect([a.reads, b.reads]).toEqual([
    [],
    [
      [
        [0, 2],
        [20, 1],
      ],
      [
        [20, 2],
        [20, 1],
      ],
    ],
  ]);
  expect(await map.values("b")).toEqual(counting(48, Float64Array).map((cell) => 3 * cell + 2));
});

test("a fault that is found while reading is told once", async () => {
  const [warnings, told] = [[], []];
  const read = async () => {
    warnings[0] = { code: "incomplete" };
    return counting(12);
  };
  const variables = [icon(1), { ...variable("x", { cell: 12 }, counting(12)), read }];
  const map = await openGroups(
    [{ variables }],
    { onReadWarning: ({ code }) => told.push(code) },
    { warnings },
  );
  await map.values();
  await map.values();
  expect([told, codesOf(map)]).toEqual([["incomplete"], ["incomplete"]]);
});
