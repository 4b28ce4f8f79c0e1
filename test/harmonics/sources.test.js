import { createMap, frameTransform, healpix, toFits } from "fits-hpx";
import { addSources, findExtrema } from "fits-hpx/harmonics";
import { openMap, toMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { GRID_NAMES, gridNamed, valuesOn } from "../support/features.js";
import { arc, sum, toPoint, zip } from "../support/sphere.js";

const SOURCES = { lons: [11.3, 200.7, 305.1], lats: [21.9, -58.2, 3.3], fluxes: [9, 3, 1] };
const grid = healpix({ nside: 32 });
const empty = (on, rest = {}) => createMap({ grid: on, values: new Float64Array(on.size), ...rest });
const integralOf = async (map) =>
  sum((await map.values()).map((value, cell) => (value || 0) * map.grid.area(cell)));
const one = (lon, lat, unit) => ({ lons: [lon], lats: [lat], fluxes: [1], unit });

test.each(GRID_NAMES)("on %s, any beam keeps the flux, and the maxima are the sources", async (name) => {
  const on = await gridNamed(name);
  for (const fwhm of [0, 1e-7, 2, 8, 20]) {
    const map = await addSources(empty(on), SOURCES, { fwhm });
    expect(await integralOf(map)).toBeNear(13, 1e-12);
    expect(sum(await (await addSources(empty(on, { kind: "amount" }), SOURCES, { fwhm })).values())).toBeNear(
      13,
      1e-12,
    );
    const { maxima } = await findExtrema(map);
    expect(zip(maxima.lons, maxima.lats)).toBeAt(zip(SOURCES.lons, SOURCES.lats), 8);
  }
});

test("a beam is half as high at half its width", async () => {
  const values = await (await addSources(empty(grid), one(...grid.center(5000)), { fwhm: 9 })).values();
  const beam = valuesOn(grid, (x, y, z) => 0.5 ** ((arc(toPoint([x, y, z]), grid.center(5000)) / 4.5) ** 2));
  expect(values.map((value) => value / values[5000])).toBeNear(beam, 4e-6);
});

test("a narrow beam on a corner is shared evenly, and is found as a plateau", async () => {
  const map = await addSources(empty(grid, { kind: "amount" }), one(0, 90), { fwhm: 0.1 });
  expect(await map.values({ count: 5 })).toBeNear([0.25, 0.25, 0.25, 0.25, 0], 1e-14);
  const single = createMap({ grid, values: Float32Array.from(await map.values()) });
  expect([...(await findExtrema(single, { plateaus: true })).maxima.cells]).toEqual([0]);
});

test.each([
  ["MJy/sr", "mJy", {}, 1e-9],
  ["Jy/arcsec2", "µJy", {}, 1e-6 * (Math.PI / 648000) ** 2],
  ["K", "K sr", {}, 1],
  ["mJy/beam", "Jy", { BMAJ: 2, BMIN: 1 }, 1e3 * 1.1330900354567985 * 2 * (Math.PI / 180) ** 2],
])("a map in %s takes a flux in %s", async (unit, fluxUnit, header, integral) => {
  expect(
    (await integralOf(await addSources(empty(grid, { unit, header }), one(1, 2, fluxUnit)))) / integral,
  ).toBeNear(1, 1e-13);
});

test("what cannot be done is refused", async () => {
  await expect(addSources(empty(grid, { unit: "K" }), one(1, 2, "Jy"))).rejects.toThrow(
    /cannot be turned into/,
  );
  await expect(addSources(empty(grid, { unit: "Jy/beam" }), one(1, 2))).rejects.toThrow(/no BMAJ/);
  await expect(addSources(empty(grid, { kind: "variance" }), one(1, 2))).rejects.toThrow(/not to VALUE/);
  await expect(addSources(empty(grid), one(1, 2), { fwhm: -1 })).rejects.toThrow(/FWHM/);
  await expect(addSources(empty(grid), [[1, 2, 3]])).rejects.toThrow(/lons, lats, fluxes/);
  await expect(
    addSources(await toMap(empty(grid), { nside: 8192 }), one(1, 2), { fwhm: 30 }),
  ).rejects.toThrow(/may reach/);
  await expect(addSources(empty(grid), SOURCES, { signal: AbortSignal.abort() })).rejects.toThrow(/abort/);
});

test("blanks stay blank, and the sources that are lost are counted", async () => {
  const partial = await toMap(empty(grid), { within: "disc:11,22,30" });
  const map = await addSources(partial, { ...SOURCES, fluxes: [9, 3, NaN] }, { fwhm: 5 });
  expect(map.listedCells()).toEqual(partial.listedCells());
  expect(await integralOf(map)).toBeNear(9, 1e-12);
  expect(map.warningDetails.map(({ facts }) => facts)).toEqual([{ skipped: 1 }, { onBlanks: 1 }]);
});

test("sources outside a region that is cut out are no loss", async () => {
  const list = new TextEncoder().encode("lon,lat,flux\n10,20,2\n200,-50,7\n");
  const map = await toMap(empty(grid, { frame: "icrs" }), { addSources: list, within: "disc:10,20,10" });
  expect(await integralOf(map)).toBeNear(2, 1e-12);
  expect(map.warnings).toEqual([]);
});

test("the command takes a catalogue to the result's frame, grid and beam", async () => {
  const { hpx, path, refuses } = workspace({
    "in.fits": await toFits(empty(healpix({ nside: 4 }), { frame: "galactic", unit: "Jy/sr" })),
    "bare.fits": await toFits(empty(grid)),
    "list.csv": "ra,dec,S (mJy)\n83.6,22,2500\n",
  });
  const { stderr } = hpx(
    "map in.fits out.fits --add-sources list.csv --value S --source-fwhm 3 --smooth 4 --nside 32",
  );
  expect(stderr).toMatch("added 1 source, FWHM 5 deg");
  const map = await openMap(path("out.fits"));
  const { maxima } = await findExtrema(map);
  expect(zip(maxima.lons, maxima.lats)).toBeAt(frameTransform("icrs", "galactic").convert(83.6, 22), 1.4);
  expect(await integralOf(map)).toBeNear(2.5, 1e-12);
  map.close();
  refuses("map bare.fits no.fits --add-sources list.csv --value S", 1, /frame is unknown/);
  refuses("map in.fits no.fits --add-sources bare.fits", 1, /bare.fits: .*not a catalogue/);
});
