// Which variables of a group are on one HEALPix grid, and what is stated of that grid.
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { allOf, shown } from "../../core/text.ts";
import { dataVariables, lengthAlong, textOf, variableNamed } from "./attributes.ts";
import { agreed, type Statement, statementsFor } from "./conventions.ts";
import type { Group, Variable } from "./dataset.ts";

/** A store has no order of variables, so ours state it. */
function ownPlace({ attributes }: Variable): number {
  return Number(attributes.hpx_column) || Number.MAX_SAFE_INTEGER;
}

const CELL_DIMENSION = /^(n_?)?(cells?|values?|faces?|pix(els?)?|healpix(_index)?|cell_ids?)$/i;
const ID_NAME = /^(cell_ids?|healpix_index|ipix)$/i;

export interface CellTable {
  readonly group: Group;
  readonly statements: readonly Statement[];
  readonly dimension: string;
  /** The length of that dimension. */
  readonly rows: number;
  readonly ids: Variable | undefined;
  /** Those that become columns. */
  readonly variables: readonly Variable[];
  /** The names of data variables that do not. */
  readonly others: readonly string[];
}

export function nsideOfWhole(cells: number): number | undefined {
  const nside = Math.sqrt(cells / 12);
  return nside > 0 && Number.isInteger(nside) ? nside : undefined;
}

/** Twelve months are as many as the cells of level 0, so a length counts only after the names. */
function cellDimension(
  group: Group,
  variable: Variable,
  statements: readonly Statement[],
): string | undefined {
  const { dimensions, shape } = variable;
  const ids = variableNamed(group, agreed(statements, "ids", "the cell numbers"));
  const stated = agreed(statements, "dimension", "the cell dimension") ?? ids?.dimensions[0];
  if (stated) return dimensions.includes(stated) ? stated : undefined;
  const nside = agreed(statements, "nside", "nside");
  const isOtherAxis = (name: string): boolean => {
    const attributes = variableNamed(group, name)?.attributes ?? {};
    return /^time|^month|^lat|^lon/i.test(name) || (textOf(attributes, "units") ?? "1") !== "1";
  };
  const isWhole = (length: number): boolean => (nside ? length === 12 * nside ** 2 : !!nsideOfWhole(length));
  const isIndexed = (name: string): boolean =>
    group.variables.some((each) => ID_NAME.test(each.name) && each.dimensions[0] === name);
  return (
    dimensions.findLast((name) => CELL_DIMENSION.test(name) || isIndexed(name)) ??
    dimensions.findLast((name, i) => isWhole(shape[i]) && !isOtherAxis(name))
  );
}

function idsOf(group: Group, statements: readonly Statement[], dimension: string): Variable | undefined {
  const name = agreed(statements, "ids", "the cell numbers");
  const stated = variableNamed(group, name);
  if (name && !stated)
    throw new DataError(`the cell numbers are said to be in ${shown(name)}, which is not there`);
  const along = group.variables.filter(({ dimensions }) => dimensions.join() === dimension);
  return (
    stated ?? along.find(({ name }) => ID_NAME.test(name)) ?? along.find(({ name }) => name === dimension)
  );
}

function isPosition({ name, attributes }: Variable): boolean {
  const isAngle = /^degrees?_?[nesw]/i.test(textOf(attributes, "units") ?? "");
  return (
    (isAngle && /^c?(lat|lon)/i.test(name)) ||
    /^(lat|lon)gitude$|^latitude$/.test(String(attributes.standard_name))
  );
}

/** Undefined if no variable lies along cells. Where a group has several grids, that of the most cells is taken. */
export function cellTableOf(group: Group): CellTable | undefined {
  const data = dataVariables(group).filter(({ dimensions }) => dimensions.length > 0);
  const placed = data.flatMap((variable) => {
    const statements = statementsFor(group, variable);
    const dimension = variable.type && cellDimension(group, variable, statements);
    return dimension ? [{ variable, statements, dimension, rows: lengthAlong(variable, dimension) }] : [];
  });
  const [best] = placed.toSorted(
    (a, b) => Math.sign(b.statements.length) - Math.sign(a.statements.length) || b.rows - a.rows,
  );
  if (!best) return undefined;
  const { dimension, rows } = best;
  const along = placed.filter((each) => each.dimension === dimension && each.rows === rows);
  const distinct = new Map(
    along.flatMap((each) => each.statements).map((each) => [JSON.stringify(each), each]),
  );
  const statements = [...distinct.values()];
  const ids = idsOf(group, statements, dimension);
  const variables = along
    .map(({ variable }) => variable)
    .filter(
      (variable) => variable !== ids && new Set(variable.dimensions).size === variable.dimensions.length,
    )
    // The first column is the one that is drawn.
    .toSorted((a, b) => Number(isPosition(a)) - Number(isPosition(b)) || ownPlace(a) - ownPlace(b));
  const others = data.filter((each) => each !== ids && !variables.includes(each)).map(({ name }) => name);
  return variables.length > 0 ? { group, statements, dimension, rows, ids, variables, others } : undefined;
}

export function variablesLeftOut({ others, dimension }: CellTable): Notice[] {
  const wording = `variables that are not numbers along ${dimension} are left out: ${allOf(others, 8)}`;
  return others.length > 0 ? [notice("left-out", wording, { variables: others })] : [];
}
