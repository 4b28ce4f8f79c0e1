import { Wcs } from "fits-hpx";
import { imageFile, indices } from "./fits.js";
import { mesh } from "./sphere.js";

export const TAN = {
  CTYPE1: "RA---TAN",
  CTYPE2: "DEC--TAN",
  CRVAL1: 30,
  CRVAL2: 40,
  CRPIX1: 50,
  CRPIX2: 60,
  CDELT1: -0.01,
  CDELT2: 0.01,
};
export const coded = (code, cards) => ({ ...TAN, CTYPE1: `RA---${code}`, CTYPE2: `DEC--${code}`, ...cards });
export const PIXELS = mesh([0, 30, 99], [5, 70]);
export const worldOf = (header) => Wcs.fromHeader(header).pixelToWorldMany(PIXELS);

/** An image of 8 by 6 pixels. */
export const smallImage = (cards, ...extensions) =>
  Buffer.concat([imageFile(indices(48), [8, 6], cards), ...extensions]);

/** The lines that name a table: `kind` is CPDIS or D2IMDIS, and `axis` may end in a description's letter. */
export function tableLines(kind, axis, version) {
  const record = `${kind === "CPDIS" ? "DP" : "D2IM"}${axis}`.padEnd(8);
  const fields = [`EXTVER: ${version}`, "NAXES: 2", "AXIS.1: 1", "AXIS.2: 2"];
  return [`${(kind + axis).padEnd(8)}= 'Lookup'`, ...fields.map((field) => `${record}= '${field}'`)];
}

/** Offsets at the pixels 0, 50, 100 and 150 of each axis. */
export function tableHdu(EXTNAME, EXTVER, offsetAt, cards) {
  const values = Float32Array.from({ length: 16 }, (_, i) => offsetAt(50 * (i % 4), 50 * Math.floor(i / 4)));
  const grid = { CRPIX1: 2, CRVAL1: 51, CDELT1: 50, CRPIX2: 1, CRVAL2: 1, CDELT2: 50 };
  return imageFile(values, [4, 4], { EXTNAME, EXTVER, ...grid, ...cards }, true);
}
