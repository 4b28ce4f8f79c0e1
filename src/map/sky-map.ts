import { checkMemory } from "../bytes/source.ts";
import { type AbortOptions, pause } from "../core/abort.ts";
import { checkChoice, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Notice } from "../core/notice.ts";
import { messagesOf } from "../core/notice.ts";
import { bytesPer } from "../fits/encoding.ts";
import { Header } from "../fits/header.ts";
import { decode, type StoredArray, toStoredArray } from "../fits/values.ts";
import type { Grid } from "../grid/grid.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Column, ColumnInfo, ColumnLayout } from "./column.ts";
import { numbersOf } from "./column-values.ts";
import { describePositions } from "./further-axes.ts";
import { interpolated, valuesOfCells } from "./interpolate.ts";
import { kindOf, withMeanings } from "./kind.ts";
import { withGeodeticFrame } from "./on-ellipsoid.ts";
import { onOwnCells, uniqOf } from "./own-cells.ts";
import { listedColumns } from "./partial.ts";
import type { MapParts, Producer } from "./parts.ts";
import { pyramidOf } from "./pyramid.ts";
import {
  type ColumnChoice,
  type ColumnChoices,
  chooseColumn,
  chooseColumns,
  optionsOrColumn,
} from "./select.ts";

export interface ColumnReadOptions extends AbortOptions {
  /** Default: the first. */
  column?: ColumnChoice;
}

export interface ValueAtOptions extends ColumnReadOptions {
  /** Default "nearest", the value of the cell that holds the point. "bilinear" blends the cells around it. */
  method?: "nearest" | "bilinear";
}

export interface ValueOptions extends ColumnReadOptions {
  /** The first cell. Default 0. */
  start?: number;
  /** Default: to the end. */
  count?: number;
}

const VALUE_KEYS = ["start", "count", "signal"];
/** How many values are read between chances to abort. */
const PART = 2 ** 18;

export function infoOf(column: ColumnLayout): ColumnInfo {
  const { name, unit, encoding, vector, cards, positions = [] } = column;
  const description = new Header(cards).string("TCOMM") ?? describePositions(positions);
  return {
    name,
    unit,
    type: encoding.type,
    kind: kindOf(column),
    ...(vector && { vector }),
    ...(description && { description }),
  };
}

/** Any grid but HEALPix. */
export interface OtherGrid extends Grid {
  readonly name:
    | "double"
    | "triangular"
    | "hexagonal"
    | "glesp"
    | "htm"
    | "icosahedral"
    | "igloo"
    | "cylindrical"
    | "quadcube";
  readonly nside?: number;
}

/** After `grid.name === "healpix"`, the compiler knows which it is. */
export type MapGrid = HealpixGrid | OtherGrid;

/** A map that is known to be on a HEALPix grid. */
export interface HealpixMap extends SkyMap {
  readonly grid: HealpixGrid;
}

/** A grid with columns of values. Values stay in their source until they are asked for. */
export class SkyMap {
  readonly grid: MapGrid;
  readonly frame: Frame;
  readonly columns: readonly ColumnInfo[];
  /** The cards that travel with the map, such as POLCCONV and HISTORY. */
  readonly header: Header;
  /** Which columns were not averaged in making this map, and why. */
  readonly notes: readonly string[];
  /** @internal */
  readonly parts: MapParts;

  /** @internal */
  constructor(given: MapParts) {
    const parts = withGeodeticFrame(given);
    this.parts = { ...parts, columns: withMeanings(parts.columns) };
    this.grid = parts.grid as MapGrid;
    this.frame = parts.frame;
    this.columns = this.parts.columns.map(infoOf);
    this.header = new Header(parts.cards);
    this.notes = parts.notes ?? [];
  }

  /** What was repaired, assumed or doubted. Saving a result that is worked out on demand may add more. */
  get warnings(): readonly string[] {
    return messagesOf(this.parts.warnings);
  }

  /** The warnings, each with its code and facts. */
  get warningDetails(): readonly Notice[] {
    return this.parts.warnings;
  }

  /** Physical values, with NaN for every kind of blank. */
  async values(column: ColumnChoice | ValueOptions = {}): Promise<Float64Array> {
    const options = optionsOrColumn("values", column, VALUE_KEYS);
    const [{ encoding }, bytes] = await this.bytes(options, 8);
    return decode(bytes, encoding, new Float64Array(bytes.length / bytesPer(encoding)));
  }

  /** The values as the file stores them: not scaled, and with their own marks for blanks. */
  async storedValues(column: ColumnChoice | ValueOptions = {}): Promise<StoredArray> {
    const options = optionsOrColumn("storedValues", column, VALUE_KEYS);
    const [{ encoding }, bytes] = await this.bytes(options, 0);
    return toStoredArray(bytes, encoding.type);
  }

  /** The physical value of the cell that holds a point. */
  async valueAt(lon: number, lat: number, column: ColumnChoice | ValueAtOptions = 0): Promise<number> {
    return (await this.valueAtMany([lon], [lat], column))[0];
  }

