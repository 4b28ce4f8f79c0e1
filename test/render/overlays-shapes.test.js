// Markers, outlines, GeoJSON, DS9 files, coasts and equators.
import { createMap, healpix } from "fits-hpx";
import { disc, Moc, parseRegion } from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { openOverlay } from "../../dist/convert/open-overlay.js";
import { textWidth } from "../../dist/render/text.js";
import { primary, table } from "../support/fits.js";
import {
  distanceTo,
  drawn,
  everyLens,
  fieldLens,
  lengthOf,
  placesOf,
  pointsOf,
  skyOf,
  strokesOf,
} from "../support/lenses.js";
import { arc, random, range, spherePoints, zip } from "../support/sphere.js";
import { smallImage, TAN } from "../support/wcs.js";

const FIELD = fieldLens([10, 0], 0.01);
const chart = (axes) => fieldLens([0, 0], 1, { code: "CAR", size: [360, 180], axes });
const [SKY, EARTH] = [chart(), chart(["TLON", "TLAT"])];
const opened = (text) => openOverlay(Buffer.from(text));
const wordsOf = ({ texts }) => texts.map(({ text }) => text);
const rounded = (values) => values.map((value) => Math.round(10 * value) / 10);
const middleOf = (ring) =>
  rounded(
    pointsOf(ring.slice(2)).reduce(
      (total, point) => total.map((each, i) => each + point[i] / (ring.length / 2 - 1)),
      [0, 0],
    ),
  );

describe("markers", () => {
  const ECSV =
    "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: main_id, datatype: string}\n# - {name: ra, datatype: float64}\n# - {name: dec, datatype: float64}\n";
  const numbers = [
    { name: "RA", values: Float64Array.of(10, 10.5) },
    { name: "DEC", values: Float64Array.of(0, -0.5) },
  ];
  const FORMS = {
    points: [
      { lon: 10, lat: 0, name: "A 1" },
      { lon: 10.5, lat: -0.5, name: "B" },
    ],
    CSV: Buffer.from("Name,ra,dec\nA 1,10,0\n# a comment\n\nB,10.5,-0.5\n"),
    "a spreadsheet's text": Buffer.from('\ufeffra;dec;Source_Name\r\n10;0;"A 1"\r\n10,5;-0,5;B\r\n'),
    ECSV: Buffer.from(`${ECSV}main_id ra dec\n"A 1" 10 0\nB 10.5 -0.5\n`),
    FITS: Buffer.concat([
      primary(),
      table([...numbers, { name: "OBJECT", values: Uint8Array.from(Buffer.from("A 1B  ")), repeat: 3 }], {
        TFORM3: "3A",
      }),
    ]),
    DS9: Buffer.from("icrs\npoint(10,0) # point=x text={A 1}\ncircle point 10.5 -0.5 # text='B'\n"),
    GeoJSON: {
      type: "FeatureCollection",
      features: [
        ["A 1", 10, 0],
        ["B", 10.5, -0.5],
      ].map(([NAME, ...coordinates]) => ({
        type: "Feature",
        properties: { NAME },
        geometry: { type: "Point", coordinates },
      })),
    },
  };

  test.each(Object.keys(FORMS))("from %s have their places and names", async (form) => {
    const result = await drawn(FIELD, { overlay: await openOverlay(FORMS[form]) });
    expect(result.paths.map(middleOf)).toEqual([
      [100, 100],
      [50, 150],
    ]);
    expect([wordsOf(result), result.warnings]).toEqual([["A 1", "B"], []]);
  });

  test("names stay in the picture and off each other, across overlays", async () => {
    const next = random(4);
    const some = () => range(60).map((i) => ({ lon: 9 + 2 * next(), lat: 2 * next() - 1, name: `NGC ${i}` }));
    const { texts, warnings, groups } = await drawn(FIELD, { overlay: [some(), some()] });
    const boxes = texts.map(({ text, x, y, size }) => [
      x - textWidth(text, size) / 2,
      y - 0.8 * size,
      x + textWidth(text, size) / 2,
      y + 0.2 * size,
    ]);
    const meet = (a, b) => a !== b && a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];
    expect(boxes.length).toBeGreaterThan(8);
    expect(
      boxes.filter((a) => boxes.some((b) => meet(a, b)) || a.some((edge) => edge < 0 || edge > 200)),
    ).toEqual([]);
    expect(warnings[0]).toMatch(/names are left out/);
    expect(groups[0].marks[0].color).not.toEqual(groups[1].marks[0].color);
  });

  test("a name is one short line of plain text", async () => {
    const overlay = [
      { lon: 0, lat: 0, name: "</text>\u001b[2J\n\u202ea" },
      { lon: 0, lat: 50, name: "i".repeat(1e6) },
    ];
    expect(wordsOf(await drawn(SKY, { overlay }))).toEqual(["</text>?[2J ?a", `${"i".repeat(39)}…`]);
  });

  test("a crowd is thinned, and a lone point among it is kept", async () => {
    const rows = zip(...spherePoints(150_000))
      .filter(([, lat]) => lat < 60)
      .map(rounded);
    const { paths, warnings } = await drawn(SKY, {
      overlay: await opened(`ra,dec\n${rows.join("\n")}\n20,80\n,\nnan,nan\n`),
    });
    expect(paths.length).toBeGreaterThan(5000);
    expect(paths.length).toBeLessThanOrEqual(20_000);
    expect(middleOf(paths.at(-1))).toEqual([160, 10]);
    expect(warnings).toContainEqual(expect.stringMatching(/more than 20000 points/));
  });
});

