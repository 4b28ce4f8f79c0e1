import { createProjection } from "fits-hpx";
import { register } from "fits-hpx/proj4";
import proj4 from "proj4";
import { expect, test } from "vitest";
import { HARD_POINTS, zip } from "../support/sphere.js";

register(proj4);

test.each([
  ["+proj=healpix +R=1", [0.712288517, -0.912809512], 1e-9],
  ["+proj=rhealpix +R=1", [-2.283084844, -2.228783142], 1e-9],
  ["+proj=healpix +R=1 +rot_xy=30 +x_0=1 +lon_0=10", [1.033825573, -1.073550838], 1e-9],
  ["+proj=healpix +ellps=WGS84", [4536584.057151, -5802815.142164], 1e-5],
  ["+proj=healpix +a=6000000", [4273731.1037, -5476857.0702], 1e-3],
  ["+proj=healpix +a=6000000 +f=0.01", [4255510.1596, -5422897.2317], 1e-3],
  ["+proj=healpix +a=6000000 +b=5000000 +f=0.01", [4255510.1596, -5422897.2317], 1e-3],
  ["+proj=healpix +a=6000000 +es=0.3", [3971793.6942, -4572924.0015], 1e-3],
  [`+proj=healpix +a=6000000 +e=${Math.sqrt(0.3)}`, [3971793.6942, -4572924.0015], 1e-3],
  ["+proj=healpix +a=6000000 +ellps=intl", [4267600.313, -5458710.385], 1e-3],
  ["+proj=healpix +ellps=intl +rf=100", [4523882.4893, -5764890.438], 1e-3],
  ["+proj=healpix +ellps=intl +b=6000000", [4427771.3558, -5479005.397], 1e-3],
])("%s puts (40, −50) where PROJ does", (definition, expected, tolerance) => {
  expect(proj4(definition, [40, -50])).toBeNear(expected, tolerance);
});

test.each([
  "healpix +ellps=WGS84",
  "rhealpix +ellps=WGS84 +units=km +north_square=1",
  "healpix +R=6371000 +hpx_h=5 +hpx_k=4 +lon_0=20 +rot_xy=45",
])("+proj=%s comes back, at the poles and seams too", (definition) => {
  const { forward, inverse } = proj4(`+proj=${definition}`);
  const points = zip(...HARD_POINTS);
  expect(points.map((point) => inverse(forward(point)))).toBeAt(points, 1e-8);
});

test("longitude −180 stays −180", () => {
  const { forward, inverse } = proj4("+proj=healpix +ellps=WGS84");
  expect(inverse(forward([-180, 74.39069094879065]))).toBeNear([-180, 74.39069094879065], 1e-9);
});

test.each([
  ["+hpx_h=6 +hpx_k=2", "HPX", { H: 6, K: 2 }],
  ["+hpx_code=triangular", "triangular", {}],
  ["+hpx_code=hexagonal", "hexagonal", {}],
  ["+hpx_code=CEA +hpx_lambda=0.5", "CEA", { lambda: 0.5 }],
])("%s reaches the registry", (words, code, parameters) => {
  expect(proj4(`+proj=healpix +R=${180 / Math.PI} ${words}`, [40, -50])).toBeNear(
    createProjection(code, parameters).forward(40, -50),
    1e-12,
  );
});

test("a point in a gap is NaN, and a bad parameter is named", () => {
  expect(proj4("+proj=healpix +R=1 +units=km").inverse([0, 0.0015])).toEqual([NaN, NaN]);
  expect(() => proj4("+proj=healpix +hpx_h=0")).toThrow(/H must/);
  expect(() => proj4("+proj=healpix +hpx_h=x")).toThrow(/hpx_h/);
  expect(() => proj4("+proj=healpix +hpx_n=3")).toThrow(/hpx_n is not a parameter/);
  expect(() => proj4("+proj=rhealpix +north_square=4")).toThrow(/northSquare/);
  expect(() => proj4("+proj=healpix +a=1 +es=1.2")).toThrow(/es=1.2 is not the shape/);
  expect(() => proj4("+proj=healpix +units=furlong")).toThrow(/units must be m, .*'furlong'/);
  expect(() => register({})).toThrow(/proj4 itself/);
});
