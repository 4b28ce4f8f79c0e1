// The one way in: any input, to whichever format knows it.
import { type Input, placeOf } from "../bytes/place.ts";
import { checkKeys } from "../core/check.ts";
import { about, DataError } from "../core/errors.ts";
import type { Terms } from "../core/notice.ts";
import { oneOf } from "../core/text.ts";
import type { Catalogue } from "../map/catalogue.ts";
import type { SkyImage } from "../map/sky-image.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { rememberFile } from "../report/hdu-report.ts";
import {
  type Contents,
  OPEN_KEYS,
  type OpenImageOptions,
  type OpenMapOptions,
  type Probe,
  type Sort,
} from "./format.ts";
import { refuseSpectra } from "./harmonic-tables.ts";
import { lookAt } from "./probe.ts";
import { FORMATS } from "./registry.ts";
import { refuseRandomGroups, unknownFormat } from "./unknown.ts";

export type FitsContents = { map: SkyMap; image?: undefined } | { map?: undefined; image: SkyImage };

export const SORT_NAMES: Readonly<Record<Sort, string>> = {
  map: "a HEALPix map",
  image: "an image",
  catalogue: "a catalogue",
  header: "a header with no data",
};

export function closeContents({ map, image, catalogue }: Contents): void {
  (map ?? image ?? catalogue)?.close();
}

export function wrongSort(found: Sort, wanted: readonly Sort[]): DataError {
  const maker =
    found === "header"
      ? undefined
      : wanted.includes("map")
        ? "toMap"
        : wanted.includes("image")
          ? "toImage"
          : undefined;
  const wording = (terms: Terms): string =>
    `this is ${SORT_NAMES[found]}, not ${oneOf(wanted.map((sort) => SORT_NAMES[sort]))}${maker ? `; ${terms.call(maker)} turns it into one` : ""}`;
  return new DataError(wording, { code: "wrong-sort", facts: { found, wanted } });
}

/** A file may hold more than one sort, so the formats of the `wanted` one are asked first. */
export async function openContents(input: Input, options: OpenMapOptions, wanted?: Sort): Promise<Contents> {
  if (options.select === undefined) return openAsAny(input, options, wanted);
  const { withSelection } = await import("./selection.ts");
  const place = await placeOf(input, options);
  // A source that the caller opened stays open.
  if (place.source === input) return withSelection(options, (chosen) => openAsAny(input, chosen, wanted));
  return withSelection(options, (chosen) => openAsAny(place, chosen, wanted), closeContents);
}

async function openAsAny(input: Input, options: OpenMapOptions, wanted?: Sort): Promise<Contents> {
  const place = await placeOf(input, options);
  return about(place.name, async () => {
    let broken: DataError | undefined;
    let probe: Probe | undefined;
    try {
      const look = await lookAt(place, (error) => {
        broken = error;
      });
      probe = { ...look, name: place.name, options, wanted };
      refuseRandomGroups(probe);
      refuseSpectra(probe);
      const formats = FORMATS.toSorted((a, b) => Number(b.sort === wanted) - Number(a.sort === wanted));
      for (const { sort, mayBe, load } of formats) {
        // Of a FITS file that is cut short, only the header can be used.
        if (!mayBe(probe) || (broken && (sort !== "header" || (wanted ?? sort) !== sort))) continue;
        const found = await (await load()).open(probe);
        if (!found) continue;
        const contents =
          options.assumeEllipsoid === undefined
            ? found
            : (await import("./relabel.ts")).onAssumedEllipsoid(found, options.assumeEllipsoid);
        if (probe.hdus)
          rememberFile(contents.map ?? contents.image ?? contents.catalogue ?? contents.header, probe.hdus);
        return contents;
      }
      throw broken ?? (await unknownFormat(probe));
    } catch (error) {
      if (place.source !== input) (probe?.source ?? probe?.hdus?.[0].source ?? place.source)?.close?.();
      throw error;
    }
  });
}

async function openSort(input: Input, options: OpenMapOptions, sorts: readonly Sort[]): Promise<Contents> {
  const place = await placeOf(input, options);
  const contents = await openContents(place.source === input ? input : place, options, sorts[0]);
  if (sorts.includes(contents.sort)) return contents;
  if (place.source !== input) closeContents(contents);
  return about(place.name, () => Promise.reject(wrongSort(contents.sort, sorts)));
}

/** Opens any input, and says what sort it is. Values stay in their source until they are asked for. */
export async function openData(input: Input, options: OpenMapOptions = {}): Promise<Contents> {
  checkKeys("openData", options, OPEN_KEYS);
  return openContents(input, options);
}

/** Opens a map in any format. Values stay in their source until they are asked for. */
export async function openMap(input: Input, options: OpenMapOptions = {}): Promise<SkyMap> {
  checkKeys("openMap", options, OPEN_KEYS);
  return (await openSort(input, options, ["map"])).map as SkyMap;
}

/** Opens the first image of a FITS file. Only its headers are read. */
export async function openImage(input: Input, options: OpenImageOptions = {}): Promise<SkyImage> {
  checkKeys("openImage", options, ["hdu", "distortion", "select", "onReadWarning", "signal"]);
  return (await openSort(input, options, ["image"])).image as SkyImage;
}

/** Opens a table of points. Its rows are read when they are asked for. */
export async function openCatalogue(input: Input, options: OpenMapOptions = {}): Promise<Catalogue> {
  checkKeys("openCatalogue", options, ["hdu", "assumeFrame", "signal"]);
  return (await openSort(input, options, ["catalogue"])).catalogue as Catalogue;
}

/** For a file that may hold either: gives `{ map }` or `{ image }`. */
export async function openFits(input: Input, options: OpenMapOptions = {}): Promise<FitsContents> {
  checkKeys("openFits", options, OPEN_KEYS);
  const { map, image } = await openSort(input, options, ["map", "image"]);
  return map ? { map } : { image: image as SkyImage };
}
