// The ellipsoid and the unit of a PROJ string, where proj4js reads less of them than PROJ does.
import { checkFinite } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";

/** What proj4js has parsed. Keys that it does not know are there too, in lower case, as strings. */
export interface Parsed {
  readonly [key: string]: unknown;
  readonly a: number;
  readonly b?: number;
  readonly ellps?: string;
  readonly units?: string;
  readonly projStr?: string;
  to_meter?: number;
}

type Words = Readonly<Record<string, unknown>>;

/** In PROJ's order: the first that is given decides. Each gives the squared eccentricity. */
const SHAPES: Readonly<Record<string, (value: number, a: number) => number>> = {
  rf: (rf) => (2 - 1 / rf) / rf,
  f: (f) => (2 - f) * f,
  es: (es) => es,
  e: (e) => e * e,
  b: (b, a) => 1 - (b / a) ** 2,
};

const US_FOOT = 1200 / 3937;
const INDIAN_FOOT = 0.30479841;
const METERS: Readonly<Record<string, number>> = {
  m: 1,
  meter: 1,
  metre: 1,
  km: 1000,
  dm: 0.1,
  cm: 0.01,
  mm: 0.001,
  kmi: 1852,
  in: 0.0254,
  ft: 0.3048,
  yd: 0.9144,
  mi: 1609.344,
  fath: 1.8288,
  ch: 20.1168,
  link: 0.201168,
  "us-in": US_FOOT / 12,
  "us-ft": US_FOOT,
  "us-yd": 3 * US_FOOT,
  "us-ch": 66 * US_FOOT,
  "us-mi": 5280 * US_FOOT,
  "ind-ft": INDIAN_FOOT,
  "ind-yd": 3 * INDIAN_FOOT,
  "ind-ch": 66 * INDIAN_FOOT,
};

export function numberOf(words: Words, key: string): number | undefined {
  const given = words[key];
  if (given === undefined) return undefined;
  // A key with no value arrives as true.
  return checkFinite(`+${key}`, typeof given === "string" && given !== "" ? Number(given) : given);
}

/** proj4js overwrites `es` and `e`, and from 2.20 keeps the string. Before that, only what it ignores is left. */
function wordsOf({ projStr, r, f }: Parsed): Words {
  if (projStr === undefined) return { r, f };
  return Object.fromEntries(projStr.split("+").map((word) => word.trim().toLowerCase().split("=")));
}

/** The semi-major axis and the squared eccentricity. `parse` is proj4js's reader, for its named ellipsoids. */
export function ellipsoidOf(parsed: Parsed, parse: (text: string) => Parsed): { a: number; es: number } {
  const words = wordsOf(parsed);
  const a = numberOf(words, "r") ?? parsed.a;
  if (!(a > 0)) throw new ParameterError(`the radius must be above 0, got ${a}`);
  if (words.r !== undefined) return { a, es: 0 };
  const key = Object.keys(SHAPES).find((name) => words[name] !== undefined);
  // WKT and proj4js write a sphere as rf = 0.
  if (key && parsed.rf !== 0) {
    const es = SHAPES[key](numberOf(words, key) as number, a);
    if (es >= 0 && es < 1) return { a, es };
    throw new ParameterError(`+${key}=${words[key]} is not the shape of an ellipsoid`);
  }
  // With +a, proj4js ignores +ellps, whose default it spells in lower case. +a alone is a sphere.
  const isNamed = parsed.b === undefined && (words.ellps !== undefined || parsed.ellps !== "wgs84");
  const shaped = isNamed ? parse(`+proj=longlat +ellps=${parsed.ellps}`) : parsed;
  return { a, es: SHAPES.b(shaped.b ?? shaped.a, shaped.a) };
}

/** Meters in a unit of the plane. Old releases of proj4js know only feet, and all take an unknown unit for meters. */
export function metersOf({ units, to_meter }: Parsed): number | undefined {
  if (to_meter !== undefined || units === undefined) return to_meter;
  if (Object.hasOwn(METERS, units)) return METERS[units];
  throw new ParameterError(`+units must be ${oneOf(Object.keys(METERS))}, got ${shown(units)}`);
}
