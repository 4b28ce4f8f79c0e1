// The outlines of the cells, once they are large enough to be told apart.
import { INK, PAPER } from "../../render/colors.ts";
import type { Mark, Path } from "../../render/marks.ts";
import type { Sight } from "./cells.ts";
import { latticeIn } from "./passes.ts";
import type { Cell, Source } from "./source.ts";

/** In CSS pixels. */
const SMALLEST_OUTLINED = 24;

/** Broken wherever the projection cuts it. No piece is longer than `longest`. */
function pathsOf(xs: Float64Array, ys: Float64Array, longest: number): Path[] {
  const paths: number[][] = [];
  let isOpen = false;
  for (let i = 0; i < xs.length; i++) {
    const next = (i + 1) % xs.length;
    const isDrawn = Math.hypot(xs[next] - xs[i], ys[next] - ys[i]) < longest;
    if (isDrawn && !isOpen) paths.push([xs[i], ys[i]]);
    if (isDrawn) paths[paths.length - 1].push(xs[next], ys[next]);
    isOpen = isDrawn;
  }
  return paths;
}

export function outlineMarks(source: Source, sight: Sight, density: number): Mark[] {
  const { lens, step } = sight;
  const smallest = SMALLEST_OUTLINED * density;
  if (source.cellWidths[1] < smallest * step) return [];
  const [xs, ys] = latticeIn(sight, smallest / 3).points;
  const cells = new Map<string, Cell>();
  for (const [i, x] of xs.entries()) {
    const cell = Number.isNaN(x) ? undefined : source.cellAt([x, ys[i]]);
    if (cell && cell.width >= smallest * step) cells.set(cell.name, cell);
  }
  const paths = [...cells.values()].flatMap((cell) => {
    const outline = cell.outline();
    return pathsOf(...lens.toPicture(...outline), (16 * cell.width) / step / outline[0].length);
  });
  const lines: Mark = { type: "lines", paths, color: INK, halo: PAPER, width: 0.6 * density, opacity: 0.45 };
  return paths.length > 0 ? [{ type: "group", name: "cells", x: 0, y: 0, marks: [lines] }] : [];
}
