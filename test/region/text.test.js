// Shapes in words, DS9 files, GeoJSON, and images' footprints.
import fc from "fast-check";
import { HpxError, healpix, openMap, Wcs } from "fits-hpx";
import {
  box,
  cellsIn,
  disc,
  ellipse,
  footprint,
  fromGeoJson,
  Moc,
  parseRegion,
  polygon,
  strip,
} from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { expectBruteForce, offset } from "../support/regions.js";
import { range, spherePoints, zip } from "../support/sphere.js";

const grid = healpix({ nside: 32 });
const cellsOf = (region) => cellsIn(grid, region, { frame: "icrs" });
const SQUARE = [
  [0, 0],
  [60, 0],
  [60, 60],
  [0, 60],
  [0, 0],
];

test.each([
  ["disc:83.75,-5.5,12", disc(83.75, -5.5, 12)],
  ["Circle: 5h35m, -5d30m, 720arcmin", disc(83.75, -5.5, 12)],
  ["disc:05:35:00,-05:30:00,12@icrs", disc(83.75, -5.5, 12)],
  ["disc:05:30:00,-05:30:00,12@galactic", disc(5.5, -5.5, 12, { frame: "galactic" })],
  ["box:10,20,30,8,25", box(10, 20, 30, 8, { angle: 25 })],
  ["ellipse:10,20,30,8", ellipse(10, 20, 30, 8)],
  ["strip:-11,12,350,20", strip(-11, 12, { west: 350, east: 20 })],
  [
    "polygon:1,1,41,3,20,33",
    polygon([
      [1, 1],
      [41, 3],
      [20, 33],
    ]),
  ],
  ["not:disc:10,20,30", disc(190, -20, 150)],
])("%s is its shape", (text, shape) => expect(cellsOf(parseRegion(text))).toEqual(cellsOf(shape)));

