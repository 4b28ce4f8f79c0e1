// Coefficients with what their map says of itself, and the maps that are made of nothing else.
import type { Header } from "../fits/header.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { Ellipsoid } from "../sphere/ellipsoid.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Alm } from "./alm.ts";

export interface MapAlm {
  /** One set; or T, E and B. */
  readonly alms: readonly Alm[];
  readonly frame: Frame;
  /** For each set, the column that it is synthesized as. */
  readonly columns: readonly { readonly name: string; readonly unit: string | undefined }[];
  /** The cards that travel with the map. */
  readonly header: Header;
  /** If there is one, the coefficients are on its sphere of equal area. */
  readonly ellipsoid?: Ellipsoid | undefined;
}

/** Kept beside a map and not in its parts, since those are copied into maps with other values. */
const SOURCES = new WeakMap<SkyMap, MapAlm>();

/** The coefficients of which this very map is the synthesis. */
export function almBehind(map: SkyMap): MapAlm | undefined {
  return SOURCES.get(map);
}

export function withAlmBehind(map: SkyMap, source: MapAlm | undefined): SkyMap {
  if (source) SOURCES.set(map, source);
  return map;
}

/** The usual names of one column, or of three. */
export function usualName(place: number): string {
  return ["TEMPERATURE", "Q_POLARISATION", "U_POLARISATION"][place];
}
