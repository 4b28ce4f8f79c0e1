// A tree whose names are settled: what it needs, what its result is like, and where it can have values.
import { type Notice, notice } from "../../core/notice.ts";
import { oneOf, shown } from "../../core/text.ts";
import type { Column } from "../../map/column.ts";
import { holdsIntegers, kindOf } from "../../map/kind.ts";
import { intersectionOf, type Runs, unionOf } from "../../region/runs.ts";
import { FUNCTIONS, type Operation, operationNamed, usualName } from "./operations.ts";
import { badExpression, type Tree } from "./parse.ts";
import type { Position } from "./positions.ts";

export type Source =
  | { readonly from: "number"; readonly value: number }
  | { readonly from: "column"; readonly column: Column }
  | { readonly from: "position"; readonly position: Position }
  | { readonly from: "operation"; readonly operation: Operation; readonly operands: readonly Formula[] };

export interface Formula {
  readonly source: Source;
  readonly type: "truth" | "bits" | "whole" | "real";
  /** The column that it measures the same as. "plain" is a mere factor, and undefined is unknown. */
  readonly like: Column | "plain" | undefined;
  /** It is blank outside these cells. */
  readonly extent: Runs;
}

export interface Scope {
  readonly everywhere: Runs;
  readonly warnings: Notice[];
  named(name: string, column: string | number | undefined): Formula;
}

export function ofNumber(value: number, everywhere: Runs): Formula {
  const extent = Number.isNaN(value) ? new Float64Array(0) : everywhere;
  return {
    source: { from: "number", value },
    type: Number.isInteger(value) ? "whole" : "real",
    like: "plain",
    extent,
  };
}

export function ofColumn(column: Column, extent: Runs): Formula {
  return {
    source: { from: "column", column },
    type: holdsIntegers(column.encoding) ? "whole" : "real",
    like: column,
    extent,
  };
}

function extentOf(name: string, operands: readonly Formula[], everywhere: Runs): Runs {
  const [a, b, c] = operands.map(({ extent }) => extent);
  if (name === "isblank" || name === "isfinite") return everywhere;
  if (name === "fill") return unionOf(a, b);
  if (name === "where") return intersectionOf(a, unionOf(b, c));
  return operands.map(({ extent }) => extent).reduce(intersectionOf);
}

/** A mask, a fraction or a number. */
function isFactor({ like }: Formula): boolean {
  return (
    like === "plain" ||
    (like !== undefined && !like.unit && (kindOf(like) === "fraction" || /MASK/i.test(like.name)))
  );
}

function likeAll(operands: readonly Formula[], warnings: Notice[]): Formula["like"] {
  const likes = operands.map(({ like }) => like).filter((like) => like !== "plain");
  const [first] = likes;
  if (likes.length === 0) return "plain";
  if (!first || likes.includes(undefined)) return undefined;
  const other = likes.find((like) => like?.unit && first.unit && like.unit.trim() !== first.unit.trim());
  if (other)
    warnings.push(
      notice(
        "inputs-differ",
        `${first.name} is in ${shown(first.unit)} and ${other.name} in ${shown(other.unit)}; the numbers are taken as they are`,
      ),
    );
  if (other || likes.some((like) => like && kindOf(like) !== kindOf(first))) return undefined;
  return first;
}

function likeOf(
  name: string,
  { sort }: Operation,
  operands: readonly Formula[],
  warnings: Notice[],
): Formula["like"] {
  const [a, b] = operands;
  if (sort === "truth" || operands.every(({ like }) => like === "plain")) return "plain";
  if (sort === "alike") return likeAll(name === "where" ? operands.slice(1) : operands, warnings);
  if (sort === "bits") return likeAll(operands, []);
  if ((sort === "product" || sort === "quotient") && isFactor(b) && a.like !== "plain") return a.like;
  return sort === "product" && isFactor(a) ? b.like : undefined;
}

function typeOf(name: string, { sort }: Operation, operands: readonly Formula[]): Formula["type"] {
  const types = (name === "where" ? operands.slice(1) : operands).map(({ type }) => type);
  if (sort === "truth") return "truth";
  if (/^([&|^*]|where|fill|min|max)$/.test(name) && types.every((type) => type === "truth")) return "truth";
  if (sort === "bits") return "bits";
  if (/^(floor|ceil|round)$/.test(name)) return "whole";
  if (types.includes("real") || !(sort === "alike" || name === "*" || name === "%")) return "real";
  return /^(where|fill)$/.test(name) && types.includes("bits") ? "bits" : "whole";
}

function operationFor(given: string, operands: readonly Formula[]): [string, Operation] {
  const hasReal = operands.some(({ type }) => type === "real");
  if (given === "^" && hasReal)
    throw badExpression("^ is exclusive or, for whole numbers; a power is written **");
  if (given === "unary ~" && hasReal)
    throw badExpression("~ flips the bits of whole numbers; ! turns a mask over");
  const name = given === "unary ~" && operands[0].type === "truth" ? "unary !" : usualName(given);
  const operation = operationNamed(name);
  if (!operation && !/\w/.test(name)) throw badExpression(`there is no operator ${name}`);
  if (!operation)
    throw badExpression(
      `there is no function ${shown(name)}; choose ${oneOf([...Object.keys(FUNCTIONS), "separation"], 60)}`,
    );
  if (operation.operands !== operands.length)
    throw badExpression(
      `${given} takes ${operation.operands} ${operation.operands === 1 ? "value" : "values"}, got ${operands.length}`,
    );
  return [name, operation];
}

function ofCall(given: string, operands: readonly Formula[], scope: Scope): Formula {
  const [name, operation] = operationFor(given, operands);
  return {
    source: { from: "operation", operation, operands },
    type: typeOf(name, operation, operands),
    like: likeOf(name, operation, operands, scope.warnings),
    extent: extentOf(name, operands, scope.everywhere),
  };
}

function ofSeparation(operands: readonly Tree[], scope: Scope): Formula {
  const constantOf = (tree: Tree): number => {
    if (tree.type === "call" && tree.name === "unary -") return -constantOf(tree.operands[0]);
    return tree.type === "number" ? tree.value : NaN;
  };
  const [lon, lat] = operands.map(constantOf);
  if (operands.length !== 2 || !(Number.isFinite(lon) && Math.abs(lat) <= 90))
    throw badExpression("separation takes a point as two numbers, as in separation(83.8, -5.4)");
  return {
    source: { from: "position", position: [lon, lat] },
    type: "real",
    like: "plain",
    extent: scope.everywhere,
  };
}

export function formulaOf(tree: Tree, scope: Scope): Formula {
  if (tree.type === "number") return ofNumber(tree.value, scope.everywhere);
  if (tree.type === "name") return scope.named(tree.name, tree.column);
  if (tree.name === "separation") return ofSeparation(tree.operands, scope);
  return ofCall(
    tree.name,
    tree.operands.map((operand) => formulaOf(operand, scope)),
    scope,
  );
}

/** Each column once. */
export function columnsIn({ source }: Formula): Column[] {
  if (source.from === "column") return [source.column];
  return source.from === "operation" ? [...new Set(source.operands.flatMap(columnsIn))] : [];
}