  /** Reads only the parts of the source that hold these points. */
  async valueAtMany(
    lons: ArrayLike<number>,
    lats: ArrayLike<number>,
    column: ColumnChoice | ValueAtOptions = 0,
  ): Promise<Float64Array> {
    const options = optionsOrColumn("valueAt", column, ["signal", "method"]);
    const method = checkChoice("method", options.method ?? "nearest", ["nearest", "bilinear"]);
    const chosen = chooseColumn(this.parts.columns, options.column ?? 0);
    const pyramid = pyramidOf(this.parts);
    if (pyramid && method === "nearest") return pyramid.valuesAt(chosen, lons, lats, options.signal);
    await this.prepare(options.signal);
    const read: Column["read"] = async (start, into) => {
      await pause(options.signal);
      await chosen.read(start, into);
    };
    if (method === "bilinear") return interpolated(this.grid, { ...chosen, read }, lons, lats);
    return (
      chosen.lookUp?.(lons, lats) ?? valuesOfCells({ ...chosen, read }, this.grid.pixelAtMany(lons, lats))
    );
  }

  /** The UNIQ numbers of a multi-order map's own cells, by their place on the sky. Undefined for any other map. */
  uniqCells(): BigInt64Array | undefined {
    return this.parts.multiOrder && uniqOf(onOwnCells(this.parts.columns)[0].ranges);
  }

  /** The physical values of `uniqCells()`. */
  uniqValues(column: ColumnChoice = 0): Float64Array | undefined {
    const { columns, multiOrder } = this.parts;
    const place = columns.indexOf(chooseColumn(columns, column));
    return multiOrder && onOwnCells(columns)[place].values;
  }

  /** The cells that a partial map lists, in rising order. Undefined for a full map. */
  listedCells(): Float64Array | undefined {
    const { coverage } = this.parts;
    checkMemory(8 * (coverage?.count ?? 0), "read the values in parts");
    return coverage?.cells();
  }

  /** The physical values of `listedCells()`, or of every cell of a full map. */
  async listedValues(column: ColumnChoice | ColumnReadOptions = 0): Promise<Float64Array> {
    const options = optionsOrColumn("listedValues", column, ["signal"]);
    const { coverage, columns } = this.parts;
    checkMemory(8 * (coverage?.count ?? this.grid.size), "read the values in parts");
    const chosen = chooseColumn(listedColumns(columns), options.column ?? 0);
    await this.prepare(options.signal);
    return numbersOf(chosen, coverage?.count ?? this.grid.size, options.signal);
  }

  /** Releases the file behind the map. */
  close(): void {
    this.parts.close?.();
  }

  private async prepare(signal: AbortSignal | undefined): Promise<void> {
    await pause(signal);
    if (signal) await this.parts.prepare?.(signal);
  }

  private async bytes(
    options: ValueOptions,
    decodedSize: number,
  ): Promise<[Column, Uint8Array<ArrayBuffer>]> {
    const column = chooseColumn(this.parts.columns, options.column ?? 0);
    const start = checkWhole("start", options.start ?? 0, 0, this.grid.size);
    const count = checkWhole("count", options.count ?? this.grid.size - start, 0, this.grid.size - start);
    checkMemory(
      count * Math.max(decodedSize, bytesPer(column.encoding)),
      "read it in parts, with start and count",
    );
    await this.prepare(options.signal);
    const size = bytesPer(column.encoding);
    const bytes = new Uint8Array(count * size);
    const step = options.signal ? PART : count;
    for (let done = 0; done < count; done += step) {
      await pause(options.signal);
      await column.read(start + done, bytes.subarray(done * size, (done + step) * size));
    }
    return [column, bytes];
  }
}

/** The map with only the chosen columns, or the first. The name of a vector chooses all its planes. */
export function selectColumns(map: SkyMap, choices: ColumnChoices | undefined): SkyMap {
  return withColumns(
    map,
    chooseColumns(map.parts.columns, choices).map(({ column }) => column),
  );
}

/** The map with some of its own columns. */
export function withColumns(map: SkyMap, columns: readonly Column[]): SkyMap {
  const all = map.parts.columns;
  if (columns.length === all.length && columns.every((column, i) => column.read === all[i].read)) return map;
  return new SkyMap({ ...map.parts, columns, produce: undefined });
}

/** The map with its first `count` columns. If it is worked out on demand, it still is. */
export function firstColumns(parts: MapParts, count: number): MapParts {
  const { columns, produce } = parts;
  if (count === columns.length) return parts;
  const first: Producer | undefined =
    produce &&
    ((write, job) => produce((start, cells, values) => write(start, cells, values.slice(0, count)), job));
  return { ...parts, columns: columns.slice(0, count), produce: first };
}

export function checkMap(map: unknown): void {
  if (map instanceof SkyMap) return;
  const hint = map instanceof Promise ? "a promise; await it first" : typeof map;
  throw new ParameterError(`expected a map from openMap or createMap, got ${hint}`);
}