describe("outlines", () => {
  const ds9 = (...shapes) => parseRegion(`icrs\n${shapes.join("\n")}`);
  const lengthIn = async (lens, overlay) => lengthOf((await drawn(lens, { overlay })).paths);

  test("a disc's lies on its circle in every projection", async () => {
    for (const [name, lens] of await everyLens()) {
      const strokes = strokesOf((await drawn(lens, { overlay: "disc:100,40,85" })).paths);
      const middles = skyOf(
        lens,
        strokes.map(([a, b]) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]),
      );
      const errors = middles
        .filter(([lon]) => !Number.isNaN(lon))
        .map((point) => Math.abs(arc(point, [100, 40]) - 85));
      expect(errors.length, name).toBeGreaterThan(0.8 * strokes.length);
      expect(errors.filter((error) => error > 1).length, name).toBeLessThan(2);
    }
  });

  test.each([
    // Two circles of radius r whose centers are r apart each lose a third.
    ["a union", ["circle(9.75,0,0.5)", "circle(10.25,0,0.5)"], (4 / 3) * 100 * Math.PI],
    ["a bite", ["circle(9.75,0,0.5)", "-circle(10.25,0,0.5)"], 100 * Math.PI],
    ["a ring", ["annulus(10,0,0.2,0.5)"], 140 * Math.PI],
    ["an exclusion that misses", ["circle(9.5,0,0.3)", "-circle(10.5,0,0.3)"], 60 * Math.PI],
    [
      "polygons that share a side",
      ["polygon(10,0,10.5,0,10.5,.5,10,.5)", "polygon(9.5,0,10,0,10,.5,9.5,.5)"],
      300,
    ],
    [
      "a chain of many",
      range(18).map((i) => `circle(${9.15 + 0.1 * i},0,0.1)`),
      20 * Math.PI + 17 * 40 * Math.asin(0.5),
    ],
  ])("%s has only its border", async (_, shapes, length) => {
    expect((await lengthIn(FIELD, ds9(...shapes))) / length).toBeCloseTo(1, 1.8);
  });

  test("a deep MOC suits the pixels, from the whole sky down to its cells", async () => {
    const moc = Moc.fromRegion(disc(10, 0, 0.5), 16);
    const { paths } = await drawn(FIELD, { overlay: moc });
    expect(paths).toHaveLength(1);
    expect(paths[0].length).toBeLessThan(2000);
    for (const point of skyOf(FIELD, pointsOf(paths[0]))) expect(arc(point, [10, 0])).toBeCloseTo(0.51, 1.3);

    const cell = Moc.fromPoints([10], [0], 29);
    expect((await drawn(SKY, { overlay: cell })).paths.map((path) => middleOf(path).map(Math.round))).toEqual(
      [[170, expect.closeTo(90, -0.4)]],
    );
    // On the equator, a cell is a diamond 90°/nside wide and (4/3)/nside radians high.
    const side = Math.hypot(45, 120 / Math.PI) / 2 ** 29 / 1e-9;
    expect((await lengthIn(fieldLens([10, 0], 1e-9, { size: [400, 400] }), cell)) / (4 * side)).toBeCloseTo(
      1,
      2,
    );
  });

  test("an image gives its footprint, and a map what it covers", async () => {
    const image = await openOverlay(smallImage({ ...TAN, CRPIX1: 4.5, CRPIX2: 3.5 }));
    expect(await lengthIn(fieldLens([30, 40], 0.001), image)).toBeCloseTo(280, 0);
    const map = createMap({ grid: healpix({ nside: 1 }), cells: [4], values: [1] });
    expect((await lengthIn(fieldLens([0, 0], 1, { code: "HPX" }), await openOverlay(map))) / 45).toBeCloseTo(
      4 * Math.SQRT2,
      2,
    );
  });

  test("a DS9 file's text, lines and arrows are drawn", async () => {
    const text = `# Region file format: DS9 version 4.1
global color=green font="helvetica 10 normal"
fk5
circle(10,0,0.3) # text={Core; #1}
# text(10.5,0.8) color=red text={Jet (N)}
line(9.5,-0.5,9.5,0.5) # line=0 0
# vector(10,-0.8,1800",0) vector=1
# compass(10,0,10") compass=fk5 {N} {E} 1 1`;
    const result = await drawn(FIELD, { overlay: await opened(text) });
    expect([wordsOf(result), result.warnings]).toEqual([["Core; #1", "Jet (N)"], ["a compass is not drawn"]]);
    for (const place of [
      [130, 100],
      [150, 70],
      [140, 180],
    ])
      expect(distanceTo(strokesOf(result.paths), place)).toBeLessThan(0.3);
    await expect(opened("# Region file format\nimage\npoint(1,2)")).rejects.toThrow(
      /line 3: the point is in image coordinates/,
    );
  });

  test("GeoJSON's sides follow parallels, need not be valid, and have no cut at ±180", async () => {
    const box = (west, east) => [
      [
        [west, 60],
        [east, 60],
        [east, 70],
        [west, 70],
        [west, 60],
      ],
    ];
    expect(
      await lengthIn(EARTH, { type: "MultiPolygon", coordinates: [box(100, 180), box(-180, -170)] }),
    ).toBeCloseTo(200, 1);
    expect(await lengthIn(EARTH, { type: "Polygon", coordinates: box(100, 180) })).toBeCloseTo(180, 1);
    expect(
      await lengthIn(EARTH, {
        type: "Polygon",
        coordinates: [
          [
            [0, 0],
            [30, 40],
            [30, 0],
            [0, 40],
          ],
        ],
      }),
    ).toBeCloseTo(180, 1);
    const steps = [177, 178, 179, -179, -178, -177].map((lon) => [lon, 0]);
    expect(await lengthIn(EARTH, { type: "LineString", coordinates: steps })).toBeCloseTo(6, 1);
    const { warnings } = await drawn(EARTH, {
      overlay: {
        type: "LineString",
        coordinates: [
          [170, 0],
          [-170, 0],
        ],
      },
    });
    expect(warnings).toEqual([expect.stringMatching(/long way round/)]);
  });

  test("what is out of view is remarked on", async () => {
    expect((await drawn(FIELD, { overlay: "disc:200,0,1" })).warnings).toEqual([
      "disc:200,0,1: no point, line or border of the overlay is in the picture",
    ]);
  });
});

