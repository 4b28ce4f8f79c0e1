// Each value is the geodetic latitude of its place. Whatever takes the ellipsoid for a sphere is 0.13° out near 45°.
import {
  calc,
  convertPoints,
  createMap,
  createMultiOrderMap,
  healpix,
  imageToMap,
  mapToImage,
  openData,
  openImage,
  openMap,
  regrid,
  stats,
  toCsv,
  toFits,
  toImage,
  toMap,
  toMoc,
} from "fits-hpx";
import { analyze, spectraOf } from "fits-hpx/harmonics";
import { cellsIn, disc, Moc, rangesAtOrder, strip } from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { authalicOn, geodeticOn, WGS84 } from "../support/ellipsoid.js";
import { imageFile } from "../support/fits.js";
import { mesh, range, spherePoints, sum } from "../support/sphere.js";

const [authalic, geodetic] = [authalicOn(WGS84), geodeticOn(WGS84)];
const [ellipsoid, frame] = ["WGS84", "terrestrial"];
/** Taking the nearest of such large cells leaves up to 0.04°. */
const TOLERANCE = 0.05;

/** From the sphere's cells, so that they do not rest on the code under test. */
function latitudesOf(grid) {
  const plain = grid.ellipsoid ? healpix({ ...grid.parameters, ellipsoid: "sphere" }) : grid;
  const [, lats] = plain.centerMany(range(grid.size));
  return grid.ellipsoid ? lats.map(geodetic) : lats;
}

function latitudeMap(options, more = {}) {
  const grid = healpix({ nside: 64, ordering: "nested", ...options });
  return createMap({ grid, values: latitudesOf(grid), name: "LATITUDE", unit: "K", frame, ...more });
}

const EARTH = latitudeMap({ ellipsoid });
const SPHERE = latitudeMap({});
const cellAt = (nside, lon, lat) => healpix({ nside, ordering: "nested" }).pixelAt(lon, authalic(lat));
const textOf = (bytes) => Buffer.from(bytes).toString("latin1");

/** The mean error of the values in the middle latitudes, toward the poles. */
function biasOf(values, lats) {
  const places = range(lats.length).filter(
    (i) => Math.abs(Math.abs(lats[i]) - 45) < 20 && !Number.isNaN(values[i]),
  );
  expect(places.length).toBeGreaterThan(100);
  return sum(places.map((i) => Math.sign(lats[i]) * (values[i] - lats[i]))) / places.length;
}

async function expectLatitudes(map, body) {
  expect(map.grid.parameters.ellipsoid).toBe(body);
  expect(map.frame).toEqual(EARTH.frame);
  expect(Math.abs(biasOf(await map.values(), latitudesOf(map.grid)))).toBeLessThan(TOLERANCE);
}

async function expectImageOfLatitudes(image) {
  const [, lats] = image.wcs.pixelToWorldMany(mesh(...image.shape.map(range)));
  expect(image.wcs.frame).toEqual(EARTH.frame);
  expect(Math.abs(biasOf(await image.values(), lats))).toBeLessThan(TOLERANCE);
}

function lonLatImage(valueAt, cards = {}) {
  const [width, height] = [250, 125];
  const step = 360 / width;
  const values = Float64Array.from(range(width * height), (i) =>
    valueAt(step * (Math.floor(i / width) + 0.5) - 90),
  );
  const axes = {
    CTYPE1: "TLON-CAR",
    CTYPE2: "TLAT-CAR",
    CRPIX1: 125.5,
    CRPIX2: 63,
    CDELT1: step,
    CDELT2: step,
  };
  return imageFile(values, [width, height], { ...axes, ...cards });
}

test("the measure sees an ellipsoid that is ignored", async () => {
  expect(biasOf(await EARTH.values(), latitudesOf(SPHERE.grid))).toBeGreaterThan(2 * TOLERANCE);
});