describe("a DS9 file", () => {
  const FILE = `# Region file format: DS9 version 4.1
global color=green dashlist=8 3 font="helvetica 10 normal roman" include=1
fk5
circle(05:35:00.0,-05:30:00,36000") # text={one; (two)}
-circle 83.75 -5.5 2d
point(1,2) # point=x
galactic; annulus(200,40,5,7,600')
`;

  test("is what its shapes include and none excludes, each in its frame", () => {
    const region = parseRegion(FILE);
    const galactic = region.inFrame("galactic");
    expect([1, 3, 9, 11].map((step) => region.contains(83.75, step - 5.5))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect([4, 6, 9, 11].map((step) => galactic.contains(200, 40 + step))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect(region.warnings).toEqual(["what has no area is left out: 1 × point"]);
  });

  test("counts its angles from the west, through north", () => {
    for (const shape of ["ellipse(10,20,9,1,30)", "box(10,20,18,2,30)"]) {
      const region = parseRegion(`icrs;${shape}`);
      expect([300, 60, 30].map((angle) => region.contains(...offset([10, 20], 8, angle)))).toEqual([
        true,
        false,
        false,
      ]);
    }
  });

  test("with many shapes holds the points of each", () => {
    const centers = zip(...spherePoints(50));
    const region = parseRegion(`icrs\n${centers.map((center) => `circle(${center},0.5)`).join("\n")}`);
    expect(centers.map((center) => region.contains(...offset(center, 0.49, 77)))).not.toContain(false);
    expect(centers.map((center) => region.contains(...offset(center, 0.51, 77)))).not.toContain(true);
  });

  test("opens as a map", async () => {
    const map = await openMap(new TextEncoder().encode(FILE));
    expect([...(await map.valueAtMany([83.75, 83.75], [-5.5, 0]))]).toEqual([0, 1]);
  });

  test("that is damaged gives a region or a typed error", () => {
    fc.assert(
      fc.property(
        fc.nat(FILE.length),
        fc.nat(4),
        fc.string({ unit: fc.constantFrom(..."-(),;:#'\" \n09e{"), maxLength: 3 }),
        (at, cut, put) => {
          try {
            expect(parseRegion(FILE.slice(0, at) + put + FILE.slice(at + cut)).frame).toBeDefined();
          } catch (error) {
            expect(error).toBeInstanceOf(HpxError);
          }
        },
      ),
    );
  });
});

describe("GeoJSON", () => {
  test("has sides that are straight in longitude and latitude", () => {
    const point = [30, 62];
    expect(fromGeoJson({ type: "Polygon", coordinates: [SQUARE] }).contains(...point)).toBe(false);
    expect(polygon(SQUARE).contains(...point)).toBe(true);
  });

  test.each([4, 3])(
    "that is cut at ±180, with a hole and a pole, agrees with brute force at nside %i",
    (nside) => {
      const rectangle = (west, south, east, north) => [
        [west, south],
        [east, south],
        [east, north],
        [west, north],
        [west, south],
      ];
      const coordinates = [
        [rectangle(121, -33, 180, 37), rectangle(140, -5, 160, 15)],
        [rectangle(-180, -33, -131, 37)],
        [rectangle(-180, -90, 180, -58)],
      ];
      const region = fromGeoJson({ type: "Feature", geometry: { type: "MultiPolygon", coordinates } });
      const isIn = ([given, lat]) => {
        const lon = (given + 360) % 360;
        const isInHole = lon > 140 && lon < 160 && lat > -5 && lat < 15;
        return lat <= -58 || (lon >= 121 && lon <= 229 && lat >= -33 && lat <= 37 && !isInHole);
      };
      const coarse = healpix({ nside });
      const found = Object.fromEntries(
        ["center", "overlap", "inside"].map((mode) => [mode, cellsIn(coarse, region, { mode })]),
      );
      expectBruteForce(coarse, found, isIn, [[150, 5]]);
    },
  );

  test("warns of a side that goes the long way round", () => {
    const coordinates = [
      [
        [170, 0],
        [-170, 0],
        [-170, 9],
        [170, 9],
        [170, 0],
      ],
    ];
    const region = fromGeoJson({ type: "Polygon", coordinates });
    expect([region.contains(0, 5), region.warningDetails[0].code]).toEqual([true, "bad-shape"]);
  });

  test("passes over a ring that rounding has left with no area", () => {
    const region = fromGeoJson({ type: "MultiPolygon", coordinates: [[SQUARE], [Array(4).fill([100, 5])]] });
    expect([region.contains(30, 30), region.warningDetails[0].code]).toEqual([true, "left-out"]);
  });

  test("keeps the frame of an outline", () => {
    expect(fromGeoJson(Moc.parse("1/5", { frame: "galactic" }).toGeoJson()).frame).toEqual({
      name: "galactic",
    });
  });
});

describe("a footprint", () => {
  const header = (code, [NAXIS1, NAXIS2], scale, cards) => ({
    ...{
      NAXIS: 2,
      NAXIS1,
      NAXIS2,
      CTYPE1: `RA---${code}`,
      CTYPE2: `DEC--${code}`,
      CDELT1: -scale,
      CDELT2: scale,
    },
    ...{ CRPIX1: (NAXIS1 + 1) / 2, CRPIX2: (NAXIS2 + 1) / 2, ...cards },
  });
  const skyFraction = (cards) => cellsOf(footprint(cards)).length / grid.size;

  test("of a TAN image on a pole agrees with brute force", () => {
    const cards = header("TAN", [60, 30], 1, { CRVAL1: 200, CRVAL2: 80, CROTA2: 20 });
    const wcs = Wcs.fromHeader(cards);
    const isIn = (point) =>
      wcs.worldToPixel(point).every((pixel, axis) => pixel >= -0.5 && pixel <= [59.5, 29.5][axis]);
    const coarse = healpix({ nside: 4 });
    const found = Object.fromEntries(
      ["center", "overlap", "inside"].map((mode) => [mode, cellsIn(coarse, footprint(wcs), { mode })]),
    );
    expectBruteForce(coarse, found, isIn);
  });

  test.each([
    ["a CAR from 0 to 360", header("CAR", [36, 18], 10, { CRPIX1: 36.5 }), 1],
    ["an Aitoff", header("AIT", [40, 20], 9, {}), 1],
    ["half an Aitoff", header("AIT", [200, 200], 1, { CRPIX1: 0.5 }), 0.5],
    ["a whole SIN", header("SIN", [200, 200], 1, { CRVAL1: 7, CRVAL2: 33 }), 0.5],
  ])("of %s has its share of the sky", (_, cards, share) => expect(skyFraction(cards)).toBeNear(share, 0.01));

  test("of the whole sky has every cell inside it", () => {
    const coarse = healpix({ nside: 3 });
    expect([
      ...cellsIn(coarse, footprint(header("CAR", [36, 18], 10, { CRVAL1: 7 })), { mode: "inside" }),
    ]).toEqual(range(coarse.size));
  });
});

test.each([
  ["disc:1,2", /expected disc:LON,LAT,RADIUS/],
  ["disc:05:35:00,2,1", /may be hours or degrees/],
  ["disc:1,2,wide", /expected an angle/],
  ["disc:1,2,3@mars", /frame after @/],
  ["image\ncircle(100,100,20)", /line 2: the circle is in image coordinates/],
  ["fk5\ncircle(1,2,20p)", /pixels have no place/],
  ["fk5\ncircle(1,2,3)\npanda(1,2,0,360,4,1,2,1)", /line 3: 'panda' is not one of/],
  ['{"type":"Point","coordinates":[1,2]}', /no shape with an area, only 1 × Point/],
  [
    '{"type":"Polygon","coordinates":[[[0,0],[9,9],[9,0],[0,9],[0,0]]]}',
    /polygon 1: the polygon crosses itself at \(4.5, 4.5\)/,
  ],
  ['{"type":"Polygon","coordinates":[[[0,0],[9e5,9e5],[9e5,0]]]}', /latitude of corner 2/],
  [
    '{"type":"Polygon","crs":{"properties":{"name":"EPSG:3857"}},"coordinates":[]}',
    /must be longitudes and latitudes/,
  ],
  ['{"type":"Polygon","coordinates":[[[0,0]', /not valid/],
])("%s is refused", (text, message) => expect(() => parseRegion(text)).toThrow(message));
