// What is looked at, from where, and how that lies in a picture. The page and the worker both use it.

import type { ArrayPair } from "../core/batch.ts";
import type { Projection } from "../projection/projection.ts";
import { createProjection } from "../projection/registry.ts";
import type { Lens } from "../render/lens.ts";
import { wrap180 } from "../sphere/angles.ts";
import { type Frame, isSurface, UNKNOWN_FRAME } from "../sphere/frame.ts";
import { type Matrix3, multiply, transpose, turnAbout } from "../sphere/matrix3.ts";
import { Turn } from "../sphere/turn.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The sphere in a projection. Its size is that of the whole projection, in degrees. */
export interface Globe extends Size {
  readonly type: "globe";
  readonly code: string;
  readonly parameters: Readonly<Record<string, number>>;
  readonly frame: Frame;
}

/** An image or a layout, flat. Its places are in its own pixels, from the top left corner. */
export interface Flat extends Size {
  readonly type: "flat";
}

export type Surface = Globe | Flat;

export interface View {
  /** The place in the middle: a longitude and a latitude on a globe. */
  readonly x: number;
  readonly y: number;
  /** How far north is turned from up, in degrees. */
  readonly roll: number;
  /** The picture's width, in the surface's units. */
  readonly span: number;
}

/** All that fixes where each pixel of a picture looks. */
export interface Shot extends Size {
  readonly surface: Surface;
  readonly view: View;
}

/** The surface's units in one pixel. */
export function stepOf({ view, width }: Shot): number {
  return view.span / width;
}

const projections = new WeakMap<Globe, Projection>();

export function projectionOf(globe: Globe): Projection {
  const projection = projections.get(globe) ?? createProjection(globe.code, globe.parameters);
  projections.set(globe, projection);
  return projection;
}

/** Takes the middle of the view to the x axis, with up along z. */
export function attitudeOf({ x, y, roll }: View): Matrix3 {
  return multiply(turnAbout("x", roll), turnAbout("y", -y), turnAbout("z", x));
}

/** Takes the sky to the projection's native sphere, with the middle of the view at its reference point. */
export function nativeMatrixOf(globe: Globe, view: View): Matrix3 {
  return multiply(turnAbout("y", projectionOf(globe).origin[1]), attitudeOf(view));
}

/** Plain loops, since these run over every pixel. */
function moved(values: Float64Array, before: number, factor: number, after: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = (values[i] + before) * factor + after;
  return result;
}

/** A cube's belt of faces may be unfolded to either side. It is shown once, cut behind the middle of the view. */
export function isCube(code: string): boolean {
  return /^[TCQ]SC$/.test(code);
}

function globeLens(shot: Shot, globe: Globe): Lens {
  const { width, height, view } = shot;
  const projection = projectionOf(globe);
  const matrix = nativeMatrixOf(globe, view);
  const [toNative, fromNative] = [new Turn(matrix, 0, 0, true), new Turn(transpose(matrix))];
  const step = stepOf(shot);
  const rightward = isSurface(globe.frame) ? step : -step;
  const isCut = isCube(globe.code);
  return {
    width,
    height,
    frame: globe.frame,
    toSky(xs, ys): ArrayPair {
      const points: ArrayPair = [moved(xs, -width / 2, rightward, 0), moved(ys, -height / 2, -step, 0)];
      if (isCut) points[0] = points[0].map((x) => (Math.abs(x) <= 180 ? x : NaN));
      projection.inverseMany(...points, points);
      fromNative.applyMany(...points, ...points);
      return points;
    },
    toPicture(lons, lats): ArrayPair {
      const points: ArrayPair = [new Float64Array(lons.length), new Float64Array(lons.length)];
      toNative.applyMany(lons, lats, ...points);
      projection.forwardMany(...points, points);
      if (isCut) points[0] = points[0].map(wrap180);
      return [moved(points[0], 0, 1 / rightward, width / 2), moved(points[1], 0, -1 / step, height / 2)];
    },
  };
}

function flatLens(shot: Shot): Lens {
  const { width, height, view } = shot;
  const step = stepOf(shot);
  return {
    width,
    height,
    frame: UNKNOWN_FRAME,
    toSky: (xs, ys) => [moved(xs, -width / 2, step, view.x), moved(ys, -height / 2, step, view.y)],
    toPicture: (xs, ys) => [
      moved(xs, -view.x, 1 / step, width / 2),
      moved(ys, -view.y, 1 / step, height / 2),
    ],
  };
}

/** Between a picture and its surface. The "sky" of a flat surface is its own pixels. */
export function lensOf(shot: Shot): Lens {
  return shot.surface.type === "globe" ? globeLens(shot, shot.surface) : flatLens(shot);
}

/** One point through a function of many. */
export function through(
  convert: (as: Float64Array, bs: Float64Array) => ArrayPair,
  [a, b]: readonly number[],
): [number, number] {
  const [[first], [second]] = convert(Float64Array.of(a), Float64Array.of(b));
  return [first, second];
}

/** Points `pitch` pixels apart, row by row, each in the middle of its block. */
export function latticeOf({ width, height }: Size, pitch: number): Size & { points: ArrayPair } {
  const [across, down] = [Math.ceil(width / pitch), Math.ceil(height / pitch)];
  const row = Float64Array.from({ length: across }, (_, i) => (i + 0.5) * pitch);
  const points: ArrayPair = [new Float64Array(across * down), new Float64Array(across * down)];
  for (let j = 0; j < down; j++) {
    points[0].set(row, j * across);
    points[1].fill((j + 0.5) * pitch, j * across, (j + 1) * across);
  }
  return { width: across, height: down, points };
}
