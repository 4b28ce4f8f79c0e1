// The variables on a CF grid of longitude and latitude, as the planes of an image.
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import type { Card } from "../../fits/card.ts";
import { bytesPer, type Encoding, isFloat, plain } from "../../fits/encoding.ts";
import { type Raster, rowsWithin } from "../../fits/raster.ts";
import { decode, encode } from "../../fits/values.ts";
import { MAX_COLUMNS } from "../../map/column.ts";
import { kindOf, withMeanings } from "../../map/kind.ts";
import { toFrame } from "../../sphere/frame.ts";
import type { Contents, Probe } from "../format.ts";
import { dataVariables, lengthAlong, textOf } from "./attributes.ts";
import { chooseSteps, type Steps } from "./choose.ts";
import { otherGrid } from "./conventions.ts";
import type { Dataset, Group, Variable } from "./dataset.ts";
import { groupName } from "./groups.ts";
import { coordinatesOf, type Direction, measures, REMAP } from "./lon-lat-axes.ts";
import { type Blocks, blockReader, flippedReader } from "./lon-lat-blocks.ts";
import { checkSides, lonLatImage, TERRESTRIAL } from "./lon-lat-image.ts";
import { evenRowReader, evenRows } from "./lon-lat-rows.ts";
import { type Packing, packingOf } from "./packing.ts";
import { layoutOfVariable } from "./variable-layout.ts";

const BAND_BYTES = 2 ** 22;

interface Found {
  readonly lon: Variable;
  readonly lat: Variable;
  readonly variables: readonly Variable[];
}

/** Of staggered grids, the one that has the most variables. */
function findGrid(group: Group): Found | undefined {
  const axes = (direction: Direction): Variable[] =>
    group.variables.filter((each) => each.shape.length === 1 && measures(each, direction));
  const data = dataVariables(group).filter(({ type }) => type);
  const grids = axes("longitude").flatMap((lon) =>
    axes("latitude").map((lat) => {
      const [[x], [y]] = [lon.dimensions, lat.dimensions];
      const variables = data.filter(
        ({ dimensions }) => x !== y && dimensions.includes(x) && dimensions.includes(y),
      );
      return { lon, lat, variables };
    }),
  );
  return grids
    .filter(({ variables }) => variables.length > 0)
    .sort((a, b) => b.variables.length - a.variables.length)[0];
}

function unreadGrid(what: string): DataError {
  return new DataError(`the grid is ${what}, which cannot be read; ${REMAP}`, { code: "unknown-format" });
}

/** Grids that have longitudes and latitudes, but not along their rows and columns. */
function refuseOthers(group: Group, found: Found | undefined): void {
  const isRotated = group.variables.some(
    ({ attributes }) => textOf(attributes, "standard_name") === "grid_latitude",
  );
  if (isRotated || otherGrid(group) === "rotated_latitude_longitude")
    throw unreadGrid("about a rotated pole");
  const plane = group.variables.find(
    (each) => each.shape.length === 2 && each.shape[1] > 4 && measures(each, "latitude"),
  );
  if (plane && !found)
    throw unreadGrid(`curvilinear or projected, with ${plane.name}(${plane.dimensions.join(", ")})`);
}

function sharedEncoding(encodings: readonly Encoding[], needsFloats: boolean): Encoding {
  const [first] = encodings;
  if (!needsFloats && encodings.every((each) => isSame(each, first))) return first;
  const fitsSingle = (each: Encoding): boolean =>
    each.scale === 1 && each.zero === 0 && (isFloat(each) ? each.type === "float32" : bytesPer(each) < 4);
  return plain(encodings.every(fitsSingle) ? "float32" : "float64");
}

function isSame(a: Encoding, b: Encoding): boolean {
  return a.type === b.type && a.scale === b.scale && a.zero === b.zero && a.blank === b.blank;
}

function transposed(bytes: Uint8Array, width: number, height: number, size: number): Uint8Array {
  const rows = new Uint8Array(bytes.length);
  for (let x = 0, from = 0; x < width; x++)
    for (let y = 0; y < height; y++)
      for (let i = 0; i < size; i++) rows[(y * width + x) * size + i] = bytes[from++];
  return rows;
}

