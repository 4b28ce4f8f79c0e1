// A map as the files of a Zarr store, in format 2, which every reader opens.
import { DataError } from "../../core/errors.ts";
import type { Job } from "../../core/progress.ts";
import { bytesPer } from "../../fits/encoding.ts";
import type { Column } from "../../map/column.ts";
import { onOwnCells } from "../../map/own-cells.ts";
import { listedColumns } from "../../map/partial.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import type { Attributes } from "../arrays/dataset.ts";
import { CELL, type Conventions, CRS, conventionsOf } from "./write-conventions.ts";
import { groupAttributes, safeNames, stepsOf, variableAttributes } from "./write-labels.ts";
import { storingOf } from "./write-values.ts";

export interface StoreFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** Whether it is a chunk, which the writer is to compress with zlib. */
  readonly isChunk: boolean;
}

interface StoredArray {
  readonly name: string;
  readonly dimensions: readonly string[];
  /** Along its last dimension. Any others have one place. */
  readonly length: number;
  readonly dtype: string;
  readonly fill: string;
  readonly filters?: readonly object[];
  readonly attributes: Attributes;
  /** `size` values, of which `count` are the array's. */
  chunk(start: number, count: number, size: number): Promise<Uint8Array> | Uint8Array;
}

/** The cells that are written, and the columns that give their values by place. */
interface Listing {
  readonly count: number;
  readonly columns: readonly Column[];
  idsAt(start: number, count: number): BigInt64Array;
}

/** In NESTED order, the descendants of one cell that is nine levels up. */
const CHUNK = 4 ** 9;
const MOST_CELLS = 2 ** 36;

function listingOf({ grid, parts }: SkyMap): Listing {
  const { coverage, multiOrder, columns } = parts;
  if (multiOrder?.isKept) {
    const own = onOwnCells(columns);
    const { starts, ends } = own[0].ranges;
    // CF's zuniq, (2·nested + 1)·4^(29 − level), is the sum of the cell's two ends at level 29.
    const ids = starts.map((start, row) => start + ends[row]);
    return {
      count: ids.length,
      columns: own.map(({ column }) => column),
      idsAt: (start, count) => ids.slice(start, start + count),
    };
  }
  return {
    count: coverage?.count ?? grid.size,
    columns: coverage ? listedColumns(columns) : columns,
    idsAt(start, count): BigInt64Array {
      const cells = coverage?.cells(start, start + count);
      return new BigInt64Array(count).map((_, i) => BigInt(cells ? cells[i] : start + i));
    },
  };
}

/** Each id as its step from the one before, which compresses to nearly nothing. */
function idSteps(ids: BigInt64Array, size: number): Uint8Array {
  const steps = new BigInt64Array(size);
  for (let i = 0; i < ids.length; i++) steps[i] = i === 0 ? ids[0] : ids[i] - ids[i - 1];
  return new Uint8Array(steps.buffer);
}

function arraysOf(map: SkyMap, conventions: Conventions): StoredArray[] {
  const { count: length, columns, idsAt } = listingOf(map);
  if (length > MOST_CELLS)
    throw new DataError(`a Zarr store may have at most ${MOST_CELLS} cells, and this map has ${length}`, {
      code: "too-large",
    });
  const steps = stepsOf(map);
  const names = safeNames(
    map.columns.map(({ name }) => name),
    [CELL, CRS, ...steps.map(({ name }) => name)],
  );
  const variables = columns.map((column, i): StoredArray => {
    const { dtype, fill, attributes, convert } = storingOf(column.encoding);
    const own = steps.filter((step) => step.columns?.includes(column.name) ?? true);
    const width = bytesPer(column.encoding);
    return {
      ...{ name: names[i], length, dtype, fill },
      dimensions: [...own.map(({ name }) => name), CELL],
      attributes: {
        ...variableAttributes(map.parts.columns[i], names[i]),
        ...attributes,
        hpx_column: columns.length > 1 ? i + 1 : undefined,
        grid_mapping: CRS,
      },
      async chunk(start, count, size): Promise<Uint8Array> {
        const bytes = new Uint8Array(size * width);
        await column.read(start, bytes.subarray(0, count * width));
        return convert(bytes);
      },
    };
  });
  const single = (
    name: string,
    dimensions: string[],
    value: number,
    attributes: Attributes,
  ): StoredArray => ({
    ...{ name, dimensions, length: 1, dtype: "<f8", fill: "null", attributes },
    chunk: () => new Uint8Array(Float64Array.of(value).buffer),
  });
  const cells: StoredArray = {
    ...{ name: CELL, dimensions: [CELL], length, dtype: "<i8", fill: "null", attributes: conventions.cell },
    filters: [{ id: "delta", dtype: "<i8", astype: "<i8" }],
    chunk: (start, count, size) => idSteps(idsAt(start, count), size),
  };
  const axes = steps.map(({ name, value, attributes }) => single(name, [name], value, attributes));
  return [...variables, cells, single(CRS, [], 0, conventions.crs), ...axes];
}

