import { DataError } from "../../core/errors.ts";
import { type Hdu, product } from "../../fits/hdu.ts";
import { chooseHdu } from "../../fits/open.ts";
import { isPicture } from "../fits-image.ts";

export function isMarked({ header }: Hdu): boolean {
  return ["PIXTYPE", "NSIDE", "ORDERING", "NEST"].some((key) => header.has(key));
}

/** A table; or an image that has one axis, or HEALPix cards and no projection. */
function couldBeMap(hdu: Hdu): boolean {
  if (hdu.kind !== "image") return hdu.kind === "table";
  const isList =
    hdu.shape.filter((length) => length > 1).length === 1 &&
    (hdu.shape.length === 1 || !hdu.header.has("CTYPE2"));
  return (
    hdu.dataBytes > 0 && (isList || (isMarked(hdu) && !/^.{4}-/.test(hdu.header.string("CTYPE1") ?? "")))
  );
}

/** The HDUs that hold maps: those with HEALPix cards, or in a file without pictures, any that could. */
export function mapHdus(hdus: readonly Hdu[]): Hdu[] {
  const possible = hdus.filter(couldBeMap);
  if (possible.some(isMarked)) return possible.filter(isMarked);
  if (hdus.some((hdu) => isPicture(hdu) && !couldBeMap(hdu))) return [];
  const fitting = possible.filter(({ kind, shape }) =>
    [shape[1], shape[1] * 1024, kind === "image" && product(shape)].some((count) =>
      Number.isInteger(Math.sqrt(Number(count) / 12 || NaN)),
    ),
  );
  return (fitting.length > 0 ? fitting : possible).slice(0, 1);
}

/** The HDU that holds the map, if the file or the chosen HDU has one. */
export function findMap(hdus: readonly Hdu[], choice: number | string | undefined): Hdu | undefined {
  const [hdu] = choice === undefined ? mapHdus(hdus) : [chooseHdu(hdus, choice)].filter(couldBeMap);
  // HealSparse has its index first, and its values next.
  const isIndex = hdu?.header.string("PIXTYPE")?.toUpperCase() === "HEALSPARSE" && hdu.index === 0;
  if (isIndex && hdus.length < 2)
    throw new DataError("the HealSparse file is truncated: it has no SPARSE HDU", { code: "truncated" });
  return isIndex ? hdus[1] : hdu;
}