describe("maps", () => {
  test.each([
    { nside: 16 },
    { nside: 128 },
    { nside: 50 },
    { ordering: "ring" },
    { grid: "healpix:nside=32" },
    { grid: "healpix:H=6" },
    { smooth: 2 },
  ])("%j keeps the ellipsoid", async (options) => expectLatitudes(await toMap(EARTH, options), ellipsoid));

  test("a change of ordering, or of nside by halves, mixes no other cells", async () => {
    const there = await toMap(EARTH, { ordering: "ring", nside: 128 });
    expect(await (await toMap(there, { ordering: "nested", nside: 64 })).values()).toEqual(
      await EARTH.values(),
    );
  });

  describe.each(["area", "average", "nearest", "bilinear", "spline"])("by %s", (method) => {
    // Between grids of one nside, the nearest cell is mostly the same one.
    const size = method === "nearest" ? { nside: 45 } : {};
    test("onto a sphere", async () =>
      expectLatitudes(await toMap(EARTH, { ellipsoid: "sphere", method, ...size })));
    test("from a sphere", async () =>
      expectLatitudes(await toMap(SPHERE, { ellipsoid, method, ...size }), ellipsoid));
    test("to an image", async () =>
      expectImageOfLatitudes(await toImage(EARTH, { projection: "CAR", size: [250, 125], method })));
  });

  test.each(["double", "triangular:nside=20", "glesp:rings=90", "htm:depth=5"])(
    "to %s and back",
    async (grid) => {
      const other = await toMap(EARTH, { grid });
      await expectLatitudes(other);
      await expectLatitudes(await toMap(other, { grid: "healpix:nside=32,ellipsoid=wgs84" }), ellipsoid);
    },
  );

  test("the bilinear kernel follows the rings of a very flat body", async () => {
    const grid = healpix({ nside: 32, ellipsoid: { a: 10, b: 9 } });
    const map = createMap({ grid, values: grid.centerMany(range(grid.size))[1] });
    const moved = await regrid(map, { nside: 20, ellipsoid: "sphere", method: "bilinear" });
    expect(await moved.values()).toBeNear(latitudesOf(moved.grid), 1e-9);
  });

  test("smoothing may change the body", async () => {
    await expectLatitudes(await toMap(EARTH, { smooth: 1, ellipsoid: "sphere" }));
    await expectLatitudes(await toMap(SPHERE, { smooth: 1, ellipsoid }), ellipsoid);
  });

  test("coefficients are those of the authalic sphere", async () => {
    const values = await EARTH.values();
    const [own, plain] = [EARTH, SPHERE].map(({ grid }) => analyze(grid, values, { lmax: 8 }));
    expect(own.values).toBeNear(plain.values, 1e-10);
  });

  test("totals are kept", async () => {
    const values = latitudesOf(EARTH.grid).map((lat) => Math.exp(lat / 30));
    const counts = createMap({ grid: EARTH.grid, values, kind: "amount", frame });
    const image = await toImage(counts, { projection: "CAR", size: [100, 50] });
    const sphere = await toMap(counts, { ellipsoid: "sphere" });
    const results = [
      image,
      sphere,
      await regrid(sphere, { ellipsoid }),
      await toMap(image, { nside: 32, ellipsoid }),
    ];
    for (const result of results) expect(sum(await result.values()) / sum(values)).toBeNear(1, 1e-9);
  });

  test("other grids, and authalic frames, cannot have an ellipsoid", async () => {
    await expect(toMap(EARTH, { grid: "htm", ellipsoid })).rejects.toThrow("the htm grid is on a sphere");
    await expect(toMap(EARTH, { frame: "TLON+authalic:WGS84" })).rejects.toThrow("cannot be an authalic one");
  });

  test("maps on different bodies are not mixed", async () => {
    await expect(calc("a - b", { a: EARTH, b: SPHERE })).rejects.toThrow(/on WGS84 and .* on a sphere/);
    await expect(spectraOf(EARTH, { cross: SPHERE })).rejects.toThrow("on WGS84 and the other on a sphere");
  });

  test("calc knows geodetic latitudes", async () => {
    const rest = await calc("a - lat", { a: EARTH });
    expect(rest.grid.ellipsoid).toEqual(EARTH.grid.ellipsoid);
    expect(await rest.values()).toBeNear(new Float64Array(EARTH.grid.size), 1e-9);
  });
});

