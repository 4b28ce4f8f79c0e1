import { join } from "node:path";
import { explain, openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { coordinate, counting, icon, openVariables, variable } from "../support/datasets.js";
import { CORPUS, expectVerified, usePeers } from "./peer.js";

const peer = usePeers();
const IN_BOTH = ["icon", "regional", "permuted", "cf-ring", "cf-ellipsoid", "nuniq", "zuniq", "xdggs"];
const STORES = [
  ...IN_BOTH.map((form) => [form, "nc"]),
  ...[...IN_BOTH, "dggs", "compacted", "ranges"].map((form) => [form, "zarr"]),
];

test.each(STORES)("%s in %s has xarray's values at healpy's places", async (form, extension) => {
  const path = workspace().path(`store.${extension}`);
  const { lons, lats, values } = await peer("conventions.write", form, path);
  const map = await openMap(path, { select: "time=2020-02-29T12:00,level=500hPa" });
  expect(map.warningDetails.filter(({ code }) => code !== "detail-lost")).toEqual([]);
  expect(map.grid.parameters.ellipsoid).toBe(form === "cf-ellipsoid" ? "WGS84" : undefined);
  for (const [name, expected] of Object.entries(values)) {
    const ours = [...(await map.valueAtMany(lons, lats, name))];
    // xarray may unpack short integers in single precision. They were packed in steps of 0.01.
    const rounded = (value) => (name === "packed" ? value.toFixed(3) : value);
    expect(ours.map(rounded), name).toEqual([...expected].map(rounded));
  }
  map.close();
});

test.each(["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"])(
  "the %s calendar is cftime's",
  async (calendar) => {
    const units = "minutes since 1500-03-01 06:00:00";
    const minutes = counting(3000, Float64Array).map((i) => (i - 1000) * 250_007);
    const time = coordinate("time", minutes, { units, calendar });
    const variables = [icon(1), time, variable("x", { time: 3000, cell: 12 }, new Uint8Array(36000))];
    const dates = await peer("conventions.dates", minutes, units, calendar);
    const [{ labelAt }] = (await openVariables(variables)).parts.store.axes;
    expect(dates.map((_, i) => `${labelAt(i)}:00`)).toEqual(dates);
    for (const index of [0, 1172, 2999])
      expect(
        explain(await openVariables(variables, { select: { time: dates[index] } })).facts.axes[0].index,
      ).toBe(index);
  },
);

test("every command takes a store, and other inputs that lack its axes", async () => {
  const { hpx, refuses, path } = workspace();
  const { lons, lats, values } = await peer("conventions.write", "icon", path("s.zarr"));
  const step = "--column ta --select time=3,level=500hPa";
  expect(hpx("info s.zarr").stdout).toMatch("time, 4 places: 2020-02-28T00:00, 2020-02-28T18:00");
  expect(hpx("stats s.zarr").stderr).toMatch("level 85000 Pa (the first of 3) are taken; --select time=last");
  hpx(`map s.zarr map.fits ${step}`);
  hpx(`image s.zarr image.fits ${step}`);
  hpx(`region s.zarr warm.fits --above 270 ${step}`);
  hpx(`calc a.ta-b a=s.zarr b=map.fits zero.fits --select time=3,level=500hPa`);
  expectVerified(path("map.fits"), path("image.fits"));
  expect([...(await (await openMap(path("map.fits"))).values())]).toEqual([...values.ta]);
  expect(new Set(await (await openMap(path("zero.fits"))).values())).toEqual(new Set([0, NaN]));
  const row = values.ta.findIndex((value) => value > 0);
  expect(hpx(`coords s.zarr ${step}`, `${lons[row]} ${lats[row]}\n`).stdout).toMatch(
    String(values.ta[row]).slice(0, 6),
  );
  for (const words of [
    "stats s.zarr --within warm.fits",
    "image s.zarr a.png",
    "tiles s.zarr tiles",
    "spectrum s.zarr --cross map.fits",
  ])
    hpx(`${words} ${step}`);
  refuses(
    "stats s.zarr --select level=500",
    2,
    /1 to 3, not 500; a value is given as in --select level=50000Pa/,
  );
  refuses("calc a-b a=s.zarr b=map.fits no.fits --select depth=1", 2, /no axis 'depth'/);
});

test("hpx info lists the variables and axes of a longitude-latitude grid", async () => {
  const { hpx, path } = workspace();
  await peer("conventions.write_lon_lat", path("grid.nc"));
  const { stdout, stderr } = hpx("info grid.nc --select level=500hPa");
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(
      /column 1 +ta, float32, K.*\n.*axis +level, 2 places: 850 hPa, 500 hPa; 500 hPa is read/,
    ),
    "",
  ]);
});

test("a public file that states no grid opens once its ordering is given", async () => {
  const path = join(CORPUS, "unusual/uxarray_no_metadata.nc");
  await expect(openMap(path)).rejects.toMatchObject({ code: "ordering-unknown" });
  const map = await openMap(path, { assumeOrdering: "nested" });
  expect([...(await map.values())]).toEqual([
    ...(await peer("conventions.variable", path, map.columns[0].name)),
  ]);
  map.close();
});
