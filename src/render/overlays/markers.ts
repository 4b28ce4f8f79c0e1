// Points as rings with names beside them. A crowd is thinned, so that a picture holds only what can be seen.
import { type Notice, notice } from "../../core/notice.ts";
import type { Color } from "../colors.ts";
import type { Lens } from "../lens.ts";
import type { Mark, Text } from "../marks.ts";
import type { Points } from "./features.ts";
import { type Labels, labelText, type Spot, spotsAround } from "./labels.ts";
import { stroked, warnOnce } from "./overlay.ts";
import { circlePath } from "./paths.ts";

const MOST_MARKERS = 20_000;
/** Past this many in view, markers are small and have no names. */
const MOST_NAMED = 1000;
/** In pixels: the radius of those small markers. */
const SPECK = 1;
const CHUNK = 2 ** 16;

const THINNED = notice(
  "detail-lost",
  `more than ${MOST_MARKERS} points are in view, so one marker stands for all that are close together`,
);
const UNNAMED = notice("left-out", "some names are left out, for want of room");

interface Placed {
  readonly row: number;
  readonly x: number;
  readonly y: number;
}

export interface MarkerStyle {
  readonly color: Color;
  readonly textSize: number;
  readonly labels: Labels;
  readonly warnings: Notice[];
}

/** Keeps the first point in each square of a grid. */
class Sieve {
  readonly kept: Placed[] = [];
  private readonly side: number;
  private readonly columns: number;
  private readonly isTaken: Uint8Array;

  constructor({ width, height }: Lens, side: number) {
    this.side = side;
    this.columns = Math.floor(width / side) + 1;
    this.isTaken = new Uint8Array(this.columns * (Math.floor(height / side) + 1));
  }

  add(row: number, x: number, y: number): void {
    const square = Math.floor(y / this.side) * this.columns + Math.floor(x / this.side);
    if (!this.isTaken[square]) this.kept.push({ row, x, y });
    this.isTaken[square] = 1;
  }
}

/** The points in the picture, one a pixel. */
function inView(lens: Lens, { lons, lats }: Points): Placed[] {
  const sieve = new Sieve(lens, 1);
  for (let start = 0; start < lons.length; start += CHUNK) {
    const [xs, ys] = lens.toPicture(lons.slice(start, start + CHUNK), lats.slice(start, start + CHUNK));
    for (let i = 0; i < xs.length; i++) {
      // Rounding may put a pole or ±180 just outside a picture of the whole sky.
      const isInside =
        xs[i] > -1e-6 && xs[i] < lens.width + 1e-6 && ys[i] > -1e-6 && ys[i] < lens.height + 1e-6;
      if (isInside) sieve.add(start + i, Math.max(0, xs[i]), Math.max(0, ys[i]));
    }
  }
  return sieve.kept;
}

function thinned(lens: Lens, all: Placed[]): Placed[] {
  let kept = all;
  for (let side = 2; kept.length > MOST_MARKERS; side *= 1.3) {
    const sieve = new Sieve(lens, side);
    for (const { row, x, y } of all) sieve.add(row, x, y);
    kept = sieve.kept;
  }
  return kept;
}

/** Small letters need more contrast with their halo than a line does. */
function paler([red, green, blue]: Color): Color {
  return [(red + 256) >> 1, (green + 256) >> 1, (blue + 256) >> 1];
}

/** Earlier rows come first for the room. */
function namesOf(placed: readonly Placed[], points: Points, radius: number, style: MarkerStyle): Text[] {
  const named = placed.filter(({ row }) => points.names?.[row]?.trim());
  const isCrowd = placed.length > MOST_NAMED;
  const texts = (isCrowd ? [] : named).flatMap(({ row, x, y }) => {
    const middle: Spot[] = points.isBare ? [[x, y, 0, 0]] : [];
    const spots = [...middle, ...spotsAround(x, y, 1.5 * radius)];
    return style.labels.place(labelText(points.names?.[row] ?? ""), spots, paler(style.color));
  });
  if (texts.length < named.length) warnOnce(style.warnings, UNNAMED);
  return texts;
}

export function markerMarks(lens: Lens, points: Points, style: MarkerStyle): Mark[] {
  const { color, textSize, labels, warnings } = style;
  const all = inView(lens, points);
  const placed = thinned(lens, all);
  if (placed.length < all.length) warnOnce(warnings, THINNED);
  const isCrowd = placed.length > MOST_NAMED;
  const radius = isCrowd ? SPECK : textSize * (placed.length > MOST_NAMED / 5 ? 0.2 : 0.3);
  const ringed = points.isBare ? [] : placed;
  if (!isCrowd) for (const { x, y } of ringed) labels.reserve(x, y, radius);
  const rings = ringed.map(({ x, y }) => circlePath(x, y, radius));
  return [...stroked(rings, color, isCrowd ? 0 : textSize), ...namesOf(placed, points, radius, style)];
}