describe("images and points", () => {
  test.each(["area", "nearest", "bilinear"])("an image goes onto the ellipsoid by %s", async (method) =>
    expectLatitudes(
      await toMap(
        lonLatImage((lat) => lat),
        { nside: 64, ellipsoid, method },
      ),
      ellipsoid,
    ),
  );

  test("a projection that is not upright is clipped rightly", async () => {
    const image = await toImage(EARTH, {
      projection: "ZEA",
      center: [20, 50],
      size: [100, 100],
      scale: 0.7,
      method: "area",
    });
    await expectImageOfLatitudes(image);
    await expectLatitudes(await toMap(image, { nside: 64, ellipsoid }), ellipsoid);
  });

  const [lons, lats] = spherePoints(300);
  const points = range(300).map((i) => [lons[i], lats[i]]);
  const cells = points.map((point) => cellAt(64, ...point));

  test("a catalogue is binned", async () => {
    const text = `lon,lat\n${points.join("\n")}\n`;
    const map = await toMap(Buffer.from(text), {
      nside: 64,
      ordering: "nested",
      ellipsoid,
      assumeFrame: frame,
    });
    const counts = await map.values();
    expect(cells.filter((cell) => !(counts[cell] > 0))).toEqual([]);
  });

  test("values and cells are found at geodetic points", async () => {
    const values = await EARTH.values();
    expect([...(await EARTH.valueAtMany(lons, lats))]).toEqual(cells.map((cell) => values[cell]));
    expect(await EARTH.valueAt(10, 45, { method: "bilinear" })).toBeNear(45, 1e-9);
    for (const input of [EARTH, await toFits(await mapToImage(EARTH))]) {
      const { columns } = await convertPoints(input, points, { from: "world", to: "healpix", values: true });
      expect(Array.from(columns.find(({ name }) => name === "healpix").values, Number)).toEqual(cells);
      expect(columns.at(-1).values).toBeNear(
        cells.map((cell) => values[cell]),
        0,
      );
    }
  });

  test("a layout's pixels have geodetic places", async () => {
    const { columns } = await convertPoints(await mapToImage(EARTH), [[200, 250]], {
      from: "pixel",
      values: true,
    });
    expect(columns.at(-2).values).toBeNear(columns.at(-1).values, 1e-9);
  });
});

describe("files", () => {
  test.each([
    ["a table", EARTH, {}],
    ["another H", EARTH, { grid: "healpix:H=3" }],
    ["a partial map", EARTH, { within: "strip:30,60", partial: true }],
    ["a multi-order map", EARTH, { multiOrder: true }],
  ])("%s survives FITS, in a version that older releases refuse", async (_, map, options) => {
    const file = await toFits(await toMap(map, options));
    expect(textOf(file)).toMatch(/HPXVERS = +3/);
    await expectLatitudes(await openMap(file), ellipsoid);
    expect(textOf(await toFits(await toMap(file, { ellipsoid: "sphere" })))).not.toMatch(
      /ELLIPSOI|HPXVERS = +3/,
    );
  });

  test.each(["rotated", "xph-north", "double", "cube", "facets"])(
    "the %s layout is lossless",
    async (layout) => {
      const file = await toFits(await mapToImage(EARTH, { layout }));
      expect(textOf(file)).toMatch(/HPXVERS = +3/);
      const back = await imageToMap(await openImage(file));
      expect([back.grid.parameters, back.frame]).toEqual([EARTH.grid.parameters, EARTH.frame]);
      expect(await back.values()).toEqual(await EARTH.values());
    },
  );

  test("a layout is projected and resampled in geodetic latitude", async () => {
    const file = await toFits(await mapToImage(EARTH));
    await expectImageOfLatitudes(await toImage(file, { projection: "CAR", size: [250, 125] }));
    await expectLatitudes(await toMap(file, { grid: "glesp:rings=90" }));
    await expectLatitudes(await toMap(file, { ellipsoid: "sphere" }));
  });

  test("an ELLIPSOI card that names nothing is refused", async () => {
    const file = Buffer.from(textOf(await toFits(EARTH)).replace("'WGS84", "'WGS99"), "latin1");
    await expect(openMap(file)).rejects.toThrow(/ELLIPSOI.*WGS99/);
  });

  test("CSV shows the ellipsoid by its centers", async () => {
    const { map } = await openData(await toCsv(await toMap(EARTH, { nside: 8 })), { assumeFrame: frame });
    await expectLatitudes(map, ellipsoid);
  });

  test("the command moves a map between bodies, and a HiPS to the sphere", async () => {
    const { hpx, read } = workspace({ "sphere.fits": await toFits(SPHERE) });
    hpx("map sphere.fits earth.fits --ellipsoid wgs84");
    await expectLatitudes(await openMap(read("earth.fits")), ellipsoid);
    expect(hpx("tiles earth.fits hips").stderr).toMatch("the cells on WGS84 are resampled");
    expect(hpx("region earth.fits north.txt --above 80 --ellipsoid WGS84").stderr).toMatch(
      "no place for the ellipsoid",
    );
    hpx("map hips back.fits");
    await expectLatitudes(await openMap(read("back.fits")));
  });
});

