// A random sky, as an instrument and a grid would show it.
import { checkMemory } from "../bytes/source.ts";
import { checkKeys } from "../core/check.ts";
import { type Notice, notice } from "../core/notice.ts";
import { realCard } from "../fits/card-format.ts";
import { Header } from "../fits/header.ts";
import type { Grid } from "../grid/grid.ts";
import { healpix } from "../grid/healpix.ts";
import { historyCard } from "../map/account.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { type Frame, type FrameName, toFrame, UNKNOWN_FRAME } from "../sphere/frame.ts";
import { checkLmax, filterAlm, MAX_LMAX } from "./alm.ts";
import { usualName } from "./map-alm.ts";
import { checkSpectra, type GivenSpectra, gaussianBeam, gaussianSky } from "./spectra.ts";
import { nsideFor, synthesizedMap } from "./synthesized-map.ts";
import { carriedLmax } from "./transform.ts";
import { pixelWindows } from "./window.ts";

const MOST_USUAL_NSIDE = 2048;

export interface RandomMapOptions {
  /** Default: one is chosen, and given in the map's notes and HISTORY. */
  seed?: number;
  /** Default: the coarsest HEALPix that carries lmax, up to nside 2048. */
  grid?: Grid;
  /** Default: all that the spectra have and the grid carries. */
  lmax?: number;
  /** The FWHM of a Gaussian beam, in degrees. */
  smooth?: number;
  /** Applies the grid's pixel window, as if each value were the mean over its cell. */
  window?: boolean;
  /** A random sky is alike in every frame, so this only names one. */
  frame?: Frame | FrameName;
  /** Of the map, not of the spectra. */
  unit?: string;
}

export function usualSkyGrid(spectra: GivenSpectra, lmax: number = spectra.TT.length - 1): Grid {
  return healpix({ nside: Math.min(nsideFor(lmax), MOST_USUAL_NSIDE) });
}

/** A map of `gaussianSky`: T, or T, Q and U. */
export function randomMap(spectra: GivenSpectra, options: RandomMapOptions = {}): SkyMap {
  checkKeys("randomMap", options, ["seed", "grid", "lmax", "smooth", "window", "frame", "unit"]);
  checkSpectra(spectra, options.lmax === undefined ? undefined : checkLmax(options.lmax));
  const { seed = Math.floor(Math.random() * 2 ** 32), smooth = 0, window, unit } = options;
  const { grid = usualSkyGrid(spectra, options.lmax) } = options;
  checkMemory(8 * grid.size, "choose a coarser grid");
  const frame = toFrame(options.frame ?? UNKNOWN_FRAME);
  const last = spectra.TT.length - 1;
  const lmax = Math.min(options.lmax ?? Math.min(carriedLmax(grid), MAX_LMAX), last);
  const beams = [gaussianBeam(smooth, lmax), gaussianBeam(smooth, lmax, 2)];
  const windows = window ? pixelWindows(grid, lmax, [0, 2]) : undefined;
  const factors = beams.map((beam, i) => beam.map((factor, l) => factor * (windows?.[i][l] ?? 1)));
  const sky = gaussianSky(spectra, { seed, lmax });
  const alms = smooth > 0 || window ? sky.map((alm, i) => filterAlm(alm, factors[Math.min(i, 1)])) : sky;

  const header = new Header([
    ...(smooth > 0 ? ["BMAJ", "BMIN"].map((key) => realCard(key, smooth, "the beam's FWHM, deg")) : []),
    historyCard(`random sky, seed ${seed}${window ? ", with the pixel window" : ""}`),
  ]);
  const columns = alms.map((_, i) => ({ name: usualName(i), unit }));
  const warnings: Notice[] = [];
  if ((options.lmax ?? 0) > last)
    warnings.push(notice("incomplete", `the spectra end at l = ${last}, so the sky has no power past it`));
  const notes = options.seed === undefined ? [`the seed is ${seed}`] : [];
  return synthesizedMap({ alms, frame, columns, header, ellipsoid: grid.ellipsoid }, grid, {
    warnings,
    notes,
  });
}
