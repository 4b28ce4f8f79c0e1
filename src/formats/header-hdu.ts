// World coordinates in an HDU that holds no data, as in a solver's output or a headerlet.

import { oneOf } from "../core/text.ts";
import type { Card } from "../fits/card.ts";
import type { Hdu } from "../fits/hdu.ts";
import { Header } from "../fits/header.ts";
import { chooseHdu, hduLabel } from "../fits/open.ts";
import { FileHeader, readingOf } from "../wcs/file-header.ts";
import type { Contents, Probe } from "./format.ts";
import { headerToRead } from "./lookup-tables.ts";

/** Where programs keep the width and height of the image that is not there. */
const SIZE_KEYS = [
  ["NPIX1", "NPIX2"],
  ["IMAGEW", "IMAGEH"],
];

function isBareDescription({ kind, dataBytes, header }: Hdu): boolean {
  return kind === "image" && dataBytes === 0 && (header.has("CTYPE1") || header.has("AMDX1"));
}

function withSize(header: Header): Header {
  const keys = SIZE_KEYS.find((pair) => pair.every((key) => typeof header.get(key) === "number"));
  if (!keys || header.has("NAXIS1")) return header;
  return new Header([
    ...header.cards,
    ...keys.map((key, i): Card => ({ key: `NAXIS${i + 1}`, value: header.get(key) })),
  ]);
}

export async function open({ hdus = [], options }: Probe): Promise<Contents | undefined> {
  const [hdu, ...others] = (options.hdu === undefined ? hdus : [chooseHdu(hdus, options.hdu)]).filter(
    isBareDescription,
  );
  if (!hdu) return undefined;
  const header = await headerToRead(withSize(hdu.header), hdus, options);
  hdu.source.close?.();
  const warnings =
    others.length > 0
      ? [`the coordinates of HDU ${hduLabel(hdu)} are read, not those of ${oneOf(others.map(hduLabel), 8)}`]
      : [];
  return { sort: "header", header: new FileHeader(header.cards, { ...readingOf(header), warnings }) };
}
