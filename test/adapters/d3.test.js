import { readFileSync } from "node:fs";
import { geoArea, geoCircle, geoContains, geoGraticule10, geoPath, geoStream } from "d3-geo";
import { createProjection, distortion, doubleHealpix, healpix, hexagonal, triangular } from "fits-hpx";
import { cellsToGeoJson, geoHpx } from "fits-hpx/d3";
import { feature } from "topojson-client";
import { describe, expect, test } from "vitest";
import { random, range, spherePoints, sum, zip } from "../support/sphere.js";

const atlas = JSON.parse(readFileSync("node_modules/world-atlas/land-110m.json"));
const LAND = feature(atlas, atlas.objects.land);
const SPHERE = { type: "Sphere" };
const GRIDS = [
  healpix({ nside: 1 }),
  healpix({ nside: 4 }),
  healpix({ nside: 2, H: 3, K: 4 }),
  doubleHealpix({ nside: 2 }),
  triangular({ nside: 2 }),
  hexagonal({ nside: 6 }),
];

function linesOf(projection, object) {
  const lines = [];
  const nothing = () => {};
  geoStream(
    object,
    projection.stream({
      point: (x, y) => lines.at(-1).push([x, y]),
      lineStart: () => lines.push([]),
      lineEnd: nothing,
      polygonStart: nothing,
      polygonEnd: nothing,
    }),
  );
  return lines;
}

const shoelace = (ring) => sum(ring.map(([x, y], i) => (ring.at(i - 1)[0] * y - ring.at(i - 1)[1] * x) / 2));

test.each([
  [1, 59.2176],
  [4, 14.8044],
])("the Sphere for H = %i has the area %f at scale 1", (H, area) => {
  expect(geoPath(geoHpx("HPX", { H }).scale(1)).area(SPHERE)).toBeNear(area, 1e-4);
});

describe.each([
  ...[
    [4, 3],
    [1, 3],
    [2, 2],
    [3, 3],
    [5, 4],
    [3, 1],
    [6, 5],
  ].map(([H, K]) => ["HPX", { H, K }]),
  ["triangular", {}],
  ["hexagonal", {}],
  ["XPH", {}],
  ["rHEALPix", {}],
  ["rHEALPix", { northSquare: 1, southSquare: 3 }],
])("%s %o", (code, parameters) => {
  const { jacobian } = distortion(createProjection(code, parameters), 1, 2);
  const turned = (rotation) => geoHpx(code, parameters).rotate(rotation);
  const areaOnSphere = (projection, object) =>
    geoPath(projection).area(object) / (jacobian * projection.scale() ** 2);

  test.each([[[0, 0]], [[-90, 0]], [[25, -50, 10]], [[0, 90]]])(
    "turned by %j, land keeps its area, and no stroke crosses a gap",
    (rotation) => {
      const projection = turned(rotation);
      expect(areaOnSphere(projection, LAND) / geoArea(LAND)).toBeNear(1, 1e-3);
      // Just inside each stroke of a ring is sky. For an open line, either side will do.
      const isSky = ([x0, y0], [x1, y1], side) => {
        const step = (1e-4 * side) / Math.hypot(x1 - x0, y1 - y0);
        return !Number.isNaN(
          projection.invert([
            0.4 * x0 + 0.6 * x1 - step * (y1 - y0),
            0.4 * y0 + 0.6 * y1 + step * (x1 - x0),
          ])[0],
        );
      };
      for (const object of [LAND, geoGraticule10()]) {
        const strokes = linesOf(projection, object).flatMap((line) => zip(line.slice(1), line));
        expect(
          strokes.filter(
            ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]) > 1e-3 && !isSky(a, b, 1) && !isSky(a, b, -1),
          ),
        ).toEqual([]);
      }
    },
  );

  test("circles of every size keep their area, and so do cells whose edges lie on the cuts", () => {
    const next = random(3);
    const circles = [
      ...zip(...spherePoints(25)).map((center) =>
        geoCircle()
          .center(center)
          .radius(1 + 178 * next())(),
      ),
      ...[
        [0, 90],
        [0, -90],
        [0, 0],
        [90, 0],
        [180, 0],
      ].flatMap((center) => [45, 90, 179].map((radius) => geoCircle().center(center).radius(radius)())),
    ];
    const shapes = [...circles, ...GRIDS.flatMap((grid) => cellsToGeoJson(grid, { steps: 3 }).features)];
    const projection = turned([0, 0]);
    expect(shapes.map((shape) => areaOnSphere(projection, shape))).toBeNear(shapes.map(geoArea), 2e-3);
  });

  test("it fits, inverts, and draws points where it projects them", () => {
    const projection = turned([30, 20]).angle(15).reflectX(true).fitSize([400, 400], SPHERE);
    const [[left, top], [right, bottom]] = geoPath(projection).bounds(SPHERE);
    expect([Math.max(right - left, bottom - top), left + right, top + bottom]).toBeNear(
      [400, 400, 400],
      1e-6,
    );
    const points = zip(...spherePoints(50));
    expect(points.map((point) => projection.invert(projection(point)))).toBeAt(points, 1e-9);
    expect(
      points.map((coordinates) => geoPath(projection).centroid({ type: "Point", coordinates })),
    ).toBeNear(points.map(projection), 1e-8);
  });
});

