// What a beam and the cells have done to each multipole of a map.
import { DataError, ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { gaussianBeam } from "./spectra.ts";
import { pixelWindows } from "./window.ts";

/** Under this, what is left of the sky is about the error of an analysis. */
const FAINT = 1e-5;
/** Beams whose two widths differ by more than this share are not round. */
const ROUND = 0.05;

/** A Gaussian's FWHM in degrees; "header" for the map's BMAJ and BMIN; b(l) from l = 0; or those of T, E and B. */
export type Beam = number | "header" | ArrayLike<number> | readonly ArrayLike<number>[];

export interface TransferOptions {
  /** Divides out the pixel window of the map's grid. */
  window?: boolean;
  /** Divides out a beam. */
  beam?: Beam;
}

function statedWidth({ header }: SkyMap, warn: (message: string) => void): number {
  const major = header.number("BMAJ") ?? 0;
  const minor = header.number("BMIN") || major;
  if (!(major > 0 && minor > 0))
    throw new DataError(
      (terms) => `the map has no BMAJ card that gives its beam; give ${terms.option("beam")} the FWHM`,
      { code: "beam-unknown" },
    );
  if (Math.abs(minor / major - 1) > ROUND)
    warn(`the beam is ${major} by ${minor} degrees, and is taken for a round one of the same area`);
  return Math.sqrt(major * minor);
}

/** Those of T, E and B. */
function beamsOf(beam: Exclude<Beam, "header">, lmax: number): ArrayLike<number>[] {
  if (typeof beam === "number") return ([0, 2, 2] as const).map((spin) => gaussianBeam(beam, lmax, spin));
  if (typeof beam !== "object" || !beam?.length)
    throw new ParameterError(`a beam is a FWHM, "header" or a list of b(l), got ${shown(beam)}`);
  const lists = (typeof beam[0] === "number" ? [beam] : beam) as readonly ArrayLike<number>[];
  const last = Math.min(...lists.map(({ length }) => length - 1));
  if (last < lmax)
    throw new ParameterError(
      (terms) => `the beam ends at l = ${last}; give ${terms.option("lmax", last)} or less`,
    );
  return [0, 1, 2].map((i) => lists[Math.min(i, lists.length - 1)]);
}

/** The factors by l on each of `count` sets of coefficients. Undefined if nothing is to be divided out. */
export function transferOf(
  map: SkyMap,
  count: number,
  lmax: number,
  { window, beam, onWarning = console.warn }: TransferOptions & { onWarning?: (message: string) => void },
): Float64Array[] | undefined {
  if (!window && beam === undefined) return undefined;
  const beams = beamsOf(beam === "header" ? statedWidth(map, onWarning) : (beam ?? 0), lmax);
  const windows = window ? pixelWindows(map.grid, lmax, count > 1 ? [0, 2] : [0]) : undefined;
  const factors = beams.slice(0, count).map((own, i) =>
    // E and B have nothing below l = 2.
    new Float64Array(lmax + 1).map((_, l) =>
      i > 0 && l < 2 ? 1 : own[l] * (windows?.[Math.min(i, 1)][l] ?? 1),
    ),
  );
  const firstWhere = (test: (factor: number) => boolean): number =>
    factors[0].findIndex((_, l) => factors.some((own) => test(own[l])));
  const lost = firstWhere((factor) => !(Math.abs(factor) > 1e-100 && Number.isFinite(factor)));
  if (lost >= 0)
    throw new ParameterError(
      (terms) =>
        `the beam leaves nothing at l = ${lost}, so it cannot be divided out${lost > 2 ? `; lower ${terms.option("lmax")}` : ""}`,
    );
  const faint = firstWhere((factor) => Math.abs(factor) < FAINT);
  if (faint >= 0)
    onWarning(
      `the beam is under ${FAINT} from l = ${faint}, so the spectra there are magnified errors and noise`,
    );
  return factors;
}
