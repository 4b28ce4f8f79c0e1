// What a format is given, and what it gives back.
import type { Folder } from "../bytes/folder.ts";
import type { ReachOptions } from "../bytes/place.ts";
import type { ByteSource } from "../bytes/source.ts";
import type { Notice } from "../core/notice.ts";
import type { Hdu } from "../fits/hdu.ts";
import type { Header } from "../fits/header.ts";
import type { Ordering } from "../grid/healpix-options.ts";
import type { Catalogue } from "../map/catalogue.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import type { EllipsoidLike } from "../sphere/ellipsoid.ts";
import type { Frame, FrameName } from "../sphere/frame.ts";

/**
 * One place on each further axis of a store, as `{ time: 2, level: "500hPa" }` or "time=2,level=500hPa".
 * A whole number is a place, from 0, and "#3" is the third. Anything else is a coordinate, a date, or "last".
 */
export type Select = string | Readonly<Record<string, number | string | undefined>>;

export interface OpenImageOptions extends ReachOptions {
  /** A number from 0, an EXTNAME, or a store's group. Default: the first that holds what is wanted. */
  hdu?: number | string;
  /** False leaves a header's distortions out. */
  distortion?: boolean;
  /** Default: the first place on each axis. */
  select?: Select;
  /** Told of what is found only as values are read, such as a chunk that a store lacks. */
  onReadWarning?: (warning: Notice) => void;
}

/** The `assume…` options count only where the file itself is silent. */
export interface OpenMapOptions extends OpenImageOptions {
  assumeOrdering?: Ordering;
  assumeFrame?: Frame | FrameName;
  assumeNside?: number;
  /** It counts even where the file states another, since such labels are often wrong. */
  assumeEllipsoid?: EllipsoidLike;
}

export const OPEN_KEYS: readonly string[] = [
  "hdu",
  "distortion",
  "assumeOrdering",
  "assumeFrame",
  "assumeNside",
  "assumeEllipsoid",
  "select",
  "onReadWarning",
  "signal",
];

/** Of any options, those that say how an input is read, without the signal. */
export function readingOptions(options: OpenMapOptions): OpenMapOptions {
  const entries = Object.entries(options).filter(([key]) => key !== "signal" && OPEN_KEYS.includes(key));
  return Object.fromEntries(entries);
}

interface Nothing {
  map?: undefined;
  image?: undefined;
  catalogue?: undefined;
  header?: undefined;
}

/** What an input holds. */
export type Contents =
  | ({ sort: "map"; map: SkyMap } & Omit<Nothing, "map">)
  | ({ sort: "image"; image: SkyImage } & Omit<Nothing, "image">)
  | ({ sort: "catalogue"; catalogue: Catalogue } & Omit<Nothing, "catalogue">)
  | ({ sort: "header"; header: Header } & Omit<Nothing, "header">);

export type Sort = Contents["sort"];

/** An input, with what every format would want to know of it. Exactly one of the last three is set. */
export interface Probe {
  readonly name: string;
  readonly options: OpenMapOptions;
  /** The sort that the caller is after, if only one will do. */
  readonly wanted: Sort | undefined;
  /** The first bytes of a file, inflated if it is gzip. */
  readonly start: Uint8Array;
  /** For a FITS file. */
  readonly hdus?: readonly Hdu[];
  /** For any other file, inflated if it is gzip. */
  readonly source?: ByteSource;
  readonly folder?: Folder;
}

export interface Format {
  readonly name: string;
  readonly sort: Sort;
  /** A quick test, so that only likely formats are loaded. */
  mayBe(probe: Probe): boolean;
  /** Its `open` gives undefined if a closer look shows another format. */
  load(): Promise<{ open(probe: Probe): Promise<Contents | undefined> }>;
}
