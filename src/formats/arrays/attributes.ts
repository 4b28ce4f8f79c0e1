// Attributes as text and numbers, and which variables hold data.
import type { Attributes, Group, Variable } from "./dataset.ts";

/** Attributes that name the variables which only describe another: CF 1.13, appendix A. */
const POINTERS = ["coordinates", "bounds", "climatology", "grid_mapping"];

export function textOf(attributes: Attributes, key: string): string | undefined {
  const value = attributes[key];
  return (typeof value === "string" && value.trim()) || undefined;
}

/** An attribute of one value or many. */
export function listOf(attributes: Attributes, key: string): unknown[] {
  const value = attributes[key];
  if (value === undefined || value === null) return [];
  return Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as unknown[]) : [value];
}

/** Some writers give numbers as text. */
export function numbersOf(attributes: Attributes, key: string): number[] {
  return listOf(attributes, key)
    .map((value) => (typeof value === "object" || value === "" ? NaN : Number(value)))
    .filter((value) => !Number.isNaN(value));
}

export function numberOf(attributes: Attributes, key: string): number | undefined {
  return numbersOf(attributes, key)[0];
}

export function objectOf(attributes: Attributes, key: string): Attributes | undefined {
  let value = attributes[key];
  try {
    // NetCDF has no attributes that are objects.
    if (typeof value === "string" && value.startsWith("{")) value = JSON.parse(value);
  } catch {
    return undefined;
  }
  return value && typeof value === "object" && !Array.isArray(value) ? (value as Attributes) : undefined;
}

/** The names in an attribute such as `coordinates`, or "crs: lat lon". */
export function namesIn(attributes: Attributes, key: string): string[] {
  return textOf(attributes, key)?.split(/[\s:]+/) ?? [];
}

export function variableNamed(group: Group, name: string | undefined): Variable | undefined {
  return group.variables.find((variable) => variable.name === name);
}

/** All but coordinates, their bounds and grid mappings. */
export function dataVariables({ variables, attributes }: Group): Variable[] {
  const all = [attributes, ...variables.map((variable) => variable.attributes)];
  const describing = new Set(all.flatMap((each) => POINTERS.flatMap((key) => namesIn(each, key))));
  return variables.filter(
    ({ name, dimensions, attributes }) =>
      !describing.has(name) && !dimensions.includes(name) && attributes.grid_mapping_name === undefined,
  );
}

export function lengthAlong({ dimensions, shape }: Variable, dimension: string): number {
  return shape[dimensions.indexOf(dimension)];
}
