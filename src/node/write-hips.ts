import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Place } from "../bytes/place.ts";
import { bytesOf } from "../bytes/source.ts";
import type { Data } from "../convert/inputs.ts";
import type { TiledOptions } from "../convert/to-tiles.ts";
import { mapForTiles, TILED_KEYS } from "../convert/to-tiles.ts";
import { pause } from "../core/abort.ts";
import { checkChoice, checkKeys, checkWhole } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Told } from "../core/notice.ts";
import type { Job, ProgressOptions } from "../core/progress.ts";
import { TYPES } from "../fits/encoding.ts";
import { type FilePlan, planBytes } from "../fits/write.ts";
import { mocFile } from "../formats/hips/moc.ts";
import {
  formatProperties,
  frameProperties,
  type Properties,
  readProperties,
} from "../formats/hips/properties.ts";
import { type Tile, Tiler, tilePath } from "../formats/hips/tiler.ts";
import { planFits } from "../formats/to-fits.ts";
import { factorForParts } from "../map/merge/rules.ts";
import { listedColumns } from "../map/partial.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { watchedMap } from "../map/watched.ts";
import { checkPngOptions, type PngOptions } from "../render/options.ts";
import { tilePainter } from "../render/tile.ts";
import { gatherValues } from "../resample/field.ts";
import { resolutionOf } from "../resample/plane.ts";
import { attempt } from "./file.ts";
import { diskFolder } from "./folder.ts";
import { reached } from "./input.ts";
import { checkLocal, writeWhole } from "./output.ts";

export interface HipsOptions
  extends ProgressOptions,
    TiledOptions,
    Pick<PngOptions, "colormap" | "stretch" | "min" | "max" | "title"> {
  /** A power of two. Default: 512, or less for a coarse map. */
  tileWidth?: number;
  /** Default: both. */
  formats?: readonly ("fits" | "png")[];
  /** The HiPS's IVOA identifier. */
  id?: string;
  /** Writes only the tiles [first, last], counted from 0 through all orders. */
  range?: readonly number[];
  /** Writes only share k of n, given as [k, n] from 1. */
  part?: readonly number[];
  /** Whether a different HiPS in the folder may be replaced. The same one is always taken up where it stopped. */
  overwrite?: boolean;
}

export interface HipsPlan {
  readonly total: number;
  readonly chosen: number;
  /** Whether more threads would finish sooner. */
  readonly isWorthSharing: boolean;
  /** What was done to the column, and what is doubted. */
  report(): Told;
  /** Makes the folder, `properties` and Moc.fits. */
  prepare(): Promise<void>;
  writeTiles(job: Job): Promise<void>;
}

const SAMPLES = 2 ** 16;
/** Below this many cells, starting a thread costs more than it saves. */
const SHARED_CELLS = 2 ** 21;

/** The same spread of values in every run, so that tiles written apart share their colors. */
async function sampleOf({ parts: { columns, coverage, grid } }: SkyMap): Promise<Float64Array> {
  const count = coverage?.count ?? grid.size;
  const places = new Float64Array(Math.min(count, SAMPLES)).map((_, i) =>
    count > SAMPLES ? Math.floor(((i + ((i * 0.618034) % 1)) * count) / SAMPLES) : i,
  );
  return (await gatherValues({ columns: listedColumns(columns).slice(0, 1) }, places))[0];
}

function chosenTiles(tiles: readonly Tile[], { range, part }: HipsOptions): Tile[] {
  const [first = 0, last = tiles.length - 1] = range ?? [];
  if (range)
    checkWhole(
      "the range's last tile",
      last,
      checkWhole("the range's first tile", first, 0, tiles.length - 1),
    );
  const [share = 1, shares = 1] = part ?? [];
  checkWhole("the part", share, 1, checkWhole("the number of parts", shares, 1));
  // Dealt out in turn, since the low orders cost more a tile.
  return tiles.slice(first, last + 1).filter((_, i) => i % shares === share - 1);
}

function writeFile(path: string, plan: FilePlan): Promise<void> {
  attempt("create", dirname(path), () => mkdirSync(dirname(path), { recursive: true }));
  return writeWhole(path, plan.size, true, (store) => plan.writeTo(store, {}));
}

async function prepare(folder: string, properties: Properties, overwrite: boolean): Promise<void> {
  const isBegun = async (): Promise<boolean> =>
    (await readProperties(diskFolder(folder)))?.hpx_fingerprint === properties.hpx_fingerprint;
  if (await isBegun()) return;
  const present = existsSync(folder)
    ? attempt("write", folder, () => readdirSync(folder)).filter((name) => !name.startsWith("."))
    : [];
  // Another part of the same job may have begun in the meantime.
  if (await isBegun()) return;
  if (present.length > 0 && !overwrite)
    throw new ParameterError(
      (terms) =>
        `${folder} holds other files or another HiPS; use ${terms.option("overwrite", true)} to replace its tiles`,
      { code: "output-exists", facts: { path: folder } },
    );
  for (const name of present.filter((each) => /^Norder\d+$/.test(each)))
    rmSync(join(folder, name), { recursive: true });
  await writeFile(
    join(folder, "properties"),
    planBytes(new TextEncoder().encode(formatProperties(properties))),
  );
}