test("coasts pass known capes, and not along ±180 or the south pole", async () => {
  const strokes = strokesOf((await drawn(EARTH, { coasts: true })).paths);
  // Agulhas, Comorin, York and Horn; then the Sahara, the Pacific, and two places on the cuts of Antarctica and Siberia.
  const away = (points) => placesOf(EARTH, points).map((place) => distanceTo(strokes, place));
  expect(
    Math.max(
      ...away([
        [20.01, -34.83],
        [77.54, 8.08],
        [142.53, -10.69],
        [-67.29, -55.98],
      ]),
    ),
  ).toBeLessThan(0.8);
  expect(
    Math.min(
      ...away([
        [10, 23],
        [-140, 30],
        [179.9, -88],
        [0, -89.9],
        [179.9, 67.3],
      ]),
    ),
  ).toBeGreaterThan(1);
  expect(Math.max(...strokes.map(([a, b]) => Math.abs(a[0] - b[0])))).toBeLessThan(25);
});

test("the Galactic equator is 90° from its pole", async () => {
  const { paths, overlays } = await drawn(SKY, { equator: "galactic" });
  const inside = paths.flatMap(pointsOf).filter(([x]) => x > 1 && x < 359);
  expect(lengthOf(paths)).toBeGreaterThan(400);
  for (const point of skyOf(SKY, inside)) expect(arc(point, [192.85948, 27.12825])).toBeCloseTo(90, 3);
  expect(overlays[0].legend.label).toBe("Galactic plane");
});

test.each([
  [SKY, { coasts: true }, "frame-unsuitable", /for maps of the Earth, but this one is equatorial/],
  [EARTH, { equator: "galactic" }, "frame-unsuitable", /no conversion/],
  [{ ...SKY, frame: { name: "unknown" } }, { overlay: "disc:1,2,3@icrs" }, "frame-unknown", /assumeFrame/],
  [SKY, { equator: "up" }, "bad-parameter", /equator must be/],
  [SKY, { contour: [] }, "bad-parameter", /1 to 100 levels/],
  [SKY, { overlay: [{ lon: 1, lat: 100 }] }, "bad-parameter", /point 0 .* got 1 and 100/],
  [SKY, { overlay: 7 }, "bad-parameter", /an overlay must be/],
  [SKY, { overlay: { type: "Point", coordinates: [5e5, 4e6] } }, "bad-shape", /\[longitude, latitude\]/],
])("bad overlay %# is refused", async (lens, options, code, message) => {
  await expect(drawn(lens, options)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
});
