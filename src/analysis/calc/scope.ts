// What the names in an expression stand for.
import type { Notice } from "../../core/notice.ts";
import { allOf, oneOf, shown } from "../../core/text.ts";
import type { Column } from "../../map/column.ts";
import { chooseColumn } from "../../map/select.ts";
import type { Runs } from "../../region/runs.ts";
import { extentOf, type NamedMap } from "../match.ts";
import { type Formula, ofColumn, ofNumber, type Scope } from "./formula.ts";
import { badExpression, type Tree } from "./parse.ts";
import { POSITIONS, type Position } from "./positions.ts";

const CONSTANTS: Readonly<Record<string, number>> = {
  pi: Math.PI,
  e: Math.E,
  inf: Infinity,
  blank: NaN,
  nan: NaN,
};

export function namesIn(tree: Tree): (Tree & { type: "name" })[] {
  if (tree.type === "name") return [tree];
  return tree.type === "call" ? tree.operands.flatMap(namesIn) : [];
}

/** A map that is named with no column stands for each of its columns in turn. */
export function resultCount(tree: Tree, maps: readonly NamedMap[]): number {
  const bare = namesIn(tree).filter(({ column }) => column === undefined);
  const several = maps.filter(
    ({ name, map }) => map.columns.length > 1 && bare.some((each) => each.name === name),
  );
  const counts = several.map(({ map }) => map.columns.length);
  if (counts.every((count) => count === counts[0])) return counts[0] ?? 1;
  const [{ name, map }] = several;
  throw badExpression(
    `${allOf(several.map((each) => each.name))} have ${allOf(counts.map(String))} columns; name those that are meant, as in ${name}.${map.columns[0].name} or ${name}[1]`,
  );
}

function columnOf({ name, map }: NamedMap, choice: string | number): Column {
  const { columns } = map.parts;
  if (typeof choice === "string") return chooseColumn(columns, choice);
  if (columns[choice - 1]) return columns[choice - 1];
  throw badExpression(`the columns of ${name} are counted from 1 to ${columns.length}, got ${choice}`);
}

/** For the result's column number `turn`, from 0. */
export function scopeOf(
  maps: readonly NamedMap[],
  turn: number,
  everywhere: Runs,
  warnings: Notice[],
): Scope {
  const byColumnName = (name: string): Formula | undefined => {
    const owners = maps.filter(({ map }) =>
      map.columns.some((column) => column.name.toUpperCase() === name.toUpperCase()),
    );
    if (owners.length > 1) throw badExpression(`several maps have ${name}; write ${owners[0].name}.${name}`);
    return owners[0] && ofColumn(columnOf(owners[0], name), extentOf(owners[0].map));
  };
  const byBuiltIn = (name: string): Formula | undefined => {
    if (Object.hasOwn(CONSTANTS, name)) return ofNumber(CONSTANTS[name], everywhere);
    if (!POSITIONS.includes(name)) return undefined;
    if (name === "cell" && maps[0]?.map.parts.multiOrder)
      throw badExpression("a multi-order map's cells have no one numbering");
    const source = { from: "position", position: name as Position } as const;
    return {
      source,
      type: name === "cell" ? "whole" : "real",
      like: name === "area" ? undefined : "plain",
      extent: everywhere,
    };
  };
  const named = (name: string, column: string | number | undefined): Formula => {
    const owner = maps.find((each) => each.name === name);
    if (owner)
      return ofColumn(
        columnOf(owner, column ?? (owner.map.columns.length > 1 ? turn + 1 : 1)),
        extentOf(owner.map),
      );
    const found = column === undefined ? (byBuiltIn(name) ?? byColumnName(name)) : undefined;
    if (found) return found;
    const known = [...maps.map((each) => each.name), ...POSITIONS, ...Object.keys(CONSTANTS)];
    throw badExpression(
      `${shown(name)} is not a map, a column or a known name; there are ${oneOf(known).replace(" or ", " and ")}`,
    );
  };
  return { everywhere, warnings, named };
}