/** Reads windows in the file's own directions, a chunk at a time. */
function planeReader(
  { lon, lat, variables }: Found,
  packings: readonly Packing[],
  steps: Steps,
  encoding: Encoding,
): Raster["read"] {
  const shape = [lon.shape[0], lat.shape[0]];
  const size = bytesPer(encoding);
  const placesIn = ({ dimensions }: Variable): number[] =>
    [lon, lat].map((axis) => dimensions.indexOf(axis.dimensions[0]));
  const { chunks } = variables[0];
  const piece = chunks
    ? placesIn(variables[0]).map((place) => chunks[place])
    : [shape[0], rowsWithin(BAND_BYTES, shape[0] * size)];
  const block = piece.map((length, axis) => Math.min(length, shape[axis]));
  const load: Blocks["load"] = async (plane, across, down) => {
    const [variable, packing] = [variables[plane], packings[plane]];
    const [x, y] = placesIn(variable);
    const [left, top] = [across * block[0], down * block[1]];
    const [width, height] = [Math.min(block[0], shape[0] - left), Math.min(block[1], shape[1] - top)];
    const start = steps.startOf(variable).with(x, left).with(y, top);
    const count = start
      .map(() => 1)
      .with(x, width)
      .with(y, height);
    let bytes: Uint8Array = new Uint8Array(width * height * bytesPer(packing.encoding));
    packing.store(await variable.read(start, count), bytes);
    if (!isSame(packing.encoding, encoding)) {
      const values = decode(bytes, packing.encoding, new Float64Array(width * height));
      bytes = encode(values, encoding, new Uint8Array(values.length * size));
    }
    return { bytes: x < y ? transposed(bytes, width, height, size) : bytes, width };
  };
  return blockReader({ shape, block, size, load });
}

function checkVariables({ lon, lat, variables }: Found): void {
  checkSides(lon.shape[0], lat.shape[0]);
  if (variables.length > MAX_COLUMNS)
    throw new DataError(`the grid has ${variables.length} variables, past the limit of ${MAX_COLUMNS}`, {
      code: "too-large",
    });
  for (const { name, dimensions, shape } of [lon, lat]) {
    const misfit = variables.find((variable) => lengthAlong(variable, dimensions[0]) !== shape[0]);
    if (misfit)
      throw new DataError(
        `${name} has ${shape[0]} places, but ${misfit.name} has ${lengthAlong(misfit, dimensions[0])}`,
      );
  }
}

function leftOut(group: Group, { variables }: Found): Notice[] {
  const names = dataVariables(group)
    .filter(
      (each) =>
        each.type && each.shape.length > 1 && !variables.includes(each) && !/_b(ou)?nds$/.test(each.name),
    )
    .map(({ name }) => name);
  const wording = `the grid of ${variables[0].name} is read, which leaves out ${allOf(names, 6)}`;
  return names.length > 0 ? [notice("left-out", wording, { variables: names })] : [];
}

/** Undefined if the group has no such grid. What it gives owns the dataset. */
export async function openLonLat(
  dataset: Dataset,
  group: Group,
  { options }: Probe,
  cards: readonly Card[],
): Promise<Contents | undefined> {
  const found = findGrid(group);
  refuseOthers(group, found);
  if (!found) return undefined;
  checkVariables(found);
  const { variables } = found;
  const lon = await coordinatesOf(group, found.lon, "longitude");
  const lat = await coordinatesOf(group, found.lat, "latitude");
  const steps = await chooseSteps(
    group,
    variables,
    [...found.lon.dimensions, ...found.lat.dimensions],
    options,
  );
  const packings = variables.map((variable) => packingOf(variable));
  const { edges } = lat;
  const encoding = sharedEncoding(
    packings.map((packing) => packing.encoding),
    edges !== undefined,
  );
  const size = bytesPer(encoding);
  const columns = withMeanings(
    variables.map((variable, i) => layoutOfVariable(variable, packings[i].encoding)),
  );
  const flips = { flipsColumns: lon.isFlipped, flipsRows: lat.isFlipped };
  const read = flippedReader(
    planeReader(found, packings, steps, encoding),
    { shape: [lon.count, lat.count], size },
    flips,
  );
  const rows = edges ? evenRows(edges) : lat;
  const grid = {
    lon,
    lat: rows,
    frame: options.assumeFrame === undefined ? TERRESTRIAL : toFrame(options.assumeFrame, "assumeFrame"),
    columns: edges ? columns.map((column) => ({ ...column, encoding })) : columns,
    cards: [...cards, ...steps.cards],
    encoding,
    bandRows: rowsWithin(BAND_BYTES, lon.count * size),
    read: edges ? evenRowReader(read, encoding, edges, columns.map(kindOf)) : read,
  };
  const uneven = `the ${lat.count} latitudes are not evenly spaced, so their values are shared out by area among ${rows.count} even rows`;
  const image = lonLatImage(grid, {
    warnings: [...leftOut(group, found), ...steps.warnings, ...(edges ? [notice("repaired", uneven)] : [])],
    scratch: dataset.scratch,
    close: dataset.close,
    store: {
      format: dataset.format,
      conventions: ["CF"],
      group: groupName(group),
      groups: [groupName(group)],
      axes: steps.axes,
    },
  });
  return { sort: "image", image };
}
