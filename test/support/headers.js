import { cardLines } from "./fits.js";
import { tileCards } from "./tiles.js";

// In this plate carrée, FITS pixel (x, y) is at longitude x and latitude y.
export const CAR = {
  NAXIS: 2,
  NAXIS1: 20,
  NAXIS2: 10,
  CTYPE1: "RA---CAR",
  CTYPE2: "DEC--CAR",
  CRPIX1: 0,
  CRPIX2: 0,
};
export const headerText = (cards) => cardLines(cards).join("\n");
export const HEADERS = {
  "car.hdr": headerText(CAR),
  "tile.hdr": headerText({ NAXIS1: 4, NAXIS2: 4, ORDER: 27, NPIX: 2 ** 57, ...tileCards(27, 2 ** 57, 4) }),
  "cube.hdr": headerText({ ...CAR, CTYPE3: "FREQ", CRVAL3: 100, CRPIX3: 1 }),
};
