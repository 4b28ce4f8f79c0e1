// The sphere or ellipsoid that a store's cells lie on.
import { DataError, fromFile } from "../../core/errors.ts";
import { type Notice, notice, type Terms } from "../../core/notice.ts";
import { type Ellipsoid, type EllipsoidLike, ellipsoidName, toEllipsoid } from "../../sphere/ellipsoid.ts";
import type { OpenMapOptions } from "../format.ts";
import { numberOf, textOf } from "./attributes.ts";
import type { Attributes } from "./dataset.ts";

export type Figure = EllipsoidLike;

interface Stating {
  readonly convention: string;
  readonly figure?: Figure;
}

/** The numbers count before the name, which is often wrong. */
export function figureIn(attributes: Attributes): Figure | undefined {
  const axis = (name: string): number | undefined =>
    numberOf(attributes, `semi_${name}_axis`) ?? numberOf(attributes, `semi${name}_axis`);
  const [a, b, inverseFlattening] = [
    axis("major"),
    axis("minor"),
    numberOf(attributes, "inverse_flattening"),
  ];
  if (a !== undefined && inverseFlattening !== undefined) return { a, inverseFlattening };
  if (a !== undefined && b !== undefined) return { a, b };
  if (numberOf(attributes, "radius") ?? numberOf(attributes, "earth_radius")) return "sphere";
  const name = textOf(attributes, "reference_ellipsoid_name") ?? textOf(attributes, "name");
  if (!name) return a === undefined ? undefined : "sphere";
  return /sphere/i.test(name) ? "sphere" : name.replace(/[\s_-]/g, "").replace(/^(WGS|GRS)19/i, "$1");
}

/** Undefined for a sphere. */
export function ellipsoidOf(
  statements: readonly Stating[],
  { assumeEllipsoid }: OpenMapOptions,
  warnings: Notice[],
): Ellipsoid | undefined {
  if (assumeEllipsoid !== undefined) return toEllipsoid(assumeEllipsoid);
  const stated = statements.flatMap(({ convention, figure }) => {
    // ICON's attributes are those of a sphere without saying so.
    if (figure === undefined && convention !== "ICON") return [];
    return [{ convention, ellipsoid: fromFile(`the ${convention} attributes`, () => toEllipsoid(figure)) }];
  });
  const first = stated.find(({ ellipsoid }) => ellipsoid);
  if (!first?.ellipsoid) return undefined;
  const { convention, ellipsoid } = first;
  const name = ellipsoidName(ellipsoid);
  // WGS84 and GRS80 differ by 0.1 mm, and files round their radii.
  const isNear = ({ a, b }: Ellipsoid): boolean => Math.abs(b / a - ellipsoid.b / ellipsoid.a) < 1e-7;
  const other = stated.find((each) => each.ellipsoid && !isNear(each.ellipsoid));
  if (other)
    throw new DataError(
      (terms) =>
        `the ${convention} attributes give the ellipsoid as ${name}, but the ${other.convention} attributes as ${ellipsoidName(other.ellipsoid as Ellipsoid)}; ${terms.option("assumeEllipsoid")} says which is right`,
      { code: "conventions-differ" },
    );
  const sphere = stated.find((each) => !each.ellipsoid);
  const wording = (terms: Terms): string =>
    `the ${sphere?.convention} attributes are those of a sphere, but the ${convention} attributes give the ellipsoid ${name}, which is used; ${terms.option("assumeEllipsoid", "sphere")} overrides it`;
  if (sphere) warnings.push(notice("conventions-differ", wording, { ellipsoid: name }));
  return ellipsoid;
}
