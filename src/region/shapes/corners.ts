// The checks that every kind of polygon makes of its corners.
import type { Pair } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { Region, RegionOptions } from "../region.ts";
import { checkPoint } from "./checks.ts";

/** [longitude, latitude] in degrees, in either direction around. The last may repeat the first. */
export type Corners = readonly (readonly number[])[];

export interface PolygonOptions extends RegionOptions {
  holes?: readonly Corners[];
}

const MAX_CORNERS: number = 2 ** 20;

function checkLoop(corners: Corners, isSame: (a: Pair, b: Pair) => boolean): Pair[] {
  const points = corners.map((corner, i) => checkPoint(`corner ${i + 1}`, corner?.[0], corner?.[1]));
  const distinct = points.filter((point, i) => !isSame(point, points[(i + 1) % points.length]));
  if (distinct.length >= 3) return distinct;
  throw new ParameterError(`a polygon needs at least 3 different corners, got ${distinct.length}`);
}

/** The outer loop and then the holes, without repeated corners. */
export function checkLoops(
  outer: Corners,
  holes: readonly Corners[],
  isSame: (a: Pair, b: Pair) => boolean,
): Pair[][] {
  const loops = [outer].concat(holes);
  const stray = loops.findIndex((loop) => !Array.isArray(loop));
  if (stray >= 0)
    throw new ParameterError(`a polygon takes a list of [lon, lat], got ${shown(loops[stray])}`);
  const count = loops.reduce((total, { length }) => total + length, 0);
  if (count > MAX_CORNERS)
    throw new ParameterError(`a polygon may have at most ${MAX_CORNERS} corners, got ${count}`, {
      code: "too-large",
      facts: { count },
    });
  return loops.map((loop) => checkLoop(loop, isSame));
}

export function crossingError(place: Pair): ParameterError {
  const [lon, lat] = place.map((angle) => Number(angle.toFixed(6)));
  return new ParameterError(
    `the polygon crosses itself at (${lon}, ${lat}); list its corners in order around it`,
    {
      code: "bad-shape",
      facts: { lon, lat },
    },
  );
}

/** For loops that do not cross. */
export function checkHoles(outer: Region, holes: readonly (readonly Pair[])[]): void {
  const stray = holes.findIndex((hole) => !hole.every((corner) => outer.holds(...corner)));
  if (stray >= 0) throw new ParameterError(`hole ${stray + 1} is outside its polygon`, { code: "bad-shape" });
}
