// Triangles that carry the pictures in hand onto another view of their surface, in any projection.
import type { ArrayPair } from "../../core/batch.ts";
import type { Lens } from "../../render/lens.ts";
import { lensOf, type Shot, stepOf } from "../view.ts";

/** In pixels. */
const PITCH = 16;
/** How often a corner is moved by halves toward the sky's outline. */
const HALVINGS = 6;
/** A triangle that grows by more than this in a picture has been torn by one of its cuts. */
const MOST_STRETCH = 6;
/** One whose area shrinks by more than this, as at the rim of a globe, would come out smeared. */
const MOST_SQUEEZE = 2.5;

type TriangleTest = (a: number, b: number, c: number) => boolean;

export interface Mesh {
  readonly corners: ArrayPair;
  /** Three corners each. */
  readonly triangles: Uint32Array;
}

function isOnSky(lens: Lens, points: ArrayPair): boolean[] {
  return Array.from(lens.toSky(...points)[0], (lon) => !Number.isNaN(lon));
}

/** Moves each corner that is off the sky toward its partner, as far as the outline. */
function snap(lens: Lens, corners: ArrayPair, partners: ReadonlyMap<number, number>): void {
  const placesOf = (list: number[]): ArrayPair =>
    corners.map((axis) => Float64Array.from(list, (corner) => axis[corner])) as ArrayPair;
  const moved = [...partners.keys()];
  const [outer, inner] = [placesOf(moved), placesOf([...partners.values()])];
  for (let round = 0; round < HALVINGS; round++) {
    const middles = outer.map((axis, k) => axis.map((value, i) => (value + inner[k][i]) / 2)) as ArrayPair;
    for (const [i, isInside] of isOnSky(lens, middles).entries())
      for (const k of [0, 1]) (isInside ? inner : outer)[k][i] = middles[k][i];
  }
  for (const [i, corner] of moved.entries()) for (const k of [0, 1]) corners[k][corner] = inner[k][i];
}

/** Covers the part of a picture that has sky. It holds for as long as the zoom does. */
export function meshOf(shot: Shot): Mesh {
  const lens = lensOf(shot);
  const [across, down] = [Math.ceil(shot.width / PITCH) + 1, Math.ceil(shot.height / PITCH) + 1];
  const corners: ArrayPair = [
    Float64Array.from({ length: across * down }, (_, at) => (at % across) * PITCH),
    Float64Array.from({ length: across * down }, (_, at) => Math.floor(at / across) * PITCH),
  ];
  const isInside = isOnSky(lens, corners);
  const partners = new Map<number, number>();
  const triangles: number[] = [];
  const add = (triangle: number[]): void => {
    const partner = triangle.find((corner) => isInside[corner]);
    if (partner === undefined) return;
    triangles.push(...triangle);
    for (const corner of triangle) if (!isInside[corner]) partners.set(corner, partner);
  };
  for (let at = 0; at < across * (down - 1); at++) {
    if (at % across === across - 1) continue;
    add([at, at + 1, at + across]);
    add([at + 1, at + across + 1, at + across]);
  }
  snap(lens, corners, partners);
  return { corners, triangles: Uint32Array.from(triangles) };
}

/** What one picture gives to the view. */
export interface Share {
  /** Where each corner of the mesh lies in the picture. */
  readonly places: ArrayPair;
  readonly triangles: Uint32Array;
}

function areaOf([xs, ys]: ArrayPair, a: number, b: number, c: number): number {
  return Math.abs((xs[b] - xs[a]) * (ys[c] - ys[a]) - (xs[c] - xs[a]) * (ys[b] - ys[a]));
}

/** A test of whether a triangle of the mesh can be drawn from a picture. */
function holderOf(picture: Shot, places: ArrayPair, shot: Shot, corners: ArrayPair): TriangleTest {
  const [xs, ys] = places;
  const { width, height, surface } = picture;
  const isInside = (at: number): boolean => xs[at] >= 0 && xs[at] <= width && ys[at] >= 0 && ys[at] <= height;
  // The hemispheres have no cuts, and no squeezed rim.
  const isEven = surface.type === "globe" && surface.code === "ARC";
  const zoom = stepOf(shot) / stepOf(picture);
  const isWhole = (a: number, b: number): boolean =>
    Math.abs(xs[a] - xs[b]) + Math.abs(ys[a] - ys[b]) < MOST_STRETCH * PITCH * zoom;
  const isSound: TriangleTest = (a, b, c) =>
    isWhole(a, b) &&
    isWhole(b, c) &&
    isWhole(c, a) &&
    areaOf(places, a, b, c) >= (areaOf(corners, a, b, c) * zoom ** 2) / MOST_SQUEEZE;
  return (a, b, c) => isInside(a) && isInside(b) && isInside(c) && (isEven || isSound(a, b, c));
}

/** Gives each triangle to the first of the pictures that holds it. The last takes what it can place. */
export function sharesOf({ corners, triangles }: Mesh, shot: Shot, held: readonly Shot[]): Share[] {
  const sky = lensOf(shot).toSky(...corners);
  let left = triangles;
  return held.map((picture, index) => {
    const places = lensOf(picture).toPicture(...sky);
    const holds: TriangleTest =
      index < held.length - 1
        ? holderOf(picture, places, shot, corners)
        : (a, b, c) => !Number.isNaN(places[0][a] + places[0][b] + places[0][c]);
    const [taken, passed] = [new Uint32Array(left.length), new Uint32Array(left.length)];
    let [takenCount, passedCount] = [0, 0];
    for (let i = 0; i < left.length; i += 3) {
      const isHeld = holds(left[i], left[i + 1], left[i + 2]);
      for (let k = i; k < i + 3; k++) {
        if (isHeld) taken[takenCount++] = left[k];
        else passed[passedCount++] = left[k];
      }
    }
    left = passed.subarray(0, passedCount);
    return { places, triangles: taken.subarray(0, takenCount) };
  });
}
