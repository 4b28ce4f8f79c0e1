// Following a region's border through the cells. The work follows its length, and not the area within.
import { ParameterError } from "../../core/errors.ts";
import { borderLength, type Edge, type Outline } from "../outline.ts";
import type { RegionMode } from "../region.ts";
import { differenceOf, type Runs, unionOf } from "../runs.ts";

/** The longest border, in cell widths. */
const MAX_BORDER_CELLS: number = 2 ** 24;
/** No piece of an edge turns through more than its share of a circle. */
const LEAST_PIECES = 8;

export function checkBorder(outline: Outline, cellWidth: number): void {
  const count = Math.round(borderLength(outline) / cellWidth);
  if (count <= MAX_BORDER_CELLS) return;
  throw new ParameterError(
    `a region's border may cross at most ${MAX_BORDER_CELLS} cells, and this one crosses about ${count}; choose larger cells`,
    { code: "too-large", facts: { count } },
  );
}

/** A point of an edge. */
export interface Sample {
  readonly t: number;
}

export interface Tracer<Point extends Sample> {
  sample(edge: Edge, t: number): Point;
  /** Notes the cells of a piece of the edge. False if it must be halved to tell. */
  settle(edge: Edge, start: Point, middle: Point, end: Point): boolean;
}

export function trace<Point extends Sample>(
  { edges }: Outline,
  cellWidth: number,
  tracer: Tracer<Point>,
): void {
  const follow = (edge: Edge, start: Point, end: Point): void => {
    const t = (start.t + end.t) / 2;
    if (t === start.t || t === end.t) return;
    const middle = tracer.sample(edge, t);
    if (tracer.settle(edge, start, middle, end)) return;
    follow(edge, start, middle);
    follow(edge, middle, end);
  };
  for (const edge of edges) {
    const pieces = Math.max(edge.isPlain ? 1 : LEAST_PIECES, Math.ceil((2 * edge.length) / cellWidth));
    let start = tracer.sample(edge, 0);
    for (let piece = 1; piece <= pieces; piece++) {
      const end = tracer.sample(edge, piece / pieces);
      follow(edge, start, end);
      start = end;
    }
  }
}

/** A cell that the border does not cut lies wholly on the side of its center. */
export function runsByMode(mode: RegionMode, centers: Runs, cut: Runs): Runs {
  return mode === "inside" ? differenceOf(centers, cut) : unionOf(centers, cut);
}
