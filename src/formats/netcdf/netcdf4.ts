// NetCDF-4: HDF5, in which dimensions are "dimension scales".
import type * as Hdf5 from "#hdf5";
import { type ByteSource, memoryScratch } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { Attributes, Dataset, Group, NumberArray, NumberType, Variable } from "../arrays/dataset.ts";
import { ChunkCache } from "../chunks/cache.ts";
import { type AnyNumbers, ARRAYS, type Box, checkChunkSize } from "../chunks/numbers.ts";
import { chunkReader, notNumbers } from "../chunks/reader.ts";
import { attributeOf, piecesOf } from "./flat.ts";
import { Hdf5File } from "./hdf5-file.ts";

/** HDF5's classes of type. */
const [INTEGER, FLOAT, STRING, ENUM] = [0, 1, 3, 8];
/** Deflate, shuffle, Fletcher-32, szip, N-bit and scale-offset are built in. */
const LAST_KNOWN_FILTER = 6;
const FILTER_NAMES: Readonly<Record<number, string>> = {
  307: "bzip2",
  32000: "lzf",
  32001: "blosc",
  32015: "zstd",
};
const BOOKKEEPING = /^(CLASS|NAME|DIMENSION_LIST|REFERENCE_LIST|_Netcdf4\w+|_NCProperties|_nc3_strict)$/;
const BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";
/** Leads the name of a variable that shares it with a dimension, but is not its coordinate. */
const NOT_COORDINATE = /^_nc4_non_coord_/;
const MOST_DEPTH = 16;
const MOST_GROUPS = 10_000;
/** What a string is counted as, against the limit on size. */
const STRING_BYTES = 1024;

interface Described {
  readonly path: string;
  readonly metadata: Hdf5.Dataset["metadata"];
  readonly filters: Hdf5.Dataset["filters"];
  /** With the bookkeeping. */
  readonly attributes: Attributes;
  /** The path of the scale on each axis. */
  readonly scales: readonly (string | undefined)[];
}

function lastName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

function typeOf({ type, size, signed }: Described["metadata"]): NumberType | undefined {
  const word = type === FLOAT ? "float" : signed ? "int" : "uint";
  const name = `${word}${8 * size}`;
  return [INTEGER, FLOAT, ENUM].includes(type) && name in ARRAYS ? (name as NumberType) : undefined;
}

function attributesOf({ attrs }: Hdf5.Group | Hdf5.Dataset): Attributes {
  const entries = Object.entries(attrs)
    .filter(([, { metadata }]) => metadata.type === STRING || typeOf(metadata))
    .map(([name, { value }]) => [
      name,
      typeof value === "object" ? attributeOf((value ?? [""]) as []) : value,
    ]);
  return Object.fromEntries(entries);
}

function withoutBookkeeping(attributes: Attributes): Attributes {
  return Object.fromEntries(Object.entries(attributes).filter(([name]) => !BOOKKEEPING.test(name)));
}

function describe(dataset: Hdf5.Dataset): Described {
  const { path, metadata, filters } = dataset;
  const hasScales = "DIMENSION_LIST" in dataset.attrs;
  const scales = (metadata.shape ?? []).map((_, axis) =>
    hasScales ? dataset.get_attached_scales(axis)[0] : undefined,
  );
  // The library keeps quiet about a fault in this list.
  if (hasScales && !scales.some(Boolean)) throw new Error(`the dimensions of ${path} cannot be read`);
  return { path, metadata, filters, attributes: attributesOf(dataset), scales };
}

/** A scale has no scales of its own. If it has several axes, they are given by their numbers. */
function dimensionsOf(
  { path, metadata, attributes, scales }: Described,
  siblings: readonly Described[],
): string[] {
  const isScale = (each: Attributes): boolean => each.CLASS === "DIMENSION_SCALE";
  const numbers = [attributes._Netcdf4Coordinates ?? []].flat();
  const numbered = (axis: number): string | undefined =>
    siblings.find(({ attributes: each }) => isScale(each) && (each._Netcdf4Dimid ?? -1) === numbers[axis])
      ?.path;
  return scales.map((scale, axis) => {
    const found = scale ?? (axis === 0 && isScale(attributes) ? path : numbered(axis));
    return found ? lastName(found) : `dim_${axis}_${metadata.shape?.[axis]}`;
  });
}

