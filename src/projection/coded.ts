// The part of the registry that headers read. It is all that a `Wcs` brings into a bundle.
import { checkFinite, checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { CONIC } from "./conic.ts";
import { CUBES } from "./cubes.ts";
import { CYLINDRICAL } from "./cylindrical.ts";
import type { CodedProjection } from "./definition.ts";
import { HPX } from "./hpx.ts";
import { PERSPECTIVE } from "./perspective.ts";
import { Projection } from "./projection.ts";
import { XPH } from "./rearranged.ts";
import { ZENITHAL } from "./zenithal.ts";

export const STANDARD: readonly CodedProjection[] = [
  ...PERSPECTIVE,
  ...ZENITHAL,
  ...CYLINDRICAL,
  ...CONIC,
  ...CUBES,
];

/** Those with a code of three characters, which CTYPE can hold. */
export const CODED: CodedProjection[] = [HPX, XPH, ...STANDARD];

export function findCoded(code: string): CodedProjection | undefined {
  return CODED.find((each) => each.code.toUpperCase() === code.toUpperCase());
}

export function withParameters(
  definition: CodedProjection,
  parameters: Readonly<Record<string, number | undefined>>,
): Projection {
  checkKeys(
    definition.code,
    parameters,
    definition.parameters.map(({ name }) => name),
  );
  const values: Record<string, number> = {};
  for (const { name, default: fallback } of definition.parameters) {
    const value = parameters[name] ?? fallback;
    if (value === undefined) throw new ParameterError(`${name} is required by ${definition.code}`);
    values[name] = checkFinite(name, value);
  }
  return new Projection(definition, Object.freeze(values));
}
