import { createMap, explain, healpix, openMap, regrid, toFits } from "fits-hpx";
import { expect, test } from "vitest";
import { chosenPlaces } from "../../dist/map/chosen-places.js";
import { workspace } from "../support/command.js";
import { codesOf, coordinate, counting, icon, openVariables, variable } from "../support/datasets.js";

const VARIABLES = [
  icon(1),
  coordinate("t", BigInt64Array.of(0n, 6n, 24n, 744n), {
    units: "hours since 2020-01-01 00:00:00",
    _FillValue: 0,
  }),
  coordinate("plev", Float32Array.of(85000, 50000, 200), { units: "Pa" }),
  coordinate("member", ["control", "Warm"]),
  variable("ta", { t: 4, plev: 3, cell: 12, member: 2 }, counting(288)),
  variable("orog", { cell: 12 }, counting(12)),
];
const open = (select) => openVariables(VARIABLES, { select });

test.each([
  [undefined, [0, 0, 0]],
  [{ t: 2, plev: "500hPa", member: "warm" }, [2, 1, 1]],
  [" T = 2 , plev = 0.5 bar ", [2, 1, 0]],
  [{ time: "#2", level: "last" }, [1, 2, 0]],
  ["time=2020-01-02,plev=50000.0", [2, 1, 0]],
  ["time=2020-02,plev=2e2Pa", [3, 2, 0]],
  ["time=2020-01-01T06", [1, 0, 0]],
  ["time=2020-01-01 07:30+01:30", [1, 0, 0]],
])("%j chooses %j", async (select, [t, plev, member]) => {
  const map = await open(select);
  expect(explain(map).facts.axes.map(({ index }) => index)).toEqual([t, plev, member]);
  expect([(await map.values())[1], (await map.values("orog"))[1]]).toEqual([
    72 * t + 24 * plev + 2 + member,
    1,
  ]);
});

test.each([
  ["plev=#500", /those of plev are 1 to 3, not 500.*50000Pa/],
  ["plev=#0", /1 to 3, not 0/],
  ["plev=3", /0 to 2, not 3/],
  ["t=#2020", /2020-01-01T00:00/],
  ["plev=501hPa", /nearest are 50000 Pa and 85000 Pa/],
  ["plev=5km", /plev is in Pa/],
  ["t=2020-01-03", /nearest are 2020-01-02T00:00 and 2020-02-01T00:00/],
  ["t=2020-01-01", /2 places in 2020-01-01, from 2020-01-01T00:00 to 2020-01-01T06:00/],
  ["t=2020-02-30", /no date in the standard calendar/],
  ["member=cold", /choose control or Warm/],
  ["depth=1", /no axis 'depth'.*t, plev or member/],
  ["t=1,time=2", /names t twice/],
  ["t", /takes pairs/],
  [{ t: null }, /number or text/],
  [7, /must be an object/],
])("%j is refused", (select, message) => expect(open(select)).rejects.toThrow(message));

test("the default is told, and so is a place that could be a value", async () => {
  expect((await open("member=0")).warnings).toEqual([
    expect.stringMatching(
      /^t 2020-01-01T00:00 \(the first of 4\) and plev 85000 Pa \(the first of 3\) are taken/,
    ),
  ]);
  expect(codesOf(await open("t=0,member=0,plev=#2"))).toEqual(["place-not-value"]);
  expect(codesOf(await open("t=0,member=0,plev=#1"))).toEqual([]);
});

// The dates are cftime's.
test.each([
  ["standard", "days since 1582-10-04", 1, "1582-10-15"],
  ["gregorian", "hours since 1-1-1 00:00:0.0", 17067072, "1948-01-01"],
  ["proleptic_gregorian", "days since 0001-01-01", 730119, "2000-01-01"],
  ["julian", "days since 1900-02-28", 1, "1900-02-29"],
  ["noleap", "days since 2000-02-28", 366.25, "2001-03-01T06:00"],
  ["all_leap", "days since 2001-02-28", 1, "2001-02-29"],
  ["360_day", "days since 2000-01-01", 59, "2000-02-30"],
  ["360_day", "months since 2000-01-01", -1, "1999-12-01"],
  ["standard", "seconds since 1970-01-01T00:00:00Z", 1e9, "2001-09-09T01:46:40"],
  ["proleptic_gregorian", "day as %Y%m%d.%f", 20200131.75, "2020-01-31T18:00"],
])("in the %s calendar, %s", async (calendar, units, value, date) => {
  const time = coordinate("time", Float64Array.of(value), { units, calendar });
  const map = await openVariables([icon(1), time, variable("x", { time: 1, cell: 12 }, counting(12))], {
    select: { time: date },
  });
  expect(explain(map).facts.axes[0].label).toBe(date);
  expect(map.header.has("DATE-OBS")).toBe(/standard|gregorian/.test(calendar) && date > "1583");
});

test("a coordinate with no dimension is an axis of one place", async () => {
  const variables = [
    icon(1),
    variable("time", {}, Int32Array.of(2), { units: "days since 2020-01-01" }),
    variable("height", {}, Float64Array.of(2), { units: "m" }),
    coordinate("plev", Int32Array.of(850, 500), { units: "hPa" }),
    variable("tas", { cell: 12 }, counting(12), { coordinates: "crs time height" }),
    variable("ta", { plev: 2, cell: 12 }, counting(24), { coordinates: "time" }),
  ];
  const map = await openVariables(variables, { select: "level=500hPa" });
  const labels = (column) => chosenPlaces(map.header.cards, column).map(({ label }) => label);
  expect([labels("tas"), labels("ta")]).toEqual([
    ["2020-01-03", "2 m"],
    ["2020-01-03", "500 hPa"],
  ]);
  await expect(openVariables(variables, { select: "time=2020-01-04" })).rejects.toThrow(
    "nearest is 2020-01-03",
  );
});

test("the choice survives resampling and FITS", async () => {
  const map = await openMap(
    await toFits(await regrid(await open("t=1,plev=500hPa"), { nside: 2, column: "all" })),
  );
  expect(map.header.get("DATE-OBS")).toBe("2020-01-01T06:00:00");
  expect(chosenPlaces(map.header.cards, "ta")).toMatchObject([
    { name: "t", value: 6, units: "hours since 2020-01-01 00:00:00" },
    { name: "plev", value: 50000, label: "50000 Pa" },
    { name: "member", value: "control" },
  ]);
  expect(chosenPlaces(map.header.cards, "orog")).toEqual([]);
});

test("FITS has no axes to select, but may be given an ellipsoid", async () => {
  const map = createMap({ grid: healpix({ nside: 1 }), values: counting(12), frame: "terrestrial" });
  const { hpx, refuses } = workspace({ "map.fits": await toFits(map) });
  refuses("stats map.fits --select time=2", 2, /no axis 'time', nor any other for --select/);
  refuses("stats map.fits --select time", 2, /--select takes pairs/);
  expect(hpx("info map.fits --assume-ellipsoid wgs84").stdout).toMatch("WGS84");
});
