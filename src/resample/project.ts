import type { ArrayPair } from "../core/batch.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { bytesPer, type Encoding, plain } from "../fits/encoding.ts";
import { Header } from "../fits/header.ts";
import type { HeaderLike } from "../fits/header-input.ts";
import { cellsOf } from "../fits/moves.ts";
import { type Raster, rowsWithin, type Window } from "../fits/raster.ts";
import { blankBytes, encode, fillWith } from "../fits/values.ts";
import { imageCards } from "../fits/write.ts";
import { nearestPowerOfTwo } from "../grid/catalog.ts";
import { GatherPlan } from "../map/gather.ts";
import { withFrameCards } from "../map/map-cards.ts";
import { listedColumns } from "../map/partial.ts";
import { planesFor } from "../map/planes.ts";
import { commonEncoding, recodedColumn } from "../map/recode.ts";
import type { ColumnChoices } from "../map/select.ts";
import { SkyImage } from "../map/sky-image.ts";
import { checkMap, SkyMap, selectColumns } from "../map/sky-map.ts";
import { type Frame, toFrame } from "../sphere/frame.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import type { Wcs } from "../wcs/wcs.ts";
import { pushCells } from "./areas.ts";
import { type Field, mapField } from "./field.ts";
import { type Framing, framedWcs, wcsLike } from "./framing.ts";
import { checkMethod, type Method } from "./methods.ts";
import { imagePlane, resolutionOf } from "./plane.ts";
import { Polarization } from "./polarization.ts";
import { flattened, frameChange, withoutFlattening } from "./regrid.ts";
import { inFrameOf, sampleField } from "./sample.ts";
import { splined } from "./spline.ts";

export interface ProjectOptions extends Framing, ProgressOptions {
  /** A header to follow, in place of the projection, size, center, scale and frame. */
  like?: HeaderLike | Wcs;
  frame?: Frame | string;
  /** Default "nearest". */
  method?: Method;
  /** Default: the first column, with all its planes. */
  column?: ColumnChoices;
  /** The width of a whole sky whose size and scale are left open. Default: what keeps the map's resolution. */
  defaultWidth?: number;
}

const BAND_PIXELS = 2 ** 16;

/** Every plane of a window, as stored. */
type ReadPlanes = (window: Window, into: readonly Uint8Array[]) => Promise<void>;

function skyOf(wcs: Wcs, { x, y, width, height }: Window): ArrayPair {
  const [xs, ys] = [new Float64Array(width * height), new Float64Array(width * height)];
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) xs[j * width + i] = x + i;
    ys.fill(y + j, j * width, (j + 1) * width);
  }
  return skyOfPixels(wcs, xs, ys);
}

/** "nearest", with each value's own bits. */
function copier(field: Field, wcs: Wcs, encoding: Encoding): ReadPlanes {
  const planes = field.columns.map((column) => recodedColumn(column, encoding));
  return async (window, into): Promise<void> => {
    const plan = new GatherPlan(field.nearest(...inFrameOf(field, skyOf(wcs, window), wcs.frame as Frame)));
    for (const [i, bytes] of into.entries()) {
      fillWith(bytes, blankBytes(encoding));
      await plan.gather(planes[i].read, cellsOf(bytes, bytesPer(encoding)));
    }
  };
}

async function sampler(
  field: Field,
  wcs: Wcs,
  encoding: Encoding,
  method: Method,
  polarization: Polarization,
  options: ProgressOptions,
): Promise<ReadPlanes> {
  const frame = wcs.frame as Frame;
  const shape = wcs.description.shape as number[];
  const byArea = method === "average" || method === "conserve";
  const pushed =
    byArea &&
    (await pushCells(field, imagePlane(wcs, shape), frame, method === "conserve", options.onProgress));
  return async (window, into): Promise<void> => {
    const sky = skyOf(wcs, window);
    const at = (k: number): number =>
      (window.y + Math.floor(k / window.width)) * shape[0] + window.x + (k % window.width);
    // A pixel that the outline cuts keeps its part of a total, though its center is off the sky.
    const values = pushed
      ? pushed.map((all) =>
          sky[0].map((lon, k) => (Number.isNaN(lon) && method === "average" ? NaN : all[at(k)])),
        )
      : await sampleField(field, sky, frame, method === "bilinear");
    polarization.turn(values, sky);
    for (const [i, bytes] of into.entries()) encode(values[i], encoding, bytes);
  };
}

function targetOf(map: SkyMap, options: ProjectOptions): Wcs {
  const { like, projection, parameters, size, center, scale, frame } = options;
  if (like && [projection, parameters, size, center, scale, frame].some((value) => value !== undefined))
    throw new ParameterError(
      "a header to follow (like) already gives the projection, size, center, scale and frame",
    );
  if (like) return wcsLike(like);
  if (!projection)
    throw new ParameterError("give a projection, such as MOL or TAN, or a header to follow (like)");
  return framedWcs(
    options,
    frame === undefined ? map.frame : toFrame(frame),
    resolutionOf(map.grid),
    options.defaultWidth,
  );
}

/** The map as an image in any projection. Pixels are worked out as they are read or saved. */
export async function project(given: SkyMap, options: ProjectOptions): Promise<SkyImage> {
  checkMap(given);
  checkKeys(
    "project",
    options,
    "projection parameters size center scale like frame method column defaultWidth onProgress".split(" "),
  );
  const method = checkMethod(options.method ?? "nearest");
  const wcs = targetOf(given, options);
  const [frame, size] = [wcs.frame as Frame, wcs.description.shape as number[]];
  const transform = frameChange(given.frame, frame);
  const finest = Math.min(
    given.parts.multiOrder?.finestNside ?? 1,
    nearestPowerOfTwo(120 / imagePlane(wcs, size).resolution),
    2 ** 24,
  );
  const map = method === "nearest" ? given : flattened(given, finest, method === "conserve");
  const { columns, cards, coverage, scratch, close } = selectColumns(map, options.column).parts;
  const warnings = [...withoutFlattening(map.warnings), ...wcs.warnings];
  const polarization = new Polarization(map.parts.columns, columns, cards, transform, warnings);
  const source = new SkyMap({ ...map.parts, columns: polarization.columns });
  const field = mapField((method === "spline" ? await splined(source) : source).parts);

  const copies = method === "nearest" && !polarization.turns && !columns[0].lookUp;
  const narrow = columns.every(({ encoding }) => encoding.type === "float32");
  const encoding = copies
    ? await commonEncoding(listedColumns(columns), coverage?.count ?? map.grid.size)
    : plain(narrow ? "float32" : "float64");
  const readPlanes = copies
    ? copier(field, wcs, encoding)
    : await sampler(field, wcs, encoding, method, polarization, options);
  const stack = planesFor(
    columns.map((column) => (copies ? column : { ...column, encoding })),
    transform.isIdentity ? cards : withFrameCards(cards, frame),
  );
  const shape = [...size, ...stack.shape];
  const raster: Raster = {
    header: new Header([
      ...imageCards(shape, encoding),
      ...stack.withAxes(wcs).toHeader().cards,
      ...stack.cards,
    ]),
    shape,
    encoding,
    bandRows: rowsWithin(BAND_PIXELS, size[0]),
    computed: method === "nearest" || method === "bilinear",
    readPlanes,
    read: (window, into) =>
      readPlanes(window, [...columns.slice(0, window.plane).map(() => new Uint8Array(into.length)), into]),
  };
  return new SkyImage({ rasters: [raster], ...stack.parts, warnings, scratch, close });
}
