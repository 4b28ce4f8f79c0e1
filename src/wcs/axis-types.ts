// What a CTYPE card says of its axis.
import { DataError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { WcsCards } from "./cards.ts";
import { isLatitudeLabel, latitudeLabel } from "./frame-cards.ts";

export interface CelestialType {
  readonly label: string;
  readonly code: string;
  /** What follows the code, such as "SIP". */
  readonly suffix: string;
}

/** Thompson 2006, section 7: the old names of the helioprojective axes, which are in arcseconds. */
export const SOLAR_AXIS: RegExp = /^SOLAR[-_ ]?([XY])$/i;

export function celestialType(type: string): CelestialType | undefined {
  const solar = SOLAR_AXIS.exec(type.toUpperCase())?.[1];
  if (solar) return { label: solar === "X" ? "HPLN" : "HPLT", code: "TAN", suffix: "" };
  const [, label, code, suffix = ""] =
    /^(RA|DEC|[A-Z]LON|[A-Z]LAT|[A-Z]{2}L[NT])[-_ ]+([A-Z0-9]+)(?:-(.*))?$/.exec(type.toUpperCase()) ?? [];
  return label && code !== "TAB" ? { label, code, suffix } : undefined;
}

export function typeText({ label, code, suffix }: CelestialType): string {
  return `${label.padEnd(4, "-")}-${code}${suffix && `-${suffix}`}`;
}

/** The indices of the longitude and latitude axes, if the header has them. */
export function findCelestialAxes(cards: WcsCards, types: readonly string[]): [number, number] | undefined {
  const card = (i: number): string => `CTYPE${i + 1}${cards.alt} = ${shown(types[i])}`;
  const parsed = types.map(celestialType);
  const where = (test: (label: string) => unknown): number[] =>
    parsed.flatMap((type, i) => (type && test(type.label) ? [i] : []));
  const [lons, lats] = [where(latitudeLabel), where(isLatitudeLabel)];
  if (lons.length + lats.length === 0) return undefined;
  for (const [found, kind] of [
    [lons, "longitude"],
    [lats, "latitude"],
  ] as const) {
    if (found.length > 1)
      throw new DataError(`${card(found[0])} and ${card(found[1])} are both ${kind} axes`);
    if (found.length === 0)
      throw new DataError(`${card(lons[0] ?? lats[0])} is unpaired: no CTYPE is a ${kind} axis`);
  }
  const [lon, lat] = [lons[0], lats[0]].map((i) => parsed[i] as CelestialType);
  if (latitudeLabel(lon.label) !== lat.label || lon.code !== lat.code)
    throw new DataError(
      `${card(lons[0])} and ${card(lats[0])} are unpaired: they differ in frame or projection`,
    );
  return [lons[0], lats[0]];
}

/** AIPS puts a frame of rest where an algorithm would be. */
export function isLinearType(type: string): boolean {
  return !/^(FELO|.{4}-(TAB|LOG|GRI|GRA|[FWAV]2[FWAV])$)/i.test(type);
}

/** Whether an axis outside the celestial pair is linear. */
export function isLinear(cards: WcsCards, type: string, axis: number): boolean {
  const card = `CTYPE${axis + 1}${cards.alt} = ${shown(type)}`;
  const label = type.replace(/-+$/, "");
  if (latitudeLabel(label) || isLatitudeLabel(label))
    cards.warn(`${card} names no projection, so the axis is read as linear`);
  if (isLinearType(type)) return true;
  cards.warn(`${card} is not linear, and cannot be computed; its values are NaN`);
  return false;
}
