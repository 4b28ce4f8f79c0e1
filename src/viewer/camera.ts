// How a view answers a drag or a zoom. Each function gives a new view.
import type { Pair } from "../core/batch.ts";
import { asind, atan2d, clamp, cosd, DEGREES, wrap180, wrap360 } from "../sphere/angles.ts";
import { applyMatrix3, type Matrix3, multiply, turnAbout } from "../sphere/matrix3.ts";
import { cross, distance, dot, pointOf, type Vector3, vectorOf } from "../sphere/vector.ts";
import {
  attitudeOf,
  lensOf,
  projectionOf,
  type Shot,
  type Size,
  type Surface,
  stepOf,
  through,
  type View,
} from "./view.ts";

/** A rectangle of a surface, by its middle and its size. */
export interface Field extends Size {
  readonly x: number;
  readonly y: number;
}

/** Room round a field that is fitted. */
const MARGIN = 1.1;
/** To keep north up, a drag may turn the sphere this many times as far as the pointer went… */
const MOST_SWING = 3;
/** …or by this many degrees for each pixel. */
const SWING_PER_PIXEL = 0.3;
/** A longer drag is taken in steps of so many pixels. */
const STRIDE = 8;

export function wholeOf(surface: Surface): Field {
  const { width, height } = surface;
  if (surface.type === "flat") return { x: width / 2, y: height / 2, width, height };
  // A conic and the butterfly are upright about their own reference point, and a globe about the equator.
  const [, theta0] = projectionOf(surface).origin;
  return { x: 0, y: theta0 === 90 && surface.code !== "XPH" ? 0 : theta0, width, height };
}

export function fitted({ x, y, width, height }: Field, picture: Size): View {
  return { x, y, roll: 0, span: MARGIN * Math.max(width, (height * picture.width) / picture.height) };
}

function turned(matrix: Matrix3, vector: Vector3): Vector3 {
  const result = Float64Array.from(vector);
  applyMatrix3(matrix, result);
  return [result[0], result[1], result[2]];
}

/** About the angle in degrees between two attitudes. */
function swingOf(a: View, b: View): number {
  const other = attitudeOf(b);
  return (DEGREES * Math.hypot(...attitudeOf(a).map((value, k) => value - other[k]))) / Math.SQRT2;
}

/** The views with this roll that see the point of the sky in the direction `seen`. There are two, or none. */
function viewsWithRoll(view: View, roll: number, [lon, lat]: Pair, seen: Vector3): View[] {
  const [ahead, aside, up] = turned(turnAbout("x", -roll), seen);
  if (!(Math.abs(aside) <= cosd(lat))) return [];
  const east = asind(aside / cosd(lat));
  return [east, 180 - east]
    .map((offset) => {
      const [x, , z] = vectorOf(offset, lat);
      return { ...view, roll, x: wrap360(lon - offset), y: wrap180(atan2d(z, x) - atan2d(up, ahead)) };
    })
    .filter(({ y }) => Math.abs(y) <= 90);
}

/** The view after the least rotation that takes one direction to another (Rodrigues' formula). */
function rolled(view: View, from: Vector3, to: Vector3): View {
  const axis = cross(from, to);
  const cos = dot(from, to);
  const skew = [cos, -axis[2], axis[1], axis[2], cos, -axis[0], -axis[1], axis[0], cos];
  const turn = skew.map((value, k) => value + (axis[Math.floor(k / 3)] * axis[k % 3]) / (1 + cos));
  const attitude = multiply(turn, attitudeOf(view));
  const [x, y] = pointOf(attitude.slice(0, 3));
  const rest = multiply(attitude, turnAbout("z", -x), turnAbout("y", y));
  return { ...view, x, y, roll: atan2d(rest[5], rest[4]) };
}

/**
 * Turns the globe until a point of the sky lies at a place in the picture. North stays up, or comes back up,
 * unless that would spin the globe: as it would near a pole. Undefined if the place is off the sky.
 */
function pinned(shot: Shot, point: Pair, place: Pair): View | undefined {
  const { view } = shot;
  const attitude = attitudeOf(view);
  const from = turned(attitude, vectorOf(...point));
  const to = turned(attitude, vectorOf(...through(lensOf(shot).toSky, place)));
  const arc = DEGREES * distance(from, to);
  if (!(arc < 100)) return undefined;
  const allowed = arc * Math.max(MOST_SWING, SWING_PER_PIXEL / stepOf(shot));
  const eased = view.roll - clamp(view.roll, -allowed / 3, allowed / 3);
  const views = [eased, view.roll].flatMap((roll) => viewsWithRoll(view, roll, point, to));
  return views.find((next) => swingOf(view, next) <= allowed) ?? rolled(view, from, to);
}

function onSurface({ surface }: Shot, view: View): View {
  return { ...view, x: clamp(view.x, 0, surface.width), y: clamp(view.y, 0, surface.height) };
}

/** Moves the middle of the view by so many pixels. */
export function panned(shot: Shot, right: number, down: number): View {
  const middle: Pair = [shot.width / 2, shot.height / 2];
  const [x, y] = through(lensOf(shot).toSky, [middle[0] + right, middle[1] + down]);
  if (Number.isNaN(x + y)) return shot.view;
  if (shot.surface.type === "flat") return onSurface(shot, { ...shot.view, x, y });
  return pinned(shot, [x, y], middle) ?? shot.view;
}

function draggedOnce(shot: Shot, from: Pair, to: Pair): View {
  const point = through(lensOf(shot).toSky, from);
  const view = shot.surface.type === "globe" && !Number.isNaN(point[0]) ? pinned(shot, point, to) : undefined;
  return view ?? panned(shot, from[0] - to[0], from[1] - to[1]);
}

/** What lay under the pointer stays under it. Off the sky, the middle moves as the pointer does. */
export function dragged(shot: Shot, from: Pair, to: Pair): View {
  const steps = Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / STRIDE);
  const at = (step: number): Pair => [
    from[0] + ((to[0] - from[0]) * step) / steps,
    from[1] + ((to[1] - from[1]) * step) / steps,
  ];
  let { view } = shot;
  for (let step = 0; step < steps; step++) view = draggedOnce({ ...shot, view }, at(step), at(step + 1));
  return view;
}

/** A span that is neither finer than a third of the picture for a cell, nor far wider than the surface. */
export function spanWithin(shot: Shot, span: number, cellWidth: number): number {
  const whole = fitted(wholeOf(shot.surface), shot).span;
  return clamp(span, Math.min(3 * cellWidth, whole / 8), 1.5 * whole);
}

/** To another span, about a place in the picture, which keeps its point. */
export function zoomed(shot: Shot, span: number, place: Pair): View {
  const point = through(lensOf(shot).toSky, place);
  const next = { ...shot, view: { ...shot.view, span } };
  if (Number.isNaN(point[0]) || span === shot.view.span) return next.view;
  if (shot.surface.type === "globe") return pinned(next, point, place) ?? next.view;
  return dragged(next, through(lensOf(next).toPicture, point), place);
}
