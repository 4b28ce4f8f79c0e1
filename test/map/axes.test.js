import {
  healpix,
  imageToMap,
  mapToImage,
  mosaic,
  openImage,
  openMap,
  project,
  regrid,
  toFits,
} from "fits-hpx";
import { glesp } from "fits-hpx/grids";
import { smooth } from "fits-hpx/harmonics";
import { describe, expect, test } from "vitest";
import { cellOf, cubeFile, kindsOf, namesOf, reopened, repeated, stokesAxis } from "../support/columns.js";
import { bigEndian, mapFile, table } from "../support/fits.js";
import { filled } from "../support/maps.js";
import { range } from "../support/sphere.js";

const grid = healpix({ nside: 2 });
const toMap = async (file) => reopened(await mosaic(await openImage(file), { grid }));
const VELOCITY = {
  length: 4,
  CTYPE: "VRAD",
  CUNIT: "m/s",
  CRPIX: 2,
  CRVAL: 1500,
  CDELT: -250,
  CNAME: "radio",
};
const velocityCube = () =>
  cubeFile(["RA", "DEC", VELOCITY], (_x, _y, plane) => plane, { RESTFRQ: 1420405752, SPECSYS: "LSRK" });

const WAYS = {
  projection: (map, options) => project(map, { projection: "CAR", size: [8, 4], ...options }),
  layout: (map, options) => mapToImage(map, options),
};

