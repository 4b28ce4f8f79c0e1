// Every operator and function of an expression.
import { atan2d, clamp, cosd, DEGREES, RADIANS, sind, tand } from "../../sphere/angles.ts";
import * as loops from "./loops.ts";
import { bitwise, comparison, each, type Loop, whole } from "./loops.ts";

/** What a result is, which decides its column's type, name, unit and kind. */
export type Sort =
  /** 0 or 1. */
  | "truth"
  | "bits"
  /** As its operands are, which should be alike: a sum, or one of them. */
  | "alike"
  /** As one operand is, if the other is a plain factor. */
  | "product"
  | "quotient"
  | "number";

export interface Operation {
  readonly operands: number;
  readonly sort: Sort;
  readonly loop: Loop;
}

function operation(operands: number, sort: Sort, loop: Loop): Operation {
  return { operands, sort, loop };
}

function numeric(apply: (a: number) => number, sort: Sort = "number"): Operation {
  return operation(
    1,
    sort,
    each((a) => apply(a)),
  );
}

/** A half goes to the even neighbor. */
function round(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

/** With the sign of the divisor. */
function remainder(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

const OPERATORS: Readonly<Record<string, Operation>> = {
  "+": operation(2, "alike", loops.add),
  "-": operation(2, "alike", loops.subtract),
  "*": operation(2, "product", loops.multiply),
  "/": operation(2, "quotient", loops.divide),
  "%": operation(2, "number", each(remainder)),
  "**": operation(2, "number", loops.power),
  "<": operation(2, "truth", comparison(1, 0, 0)),
  "<=": operation(2, "truth", comparison(1, 1, 0)),
  ">": operation(2, "truth", comparison(0, 0, 1)),
  ">=": operation(2, "truth", comparison(0, 1, 1)),
  "==": operation(2, "truth", comparison(0, 1, 0)),
  "!=": operation(2, "truth", comparison(1, 0, 1)),
  "&&": operation(
    2,
    "truth",
    each((a, b) => Number(a !== 0 && b !== 0)),
  ),
  "||": operation(
    2,
    "truth",
    each((a, b) => Number(a !== 0 || b !== 0)),
  ),
  "&": operation(
    2,
    "bits",
    bitwise((a, b) => a & b),
  ),
  "|": operation(
    2,
    "bits",
    bitwise((a, b) => a | b),
  ),
  "^": operation(
    2,
    "bits",
    bitwise((a, b) => a ^ b),
  ),
  "<<": operation(
    2,
    "bits",
    each((a, b) => whole(whole(a) * 2 ** whole(b))),
  ),
  ">>": operation(
    2,
    "bits",
    each((a, b) => Math.floor(whole(a) / 2 ** whole(b))),
  ),
  "unary -": numeric((a) => -a, "alike"),
  "unary +": numeric((a) => a, "alike"),
  "unary !": numeric((a) => Number(a === 0), "truth"),
  "unary ~": numeric((a) => -1 - whole(a), "bits"),
};

const OF_MATH =
  "sqrt cbrt exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh sign";

export const FUNCTIONS: Readonly<Record<string, Operation>> = {
  where: operation(3, "alike", loops.where),
  isblank: operation(1, "truth", loops.isBlank),
  isfinite: operation(1, "truth", (out, a) => out.set(a.map((value) => Number(Number.isFinite(value))))),
  fill: operation(2, "alike", loops.fill),
  clip: operation(3, "alike", each(clamp)),
  min: operation(
    2,
    "alike",
    each((a, b) => Math.min(a, b)),
  ),
  max: operation(
    2,
    "alike",
    each((a, b) => Math.max(a, b)),
  ),
  abs: numeric(Math.abs, "alike"),
  floor: numeric(Math.floor, "alike"),
  ceil: numeric(Math.ceil, "alike"),
  round: numeric(round, "alike"),
  hypot: operation(
    2,
    "number",
    each((a, b) => Math.hypot(a, b)),
  ),
  pow: OPERATORS["**"],
  atan2: operation(2, "number", each(Math.atan2)),
  ...Object.fromEntries(OF_MATH.split(" ").map((name) => [name, numeric(Math[name as "sqrt"])])),
  sind: numeric(sind),
  cosd: numeric(cosd),
  tand: numeric(tand),
  atan2d: operation(2, "number", each(atan2d)),
  radians: numeric((angle) => angle * RADIANS),
  degrees: numeric((angle) => angle * DEGREES),
};

/** As numpy spells them. */
const SYNONYMS: Readonly<Record<string, string>> = {
  isnan: "isblank",
  minimum: "min",
  maximum: "max",
  ln: "log",
};

export function usualName(name: string): string {
  return Object.hasOwn(SYNONYMS, name) ? SYNONYMS[name] : name.replace(/^arc(?=sin|cos|tan)/, "a");
}

export function operationNamed(name: string): Operation | undefined {
  return [OPERATORS, FUNCTIONS].find((table) => Object.hasOwn(table, name))?.[name];
}
