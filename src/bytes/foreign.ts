// Formats that cannot be read, known by their first bytes, so that a refusal can name them and say what to do.
import { DataError } from "../core/errors.ts";

const TO_CSV = "save its table as CSV or FITS";
const TO_FITS = "write its values as a FITS map or image";
const NO_SKY = "use the FITS file that it was drawn from";

/** A name, its mark among the first bytes as Latin-1, and a mend. The first to match is taken. */
const FORMATS: readonly (readonly [string, RegExp, string])[] = [
  ["compressed with bzip2", /^BZh[1-9](1AY&SY|\x17rE8P\x90)/, "expand it with bunzip2"],
  ["compressed with xz", /^\xfd7zXZ\0/, "expand it with unxz"],
  ["compressed with lzma", /^\]\0\0[\s\S]{2}\xff{8}/, "expand it with unlzma"],
  ["compressed with lzip", /^LZIP\x01/, "expand it with lzip -d"],
  ["compressed with LZ4", /^\x04"M\x18/, "expand it with unlz4"],
  ["compressed with Zstandard", /^(\(\xb5\/\xfd|[P-_]\*M\x18)/, "expand it with unzstd"],
  ["compressed with Unix compress (.Z)", /^\x1f\x9d/, "expand it with gunzip or uncompress"],
  ["compressed with gzip twice", /^\x1f\x8b/, "expand it once with gunzip"],
  [
    "an Excel workbook",
    /^PK\x03\x04[\s\S]*(\[Content_Types\]\.xml|xl\/work(book|sheets))/,
    "save its sheet as CSV",
  ],
  ["an OpenDocument spreadsheet", /^PK\x03\x04[\s\S]*opendocument\.spreadsheet/, "save its sheet as CSV"],
  ["an older Excel or Office file", /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/, "save its sheet as CSV"],
  ["a NumPy archive (.npz)", /^PK\x03\x04[\s\S]{26}[ -~]*\.npy/, `${TO_FITS}, as healpy.write_map does`],
  [
    "a Zarr store in a zip archive",
    /^PK\x03\x04[\s\S]*(\.z(group|array|attrs)|zarr\.json)/,
    "unzip it, and give the folder",
  ],
  ["a zip archive", /^PK(\x03\x04|\x05\x06|\x07\x08)/, "unzip it, and give a file from inside"],
  ["a tar archive", /^[\s\S]{257}ustar(\0| {2}\0)/, "unpack it with tar -xf, and give a file from inside"],
  ["a 7-Zip archive", /^7z\xbc\xaf'\x1c/, "unpack it, and give a file from inside"],
  ["a RAR archive", /^Rar!\x1a\x07/, "unpack it, and give a file from inside"],
  ["a MATLAB file", /^MATLAB \d\.\d MAT-file/, TO_FITS],
  ["HDF4", /^\x0e\x03\x13\x01/, TO_FITS],
  ["GRIB", /^GRIB[\s\S]{3}[\x01\x02]/, `${TO_FITS}, through ecCodes`],
  ["a Parquet table", /^PAR1(\x15|[\s\S]*\0)/, `${TO_CSV}, with pandas or TOPCAT`],
  ["an Arrow or Feather table", /^(ARROW1|FEA1)\0/, `${TO_CSV}, with pandas or TOPCAT`],
  ["an SQLite database or a GeoPackage", /^SQLite format 3\0/, TO_CSV],
  ["a NumPy array (.npy)", /^\x93NUMPY/, `${TO_FITS}, as healpy.write_map does`],
  ["a Python pickle", /^\x80[\x04\x05]\x95/, TO_FITS],
  ["ASDF", /^#ASDF \d/, `${TO_FITS}, through the asdf package`],
  ["an XISF image", /^XISF0100/, "save it as FITS"],
  ["a PNG picture", /^\x89PNG\r\n/, NO_SKY],
  ["a JPEG picture", /^\xff\xd8\xff/, NO_SKY],
  ["a JPEG 2000 picture", /^\0\0\0\x0cjP {2}/, NO_SKY],
  ["a GIF picture", /^GIF8[79]a/, NO_SKY],
  ["a WebP picture", /^RIFF[\s\S]{4}WEBP/, NO_SKY],
  ["a PDF document", /^%PDF-\d/, "use the data that it was made from"],
  [
    "a Git LFS pointer",
    /^version https:\/\/(git-lfs|hawser)\.github\.com\/spec/,
    "fetch the data that it stands for with git lfs pull",
  ],
  [
    "a git-annex pointer",
    /^(\.\.\/)*(\.git)?\/annex\/objects\//,
    "fetch the data that it stands for with git annex get",
  ],
];

/** The same, for marks in text, after any byte-order mark and space. */
const TEXT_FORMATS: typeof FORMATS = [
  ["a VOTable", /^<([?!][\s\S]*<)?(\w+:)?VOTABLE\b/i, `${TO_CSV}, with TOPCAT or astropy`],
  [
    "a web page",
    /^<(!DOCTYPE html|([?!][\s\S]*<)?(html|head|body)[\s>])/i,
    "a download may have given a login or error page; fetch the file itself",
  ],
  ["an SVG picture", /^<([?!][\s\S]*<)?svg\s/, NO_SKY],
  ["XML", /^<\?xml\s/, TO_CSV],
  ["JSON", /^(\[\s*)?\{\s*"[^"\n]*"\s*:/, TO_CSV],
];

/** How many of a file's first bytes show its format. */
export const SIGNATURE_BYTES = 2880;

export function foreignFormat(format: string, mend: string): DataError {
  return new DataError(`this is ${format}, which cannot be read; ${mend}`, {
    code: "unknown-format",
    facts: { format },
  });
}

/** Refuses a file that starts as one of the formats above. */
export function refuseForeign(start: Uint8Array): void {
  const bytes = String.fromCharCode(...start.subarray(0, SIGNATURE_BYTES));
  const text = bytes.replace(/^(\xef\xbb\xbf)?\s*/, "");
  const found =
    FORMATS.find(([, mark]) => mark.test(bytes)) ?? TEXT_FORMATS.find(([, mark]) => mark.test(text));
  if (found) throw foreignFormat(found[0], found[2]);
}
