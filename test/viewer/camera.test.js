import fc from "fast-check";
import { expect, test } from "vitest";
import { dragged, fitted, panned, spanWithin, wholeOf, zoomed } from "../../src/viewer/camera.ts";
import { carried } from "../../src/viewer/page/carry.ts";
import { meshOf, sharesOf } from "../../src/viewer/page/mesh.ts";
import { lensOf, stepOf, through } from "../../src/viewer/view.ts";
import { wcsOfShot } from "../../src/viewer/work/shot-wcs.ts";
import { Wcs } from "../../src/wcs/wcs.ts";

const SIZE = { width: 800, height: 500 };
const CODES = ["MOL", "SIN", "AIT", "CAR", "TAN", "STG", "ZEA", "MER", "HPX", "XPH", "COE", "QSC"];
const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((each) => each / 1000);
const views = fc.record({
  x: between(0, 360),
  y: between(-90, 90),
  roll: fc.oneof(fc.constant(0), between(-180, 180)),
  span: between(-6, 1.7).map((power) => 10 ** power),
});
const places = fc.tuple(between(200, 600), between(100, 400));

function shotOf(code, view, frame = { name: "icrs" }) {
  const parameters = code === "COE" ? { thetaA: 45 } : {};
  const surface = { type: "globe", code, parameters, frame, width: 324, height: 162 };
  return { ...SIZE, surface, view: { x: 0, y: 0, roll: 0, span: 360, ...view } };
}
const under = (shot, place, view = shot.view) => through(lensOf({ ...shot, view }).toSky, place);

test("north is up, and east is to the left on the sky but to the right on the Earth", () => {
  for (const code of ["MOL", "SIN", "COE"]) {
    const sky = shotOf(code, { x: 100, y: 30, span: 8 });
    expect(under(sky, [400, 250])).toBeAt([100, 30], 1e-9);
    expect(under(sky, [400, 150])).toBeAt([100, 31], 0.11);
    expect(under(sky, [300, 250])[0]).toBeGreaterThan(101);
    expect(under(shotOf(code, sky.view, { name: "other", label: "TLON" }), [300, 250])[0]).toBeLessThan(99);
  }
});

test.each(CODES)("in %s the point under the pointer stays under it, in a drag and in a zoom", (code) => {
  const property = fc.property(views, places, places, between(0.5, 2), (view, from, to, factor) => {
    const shot = shotOf(code, view);
    const point = under(shot, from);
    // The butterfly's gaps start near its middle.
    fc.pre(code !== "XPH" || view.span < 30);
    const tolerance = stepOf(shot) / 20;
    expect(under(shot, to, dragged(shot, from, to))).toBeAt(point, tolerance);
    expect(under(shot, from, zoomed(shot, view.span * factor, from))).toBeAt(point, tolerance);
  });
  fc.assert(property, { numRuns: 25 });
});

test("a level drag right across Mollweide only turns the sphere about its poles", () => {
  const shot = shotOf("MOL");
  const { y, roll } = dragged(shot, [150, 180], [650, 180]);
  expect([y, roll]).toBeNear([0, 0], 1e-6);
});

test("north stays up at high latitudes, but a drag past the pole does not spin the globe", () => {
  expect(dragged(shotOf("SIN", { y: 80, span: 1 }), [400, 250], [600, 300]).roll).toBe(0);
  const shot = shotOf("SIN", { y: 89.9, span: 20 });
  const view = dragged(shot, [402, 250], [402, 350]);
  expect(under(shot, [502, 350], view)).toBeAt(under(shot, [502, 250]), 50 * stepOf(shot));
});

test("a flat surface pans, stays in reach, and zooms about the pointer", () => {
  const surface = { type: "flat", width: 200, height: 100 };
  const shot = { ...SIZE, surface, view: fitted(wholeOf(surface), SIZE) };
  expect(under(shot, [500, 300], dragged(shot, [450, 200], [500, 300]))).toBeNear(
    under(shot, [450, 200]),
    1e-9,
  );
  expect(under(shot, [600, 300], zoomed(shot, 20, [600, 300]))).toBeNear(under(shot, [600, 300]), 1e-9);
  expect(panned(shot, 1e4, -1e4)).toMatchObject({ x: 200, y: 0 });
  expect([spanWithin(shot, 1e-9, 1), spanWithin(shot, 1e9, 1)]).toBeNear([3, 330], 1e-9);
});

test.each(CODES)("a saved %s header puts each pixel where the screen has it", (code) => {
  const property = fc.property(views, places, (view, [x, y]) => {
    const shot = shotOf(code, { ...view, span: Math.max(view.span, 0.1) });
    const wcs = Wcs.fromHeader(wcsOfShot(shot, shot.surface).toHeader());
    expect(wcs.pixelToWorld([x - 0.5, SIZE.height - y - 0.5])).toBeAt(under(shot, [x, y]), stepOf(shot) / 20);
  });
  fc.assert(property, { numRuns: 25 });
});

test("a change of frame keeps the place: the Galactic center is at 17h45m37s, −28°56′10″", () => {
  const shot = shotOf("SIN", { span: 2 }, { name: "galactic" });
  const { x, y, span } = carried(shot, shotOf("TAN").surface);
  expect([x, y, span]).toBeNear([266.405, -28.9362, 2], 1e-3);
  expect(carried(shot, shotOf("SIN", {}, { name: "other", label: "TLON" }).surface)).toBeUndefined();
});

test("the mesh covers Mollweide's ellipse, and no triangle is taken from across a picture's seam", () => {
  const [held, shot] = [shotOf("MOL"), shotOf("MOL", { x: 170 })];
  const mesh = meshOf(shot);
  const eachTriangle = (triangles, [xs, ys]) =>
    Array.from({ length: triangles.length / 3 }, (_, t) =>
      Array.from(triangles.subarray(3 * t, 3 * t + 3), (corner) => [xs[corner], ys[corner]]),
    );
  const area = ([a, b, c]) => ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
  const covered = eachTriangle(mesh.triangles, mesh.corners).reduce((sum, each) => sum + area(each), 0);
  expect((covered * stepOf(shot) ** 2) / 41252.96).toBeNear(1, 0.005);
  const [first, rest] = sharesOf(mesh, shot, [held, shotOf("ARC", { y: 90, span: 600 })]);
  const widths = eachTriangle(first.triangles, first.places).map(([a, b]) => Math.abs(a[0] - b[0]));
  expect(Math.max(...widths)).toBeLessThan(100);
  expect(rest.triangles.length).toBeGreaterThan(0);
  expect(first.triangles.length + rest.triangles.length).toBe(mesh.triangles.length);
});
