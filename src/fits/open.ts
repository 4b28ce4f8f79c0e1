import { isGzip } from "../bytes/gzip.ts";
import { type ByteSource, readBytes } from "../bytes/source.ts";
import { ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";
import { readGzipHdus } from "./gzip.ts";
import { type Hdu, readHdus } from "./hdu.ts";
import { expanded } from "./tiled.ts";

/** A tile-compressed table becomes its image, and an ASCII table a binary one. */
async function plainHdu(hdu: Hdu): Promise<Hdu> {
  if (hdu.kind === "table") return hdu.header.get("ZIMAGE") === true ? expanded(hdu) : hdu;
  const isAscii = hdu.index > 0 && hdu.header.string("XTENSION")?.toUpperCase() === "TABLE";
  return isAscii ? (await import("./ascii-table.ts")).asBinaryTable(hdu) : hdu;
}

/** The HDUs of a file, whether it is plain, gzipped or tile-compressed. */
export async function openHdus(source: ByteSource): Promise<Hdu[]> {
  const hdus = await (isGzip(await readBytes(source, 0, 2)) ? readGzipHdus(source) : readHdus(source));
  return Promise.all(hdus.map(plainHdu));
}

export function hduLabel({ index, header }: Hdu): string {
  return header.string("EXTNAME") ? `${index} (${header.string("EXTNAME")})` : String(index);
}

/** By its number from 0, or by its EXTNAME in any letter case. */
export function chooseHdu(hdus: readonly Hdu[], choice: number | string): Hdu {
  const word = String(choice).trim().toUpperCase();
  const hdu = /^\d+$/.test(word)
    ? hdus[Number(word)]
    : hdus.find(({ header }) => header.string("EXTNAME")?.toUpperCase() === word);
  if (hdu) return hdu;
  throw new ParameterError(`there is no HDU ${shown(choice)}; choose ${oneOf(hdus.map(hduLabel), 12)}`, {
    code: "no-such-hdu",
    facts: { choice },
  });
}