/** Tells a file from an earlier one of the same name. */
function stampOf(input: Data): string {
  if (input instanceof Place && input.source?.stamp) return input.source.stamp;
  const path = input instanceof Place ? input.name : input;
  const stats = typeof path === "string" && existsSync(path) ? statSync(path) : undefined;
  return stats ? `${stats.size} ${stats.mtimeMs}` : "";
}

export async function planHips(folder: string, input: Data, options: HipsOptions): Promise<HipsPlan> {
  const own = "tileWidth formats id range part overwrite colormap stretch min max title onProgress";
  checkKeys("a HiPS", options, [...own.split(" "), ...TILED_KEYS]);
  checkLocal(folder);
  const place = await reached(input, options);
  const map = watchedMap(await mapForTiles(place, options), options.signal);
  const { colormap, stretch, min, max } = options;
  const style = checkPngOptions({ colormap, stretch, min, max });
  const formats = [
    ...new Set(
      (options.formats ?? ["png", "fits"]).map((format) =>
        checkChoice("the tile format", format, ["png", "fits"]),
      ),
    ),
  ];
  const frame = frameProperties(map.frame);
  const tiler = await Tiler.of(map, "area", options.tileWidth);
  // Every order of the PNG tiles has one color scale, so they show values that are not rescaled.
  const shown = factorForParts(tiler.rule, 4) === 1 ? tiler : await Tiler.of(map, "show", options.tileWidth);
  const sample = await sampleOf(map);
  const painter = await tilePainter(sample, style);
  const tiles = tiler.list();
  const chosen = chosenTiles(tiles, options);
  const name = basename(resolve(folder));
  const settings = JSON.stringify([
    stampOf(place),
    map.grid.parameters,
    map.columns[0],
    map.frame,
    tiler.width,
    formats,
    style,
    options.title,
    options.id,
  ]);
  const properties: Properties = {
    creator_did: options.id ?? `ivo://UNK.AUTH/P/${name.replace(/[^\w.-]/g, "_")}`,
    obs_title: options.title ?? name,
    dataproduct_type: "image",
    hips_version: "1.4",
    hips_builder: "fits-hpx",
    hips_release_date: `${new Date().toISOString().slice(0, 16)}Z`,
    hips_status: "public master clonableOnce",
    hips_tile_format: formats.join(" "),
    hips_tile_width: tiler.width,
    hips_order: tiler.deepest,
    hips_order_min: 0,
    ...frame,
    hips_pixel_bitpix: TYPES[tiler.encoding.type].bitpix,
    hips_pixel_cut: `${painter.scale.min} ${painter.scale.max}`,
    hips_pixel_scale: resolutionOf(map.grid).toPrecision(4),
    hips_hierarchy: tiler.rule === "mean" || tiler.rule === "fraction" ? "mean" : undefined,
    hpx_fingerprint: createHash("sha256")
      .update(settings)
      .update(bytesOf(sample.map((value) => (Number.isNaN(value) ? Infinity : value))))
      .digest("hex")
      .slice(0, 16),
  };
  return {
    total: tiles.length,
    chosen: chosen.length,
    isWorthSharing: map.grid.size >= SHARED_CELLS && chosen.length > 8 && !map.parts.produce,
    report(): Told {
      const { notes, warnings } = tiler.account();
      return {
        notes: [...new Set([...map.notes, ...notes])],
        warningDetails: [...map.warningDetails, ...warnings],
      };
    },
    async prepare(): Promise<void> {
      await prepare(folder, properties, Boolean(options.overwrite));
      const deepest = tiles.filter(({ order }) => order === tiler.deepest).map(({ index }) => index);
      await writeFile(join(folder, "Moc.fits"), planBytes(mocFile(deepest, tiler.deepest, map.frame)));
    },
    async writeTiles({ progress, claim }: Job): Promise<void> {
      for (const [i, tile] of chosen.entries()) {
        if (claim && !claim()) continue;
        await pause(options.signal);
        const missing = formats
          .map((format) => join(folder, `${tilePath(tile)}.${format}`))
          .filter((path) => !existsSync(path));
        if (missing.length === 0) continue;
        let image: SkyImage | undefined;
        for (const path of missing) {
          const isPng = path.endsWith(".png");
          if (!image || shown !== tiler) image = await (isPng ? shown : tiler).image(tile);
          await writeFile(path, isPng ? planBytes(await painter.paint(image)) : planFits(image));
        }
        progress?.((i + 1) / chosen.length);
      }
    },
  };
}

/** Takes back a HiPS that was begun in a new or empty folder. */
function discard(folder: string, keepsFolder: boolean): void {
  for (const name of readdirSync(folder))
    if (/^(Norder\d+|properties|Moc\.fits)$/.test(name)) rmSync(join(folder, name), { recursive: true });
  if (!keepsFolder && readdirSync(folder).length === 0) rmdirSync(folder);
}

/** Writes a HiPS: tiles at every order, and `properties`. Tiles that an earlier run finished are left as they are. */
export async function saveHips(folder: string, input: Data, options: HipsOptions = {}): Promise<void> {
  const plan = await planHips(folder, input, options);
  const existed = existsSync(folder);
  const isOwn =
    !options.range &&
    !options.part &&
    (!existed || attempt("write", folder, () => readdirSync(folder)).length === 0);
  try {
    await plan.prepare();
    await plan.writeTiles({ progress: options.onProgress });
  } catch (error) {
    if (isOwn && options.signal?.aborted) discard(folder, existed);
    throw error;
  }
}
