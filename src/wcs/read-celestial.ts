import { DataError, ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";
import { CODED, findCoded, withParameters } from "../projection/coded.ts";
import type { CodedProjection } from "../projection/definition.ts";
import type { Projection } from "../projection/projection.ts";
import { tand } from "../sphere/angles.ts";
import { type CelestialType, celestialType } from "./axis-types.ts";
import type { WcsCards } from "./cards.ts";
import type { Axis, Celestial, Distortion } from "./description.ts";
import { readFrame } from "./frame-cards.ts";
import { isPoleTied } from "./pole.ts";
import { hasTpvCards, readSip, readTpv } from "./read-distortion.ts";
import { readSurfaces, readWat } from "./read-wat.ts";

/** Codes that stand for a standard projection, with what the user should know of each. */
const ALIASES: Readonly<Record<string, [code: string, warning?: string]>> = {
  TPV: ["TAN"],
  NCP: ["SIN", "the old NCP projection is read as SIN, with PV cards from CRVAL"],
  GLS: ["SFL", "the old GLS projection is read as SFL, with its origin at CRVAL"],
  TNX: ["TAN"],
  ZPX: ["ZPN"],
};

function readProjection(
  cards: WcsCards,
  code: string,
  lon: number,
  lat: number,
  given: readonly number[],
): Projection {
  const definition = findCoded(code);
  if (!definition) {
    const known = oneOf(CODED.map((each) => each.code));
    throw new DataError(
      `CTYPE${lon + 1}${cards.alt} has the unknown projection code ${shown(code)}; known are ${known}`,
    );
  }
  const slots = definition.parameters.filter(({ pv }) => pv !== undefined);
  const values = Object.fromEntries(
    slots.map(({ name, pv }) => [name, given[pv as number] ?? cards.number(`PV${lat + 1}_${pv}`)]),
  );
  try {
    return withParameters(definition, values);
  } catch (error) {
    if (!(error instanceof ParameterError)) throw error;
    const named = slots.filter(({ name }) => new RegExp(`\\b${name}\\b`).test(error.message));
    const keys = (named.length > 0 ? named : slots).map(({ pv }) => `PV${lat + 1}_${pv}${cards.alt}`);
    throw new DataError(`${keys.slice(0, 3).join(", ")}: ${error.message}`);
  }
}

function northPoleProjection(cards: WcsCards, { crval }: Axis, lat: number): Projection {
  if (crval === 0)
    throw new DataError(`NCP is undefined on the equator, but CRVAL${lat + 1}${cards.alt} is 0`);
  return withParameters(findCoded("SIN") as CodedProjection, { eta: tand(90 - crval) });
}

function readFaceAxis(
  cards: WcsCards,
  axes: readonly Axis[],
  { code, parameters }: Projection,
): number | undefined {
  const face = axes.findIndex(({ type }) => type === "CUBEFACE");
  if (face < 0) return undefined;
  if (["TSC", "CSC", "QSC"].includes(code) || (code === "HPX" && parameters.H === 4 && parameters.K === 3))
    return face;
  throw new DataError(
    `CTYPE${face + 1}${cards.alt} = 'CUBEFACE' needs TSC, CSC, QSC, or HPX with H = 4 and K = 3`,
  );
}

function readDistortion(
  cards: WcsCards,
  { code, suffix }: CelestialType,
  lon: number,
  lat: number,
): Distortion | undefined {
  if (suffix && suffix !== "SIP")
    cards.warn(`the distortion ${shown(suffix)} that CTYPE${lon + 1}${cards.alt} names is not applied`);
  const isNamed = code === "TPV" || code === "TNX" || code === "ZPX";
  const other = isNamed ? code : code === "TAN" && hasTpvCards(cards, lon, lat) && "TPV";
  const sip = isNamed && !suffix ? undefined : readSip(cards, suffix === "SIP");
  if (other && cards.header.has("A_ORDER"))
    cards.warn(`the header has both SIP and ${other} cards; only ${sip?.name ?? other} is applied`);
  else if (other && !isNamed) cards.warn("the PV cards under TAN are read as a TPV distortion");
  // Others put SIP on the first two axes, and take them as longitude and latitude for the rest.
  if (sip ? lon + lat > 1 : other && (lon !== 0 || lat !== 1))
    cards.warn(`${sip?.name ?? other} is applied to the celestial axes, which are not axes 1 and 2`);
  if (sip || !other) return sip;
  return other === "TPV" ? readTpv(cards, lon, lat) : readSurfaces(cards, other, [lon, lat]);
}

function reportIdleCards(cards: WcsCards, { code }: Projection, lon: number, lat: number): void {
  const used = findCoded(code)?.parameters.map(({ pv }) => pv) ?? [];
  for (const {
    stem,
    indices: [axis, m],
  } of cards.matching(/^PV(\d+)_(\d+)$/)) {
    const idle = (axis === lon + 1 && m > 4) || (axis === lat + 1 && !used.includes(m));
    if (idle && cards.number(stem))
      cards.warn(`${stem}${cards.alt} means nothing to ${code}, and is not applied`);
  }
}

/** Old programs write 999 for the default. */
function readPole(cards: WcsCards, stem: string): number | undefined {
  const value = cards.number(stem);
  if (value !== 999) return value;
  cards.warn(`${stem}${cards.alt} = 999 is read as the default`);
  return undefined;
}

export function readCelestial(cards: WcsCards, axes: readonly Axis[], lon: number, lat: number): Celestial {
  const type = celestialType(axes[lon].type) as CelestialType;
  const [code, warning] = findCoded(type.code) ? [type.code] : (ALIASES[type.code] ?? [type.code]);
  if (warning) cards.warn(warning);
  const given =
    type.code === "ZPX"
      ? Object.assign([], ...[lon, lat].map((axis) => readWat(cards, axis).parameters))
      : [];
  const projection =
    type.code === "NCP"
      ? northPoleProjection(cards, axes[lat], lat)
      : readProjection(cards, code, lon, lat, given);
  const polynomial = code === "TAN" && (type.code === "TPV" || hasTpvCards(cards, lon, lat));
  if (!polynomial) reportIdleCards(cards, projection, lon, lat);
  // Calabretta & Greisen 2002, section 2.5: the longitude axis's PV cards restate the native frame.
  const native = (m: number): number | undefined => {
    if (type.code === "GLS" && m < 3 && axes[lat].crval !== 0) return [1, 0, axes[lat].crval][m];
    return polynomial ? undefined : cards.number(`PV${lon + 1}_${m}`);
  };
  const phi0 = native(1) ?? projection.origin[0];
  const theta0 = native(2) ?? projection.origin[1];
  if (Math.abs(theta0) > 90)
    throw new DataError(`PV${lon + 1}_2${cards.alt} must be within ±90, got ${theta0}`);
  const { distortion, lookups } = cards.reading;
  const celestial = {
    lon,
    lat,
    face: readFaceAxis(cards, axes, projection),
    projection,
    distortion: distortion ? readDistortion(cards, type, lon, lat) : undefined,
    lookup: distortion && lon + lat === 1 ? (lookups?.[cards.alt] ?? lookups?.[""]) : undefined,
    frame: readFrame(cards, type.label),
    phi0,
    theta0,
    shifted: Boolean(native(0)),
    lonpole: native(3) ?? readPole(cards, "LONPOLE") ?? phi0 + (axes[lat].crval < theta0 ? 180 : 0),
    latpole: native(4) ?? readPole(cards, "LATPOLE") ?? 90,
  };
  if (!isPoleTied(celestial, axes[lat].crval)) return celestial;
  cards.warn(`LATPOLE${cards.alt} = ${celestial.latpole} is midway between two poles; the northern is taken`);
  return { ...celestial, latpole: 90 };
}
