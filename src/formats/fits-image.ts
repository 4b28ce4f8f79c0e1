// A FITS image, with the tables that go with it.

import { memoryScratch } from "../bytes/source.ts";
import { notice } from "../core/notice.ts";
import type { Hdu } from "../fits/hdu.ts";
import { chooseHdu } from "../fits/open.ts";
import { planeCount, rasterOf } from "../fits/raster.ts";
import { SkyImage } from "../map/sky-image.ts";
import type { Contents, OpenImageOptions, Probe } from "./format.ts";
import { headerToRead } from "./lookup-tables.ts";
import { otherHdus } from "./other-hdus.ts";
import { readAxisTables, readBands } from "./side-tables.ts";

export function isPicture({ kind, shape, dataBytes }: Hdu): boolean {
  return kind === "image" && shape.length > 1 && dataBytes > 0;
}

export async function imageOfHdus(hdus: readonly Hdu[], options: OpenImageOptions = {}): Promise<SkyImage> {
  const choice = options.hdu;
  const pictures = (choice === undefined ? hdus : [chooseHdu(hdus, choice)]).filter(isPicture);
  const first = pictures.find(({ header }) => header.has("CTYPE1")) ?? pictures[0];
  const count = choice === undefined ? first.header.count("HPXPARTS", 1) : 1;
  // A facet that was saved alone is an image of its own.
  const parts =
    count > 1 && first.index > 0
      ? hdus.filter((hdu) => isPicture(hdu) && hdu.header.has("HPXPARTS"))
      : [first];
  const bands = await readBands(hdus, first.header);
  const faces = first.header.string("CTYPE3") === "CUBEFACE" ? 6 : 1;
  const ownBands = bands.length * faces === planeCount(first.shape) ? bands : [];
  const tables = await readAxisTables(hdus, first.header.cards);
  const others =
    choice === undefined ? otherHdus(parts, hdus, [...ownBands.map(({ table }) => table), ...tables]) : [];
  const header = await headerToRead(first.header, hdus, options);
  return new SkyImage({
    rasters: parts.map((hdu) => rasterOf(hdu === first ? { ...hdu, header } : hdu)),
    bands: ownBands,
    tables,
    warnings:
      parts.length < count
        ? [notice("incomplete", `the file holds ${parts.length} of the map's ${count} facets`), ...others]
        : others,
    scratch: first.source.scratch ?? memoryScratch,
    close: (): void => first.source.close?.(),
  });
}

export async function open({ hdus = [], options }: Probe): Promise<Contents | undefined> {
  const candidates = options.hdu === undefined ? hdus : [chooseHdu(hdus, options.hdu)];
  return candidates.some(isPicture) ? { sort: "image", image: await imageOfHdus(hdus, options) } : undefined;
}