describe("regions", () => {
  const lats = latitudesOf(EARTH.grid);
  // Each parallel lies between the geodetic and the authalic latitude of a ring.
  const [south, north] = [30, 55].map((lat) => lats[cellAt(64, 0, lat)] - 0.05);
  const band = strip(south, north);
  const inBand = range(lats.length).filter((cell) => lats[cell] > south && lats[cell] < north);
  const listed = async (map) =>
    Array.from(await map.values()).flatMap((value, cell) => (Number.isNaN(value) ? [] : cell));

  test("cells are chosen by their geodetic centers", async () => {
    expect([...cellsIn(SPHERE.grid, band)]).not.toEqual(inBand);
    expect([...cellsIn(EARTH.grid, band)]).toEqual(inBand);
    expect(Number(rangesAtOrder(6, band, { ellipsoid })[0])).toBe(inBand[0]);
    expect(await listed(await toMap(EARTH, { within: band }))).toEqual(inBand);
    const own = await toMap(EARTH, { multiOrder: true });
    expect(await listed(await toMap(own, { within: band, multiOrder: true }))).toEqual(inBand);
    expect((await stats(own, { within: band })).columns[0].count).toBe(
      (await toMap(own, { within: band, multiOrder: true })).uniqCells().length,
    );
  });

  test("a layout is masked by them too", async () => {
    const image = await toImage(await toFits(await mapToImage(EARTH)), { within: band });
    expect(await listed(await toMap(image, { ordering: "nested" }))).toEqual(inBand);
  });

  test("a MOC keeps a map's cells on the ellipsoid, in FITS too", async () => {
    const moc = await toMoc(EARTH, { above: south, below: north, ellipsoid });
    expect(moc.equals(Moc.fromCells(inBand, 6, { ellipsoid }))).toBe(true);
    const read = await toMoc(moc.toFits(), { ellipsoid });
    expect([...cellsIn(EARTH.grid, read, { mode: "overlap" })]).toEqual(inBand);
    expect(() => moc.union(Moc.fromCells([1], 6))).toThrow("on WGS84 and the other on a sphere");
  });

  test("a small MOC is in the right place, on either body", async () => {
    const point = [10, 45];
    const own = Moc.fromPoints([10], [45], 12, { ellipsoid });
    const traced = await toMoc(own);
    expect(own.ranges()[0]).toBe(BigInt(cellAt(4096, ...point)));
    expect(traced.warnings.join()).toMatch("the cells on WGS84 are traced by finer ones");
    for (const moc of [own, traced, Moc.fromRegion(disc(...point, 0.005), 12, { ellipsoid })]) {
      expect([moc.contains(...point), ...moc.containsMany([10, 10], [45, authalic(45)])]).toEqual([
        true,
        1,
        0,
      ]);
      expect(moc.toGeoJson().geometry.coordinates[0][0][0]).toBeAt(point, 0.04);
    }
    const fine = healpix({ nside: 4096 });
    for (const cell of cellsIn(fine, own, { mode: "overlap" })) expect(fine.center(cell)).toBeAt(point, 0.04);
  });

  test("a multi-order map is looked up and measured at geodetic places", async () => {
    const uniq = [4 * 4096 ** 2 + cellAt(4096, 10, 45)];
    const map = await createMultiOrderMap({ uniq, values: [7], ellipsoid, frame });
    expect(await map.valueAtMany([10, 10], [45, authalic(45)])).toBeNear([7, NaN], 0);
    const { lon, lat } = (await stats(map)).columns[0].maxAt;
    expect([lon, lat]).toBeAt([10, 45], 0.02);
    await expectLatitudes(await toMap(await toMap(EARTH, { multiOrder: true }), { ellipsoid: "sphere" }));
  });
});
