// The values of a map or an image at points.

import { isPowerOfTwo } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { bytesPer } from "../../fits/encoding.ts";
import { product } from "../../fits/hdu.ts";
import { cellsOf } from "../../fits/moves.ts";
import { pixelReader } from "../../fits/raster.ts";
import { exactValues } from "../../formats/csv/exact-values.ts";
import type { TableColumn, TableValues } from "../../formats/csv/lines.ts";
import { wrongSort } from "../../formats/open.ts";
import type { Grid } from "../../grid/grid.ts";
import { type Column, MAX_COLUMNS } from "../../map/column.ts";
import { GatherPlan } from "../../map/gather.ts";
import { columnsOfImage } from "../../map/image-columns.ts";
import { interpolated } from "../../map/interpolate.ts";
import { isFlagsOrLabel } from "../../map/kind.ts";
import { chooseColumns } from "../../map/select.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import { findCells } from "../../wcs/cells.ts";
import { chosen } from "../choices.ts";
import { mapOfCells } from "../from-images.ts";
import type { PointOptions } from "./options.ts";
import type { Space } from "./space.ts";

/** Past this, pixels are cells that no map can number. */
const FINEST_NSIDE = 2 ** 24;

/** Takes world coordinates in the input's own frame. */
export type LookUp = (world: readonly Float64Array[]) => Promise<TableColumn[]>;

function columnsChosen(columns: readonly Column[], { column }: PointOptions): Column[] {
  return chooseColumns(columns, chosen(column, columns) ?? "all").map((each) => each.column);
}

/** A negative place has no value. */
async function valuesAt(
  { encoding, read }: Column,
  places: Float64Array,
  plan: GatherPlan,
): Promise<TableValues> {
  const bytes = new Uint8Array(places.length * bytesPer(encoding));
  await plan.gather(read, cellsOf(bytes, bytesPer(encoding)));
  const values = exactValues(bytes, encoding);
  for (const [i, place] of places.entries()) if (!(place >= 0)) (values as number[])[i] = NaN;
  return values;
}

/** Flags and labels cannot be blended, so they keep their own cell's value. */
function interpolatingIn(grid: Grid, columns: readonly Column[]): LookUp {
  return async ([lons, lats]) => {
    const table: TableColumn[] = [];
    for (const column of columns) {
      const cells = isFlagsOrLabel(column) && !column.ranged && grid.pixelAtMany(lons, lats);
      const values = await (cells
        ? valuesAt(column, cells, new GatherPlan(cells))
        : interpolated(grid, column, lons, lats));
      table.push({ name: column.name, values });
    }
    return table;
  };
}

function lookUpInMap({ grid, parts }: SkyMap, options: PointOptions): LookUp {
  const columns = columnsChosen(parts.columns, options);
  if (options.method === "bilinear") return interpolatingIn(grid, columns);
  return async ([lons, lats]) => {
    const cells = grid.pixelAtMany(lons, lats);
    const plan = new GatherPlan(cells);
    const table: TableColumn[] = [];
    for (const column of columns) {
      const values = await (column.lookUp?.(lons, lats) ?? valuesAt(column, cells, plan));
      table.push({ name: column.name, values });
    }
    return table;
  };
}

/** One column for each plane along the axes that the points leave open. */
function planesOf(image: SkyImage, strides: readonly number[], givenAxes: readonly number[]): Column[] {
  const [raster] = image.parts.rasters;
  let offsets = [0];
  for (const [axis, length] of image.shape.entries()) {
    if (givenAxes.includes(axis)) continue;
    if (offsets.length * length > MAX_COLUMNS)
      throw new ParameterError(
        `the image has more than ${MAX_COLUMNS} planes; give each point its further coordinates`,
        { code: "too-large" },
      );
    const earlier = offsets;
    offsets = Array.from({ length }, (_, i) => earlier.map((offset) => offset + i * strides[axis])).flat();
  }
  const named = givenAxes.join() === "0,1" ? columnsOfImage(image, 2).columns : [];
  const read = pixelReader(raster);
  return offsets.map((offset, i) => ({
    name: named[i]?.name ?? (offsets.length > 1 ? `VALUE${i + 1}` : "VALUE"),
    unit: undefined,
    encoding: raster.encoding,
    read: (start, into) => read(offset + start, into),
  }));
}

function lookUpInImage(image: SkyImage, space: Space, options: PointOptions): LookUp {
  const { shape } = image;
  const strides = shape.map((_, axis) => product(shape.slice(0, axis)));
  return async (world) => {
    const axes = space.pixelAxes(world.length);
    const places = new Float64Array(world[0].length);
    for (const [k, pixels] of space.toPixels(world).entries()) {
      for (const [i, pixel] of pixels.entries()) {
        const index = Math.round(pixel);
        const isInside = index >= 0 && index < (shape[axes[k]] ?? 1);
        places[i] += isInside ? index * (strides[axes[k]] ?? 0) : NaN;
      }
    }
    const plan = new GatherPlan(places);
    const table: TableColumn[] = [];
    for (const column of columnsChosen(planesOf(image, strides, axes), options))
      table.push({ name: column.name, values: await valuesAt(column, places, plan) });
    return table;
  };
}

export async function lookUpIn(space: Space, options: PointOptions): Promise<LookUp> {
  const { sort, map, image } = space.contents;
  if (map) return lookUpInMap(map, options);
  if (!image) throw wrongSort(sort, ["map", "image"]);
  // A cell may lie in another HDU, or on a cut with its value in only one of its two pixels.
  const tie = findCells(space.wcs);
  const isMap = tie.found && tie.nside <= FINEST_NSIDE;
  const ordering = isMap && isPowerOfTwo(tie.nside) && tie.H === 4 && tie.K === 3 ? "nested" : undefined;
  const whole =
    isMap && (await mapOfCells([image], tie.name === "double" ? { grid: "double" } : { ordering }));
  if (!whole && options.method === "bilinear")
    throw new ParameterError(
      (terms) => `${terms.option("method", "bilinear")} is for maps, but this is an ordinary image`,
      { code: "options-clash" },
    );
  return whole ? lookUpInMap(whole, options) : lookUpInImage(image, space, options);
}
