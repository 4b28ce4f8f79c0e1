import { checkChoice } from "../core/check.ts";
import type { Merging } from "../map/merge/rules.ts";

/**
 * "area" merges each column as its kind demands. The others treat all columns alike: "nearest", "bilinear" and the
 * cubic "spline" sample at a center, "average" is the mean over an area, and "conserve" shares each value out by area.
 */
export type Method = "area" | SamplingMethod | "average" | "conserve";
export type SamplingMethod = "nearest" | "bilinear" | "spline";
export const METHODS: readonly Method[] = ["area", "nearest", "bilinear", "spline", "average", "conserve"];

export function checkMethod(method: string): Method {
  return checkChoice(
    "method",
    { mean: "average", sum: "conserve" }[String(method).toLowerCase()] ?? method,
    METHODS,
  );
}

export function isSampling(method: string): method is SamplingMethod {
  return method === "nearest" || method === "bilinear" || method === "spline";
}

/** Samples that fall in one cell are averaged, and so are the cells of a multi-order map that is to be sampled. */
export function mergingOf(method: Method | "show"): Merging {
  return isSampling(method) ? "average" : method;
}
