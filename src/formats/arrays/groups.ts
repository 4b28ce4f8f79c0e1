// Which group of a store is read.
import { DataError, ParameterError } from "../../core/errors.ts";
import { type Notice, notice, type Terms } from "../../core/notice.ts";
import { allOf, oneOf, shown } from "../../core/text.ts";
import { dataVariables } from "./attributes.ts";
import type { CellTable } from "./cell-table.ts";
import { otherGrid } from "./conventions.ts";
import type { Dataset, Group } from "./dataset.ts";

export function groupName({ path }: Group): string {
  return path || "/";
}

/** A group sees the coordinates, mappings and attributes of those above it: CF 1.13, section 2.7. */
function withInherited(group: Group, { groups }: Dataset): Group {
  const above = groups.filter(
    ({ path }) => path !== group.path && (!path || group.path.startsWith(`${path}/`)),
  );
  const variables = [...group.variables];
  let { attributes } = group;
  for (const parent of above.toSorted((a, b) => b.path.length - a.path.length)) {
    const data = dataVariables(parent);
    const fits = (name: string, length: number): boolean =>
      group.variables.every(
        ({ dimensions, shape }) => (shape[dimensions.indexOf(name)] ?? length) === length,
      );
    const isShared = ({ name, dimensions, shape, attributes }: Group["variables"][number]): boolean =>
      !variables.some((each) => each.name === name) &&
      dimensions.every((dimension, i) => fits(dimension, shape[i])) &&
      (attributes.grid_mapping_name === undefined ||
        !variables.some((each) => each.attributes.grid_mapping_name !== undefined));
    variables.push(...parent.variables.filter((each) => !data.includes(each) && isShared(each)));
    attributes = { ...parent.attributes, ...attributes };
  }
  return { path: group.path, attributes, variables };
}

/** Those that hold data, or the one that `hdu` names: by its path, the end of it, or its number. */
export function groupsToTry(dataset: Dataset, hdu: number | string | undefined): Group[] {
  const held = dataset.groups.filter((group) => dataVariables(group).some(({ shape }) => shape.length > 0));
  if (hdu === undefined || held.length === 0) return held.map((group) => withInherited(group, dataset));
  const path = String(hdu).replace(/^\/|\/$/g, "");
  const ending = held.filter((group) => group.path.endsWith(`/${path}`));
  // Where groups are named by their levels, a number could be taken for either.
  const isNumbered = /^\d+$/.test(path) && !held.some((group) => /\d$/.test(group.path));
  const found =
    held.find((group) => group.path === path) ??
    (ending.length === 1 ? ending[0] : isNumbered ? held[Number(path)] : undefined);
  if (found) return [withInherited(found, dataset)];
  const groups = held.map(groupName);
  throw new ParameterError(`there is no group ${shown(hdu)} with data; choose ${oneOf(groups, 20)}`, {
    code: "no-such-hdu",
    facts: { groups },
  });
}

/** The one with the most cells, since coarser levels are made from it. */
export function finestTable(tables: readonly CellTable[], warnings: Notice[]): CellTable {
  const best = tables.reduce((a, b) => (b.rows > a.rows ? b : a));
  const groups = tables.filter((table) => table !== best).map(({ group }) => groupName(group));
  const wording = (terms: Terms): string =>
    `the group ${groupName(best.group)} is read, and ${allOf(groups, 6)} left out; ${terms.option("hdu", groups[0])} chooses another`;
  if (groups.length > 0) warnings.push(notice("left-out", wording, { groups }));
  return best;
}

export function noGrid({ format }: Dataset, groups: readonly Group[]): DataError {
  const other = groups.map(otherGrid).find(Boolean);
  const held = groups
    .flatMap(dataVariables)
    .map(
      ({ name, dimensions, shape }) =>
        `${name}(${dimensions.map((each, i) => `${each} ${shape[i]}`).join(", ")})`,
    );
  const cause = other
    ? `its grid is ${shown(other)}`
    : held.length > 0
      ? `it holds ${allOf(held, 4)}`
      : "it holds no data";
  return new DataError(`this is ${format}, but on neither HEALPix nor a longitude-latitude grid: ${cause}`, {
    code: "unknown-format",
  });
}
