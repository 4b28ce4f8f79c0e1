// A tile-compressed table, seen as the image that it holds. Tiles are decoded when they are read.
import { DataError } from "../core/errors.ts";
import { byteSize } from "../core/text.ts";
import type { Card } from "./card.ts";
import {
  bytesPer,
  type DataType,
  IMAGE_KEYS,
  integerRange,
  isFloat,
  plain,
  readEncoding,
  typeWhere,
} from "./encoding.ts";
import { type Hdu, product } from "./hdu.ts";
import { Header } from "./header.ts";
import { checkTableShape } from "./table.ts";
import { TileDecoder } from "./tile-decoder.ts";
import { isStructural, leadingCards } from "./write.ts";

const MAX_TILE_BYTES = 2 ** 28;
const [LEAST_CACHE_BYTES, MOST_CACHE_BYTES] = [2 ** 26, 2 ** 30];
const COMPRESSION_KEY =
  /^Z(IMAGE|CMPTYPE|BITPIX|NAXIS\d*|TILE\d+|NAME\d+|VAL\d+|MASKCMP|SIMPLE|TENSION|EXTEND|BLOCKED|PCOUNT|GCOUNT|HECKSUM|DATASUM|QUANTIZ|DITHER0|BLANK|SCALE|ZERO)$/;

function isKept({ key, value }: Card): boolean {
  if (key === "EXTNAME") return value !== "COMPRESSED_IMAGE";
  return /^(BSCALE|BZERO|BLANK)$/.test(key) || !(isStructural(key) || COMPRESSION_KEY.test(key));
}

/** Integers whose blanks are marked by a ZBLANK, or by a mask, need a BLANK once they are expanded. */
function blankCards(header: Header, type: DataType): Card[] {
  if (isFloat({ type }) || header.has("BLANK")) return [];
  if (header.has("ZBLANK")) return [{ key: "BLANK", value: header.get("ZBLANK") }];
  const isMarked = header.cards.some(
    ({ key, value }) => /^TTYPE\d+$/.test(key) && /^(ZBLANK|NULL_PIXEL_MASK)$/i.test(String(value)),
  );
  const [least, most] = integerRange(type);
  return isMarked ? [{ key: "BLANK", value: type === "uint8" ? most : least }] : [];
}

/** Enough that a pass in the order of the pixels decodes each tile once, however tall or deep the tiles are. */
function tilesKept(sides: readonly number[], counts: readonly number[], size: number): number {
  const tileBytes = product(sides) * size + 256;
  const lastLongAxis = sides.findLastIndex((side) => side > 1);
  const revisited = product(counts.slice(0, Math.max(0, lastLongAxis)));
  return Math.max(LEAST_CACHE_BYTES / tileBytes, Math.min(revisited, MOST_CACHE_BYTES / tileBytes));
}

export function expanded(table: Hdu): Hdu {
  const { header, source } = table;
  const bitpix = header.number("ZBITPIX");
  const type = typeWhere("bitpix", bitpix);
  const axes = header.count("ZNAXIS");
  if (bitpix === undefined) throw new DataError("the header has no ZBITPIX card");
  if (!type || axes > 99) throw new DataError(`ZBITPIX = ${bitpix} and ZNAXIS = ${axes} describe no image`);
  const shape = Array.from({ length: axes }, (_, i) => header.count(`ZNAXIS${i + 1}`));
  const sides = shape.map((length, i) =>
    Math.min(length, header.count(`ZTILE${i + 1}`, i === 0 ? length : 1)),
  );
  const counts = shape.map((length, i) => Math.ceil(length / sides[i]));
  const size = bytesPer({ type });
  checkTableShape(table);
  if (product(counts) !== table.shape[1])
    throw new DataError(
      `the ZTILE cards make ${product(counts)} tiles, but the table has ${table.shape[1]} rows`,
    );
  if (product(sides) * size > MAX_TILE_BYTES)
    throw new DataError(
      `a compressed tile is ${byteSize(product(sides) * size)}, past the limit of ${byteSize(MAX_TILE_BYTES)}; expand the file with funpack`,
      { code: "too-large" },
    );

  const imageHeader = new Header([
    ...leadingCards("IMAGE", bitpix, shape),
    ...header.cards.filter(isKept),
    ...blankCards(header, type),
  ]);
  let decoder: TileDecoder | undefined;
  const cache = new Map<number, Uint8Array>();
  const mostKept = tilesKept(sides, counts, size);
  const read = async (offset: number, into: Uint8Array): Promise<void> => {
    decoder ??= new TileDecoder(table, {
      ...plain(type),
      blank: readEncoding(imageHeader, type, IMAGE_KEYS).blank,
    });
    for (let done = 0; done < into.length; ) {
      let rest = (offset + done) / size;
      let [tile, tiles, place, pixels, run] = [0, 1, 0, 1, 0];
      for (let i = 0; i < shape.length; i++) {
        const at = rest % shape[i];
        const side = Math.min(sides[i], shape[i] - at + (at % sides[i]));
        tile += tiles * Math.floor(at / sides[i]);
        place += pixels * (at % sides[i]);
        run ||= Math.min((side - (at % sides[i])) * size, into.length - done);
        rest = Math.floor(rest / shape[i]);
        tiles *= counts[i];
        pixels *= side;
      }
      let bytes = cache.get(tile);
      if (!bytes) {
        bytes = await decoder.decode(tile, pixels);
        if (cache.size >= mostKept) cache.delete(cache.keys().next().value as number);
        cache.set(tile, bytes);
      }
      into.set(bytes.subarray(place * size, place * size + run), done);
      done += run;
    }
  };
  const dataBytes = product(shape) * size;
  return {
    index: table.index,
    kind: "image",
    header: imageHeader,
    shape,
    source: { size: dataBytes, read, scratch: source.scratch, close: (): void => source.close?.() },
    strayBytes: table.strayBytes,
    dataOffset: 0,
    dataBytes,
  };
}
