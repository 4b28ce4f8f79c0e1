// +proj=healpix and +proj=rhealpix for proj4js, with PROJ's parameters.
import { ParameterError } from "../core/errors.ts";
import type { Projection } from "../projection/projection.ts";
import { createProjection, findProjection } from "../projection/registry.ts";
import { cosd, DEGREES, RADIANS, sind, wrap180 } from "../sphere/angles.ts";
import { type Authalic, authalicOf } from "../sphere/authalic.ts";
import { ellipsoidOf, metersOf, numberOf, type Parsed } from "./proj4-figure.ts";

interface Point {
  x: number;
  y: number;
}

interface Definition extends Parsed {
  readonly R_A?: boolean;
  readonly long0?: number;
  readonly x0?: number;
  readonly y0?: number;
  hpx: { projection: Projection; authalic: Authalic; scale: number; cos: number; sin: number };
}

/** The part of proj4js that `register` uses. */
export interface Proj4 {
  readonly Proj: object;
}

/** A point this many radians outside the outline counts as on it: 0.6 mm, since stored coordinates are rounded. */
const SLACK = 1e-10;

function healpixOf(definition: Definition): Projection {
  const code = String(definition.hpx_code ?? "HPX");
  const keys = new Map(
    findProjection(code)?.parameters.map(({ name }) => [`hpx_${name.toLowerCase()}`, name]),
  );
  const parameters = Object.keys(definition).filter((key) => key.startsWith("hpx_") && key !== "hpx_code");
  const stray = findProjection(code) && parameters.find((key) => !keys.has(key));
  if (stray) throw new ParameterError(`+${stray} is not a parameter of ${code}`);
  return createProjection(
    code,
    Object.fromEntries([...keys].map(([key, name]) => [name, numberOf(definition, key)])),
  );
}

function rhealpixOf(definition: Definition): Projection {
  const stray = Object.keys(definition).find((key) => key.startsWith("hpx_"));
  if (stray) throw new ParameterError(`+${stray} is for +proj=healpix, not +proj=rhealpix`);
  return createProjection("rHEALPix", {
    northSquare: numberOf(definition, "north_square"),
    southSquare: numberOf(definition, "south_square"),
  });
}

function prepare(proj4: Proj4, definition: Definition, projection: Projection, turn: number): void {
  const { a, es } = ellipsoidOf(definition, (text) => new (proj4.Proj as new (text: string) => Parsed)(text));
  const authalic = authalicOf(definition.R_A ? 0 : es);
  const radius = a * authalicOf(es).radius;
  definition.to_meter = metersOf(definition);
  definition.hpx = { projection, authalic, scale: radius * RADIANS, cos: cosd(turn), sin: sind(turn) };
}

/** Degrees, with whatever rounding has put just past ±`limit` brought back. */
function within(radians: number, limit: number): number {
  const degrees = radians * DEGREES;
  return Math.abs(Math.abs(degrees) - limit) < 1e-10 ? Math.sign(degrees) * limit : degrees;
}

function forward(this: Definition, point: Point): Point {
  const { projection, authalic, scale, cos, sin } = this.hpx;
  const [x, y] = projection.forward(
    within(point.x - (this.long0 ?? 0), 180),
    authalic.forward(within(point.y, 90)),
  );
  point.x = (this.x0 ?? 0) + scale * (x * cos + y * sin);
  point.y = (this.y0 ?? 0) + scale * (y * cos - x * sin);
  return point;
}

/** The inverse of the nearest point that is inside, if one is within the slack. */
function inverseNear(projection: Projection, x: number, y: number): [number, number] {
  for (const dy of [0, -SLACK, SLACK]) {
    for (const dx of [0, -SLACK, SLACK]) {
      const found = projection.inverse(x + dx * DEGREES, y + dy * DEGREES);
      if (!Number.isNaN(found[0])) return found;
    }
  }
  return [NaN, NaN];
}

function inverse(this: Definition, point: Point): Point {
  const { projection, authalic, scale, cos, sin } = this.hpx;
  const [x, y] = [(point.x - (this.x0 ?? 0)) / scale, (point.y - (this.y0 ?? 0)) / scale];
  const [phi, theta] = inverseNear(projection, x * cos - y * sin, y * cos + x * sin);
  point.x = wrap180(within(phi * RADIANS + (this.long0 ?? 0), 180)) * RADIANS;
  point.y = authalic.inverse(theta) * RADIANS;
  return point;
}

/** Teaches proj4js `+proj=healpix` and `+proj=rhealpix`. A point outside them gives NaN. */
export function register(proj4: Proj4): void {
  const projections = (proj4?.Proj as { projections?: { add(entry: object): unknown } })?.projections;
  if (!projections)
    throw new ParameterError("register needs proj4 itself, the default export of the proj4 package");
  projections.add({
    names: ["healpix", "HEALPix"],
    init(this: Definition): void {
      prepare(proj4, this, healpixOf(this), numberOf(this, "rot_xy") ?? 0);
    },
    forward,
    inverse,
  });
  projections.add({
    names: ["rhealpix", "rHEALPix"],
    // PROJ does not apply rot_xy to this one.
    init(this: Definition): void {
      prepare(proj4, this, rhealpixOf(this), 0);
    },
    forward,
    inverse,
  });
}
