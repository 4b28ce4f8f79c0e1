// An image as a tiled, deflated GeoTIFF, with one band a plane.
import type { ByteStore } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import type { Job } from "../../core/progress.ts";
import { formatCard } from "../../fits/card-format.ts";
import type { Raster } from "../../fits/raster.ts";
import { type FilePlan, imageCards, isStructural } from "../../fits/write.ts";
import { mapToImage } from "../../layout/to-image.ts";
import { areColors } from "../../map/color.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { columnsOfImage } from "../../map/image-columns.ts";
import { kindToRecord } from "../../map/kind.ts";
import { withSkyFirst } from "../../map/sky-first.ts";
import { checkImage, type SkyImage } from "../../map/sky-image.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { watchedImage } from "../../map/watched.ts";
import { modulo } from "../../sphere/angles.ts";
import { splitAuthalic } from "../../sphere/authalic-frame.ts";
import { describeFrame, type Frame, frameWord, isSurface } from "../../sphere/frame.ts";
import { bodyOf } from "./body.ts";
import { netOfCube, netTransform } from "./cube-net.ts";
import { type Field, tiffEnds } from "./directory.ts";
import { geoFields } from "./geo-fields.ts";
import { type Item, metadataText } from "./metadata.ts";
import { type Placing, placingOf, planeTransform, unplaceable } from "./placing.ts";
import { FRAME_ITEM, KIND_ITEM, recordItems } from "./record.ts";
import { ALPHA, DEFLATE, PHOTOMETRICS, TAGS } from "./tags.ts";
import { withWholeSeam } from "./whole-seam.ts";
import { colorSamples, type Samples, samplesFor } from "./write-samples.ts";
import { type Arrangement, TILE, TileWriter } from "./write-tiles.ts";

function frameWarnings({ wcs, parts }: SkyImage): Notice[] {
  const [frame, authalic] = splitAuthalic(wcs.frame as Frame);
  if (
    frame.label === "TLON" ||
    (isSurface(frame) && !frame.turn && (authalic ?? parts.shown?.map.grid.ellipsoid))
  )
    return [];
  const what = frame.name === "unknown" ? "not stated" : describeFrame(frame);
  const wording = `the frame is ${what}, but a GIS will take the GeoTIFF's longitudes and latitudes for the Earth's`;
  return [notice("frame-unsuitable", wording, { frame: frameWord(frame) })];
}

/** GDAL seeks a longitude between ±180, so rows that go all the way round are made to start there. */
function fromDateLine(placing: Placing, width: number): Placing & Arrangement {
  const [west, step, ...rest] = placing.transform;
  const isRound = !placing.projection && Math.abs(width * step - 360) < 1e-3 * step && !rest[0] && !rest[2];
  const columns = isRound ? Math.floor((-180 - west) / step + 1e-6) : 0;
  const start = west + columns * step;
  const repeatsFirst = isRound && start < -180 - 1e-6 * step;
  return { ...placing, transform: [start, step, ...rest], roll: modulo(columns, width), repeatsFirst };
}

function bandItems(columns: readonly ColumnLayout[], { scale, offset }: Samples): Item[] {
  const isPacked = scale !== 1 || offset !== 0;
  return columns.flatMap((column, sample) => {
    const items = [
      { name: "DESCRIPTION", role: "description", value: column.name },
      { name: "UNITTYPE", role: "unittype", value: column.unit },
      { name: "SCALE", role: "scale", value: isPacked && String(scale) },
      { name: "OFFSET", role: "offset", value: isPacked && String(offset) },
      { name: KIND_ITEM, value: kindToRecord(column, columns) },
    ];
    return items.flatMap(({ value, ...item }) => (value ? [{ ...item, sample, value }] : []));
  });
}

function headerText({ shape, encoding, header }: Raster): string {
  const cards = [...imageCards(shape, encoding), ...header.cards.filter(({ key }) => !isStructural(key))];
  return `${cards.flatMap(formatCard).join("")}END`;
}