function checkReadable({ path, metadata, filters }: Described): void {
  const unknown = filters.find(({ id }) => id > LAST_KNOWN_FILTER);
  const codec = unknown && (FILTER_NAMES[unknown.id] ?? (unknown.name || unknown.id));
  if (!unknown && !metadata.virtual_sources?.length) return;
  const how = unknown ? `with the filter ${shown(codec)}` : "in other files";
  throw new DataError(
    `${shown(path.slice(1))} is stored ${how}, which cannot be read; copy it with deflate, as nccopy -F none -d 1 does`,
    { code: "unknown-format", facts: { variable: path.slice(1), codec } },
  );
}

function variableOf(file: Hdf5File, cache: ChunkCache, described: Described, dimensions: string[]): Variable {
  const { path, metadata } = described;
  const [shape, type] = [metadata.shape ?? [], metadata.shape ? typeOf(metadata) : undefined];
  const values = async ({ start, count }: Box): Promise<unknown> => {
    checkReadable(described);
    return file.run(`the data of ${shown(path.slice(1))}`, (root) => {
      const dataset = new file.library.Dataset(root.file_id, path);
      if (shape.length > 0) return dataset.slice(start.map((first, axis) => [first, first + count[axis]]));
      return (new ARRAYS[type as NumberType](1) as AnyNumbers).fill(dataset.value as number);
    });
  };
  const load = (_: unknown, box: Box): Promise<NumberArray> => values(box) as Promise<NumberArray>;
  const readText = async (): Promise<string[]> => {
    checkChunkSize(`the text of ${shown(path.slice(1))}`, shape[0] * Math.max(metadata.size, STRING_BYTES));
    return (await values({ start: [0], count: shape })) as string[];
  };
  const chunks = metadata.chunks ?? piecesOf(shape);
  return {
    name: lastName(path).replace(NOT_COORDINATE, ""),
    dimensions,
    shape,
    chunks: metadata.chunks ?? undefined,
    type,
    attributes: withoutBookkeeping(described.attributes),
    read: type
      ? chunkReader(
          { path: path.slice(1), type, shape, chunks, isPadded: false, isRemote: false, load },
          cache,
        )
      : notNumbers(path),
    ...(metadata.type === STRING && shape.length === 1 ? { readText } : {}),
  };
}

async function addGroups(file: Hdf5File, cache: ChunkCache, path: string, groups: Group[]): Promise<void> {
  if (path.split("/").length > MOST_DEPTH || groups.length >= MOST_GROUPS)
    throw new DataError(`the file is past the limit of ${MOST_GROUPS} groups, or of ${MOST_DEPTH} deep`, {
      code: "too-large",
    });
  const { library } = file;
  const run = <T>(work: (group: Hdf5.Group) => T): Promise<T> =>
    file.run("the HDF5 file", (root) => work(new library.Group(root.file_id, `/${path}`)));
  const [arrays, subgroups]: [Described[], string[]] = [[], []];
  for (const name of await run((group) => group.keys())) {
    const found = await run((group) => {
      const member = group.get(name);
      if (!member) throw new Error(`${name} is listed, but cannot be opened`);
      return member instanceof library.Dataset ? describe(member) : member instanceof library.Group;
    });
    if (found === true) subgroups.push(path ? `${path}/${name}` : name);
    else if (found) arrays.push(found);
  }
  const variables = arrays
    .filter(({ attributes }) => !String(attributes.NAME).startsWith(BARE_DIMENSION))
    .map((each) => variableOf(file, cache, each, dimensionsOf(each, arrays)));
  groups.push({ path, attributes: withoutBookkeeping(await run(attributesOf)), variables });
  for (const subgroup of subgroups) await addGroups(file, cache, subgroup, groups);
}

/** Closing it leaves the source open. */
export async function netcdf4Dataset(source: ByteSource): Promise<Dataset> {
  const [file, cache] = [await Hdf5File.on(source), new ChunkCache()];
  const close = (): void => {
    cache.clear();
    file.close();
  };
  try {
    const groups: Group[] = [];
    await addGroups(file, cache, "", groups);
    return { format: "NetCDF-4", groups, scratch: source.scratch ?? memoryScratch, close };
  } catch (error) {
    close();
    throw error;
  }
}
