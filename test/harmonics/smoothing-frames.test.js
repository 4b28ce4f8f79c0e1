import { createMap, frameTransform, healpix, openMap, regrid, toFits } from "fits-hpx";
import { glesp } from "fits-hpx/grids";
import { smooth, synthesize, synthesizeAt } from "fits-hpx/harmonics";
import { expect, test } from "vitest";
import { whiteSky } from "../support/coefficients.js";
import { historyOf, reopened } from "../support/columns.js";
import { workspace } from "../support/command.js";
import { range, sum } from "../support/sphere.js";

const grid = healpix({ nside: 16 });
const sky = whiteSky(8);
const [T, Q, U] = synthesize(grid, sky);
const exactly = { frame: "icrs", lmax: 8, iterations: 8 };
const mapOf = (values, header = {}, rest = {}) =>
  createMap({
    grid,
    frame: "galactic",
    header,
    columns: Object.entries(values).map(([name, own]) => ({ name, values: own })),
    ...rest,
  });
/** Where the centers of a grid in ICRS are in the galactic frame. */
const oldPlaces = (to) => frameTransform("icrs", "galactic").convertMany(...to.centerMany(range(to.size)));

/** Q and U at the new centers, turned by the bearing of the new north in the old frame. */
function turnedStokes(to) {
  const [lons, lats] = oldPlaces(to);
  const [, q, u] = synthesizeAt(sky, lons, lats);
  const [poleLon, poleLat] = frameTransform("icrs", "galactic")
    .convert(0, 90)
    .map((angle) => (angle * Math.PI) / 180);
  const angles = lons.map((lon, i) => {
    const [apart, lat] = [poleLon - (lon * Math.PI) / 180, (lats[i] * Math.PI) / 180];
    return (
      2 * Math.atan2(Math.sin(apart), Math.cos(lat) * Math.tan(poleLat) - Math.sin(lat) * Math.cos(apart))
    );
  });
  return [
    angles.map((angle, i) => q[i] * Math.cos(angle) - u[i] * Math.sin(angle)),
    angles.map((angle, i) => q[i] * Math.sin(angle) + u[i] * Math.cos(angle)),
  ];
}

test.each([
  ["COSMO", 1, grid],
  ["IAU", -1, glesp({ rings: 12 })],
])("a band-limited %s map changes its frame exactly, and says so", async (POLCCONV, sign, to) => {
  const given = mapOf({ T, Q, U: U.map((value) => sign * value) }, { POLCCONV, BMAJ: 2, BMIN: 1, BPA: 30 });
  const map = await reopened(await smooth(given, { ...exactly, grid: to }));
  const [q, u] = turnedStokes(to);
  expect(await map.values("T")).toBeNear(synthesizeAt(sky[0], ...oldPlaces(to)), 1e-10);
  expect(await map.values("Q")).toBeNear(q, 1e-10);
  expect(await map.values("U")).toBeNear(
    u.map((value) => sign * value),
    1e-10,
  );
  expect([map.frame.name, map.header.get("POLCCONV"), map.header.get("BPA")]).toEqual([
    "icrs",
    POLCCONV,
    undefined,
  ]);
  expect(historyOf(map)).toMatch(/coefficients rotated, galactic to equatorial.*turned to the new north/s);
});

test("Q alone is turned with its U, and a missing convention is told", async () => {
  const map = await smooth(mapOf({ Q, U }), { ...exactly, column: "Q" });
  expect(map.columns).toHaveLength(1);
  expect(await map.values()).toBeNear(turnedStokes(grid)[0], 1e-10);
  expect(map.warnings.join()).toMatch(/no POLCCONV/);
});

test("flags go by area, and a probability keeps its total", async () => {
  const given = mapOf({
    PROB: T.map((value) => value * value),
    FLAGS: Int32Array.from(T, (value) => (value > 0 ? 4 : 1)),
  });
  const map = await smooth(given, { frame: "icrs" });
  expect(sum(await map.values("PROB")) / sum(await given.values("PROB"))).toBeNear(1, 1e-12);
  expect(await map.values("FLAGS")).toEqual(await (await regrid(given, { frame: "icrs" })).values("FLAGS"));
});

test("covariances turn as they do by area", async () => {
  const flat = (value) => T.map(() => value);
  const given = mapOf({ QQ_COV: flat(3), QU_COV: flat(0.5), UU_COV: flat(1) }, { POLCCONV: "COSMO" });
  const [ours, byArea] = [
    await smooth(given, exactly),
    await regrid(given, { frame: "icrs", method: "nearest" }),
  ];
  const shareOf = async (map, name) => {
    const [part, qq, uu] = await Promise.all([name, "QQ_COV", "UU_COV"].map((each) => map.values(each)));
    return part.map((value, cell) => value / (qq[cell] + uu[cell]));
  };
  for (const name of ["QQ_COV", "QU_COV"])
    expect(await shareOf(ours, name)).toBeNear(await shareOf(byArea, name), 1e-9);
});

test.each([
  ["FK4", "fk4", {}],
  [
    "blanks",
    "icrs",
    {
      columns: [
        { name: "Q", values: Q.with(100, NaN) },
        { name: "U", values: U },
      ],
    },
  ],
  [
    "an ellipsoid",
    "euler:10,20,30",
    { grid: healpix({ nside: 16, ellipsoid: "WGS84" }), frame: "terrestrial" },
  ],
])("with %s, the frame changes by area, with a note", async (_, frame, rest) => {
  const given = mapOf({ T, Q, U }, {}, rest);
  const map = await smooth(given, { frame, lmax: 8, column: "U" });
  const wanted = await regrid(await smooth(given, { lmax: 8 }), { frame, column: "U" });
  expect([map.frame, await map.values()]).toEqual([wanted.frame, await wanted.values()]);
  expect(map.notes.join()).toMatch(/(no exact rotation|Q has blanks).* by area/);
});

test("a distance moves with its probability", async () => {
  const flat = (value) => T.map(() => value);
  const DISTMU = T.map((value) => 500 + 10 * value);
  const given = mapOf({ PROB: flat(1 / grid.size), DISTMU, DISTSIGMA: flat(50), DISTNORM: flat(4e-6) });
  const map = await smooth(given, { frame: "icrs", lmax: 24 });
  const wanted = synthesizeAt(sky[0], ...oldPlaces(grid)).map((value) => 500 + 10 * value);
  expect(await map.values("DISTMU")).toBeNear(wanted, 0.1);
});

test("a frame that is unknown cannot be changed", async () => {
  await expect(smooth(createMap({ grid, values: T }), exactly)).rejects.toThrow(/frame is unknown/);
});

test("the command rotates the coefficients at a width of 0, unless a method is named", async () => {
  const { hpx, read } = workspace({ "sky.fits": await toFits(mapOf({ T })) });
  const turned = async (flags) => {
    hpx(`map sky.fits out.fits --force --frame euler:10,20,30 --lmax 8 --iterations 8 ${flags}`);
    return openMap(read("out.fits"));
  };
  const places = frameTransform("euler:10,20,30", "galactic").convertMany(
    ...grid.centerMany(range(grid.size)),
  );
  expect(await (await turned("--smooth 0")).values()).toBeNear(synthesizeAt(sky[0], ...places), 1e-10);
  for (const flags of ["--smooth 0 --method area", "--smooth 5"])
    expect(historyOf(await turned(flags))).not.toMatch(/coefficients rotated/);
});