function sampleFields([width, height]: readonly number[], samples: Samples, isColor: boolean): Field[] {
  const { planes, size, format, noData } = samples;
  const short = (tag: number, values: readonly number[]): Field => ({ tag, type: "short", values });
  const fields: Field[] = [
    { tag: TAGS.width, type: "long", values: [width] },
    { tag: TAGS.height, type: "long", values: [height] },
    short(TAGS.bitsPerSample, new Array(planes.length).fill(8 * size)),
    short(TAGS.sampleFormat, new Array(planes.length).fill(format)),
    short(TAGS.samplesPerPixel, [planes.length]),
    short(TAGS.extraSamples, isColor ? [ALPHA] : new Array(planes.length - 1).fill(0)),
    short(TAGS.photometric, [isColor ? PHOTOMETRICS.rgb : PHOTOMETRICS.gray]),
    short(TAGS.planar, [planes.length > 1 ? 2 : 1]),
    short(TAGS.compression, [DEFLATE]),
    short(TAGS.tileWidth, [TILE]),
    short(TAGS.tileHeight, [TILE]),
    { tag: TAGS.noData, type: "text", values: noData ?? "" },
  ];
  return fields.filter(({ values }) => values.length > 0);
}

function checkPlaceable({ wcs, parts, header }: SkyImage): void {
  if (!wcs.sky) throw new DataError("the image has no celestial axes, so a GeoTIFF cannot place it");
  const layout = header.string("HPXLAYOU");
  const hasNoCrs = parts.rasters.length > 1 || layout === "triangular" || layout === "hexagonal";
  if (hasNoCrs || wcs.projection?.code === "XPH") throw unplaceable(`the ${layout ?? "XPH"} layout`);
}

/** A map is written in its lossless layout. Warnings are added to the caller's own image. */
export async function planGeoTiff(data: SkyMap | SkyImage, signal?: AbortSignal): Promise<FilePlan> {
  const given = data instanceof SkyMap ? await mapToImage(data, { column: "all" }) : data;
  checkImage(given);
  checkPlaceable(given);
  const image = watchedImage(await withWholeSeam(withSkyFirst(given)), signal);
  const { wcs } = image;
  const [own] = image.parts.rasters;
  const isCube = wcs.sky?.celestial.face !== undefined;
  const raster = isCube ? netOfCube(own) : own;
  const { shape, encoding } = raster;
  const body = bodyOf(image);
  const plane = isCube ? netTransform(own.shape[0]) : planeTransform(wcs);
  const placing = fromDateLine(placingOf(wcs, plane, shape, body), shape[0]);
  const { columns } = columnsOfImage(image, isCube ? 3 : 2);
  const isColor = areColors(columns);
  const samples = isColor ? colorSamples(encoding) : samplesFor(encoding, columns.length);
  const items = [{ name: FRAME_ITEM, value: frameWord(wcs.frame as Frame) }, ...bandItems(columns, samples)];
  if (placing.projection) {
    const names = columns.map(({ name }) => name);
    const outline = {
      shape,
      transform: placing.transform,
      names,
      bits: 8 * samples.size,
      format: samples.format,
    };
    items.push(...recordItems({ ...placing, header: headerText(own) }, outline));
  }
  given.drawingWarnings = frameWarnings(image);
  return {
    size: 0,
    async writeTo(store: ByteStore, job: Job): Promise<void> {
      const tiles = new TileWriter(raster, samples, placing, store);
      await tiles.writeAll(job);
      const start = tiles.end + (tiles.end % 2);
      const { header, directory } = tiffEnds(
        [
          ...sampleFields([tiles.width, shape[1]], samples, isColor),
          ...geoFields(placing, body),
          { tag: TAGS.metadata, type: "text", values: metadataText(items) },
          { tag: TAGS.tileOffsets, type: "offset", values: tiles.offsets },
          { tag: TAGS.tileByteCounts, type: "long", values: tiles.byteCounts },
        ],
        start,
      );
      await store.write(start, directory);
      await store.write(0, header);
    },
  };
}
