import { ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";
import { CODED, STANDARD, withParameters } from "./coded.ts";
import type { ProjectionDefinition } from "./definition.ts";
import { HPX } from "./hpx.ts";
import { bareName, COMMON_NAMES, type ProjectionCode, STANDARD_NAMES } from "./names.ts";
import type { Projection } from "./projection.ts";
import { RHEALPIX, XPH } from "./rearranged.ts";
import { SCALED } from "./scaled.ts";

const definitions: ProjectionDefinition[] = [
  HPX,
  XPH,
  RHEALPIX,
  ...SCALED,
  ...STANDARD.map(({ code, ...rest }) => ({ code, name: STANDARD_NAMES[code], ...rest })),
];

function findByCode(code: string): ProjectionDefinition | undefined {
  return definitions.find((definition) => definition.code.toUpperCase() === String(code).toUpperCase());
}

function namesOf({ code, name }: ProjectionDefinition): string[] {
  return [code, name ?? code, ...(COMMON_NAMES[code] ?? [])].map(bareName);
}

/** By its code, or by a name such as "Mollweide" or "plate-carree". */
export function findProjection(code: string): ProjectionDefinition | undefined {
  return findByCode(code) ?? definitions.find((definition) => namesOf(definition).includes(bareName(code)));
}

function unknownProjection(code: string): ParameterError {
  const start = bareName(code).slice(0, 3);
  const near = definitions.filter(
    (each) => start && namesOf(each).some((name) => name.slice(0, 3) === start),
  );
  const guess = near.length ? ` (did you mean ${oneOf(near.map((each) => each.name))}?)` : "";
  const codes = oneOf(definitions.map((each) => each.code));
  return new ParameterError(
    `unknown projection ${shown(code)}${guess}; use a name such as mollweide, aitoff or gnomonic, or one of ${codes}`,
  );
}

/** Every registered projection, with its parameters. */
export function listProjections(): ProjectionDefinition[] {
  return [...definitions];
}

/** Adds a projection for `createProjection` and for headers that name its code. */
export function registerProjection(definition: ProjectionDefinition): void {
  const { code, create, origin, parameters } = definition;
  if (
    typeof code !== "string" ||
    !code ||
    typeof create !== "function" ||
    !origin ||
    !Array.isArray(parameters)
  ) {
    throw new ParameterError(
      "a projection needs a code, a list of parameters, an origin and a create function",
    );
  }
  if (findByCode(code)) throw new ParameterError(`the projection ${shown(code)} is already registered`);
  definitions.push(definition);
  if (code.length === 3) CODED.push(definition);
}

/** From a code such as "MOL", or a name such as "Mollweide". */
export function createProjection(
  code: ProjectionCode,
  parameters: Readonly<Record<string, number | undefined>> = {},
): Projection {
  const definition = findProjection(code);
  if (!definition) throw unknownProjection(code);
  return withParameters(definition, parameters);
}
