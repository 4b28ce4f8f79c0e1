// What values are taken from: a map or an image.

import { DataError } from "../core/errors.ts";
import { bytesPer, isFloat } from "../fits/encoding.ts";
import { newCells } from "../fits/moves.ts";
import { pixelReader, type Raster } from "../fits/raster.ts";
import { decode } from "../fits/values.ts";
import type { Grid } from "../grid/grid.ts";
import type { Column, ColumnLayout } from "../map/column.ts";
import type { Coverage } from "../map/coverage.ts";
import { GatherPlan } from "../map/gather.ts";
import { columnsOfImage, type ImageColumns } from "../map/image-columns.ts";
import { isFlagsOrLabel } from "../map/kind.ts";
import type { Numbers } from "../map/merge/numbers.ts";
import { decodeFor } from "../map/merge/plan.ts";
import type { Rule } from "../map/merge/rules.ts";
import type { MapParts } from "../map/parts.ts";
import { recoders } from "../map/recode.ts";
import { withSkyFirst } from "../map/sky-first.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { Frame } from "../sphere/frame.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { withinOneTurn } from "../wcs/within-one-turn.ts";
import { ImageStencil } from "./image-stencil.ts";
import { gridLocator, type Locator } from "./locator.ts";
import { type Circle, EVERYWHERE, gridPlane, imagePlane, type Plane } from "./plane.ts";
import { type Gathering, planPixelReads } from "./row-spans.ts";

export interface Field {
  readonly frame: Frame;
  readonly columns: readonly Column[];
  /** How many values a column has. */
  readonly size: number;
  readonly circle: Circle;
  /** At least one of these two says where the values lie. */
  readonly grid?: Grid;
  readonly plane?: Plane;
  readonly coverage?: Coverage;
  /** The length of an image's rows. */
  readonly width?: number;
  readonly locator: Locator;
}

export interface ImageField extends Field, Pick<ImageColumns, "cards" | "warnings"> {
  /** With the celestial axes first. */
  readonly wcs: Wcs;
  readonly plane: Plane;
  readonly width: number;
  readonly stencil: ImageStencil;
}

type Stored = Pick<Field, "columns" | "width">;

export function mapField({ grid, frame, columns, coverage }: MapParts): Field {
  return {
    frame,
    columns,
    grid,
    size: grid.size,
    coverage,
    plane: gridPlane(grid),
    circle: EVERYWHERE,
    locator: gridLocator(grid),
  };
}

/** Flags and labels that share an image with floats get their own type back. */
function planeColumn(layout: ColumnLayout, raster: Raster, plane: number): Column {
  const read = pixelReader(raster, plane);
  const isWidened = isFloat(raster.encoding) && layout.encoding.blank !== undefined;
  if (!isWidened || !isFlagsOrLabel(layout)) return { ...layout, encoding: raster.encoding, read };
  const [, restore] = recoders(layout.encoding, raster.encoding);
  return {
    ...layout,
    async read(start: number, into: Uint8Array): Promise<void> {
      const pixels = new Uint8Array((into.length / bytesPer(layout.encoding)) * bytesPer(raster.encoding));
      await read(start, pixels);
      restore(pixels, into);
    },
  };
}

export function imageField(given: SkyImage): ImageField {
  const image = withSkyFirst(given);
  const { parts } = image;
  const wcs = withinOneTurn(image.wcs);
  const celestial = wcs.sky?.celestial;
  if (!celestial)
    throw new DataError("the image has no celestial axes, so its pixels have no place on the sky");
  const [raster] = parts.rasters;
  const plane = imagePlane(wcs, raster.shape);
  const faces = celestial.face === undefined ? 1 : 6;
  if (faces > 1 && raster.shape[2] !== faces)
    throw new DataError(`a CUBEFACE axis needs 6 planes, but NAXIS3 is ${raster.shape[2]}`);
  const own = columnsOfImage(image, faces > 1 ? 3 : 2);
  const stencil = new ImageStencil(wcs, plane);
  return {
    ...own,
    frame: celestial.frame,
    columns: own.columns.map((layout, i) => planeColumn(layout, raster, i * faces)),
    wcs,
    plane,
    width: raster.shape[0],
    stencil,
    size: plane.size,
    circle: plane.circle,
    locator: stencil,
  };
}

function planReads({ width }: Stored, indices: Float64Array): Gathering {
  return width ? planPixelReads(indices, width) : new GatherPlan(indices);
}

async function gatherStored({ read, encoding }: Column, plan: Gathering, count: number): Promise<Uint8Array> {
  const stored = newCells(count, bytesPer(encoding));
  await plan.gather(read, stored);
  return stored.bytes;
}

/** Each column's physical values at `indices`, with NaN for -1. The reads are planned once. */
export async function gatherValues(field: Stored, indices: Float64Array): Promise<Float64Array[]> {
  const plan = planReads(field, indices);
  const results: Float64Array[] = [];
  for (const column of field.columns) {
    const bytes = await gatherStored(column, plan, indices.length);
    const values = decode(bytes, column.encoding, new Float64Array(indices.length));
    for (let i = 0; i < values.length; i++) if (indices[i] < 0) values[i] = NaN;
    results.push(values);
  }
  return results;
}

/** The columns at `places`, at `indices`, as their rules need them. */
export async function gatherNumbers(
  field: Stored,
  rules: readonly Rule[],
  places: readonly number[],
  indices: Float64Array,
): Promise<Numbers[]> {
  const plan = planReads(field, indices);
  const { columns } = field;
  const results: Numbers[] = [];
  for (const place of places) {
    const bytes = await gatherStored(columns[place], plan, indices.length);
    results[place] = decodeFor(
      rules[place],
      bytes,
      columns[place].encoding,
      new Float64Array(indices.length),
    );
    const { values } = results[place];
    for (let i = 0; i < values.length; i++) if (indices[i] < 0) values[i] = NaN;
  }
  return results;
}
