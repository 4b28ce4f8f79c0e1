// What the projections of Calabretta & Greisen 2002 share.

import { ParameterError } from "../core/errors.ts";
import { clamp } from "../sphere/angles.ts";
import type {
  CodedProjection,
  ProjectionParameter,
  ProjectionParameters,
  RawProjection,
} from "./definition.ts";
import { fromPasses, type Passes } from "./passes.ts";

/** Parameters in the slots PVi_1, PVi_2, …, each with its default or undefined. */
export function slots(defaults: Readonly<Record<string, number | undefined>>): ProjectionParameter[] {
  return Object.entries(defaults).map(([name, value], i) => ({ name, pv: i + 1, default: value }));
}

export function define(
  code: string,
  origin: CodedProjection["origin"],
  parameters: readonly ProjectionParameter[],
  passesOf: (parameters: ProjectionParameters) => Passes,
): CodedProjection {
  return { code, origin, parameters, create: (given): RawProjection => fromPasses(passesOf(given)) };
}

export function demand(holds: boolean, rule: string): void {
  if (!holds) throw new ParameterError(rule);
}

/** φ from a distance along a parallel of this scale. Near a pole, rounding in the plane is much of a turn. */
export function perWidth(x: number, width: number): number {
  if (Math.abs(x) > 180 * width + 1e-11) return NaN;
  return width > 0 ? clamp(x / width, -180, 180) : 0;
}
