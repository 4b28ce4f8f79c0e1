import { closeSync, existsSync, fstatSync, ftruncateSync, openSync, rmSync, writeSync } from "node:fs";
import { join } from "node:path";
import { bigEndian, hdu, primary } from "../support/fits.js";
import { random } from "../support/sphere.js";
import { FOLDER } from "./measure.js";

/** Opens a float32 map's file and writes its headers, for 1024 values a row as healpy packs them. */
function begunMap(name, nside, ordering) {
  const file = openSync(join(FOLDER, name), "w");
  const shape = {
    NAXIS: 2,
    NAXIS1: 4096,
    NAXIS2: (12 * nside ** 2) / 1024,
    PCOUNT: 0,
    GCOUNT: 1,
    TFIELDS: 1,
  };
  const grid = { PIXTYPE: "HEALPIX", ORDERING: ordering.toUpperCase(), NSIDE: nside, COORDSYS: "G" };
  writeSync(file, primary());
  writeSync(file, hdu({ XTENSION: "BINTABLE", BITPIX: 8, ...shape, TTYPE1: "T", TFORM1: "1024E", ...grid }));
  return file;
}

/** The name of a map of noise. */
export function noiseMap(nside, ordering) {
  const name = `${ordering}${nside}.fits`;
  if (existsSync(join(FOLDER, name))) return name;
  const file = begunMap(name, nside, ordering);
  const side = Math.min(nside, 512);
  const noise = bigEndian(Float32Array.from({ length: side ** 2 }, random(1)));
  for (let i = 0; i < 12 * (nside / side) ** 2; i++) writeSync(file, noise);
  writeSync(file, Buffer.alloc(2880 - ((48 * nside ** 2) % 2880)));
  closeSync(file);
  return name;
}

/** The name of a map of zeros, whose file takes no room on the disk. */
export function hollowMap(nside, ordering) {
  const name = `hollow-${ordering}${nside}.fits`;
  const file = begunMap(name, nside, ordering);
  ftruncateSync(file, fstatSync(file).size + 2880 * Math.ceil((48 * nside ** 2) / 2880));
  closeSync(file);
  return name;
}

export function remove(...names) {
  for (const name of names) rmSync(join(FOLDER, name), { recursive: true, force: true });
}
