import {
  type GeoProjection,
  type GeoRawProjection,
  type GeoStream,
  geoClipAntimeridian,
  geoContains,
  geoProjection,
  geoRotation,
} from "d3-geo";
import type { Pair } from "../core/batch.ts";
import type { ProjectionCode } from "../projection/names.ts";
import { createProjection } from "../projection/registry.ts";
import { clamp, DEGREES, RADIANS } from "../sphere/angles.ts";
import { type CutPlane, cutPlaneOf } from "./cut-plane.ts";
import { clipPolygon } from "./rejoin.ts";
import { distance, trace } from "./trace.ts";

export { type CellFeature, cellsToGeoJson, type GeoJsonOptions } from "./geojson.ts";

/** However coarse the precision in pixels, curves stay within this many degrees of the plane. */
const COARSEST = 0.02;

/** The projection's scale, translation, angle and reflections, found by projecting three points. */
function screenOf(projection: GeoProjection, plane: CutPlane): (point: Pair) => Pair {
  const unturn = geoRotation(projection.rotate()).invert;
  const places: Pair[] = [
    [1e-3, 1],
    [100.1, 20],
    [-50.1, -30],
  ];
  const [a, b, c] = places.map((place) => plane.projection.forward(...place));
  const [p, q, r] = places.map((place) => projection(unturn(place)) as Pair);
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  return ([x, y]): Pair => {
    const u = ((x - a[0]) * (c[1] - a[1]) - (y - a[1]) * (c[0] - a[0])) / area;
    const v = ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / area;
    return [p[0] + u * (q[0] - p[0]) + v * (r[0] - p[0]), p[1] + u * (q[1] - p[1]) + v * (r[1] - p[1])];
  };
}

/** Takes turned points in radians, and gives `sink` whole lines and polygons on the screen. */
function cuttingStream(projection: GeoProjection, plane: CutPlane, sink: GeoStream): GeoStream {
  const toScreen = screenOf(projection, plane);
  const pixels = distance(toScreen([0, 0]), toScreen([1, 0]));
  const tolerance = Math.min(COARSEST, (projection.precision() || Infinity) / pixels);
  let line: Pair[] | undefined;
  let polygon: Pair[][] | undefined;
  const drawLine = (points: readonly Pair[]): void => {
    sink.lineStart();
    for (const point of points) sink.point(...toScreen(point));
    sink.lineEnd();
  };
  const drawPolygon = (rings: readonly (readonly Pair[])[]): void => {
    if (rings.length === 0) return;
    sink.polygonStart();
    for (const ring of rings) drawLine(ring);
    sink.polygonEnd();
  };
  return {
    point(lambda, phi): void {
      const place: Pair = [lambda * DEGREES, phi * DEGREES];
      if (line) line.push(place);
      else for (const [point] of trace(plane, [place], 0)) sink.point(...toScreen(point));
    },
    lineStart(): void {
      line = [];
    },
    lineEnd(): void {
      if (polygon) polygon.push(line ?? []);
      else for (const part of trace(plane, line ?? [], tolerance)) if (part.length > 1) drawLine(part);
      line = undefined;
    },
    polygonStart(): void {
      polygon = [];
    },
    polygonEnd(): void {
      const rings = (polygon ?? []).filter((ring) => ring.length > 0);
      const coordinates = rings.map((ring) => [...ring, ring[0]]);
      drawPolygon(
        clipPolygon(plane, rings, tolerance, (point) => geoContains({ type: "Polygon", coordinates }, point)),
      );
      polygon = undefined;
    },
    sphere: (): void => drawPolygon(plane.outlines),
  };
}

/** d3 cuts only at the antimeridian, so its stream is replaced. Its rotation and both of its clips still apply. */
function cutAtInterruptions(projection: GeoProjection, plane: CutPlane): void {
  projection.stream = (sink: GeoStream): GeoStream => {
    const turn = geoRotation(projection.rotate());
    const cutting = cuttingStream(projection, plane, projection.postclip()(sink));
    // d3's default, which clipAngle(null) puts back, would hand over the sphere as a ring of no area.
    const next = projection.preclip() === geoClipAntimeridian ? cutting : projection.preclip()(cutting);
    return {
      point(lon, lat): void {
        const [lambda, phi] = turn([lon, lat]);
        next.point(lambda * RADIANS, phi * RADIANS);
      },
      lineStart: (): void => next.lineStart(),
      lineEnd: (): void => next.lineEnd(),
      polygonStart: (): void => next.polygonStart(),
      polygonEnd: (): void => next.polygonEnd(),
      sphere: (): void => next.sphere?.(),
    };
  };
}

/**
 * A d3 projection, from the arguments of `createProjection`. Those of the HPX family are clipped at their
 * interruptions. It starts fitted to d3's usual 960 × 500; at scale 1, its plane is that of FITS, in radians.
 */
export function geoHpx(
  code: ProjectionCode = "HPX",
  parameters: Readonly<Record<string, number>> = {},
): GeoProjection {
  const native = createProjection(code, parameters);
  const inRadians = ([a, b]: Pair): Pair => [a * RADIANS, b * RADIANS];
  const raw: GeoRawProjection = (lambda, phi) =>
    inRadians(native.forward(clamp(lambda * DEGREES, -180, 180), clamp(phi * DEGREES, -90, 90)));
  raw.invert = (x, y): Pair => inRadians(native.inverse(x * DEGREES, y * DEGREES));
  const projection = geoProjection(raw);
  const plane = cutPlaneOf(native);
  if (!plane) return projection.center([...native.origin]);
  cutAtInterruptions(projection, plane);
  return projection.fitSize([960, 500], { type: "Sphere" });
}