/** The cards of an image's axis, by the stems that `like` has. */
function axisOf({ header }, number, like) {
  const stems = { length: "NAXIS", CDELT: header.has("CD1_1") ? `CD${number}_` : "CDELT" };
  return Object.fromEntries(
    Object.keys(like).map((key) => [key, header.get((stems[key] ?? key).replace(/#|$/, number))]),
  );
}

const firstsOf = (image, count) =>
  Promise.all(range(count).map(async (plane) => filled(await image.values(plane))[0]));

describe.each(Object.keys(WAYS))("to a map, and back by %s", (way) => {
  const fileOf = async (map, options) => Buffer.from(await toFits(await WAYS[way](map, options)));
  const imageOf = async (map, options) => openImage(await fileOf(map, options));

  test("a velocity axis keeps its cards, and what it is measured against", async () => {
    const map = await toMap(velocityCube());
    expect(map.columns[0].description).toBe("VRAD 1750 m/s");
    const image = await imageOf(await regrid(map, { nside: 1 }));
    expect(axisOf(image, 3, VELOCITY)).toEqual(VELOCITY);
    expect([image.header.get("RESTFRQ"), image.header.get("SPECSYS")]).toEqual([1420405752, "LSRK"]);
    expect(await firstsOf(image, 4)).toBeNear([0, 1, 2, 3], 1e-12);
  });

  test.each([
    [
      [1, 3],
      [1500, 1000],
    ],
    [
      [2, 1, 0],
      [1250, 1500, 1750],
    ],
    [[3], [1000]],
  ])("planes %j keep their velocities", async (column, velocities) => {
    const { wcs } = await imageOf(await reopened(await regrid(await toMap(velocityCube()), { column })));
    expect(column.map((_, plane) => wcs.pixelToWorld([2, 2, plane])[2])).toBeNear(velocities, 1e-9);
  });

  test("unevenly chosen planes get no false axis", async () => {
    const file = await fileOf(await toMap(velocityCube()), { column: [0, 1, 3] });
    expect((await openImage(file)).header.get("CTYPE3")).toBe("COLUMN");
    expect(file.includes("VRAD 1000 m/s")).toBe(true);
  });

  test("a logarithmic axis is cut in its pixels", async () => {
    const axis = { length: 3, CTYPE: "FREQ-LOG", CUNIT: "Hz", CRPIX: 1, CRVAL: 1e9, CDELT: 2e8 };
    const map = await toMap(cubeFile(["RA", "DEC", axis], () => 1));
    expect(axisOf(await imageOf(map), 3, axis)).toEqual(axis);
    expect(axisOf(await imageOf(map, { column: [1, 2] }), 3, axis)).toEqual({ ...axis, length: 2, CRPIX: 0 });
  });

  test("a -TAB axis brings its table", async () => {
    const axis = {
      length: 3,
      CTYPE: "WAVE-TAB",
      CRPIX: 1,
      CRVAL: 1,
      CDELT: 1,
      "PS#_0": "WCS-TAB",
      "PS#_1": "WAVES",
    };
    const waves = Float64Array.of(1.25e-6, 2.2e-6, 3.5e-6);
    const coordinates = table([{ name: "WAVES", values: waves, repeat: 3 }], {
      EXTNAME: "WCS-TAB",
      TDIM1: "(1,3)",
    });
    const file = await fileOf(
      await toMap(Buffer.concat([cubeFile(["RA", "DEC", axis], () => 1), coordinates])),
    );
    expect(axisOf(await openImage(file), 3, axis)).toEqual(axis);
    expect([bigEndian(waves), "'WCS-TAB", "'(1,3)"].map((part) => file.includes(part))).toEqual([
      true,
      true,
      true,
    ]);
  });

  test("two axes keep their order, wherever the sky was", async () => {
    const axes = [VELOCITY, "RA", stokesAxis(1, 2), "DEC"];
    const image = await imageOf(await toMap(cubeFile(axes, (v, _x, stokes) => 10 * stokes + v)));
    expect([axisOf(image, 3, VELOCITY), axisOf(image, 4, axes[2])]).toEqual([VELOCITY, axes[2]]);
    expect(await firstsOf(image, 8)).toBeNear([0, 1, 2, 3, 10, 11, 12, 13], 1e-12);
  });

  test("energy bounds follow the chosen channels", async () => {
    const image = await imageOf(await openMap(gammaCube()), { column: [1, 2] });
    const back = await reopened(await (way === "layout" ? imageToMap(image) : mosaic(image, { grid })));
    expect(back.columns).toMatchObject(
      BANDS.slice(1).map((description) => ({ description, kind: "amount" })),
    );
  });
});

const BANDS = ["E_MIN 1 keV, E_MAX 2 keV", "E_MIN 2 keV, E_MAX 5 keV", "E_MIN 5 keV, E_MAX 9 keV"];

function gammaCube(cards = {}) {
  const channels = range(3).map((i) => ({ name: `CHANNEL${i + 1}`, values: repeated(48, [i + 1]) }));
  const bounds = [
    { name: "CHANNEL", values: Int16Array.of(1, 2, 3) },
    { name: "E_MIN", values: Float32Array.of(1, 2, 5) },
    { name: "E_MAX", values: Float32Array.of(2, 5, 9) },
  ];
  return Buffer.concat([
    mapFile(channels, { EXTNAME: "SKYMAP", COORDSYS: "GAL", ...cards }),
    table(bounds, { EXTNAME: "EBOUNDS", TUNIT2: "keV", TUNIT3: "keV" }),
  ]);
}

test("a gamma-ray cube keeps EBOUNDS when reordered, and its counts when merged", async () => {
  const file = Buffer.from(await toFits(await regrid(await openMap(gammaCube()), { ordering: "nested" })));
  const map = await openMap(file);
  expect([file.includes("EXTNAME = 'EBOUNDS"), map.columns.map(({ description }) => description)]).toEqual([
    true,
    BANDS,
  ]);
  expect(await cellOf(await regrid(map, { nside: 1 }))).toEqual([4, 8, 12]);
});

test("channels with a unit of their own are not counts", async () => {
  const map = await openMap(gammaCube({ BUNIT: "cm2 s" }));
  const back = await imageToMap(await openImage(await toFits(await mapToImage(map, { column: "all" }))));
  expect([map, await reopened(map), back].flatMap(kindsOf)).toEqual(Array(9).fill("intensity"));
});

test("channels that are said not to be counts stay so", async () => {
  const map = await regrid(await openMap(gammaCube()), { kind: "intensity" });
  expect(kindsOf(await reopened(map))).toEqual(Array(3).fill("intensity"));
});

test.each(["rotated", "cube", "facets"])("the %s layout gives the axis back to the map", async (layout) => {
  const image = await openImage(await toFits(await mapToImage(await toMap(velocityCube()), { layout })));
  const map = await reopened(await imageToMap(image));
  expect(map.columns.map(({ description }) => description)).toEqual(
    [1750, 1500, 1250, 1000].map((v) => `VRAD ${v} m/s`),
  );
});

test.each([
  ["a partial map", { grid, partial: true }],
  ["a GLESP map", { grid: glesp({ rings: 3 }), method: "nearest" }],
])("%s keeps the axis", async (_, options) => {
  const map = await reopened(await mosaic(await openImage(velocityCube()), options));
  expect(axisOf(await WAYS.projection(map), 3, VELOCITY)).toEqual(VELOCITY);
});

test("a smoothed map keeps the axis", async () => {
  const map = await reopened(await smooth(await toMap(velocityCube()), { fwhm: 40 }));
  expect(axisOf(await WAYS.projection(map), 3, VELOCITY)).toEqual(VELOCITY);
});

test("a cube whose sky is not first gives each pixel its own place", async () => {
  const [usual, turned] = await Promise.all([
    toMap(cubeFile(["RA", "DEC", VELOCITY], (x, y, v) => x + 20 * y + 200 * v)),
    toMap(cubeFile([VELOCITY, "DEC", "RA"], (v, y, x) => x + 20 * y + 200 * v)),
  ]);
  expect(await turned.values({ column: 2 })).toBeNear(await usual.values({ column: 2 }), 1e-6);
});

test("Stokes planes are named by their codes, and still answer to VALUEn", async () => {
  const named = (...axes) => toMap(cubeFile(["RA", "DEC", ...axes], (_x, _y, plane) => plane));
  expect(namesOf(await named({ ...stokesAxis(-5, 2), CDELT: -1 }))).toEqual(["XX", "YY"]);
  expect(namesOf(await named(stokesAxis(2, 2), { ...VELOCITY, length: 2 }))).toEqual([
    "Q_1",
    "U_1",
    "Q_2",
    "U_2",
  ]);
  expect(await (await named(stokesAxis(1, 4))).valueAt(0, 0, "VALUE3")).toBeNear(2, 1e-12);
});

test("an axis that is mixed with the sky is dropped with a warning", async () => {
  const image = await openImage(cubeFile(["RA", "DEC", VELOCITY], () => 1, { PC3_1: 0.5 }));
  const map = await mosaic(image, { grid });
  expect([map.warnings, map.columns[0].description]).toEqual([
    [expect.stringMatching(/VRAD .* does not keep/)],
    undefined,
  ]);
});

test("a wrong TPLANn is refused", () => {
  const file = mapFile(repeated(12, [1]), { TPLAN1: "1,2", lines: ["HIERARCH AXIS CTYPE3 = 'FREQ'"] });
  return expect(openMap(file)).rejects.toThrow(/TPLAN1 must give a pixel on each/);
});
