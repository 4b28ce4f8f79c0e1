// A GeoTIFF as an image: one of longitude and latitude, or any that we wrote.
import { type ByteSource, memoryScratch } from "../../bytes/source.ts";
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { bytesPer } from "../../fits/encoding.ts";
import { Header } from "../../fits/header.ts";
import { toHeader } from "../../fits/header-input.ts";
import { planeCount, type Raster, rowsWithin } from "../../fits/raster.ts";
import { imageCards, isStructural } from "../../fits/write.ts";
import { colorLayouts } from "../../map/color.ts";
import { type ColumnLayout, MAX_COLUMNS } from "../../map/column.ts";
import { KINDS } from "../../map/kind.ts";
import { SkyImage } from "../../map/sky-image.ts";
import { CF_PREFIX } from "../../map/stokes.ts";
import { type Frame, frameNamed, isSurface } from "../../sphere/frame.ts";
import { flippedReader } from "../arrays/lon-lat-blocks.ts";
import { checkSides, type EvenAxis, lonLatImage, TERRESTRIAL } from "../arrays/lon-lat-image.ts";
import type { Contents, Probe } from "../format.ts";
import { cubeOfNet } from "./cube-net.ts";
import { type Item, metadataItems } from "./metadata.ts";
import { checkGeographic, transformOf } from "./read-placing.ts";
import { type Bands, bandsOfTiff } from "./read-samples.ts";
import { FRAME_ITEM, type ImageRecord, KIND_ITEM, recordIn } from "./record.ts";
import { PHOTOMETRICS, TAGS } from "./tags.ts";
import { openTiff, type TiffFile } from "./tiff-file.ts";

const BAND_BYTES = 2 ** 22;

function stated(items: readonly Item[], sample: number | undefined, name: string): string | undefined {
  return (
    items.find((item) => item.sample === sample && item.name === name && !item.domain)?.value.trim() ||
    undefined
  );
}

function bandColumns(
  file: TiffFile,
  items: readonly Item[],
  { count, encoding, isColor }: Bands,
  frame: Frame,
): ColumnLayout[] {
  if (isColor) return colorLayouts(encoding);
  const isPalette = file.numbers(TAGS.photometric)[0] === PHOTOMETRICS.palette;
  // GDAL keeps a NetCDF variable's name and units under these names.
  const names = Array.from(
    { length: count },
    (_, band) => stated(items, band, "DESCRIPTION") ?? stated(items, band, "NETCDF_VARNAME"),
  );
  return names.map((name, band) => {
    const kind =
      KINDS.find((each) => each === stated(items, band, KIND_ITEM)) ?? (isPalette ? "label" : undefined);
    const isAlone = name ? names.indexOf(name) === names.lastIndexOf(name) : count === 1;
    return {
      name: `${name ?? "VALUE"}${isAlone ? "" : band + 1}`,
      unit: stated(items, band, "UNITTYPE") ?? stated(items, band, "units"),
      encoding,
      cards: isSurface(frame) ? [{ key: "TUTYP", value: CF_PREFIX }] : [],
      meaning: kind && { kind, by: "card" },
    };
  });
}

function evenAxis(count: number, edge: number, step: number): EvenAxis {
  return { count, first: edge + step * (step > 0 ? 0.5 : count - 0.5), step: Math.abs(step) };
}

function recordedRaster(file: TiffFile, { encoding, read, count }: Bands, record: ImageRecord): Raster {
  const own = toHeader(record.header);
  const shape = Array.from({ length: Math.min(own.count("NAXIS"), 999) }, (_, i) =>
    own.count(`NAXIS${i + 1}`),
  );
  const isCube = own.string("CTYPE3") === "CUBEFACE";
  const sides = isCube ? [4 * shape[0] - 3, 3 * shape[1] - 2] : shape;
  if (sides[0] !== file.width || sides[1] !== file.height || planeCount(shape) !== count * (isCube ? 6 : 1))
    throw new DataError("the header that the GeoTIFF records is not that of its pixels");
  const size = bytesPer(encoding);
  const upright = flippedReader(read, { shape: sides, size }, record);
  return {
    header: new Header([
      ...imageCards(shape, encoding),
      ...own.cards.filter(({ key }) => !isStructural(key)),
    ]),
    shape,
    encoding,
    bandRows: rowsWithin(BAND_BYTES, shape[0] * size),
    read: isCube ? cubeOfNet(upright, shape[0]) : upright,
  };
}

function unusedParts(file: TiffFile): Notice[] {
  const mask = "the TIFF's mask is not applied; gdalwarp -dstnodata or -dstalpha makes its pixels blank";
  return file.hasMask ? [notice("left-out", mask)] : [];
}

async function imageOfTiff(source: ByteSource): Promise<SkyImage> {
  const file = await openTiff(source);
  const { width, height } = file;
  checkSides(width, height);
  if (file.bands > MAX_COLUMNS)
    throw new DataError(
      `the TIFF has ${file.bands} bands, past the limit of ${MAX_COLUMNS}; choose some with gdal_translate -b`,
      { code: "too-large" },
    );
  const transform = transformOf(file);
  const items = metadataItems(file.text(TAGS.metadata) ?? "");
  const names = Array.from({ length: file.bands }, (_, band) => stated(items, band, "DESCRIPTION"));
  const [[bits], [format]] = [file.numbers(TAGS.bitsPerSample), file.numbers(TAGS.sampleFormat)];
  const record = recordIn(items, { shape: [width, height], transform, names, bits, format });
  if (!record) checkGeographic(file, transform);
  const bands = await bandsOfTiff(file, items);
  const parts = {
    warnings: unusedParts(file),
    scratch: source.scratch ?? memoryScratch,
    close: (): void => source.close?.(),
  };
  if (record) return new SkyImage({ ...parts, rasters: [recordedRaster(file, bands, record)] });
  const { encoding } = bands;
  const size = bytesPer(encoding);
  const [x, across, , y, , down] = transform;
  const flips = { flipsColumns: across < 0, flipsRows: down < 0 };
  const frame = frameNamed(stated(items, undefined, FRAME_ITEM) ?? "") ?? TERRESTRIAL;
  const grid = {
    lon: evenAxis(width, x, across),
    lat: evenAxis(height, y, down),
    frame,
    columns: bandColumns(file, items, bands, frame),
    cards: [],
    encoding,
    bandRows: rowsWithin(BAND_BYTES, width * size),
    read: flippedReader(bands.read, { shape: [width, height], size }, flips),
  };
  return lonLatImage(grid, parts);
}

export async function open({ source }: Probe): Promise<Contents | undefined> {
  return source && { sort: "image", image: await imageOfTiff(source) };
}
