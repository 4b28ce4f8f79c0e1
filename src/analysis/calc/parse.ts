// An expression as a tree. jsep parses it, and what it reads otherwise than a scientist would is put right here.
import * as jsep from "jsep";
import { ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";

export type Tree =
  | { readonly type: "number"; readonly value: number }
  /** `column` is a name, or a number from 1. */
  | { readonly type: "name"; readonly name: string; readonly column?: string | number }
  /** Operators too: "+" with two operands, "unary -" with one. */
  | { readonly type: "call"; readonly name: string; readonly operands: readonly Tree[] };

const MAX_EXPRESSION = 10_000;
const DEEPEST_NESTING = 500;
const COMPARISONS = /^([<>]=?|[=!]==?)$/;

/** What jsep gives. Its own types leave out the class that can be extended. */
interface Node {
  type: string;
  name: string;
  operator: string;
  value: unknown;
  computed: boolean;
  isBracketed?: boolean;
  left: Node;
  right: Node;
  argument: Node;
  object: Node;
  property: Node;
  callee: Node;
  arguments: Node[];
  test: Node;
  consequent: Node;
  alternate: Node;
}

declare class BaseParser {
  expr: string;
  index: number;
  constructor(text: string);
  parse(): Node;
  gobbleGroup(): Node | false;
  gobbleNumericLiteral(): Pick<Node, "type" | "value">;
}

class Parser extends (jsep as unknown as { Jsep: typeof BaseParser }).Jsep {
  override gobbleGroup(): Node | false {
    const inner = super.gobbleGroup();
    return inner && { ...inner, isBracketed: true };
  }

  override gobbleNumericLiteral(): Pick<Node, "type" | "value"> {
    const [digits] = /^0(x[\da-f]+|b[01]+)\b/i.exec(this.expr.slice(this.index)) ?? [];
    if (!digits) return super.gobbleNumericLiteral();
    this.index += digits.length;
    return { type: "Literal", value: Number(digits) };
  }
}

export function badExpression(reason: string): ParameterError {
  return new ParameterError(`in the expression, ${reason}`, { code: "bad-expression" });
}

function isBare(node: Node, operators: RegExp): boolean {
  return node.type === "BinaryExpression" && !node.isBracketed && operators.test(node.operator);
}

/** Python and C read these differently. */
function refuseAmbiguous({ operator, left, right }: Node): void {
  if (![left, right].some((side) => isBare(side, COMPARISONS))) return;
  if (COMPARISONS.test(operator)) throw badExpression("comparisons cannot be chained; write a < b && b < c");
  if (/^[&|^]$/.test(operator))
    throw badExpression(
      `${operator} beside a comparison needs brackets, as in (a & 4) == 0 or (a > 0) & (b > 0)`,
    );
}

function nameOf(node: Node): Tree {
  if (node.type === "Identifier") return { type: "name", name: node.name };
  const { object, property, computed } = node;
  const column = computed ? property.value : property.name;
  if (object.type !== "Identifier" || (typeof column !== "string" && typeof column !== "number"))
    throw badExpression('a column is written a.NAME, a["NAME"] or a[1]');
  return { type: "name", name: object.name, column };
}

function treeOf(node: Node, depth: number): Tree {
  if (depth > DEEPEST_NESTING)
    throw badExpression(`operations may be nested at most ${DEEPEST_NESTING} deep`);
  const call = (name: string, ...operands: Node[]): Tree => ({
    type: "call",
    name,
    operands: operands.map((operand) => treeOf(operand, depth + 1)),
  });
  const { type, operator, left, value } = node;
  if (type === "Identifier" || type === "MemberExpression") return nameOf(node);
  if (type === "Literal" && (typeof value === "number" || typeof value === "boolean"))
    return { type: "number", value: Number(value) };
  if (type === "UnaryExpression") return call(`unary ${operator}`, node.argument);
  if (type === "ConditionalExpression") return call("where", node.test, node.consequent, node.alternate);
  if (type === "CallExpression" && node.callee.type === "Identifier")
    return call(node.callee.name, ...node.arguments);
  if (type === "CallExpression") throw badExpression("a function is called by its bare name, as in sqrt(a)");
  if (type === "Compound")
    throw badExpression("an operator is missing, or it is empty; logic is written &&, || and !");
  if (type !== "BinaryExpression")
    throw badExpression("only numbers, names, operators and functions may stand");
  // -a ** 2 is -(a ** 2).
  if (operator === "**" && left.type === "UnaryExpression" && !left.isBracketed)
    return call(`unary ${left.operator}`, { ...node, left: left.argument });
  refuseAmbiguous(node);
  return call(operator, left, node.right);
}

function nodeOf(text: string): Node {
  try {
    return new Parser(text).parse();
  } catch (error) {
    if (error instanceof RangeError) throw badExpression("brackets are nested too deeply");
    const { description, index } = error as { description: string; index: number };
    const place = index < text.length ? `at ${shown(text.slice(index))}` : "at its end";
    throw badExpression(`${place}: ${description.replace(/^./, (letter) => letter.toLowerCase())}`);
  }
}

export function parse(text: string): Tree {
  if (typeof text !== "string")
    throw new ParameterError(`expected an expression such as "a - b", got ${shown(text)}`);
  if (text.length > MAX_EXPRESSION)
    throw new ParameterError(`an expression may have at most ${MAX_EXPRESSION} characters`, {
      code: "too-large",
    });
  return treeOf(nodeOf(text), 0);
}
