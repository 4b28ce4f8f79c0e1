// What a group says of its HEALPix grid, in each of the four conventions.
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { dataVariables, namesIn, numberOf, objectOf, textOf, variableNamed } from "./attributes.ts";
import type { Attributes, Group, Variable } from "./dataset.ts";
import { type Figure, figureIn } from "./figure.ts";

export type Scheme = "nested" | "ring" | "nuniq" | "zuniq";

/** One convention's account of the grid. Any part may be missing. */
export interface Statement {
  readonly convention: "ICON" | "CF" | "xdggs" | "dggs";
  readonly nside?: number;
  readonly scheme?: Scheme;
  readonly figure?: Figure;
  readonly dimension?: string;
  /** The variable of cell numbers. */
  readonly ids?: string;
  readonly compression?: string;
  /** From our own `hpx_frame`. */
  readonly frame?: string;
}

function isHealpix(attributes: Attributes, key: string): boolean {
  return textOf(attributes, key)?.toLowerCase() === "healpix";
}

function schemeIn(attributes: Attributes, key: string): Scheme | undefined {
  const given = attributes[key];
  if (given === undefined || given === null) return undefined;
  const word = String(given)
    .trim()
    .toLowerCase()
    .replace(/^nest$/, "nested")
    .replace(/^unique$/, "nuniq");
  if (["nested", "ring", "nuniq", "zuniq"].includes(word)) return word as Scheme;
  throw new DataError(`${key} must be nested, ring, nuniq or zuniq, got ${shown(given)}`);
}

function nsideOfLevel(attributes: Attributes, key: string): number | undefined {
  const given = attributes[key];
  if (given === undefined || given === null) return undefined;
  const level = numberOf(attributes, key) ?? NaN;
  if (Number.isInteger(level) && level >= 0 && level <= 29) return 2 ** level;
  throw new DataError(`${key} must be a whole number from 0 to 29, got ${shown(given)}`);
}

function mappingStatements(attributes: Attributes): Statement[] {
  const common = { figure: figureIn(attributes), frame: textOf(attributes, "hpx_frame") };
  const icon = {
    nside: numberOf(attributes, "healpix_nside"),
    scheme: schemeIn(attributes, "healpix_order"),
  };
  const cf = {
    nside: nsideOfLevel(attributes, "refinement_level"),
    scheme: schemeIn(attributes, "indexing_scheme"),
  };
  const statements: Statement[] = [];
  if (icon.nside ?? icon.scheme) statements.push({ convention: "ICON", ...icon, frame: common.frame });
  if ((cf.nside ?? cf.scheme) || common.figure || statements.length === 0)
    statements.push({ convention: "CF", ...cf, ...common });
  return statements;
}

/** Here `order` is the level. */
function xdggsStatements({ name, attributes }: Variable): Statement[] {
  const levels = ["level", "order", "resolution", "depth"].map((key) => nsideOfLevel(attributes, key));
  const nest = attributes.nest === undefined ? undefined : /^(true|1)$/i.test(String(attributes.nest));
  const schemes: (Scheme | undefined)[] = [
    schemeIn(attributes, "indexing_scheme"),
    nest === undefined ? undefined : nest ? "nested" : "ring",
  ];
  const figure = figureIn(objectOf(attributes, "ellipsoid") ?? { name: attributes.ellipsoid });
  return [...levels, numberOf(attributes, "nside")].map((nside, i) => ({
    convention: "xdggs",
    nside,
    scheme: schemes[i],
    figure,
    ids: name,
  }));
}

function dggsStatement(dggs: Attributes): Statement {
  return {
    convention: "dggs",
    nside: nsideOfLevel(dggs, "refinement_level"),
    scheme: schemeIn(dggs, "indexing_scheme"),
    figure: figureIn(objectOf(dggs, "ellipsoid") ?? { name: dggs.ellipsoid }),
    dimension: textOf(dggs, "spatial_dimension"),
    ids: textOf(dggs, "coordinate"),
    compression: textOf(dggs, "compression"),
  };
}

/** A `grid_mapping` may name a variable that is not there; then any HEALPix mapping counts. */
function mappingsOf(group: Group, variable: Variable): Variable[] {
  const named = namesIn(variable.attributes, "grid_mapping").flatMap(
    (name) => variableNamed(group, name) ?? [],
  );
  return (named.length > 0 ? named : group.variables).filter(
    ({ attributes }) => isHealpix(attributes, "grid_mapping_name") || attributes.healpix_nside !== undefined,
  );
}

/** What is stated for one variable: by its own attributes, or else by those of its group. */
export function statementsFor(group: Group, variable: Variable): Statement[] {
  const indexes = group.variables.filter(({ dimensions }) => variable.dimensions.includes(dimensions[0]));
  const dggs = objectOf(variable.attributes, "dggs") ?? objectOf(group.attributes, "dggs");
  const mappings = mappingsOf(group, variable).map(({ attributes }) => attributes);
  if (mappings.length === 0 && group.attributes.healpix_nside !== undefined) mappings.push(group.attributes);
  return [
    ...mappings.flatMap(mappingStatements),
    ...indexes
      .filter(({ attributes }) => attributes.standard_name === "healpix_index")
      .map(({ name }): Statement => ({ convention: "CF", ids: name })),
    ...indexes.filter(({ attributes }) => isHealpix(attributes, "grid_name")).flatMap(xdggsStatements),
    ...(dggs && isHealpix(dggs, "name") ? [dggsStatement(dggs)] : []),
  ];
}

export function statesHealpix(group: Group): boolean {
  return dataVariables(group).some((variable) => statementsFor(group, variable).length > 0);
}

/** The name of any other grid that is stated, such as H3 or a Lambert projection. */
export function otherGrid({ attributes, variables }: Group): string | undefined {
  const names = [attributes, ...variables.map((variable) => variable.attributes)].flatMap((each) => [
    textOf(each, "grid_mapping_name"),
    textOf(each, "grid_name"),
    textOf(objectOf(each, "dggs") ?? {}, "name"),
  ]);
  return names.find((name) => name && !/^(healpix|latitude_longitude)$/i.test(name));
}

/** What the conventions say of one thing, which must be the same in all that state it. */
export function agreed<Key extends keyof Statement>(
  statements: readonly Statement[],
  key: Key,
  what: string,
): Statement[Key] | undefined {
  const [first, ...others] = statements.filter((statement) => statement[key] !== undefined);
  const other = others.find((statement) => statement[key] !== first[key]);
  if (!other) return first?.[key];
  throw new DataError(
    `the ${first.convention} attributes give ${what} as ${first[key]}, but the ${other.convention} attributes as ${other[key]}; correct one of them`,
    { code: "conventions-differ", facts: { [key]: [first[key], other[key]] } },
  );
}