test("d3's own clips still apply", () => {
  const projection = geoHpx().scale(100).translate([0, 0]);
  expect(geoPath(geoHpx().scale(1).clipAngle(60)).area(SPHERE) / (14.8044 / 4)).toBeNear(1, 1e-3);
  expect(
    geoPath(
      projection.clipExtent([
        [0, 0],
        [30, 20],
      ]),
    ).area(SPHERE),
  ).toBeNear(600, 1e-6);
});

test("a projection outside the family is an ordinary d3 one", () => {
  expect(geoPath(geoHpx("MOL").scale(100)).area(LAND) / 1e4 / geoArea(LAND)).toBeNear(1, 0.01);
});

describe.each(GRIDS)("GeoJSON of grid %#", (grid) => {
  test("in d3's winding, each polygon holds its cell", () => {
    const { features } = cellsToGeoJson(grid);
    expect(features.map((each) => geoArea(each) / grid.area(each.id))).toBeNear(
      features.map(() => 1),
      5e-3,
    );
    expect(
      features.filter(
        (each) => Math.abs(grid.center(each.id)[1]) < 90 && !geoContains(each, grid.center(each.id)),
      ),
    ).toEqual([]);
  });

  test("in RFC 7946's, closed counterclockwise rings tile the rectangle", () => {
    const { features } = cellsToGeoJson(grid, { winding: "rfc7946" });
    const ringsOf = ({ geometry }) => geometry.coordinates.flat(geometry.type === "Polygon" ? 0 : 1);
    const rings = features.flatMap(ringsOf);
    expect(rings.map((ring) => ring[0])).toEqual(rings.map((ring) => ring.at(-1)));
    expect(rings.flat().filter(([lon, lat]) => !(Math.abs(lon) <= 180 && Math.abs(lat) <= 90))).toEqual([]);
    expect(Math.min(...rings.map(shoelace))).toBeGreaterThan(1);
    expect(sum(rings.map(shoelace)) / (360 * 180)).toBeNear(1, 1e-4);
  });
});

test("chosen cells of a fine grid are drawn, and all of them are refused", () => {
  const grid = healpix({ nside: 2 ** 16 });
  const cells = [0, grid.pixelAt(180, 10), ...range(3).map((i) => grid.pixelAt(90 * i, 60))];
  const { features } = cellsToGeoJson(grid, { cells, winding: "rfc7946" });
  expect(features.map(({ id, geometry }) => [id, geometry.coordinates.length > 0])).toEqual(
    cells.map((cell) => [cell, true]),
  );
  expect(() => cellsToGeoJson(grid)).toThrow(/at most 1048576 cells/);
  expect(() => cellsToGeoJson(grid, { cells: [-1] })).toThrow(/each cell/);
});

test.each(["HPX", "rHEALPix", "XPH", "hexagonal"])(
  "clipAngle(null) gives %s its whole sphere back",
  (code) => {
    const area = geoPath(geoHpx(code)).area(SPHERE);
    expect(area).toBeGreaterThan(5e4);
    expect(geoPath(geoHpx(code).clipAngle(null)).area(SPHERE)).toBe(area);
    expect(geoPath(geoHpx(code).clipAngle(60).clipAngle(null)).area(SPHERE)).toBe(area);
  },
);
