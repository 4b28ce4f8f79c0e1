import type { Pair } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import { atan2d, cosd, RADIANS, sind } from "../../sphere/angles.ts";
import type { Frame } from "../../sphere/frame.ts";
import { applyMatrix3, multiply, transpose, triangleArea, turnAbout } from "../../sphere/matrix3.ts";
import {
  across,
  along,
  cross,
  distance,
  dot,
  pointOf,
  scaled,
  type Vector3,
  vectorOf,
} from "../../sphere/vector.ts";
import { BORDER, type Edge, type Outline } from "../outline.ts";
import { frameOf, Region } from "../region.ts";
import { type Corners, checkHoles, checkLoops, crossingError, type PolygonOptions } from "./corners.ts";
import { type Corner, Loops } from "./loops.ts";
import { polygonSweep } from "./polygon-sweep.ts";

/** Sides are counted on the way to the pole of these axes, which no polygon has a reason to touch. */
const TILT = multiply(turnAbout("x", 33.70618342917), turnAbout("z", 71.39204755861));
const TOLERANCE = BORDER * RADIANS;
const turning = new Float64Array(3);

function tilted(vector: Vector3, matrix = TILT): Vector3 {
  turning.set(vector);
  applyMatrix3(matrix, turning);
  return [turning[0], turning[1], turning[2]];
}

function cornerAt(lon: number, lat: number): Corner {
  const vector = tilted(vectorOf(lon, lat));
  return { vector, east: atan2d(vector[1], vector[0]) };
}

/** Whether the tilted pole is in the smaller part of the sphere; of two halves, in the one on the left. */
function enclosesPole(loop: readonly Corner[]): boolean {
  // The area of the part without the pole, which is positive if that is on the left.
  let area = 0;
  for (const [i, { vector }] of loop.entries())
    area += triangleArea([0, 0, -1], vector, loop[(i + 1) % loop.length].vector);
  const excess = Math.abs(area) - 2 * Math.PI;
  return Math.abs(excess) < 1e-11 ? area < 0 : excess > 0;
}

function arcEdge([from, to]: readonly Vector3[]): Edge {
  const forward = cross(across(from, to), from);
  const length = atan2d(dot(forward, along(to, from, -1)), dot(from, to));
  return {
    length,
    pointAt: (t) => pointOf(along(scaled(from, cosd(t * length)), forward, sind(t * length))),
  };
}

function arcsOf(loop: readonly Pair[]): Vector3[][] {
  const vectors = loop.map((corner) => vectorOf(...corner));
  return vectors.map((from, i) => {
    const to = vectors[(i + 1) % vectors.length];
    if (distance(from, scaled(to, -1)) > 1e-9) return [from, to];
    throw new ParameterError(
      `no one great circle joins (${loop[i].join(", ")}) to its antipode; add a corner between them`,
      { code: "bad-shape" },
    );
  });
}

class Polygon extends Region {
  private readonly arcs: readonly Vector3[][];
  private readonly loops: Loops;
  private readonly holdsPole: boolean;

  constructor(loops: readonly (readonly Pair[])[], frame?: Frame) {
    super(frame);
    this.arcs = loops.flatMap(arcsOf);
    const corners = loops.map((loop) => loop.map((point) => cornerAt(...point)));
    this.loops = new Loops(corners, 360, TOLERANCE);
    this.holdsPole = corners.filter(enclosesPole).length % 2 === 1;
    const crossing = this.loops.crossing();
    if (crossing) throw crossingError(pointOf(tilted(crossing, transpose(TILT))));
  }

  holds(lon: number, lat: number): boolean {
    const count = this.loops.sidesAbove(cornerAt(lon, lat));
    return count < 0 || (count % 2 === 0) === this.holdsPole;
  }

  outline(): Outline {
    return { region: this, edges: this.arcs.map(arcEdge), sweep: () => polygonSweep(this.arcs, this) };
  }
}

function isSamePoint(a: Pair, b: Pair): boolean {
  return Math.abs(a[1] - b[1]) < BORDER && distance(vectorOf(...a), vectorOf(...b)) < TOLERANCE;
}

/** The smaller of the two parts that great circles between the corners divide the sphere into. It may be concave. */
export function polygon(corners: Corners, options: PolygonOptions = {}): Region {
  const frame = frameOf("polygon", options, ["holes"]);
  const loops = checkLoops(corners, options.holes ?? [], isSamePoint);
  const whole = new Polygon(loops, frame);
  if (loops.length > 1) checkHoles(new Polygon([loops[0]]), loops.slice(1));
  return whole;
}