function chunkSizeOf({ length }: StoredArray): number {
  return Math.max(1, Math.min(length, CHUNK));
}

/** The text of each metadata file. A fill value is set in as it is, since it may be an integer past 2^53. */
function metadataOf(group: Attributes, arrays: readonly StoredArray[]): [path: string, json: string][] {
  const ofArray = (array: StoredArray): [string, string][] => {
    const { name, dimensions, length, dtype, fill, filters = null, attributes } = array;
    const shaped = (last: number): number[] =>
      dimensions.map((_, i) => (i === dimensions.length - 1 ? last : 1));
    const compressor = { id: "zlib", level: 1 };
    const form = {
      zarr_format: 2,
      shape: shaped(length),
      chunks: shaped(chunkSizeOf(array)),
      dtype,
      compressor,
      filters,
      order: "C",
    };
    return [
      [`${name}/.zarray`, `${JSON.stringify(form).slice(0, -1)},"fill_value":${fill}}`],
      [`${name}/.zattrs`, JSON.stringify({ _ARRAY_DIMENSIONS: dimensions, ...attributes })],
    ];
  };
  const files: [string, string][] = [
    [".zgroup", '{"zarr_format":2}'],
    [".zattrs", JSON.stringify(group)],
    ...arrays.flatMap(ofArray),
  ];
  const joined = files.map(([path, json]) => `${JSON.stringify(path)}:${json}`).join(",\n");
  return [...files, [".zmetadata", `{"zarr_consolidated_format":1,"metadata":{\n${joined}\n}}`]];
}

/** Some readers take JSON for ASCII. */
function asciiBytes(json: string): Uint8Array {
  const escaped = json.replace(
    /[^\n -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return new TextEncoder().encode(`${escaped}\n`);
}

async function* filesOf(
  group: Attributes,
  arrays: readonly StoredArray[],
  { progress }: Job,
): AsyncGenerator<StoreFile> {
  const total = arrays.reduce((sum, { length }) => sum + length, 0);
  let done = 0;
  for (const array of arrays) {
    const size = chunkSizeOf(array);
    const leading = "0.".repeat(Math.max(0, array.dimensions.length - 1));
    for (let start = 0; start < array.length; start += size) {
      const count = Math.min(size, array.length - start);
      yield {
        path: `${array.name}/${leading}${start / size}`,
        bytes: await array.chunk(start, count, size),
        isChunk: true,
      };
      done += count;
      progress?.(done / total);
    }
  }
  for (const [path, json] of metadataOf(group, arrays))
    yield { path, bytes: asciiBytes(json), isChunk: false };
}

/** Refuses a map that cannot be written before it gives any file. */
export function zarrFiles(map: SkyMap, job: Job): AsyncGenerator<StoreFile> {
  const conventions = conventionsOf(map);
  return filesOf({ ...groupAttributes(map), ...conventions.group }, arraysOf(map, conventions), job);
}
