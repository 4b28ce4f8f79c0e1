// A MOC as FITS: IVOA MOC 2.0, sections 4.3.1 and 6.

import { checkChoice, checkKeys } from "../../core/check.ts";
import { ParameterError } from "../../core/errors.ts";
import { tablesToFits } from "../../fits/small-table.ts";
import { splitAuthalic } from "../../sphere/authalic-frame.ts";
import { ellipsoidName } from "../../sphere/ellipsoid.ts";
import { describeFrame, type Frame } from "../../sphere/frame.ts";
import { numbersOfKeys } from "../keys.ts";
import type { Runs } from "../runs.ts";
import { uniqOfKeys } from "./lists.ts";

export interface MocFitsOptions {
  /** Default "nuniq", which readers of MOC 1 also take. "range" is smaller. */
  ordering?: "nuniq" | "range";
}

/** The standard has only C, which is the ICRS. The others are as HEALPix maps name them. */
function coordsysOf(frame: Frame): string {
  if (frame.name === "icrs" || frame.name === "unknown") return "C";
  if (frame.name === "galactic") return "G";
  if (frame.name === "ecliptic" && frame.equinox === undefined) return "E";
  if (frame.label === "TLON") return "TERRESTRIAL";
  if (frame.label && frame.label !== "RA" && !frame.turn) return frame.label;
  throw new ParameterError(
    (terms) =>
      `a MOC file cannot state the frame ${describeFrame(frame)}; give ${terms.option("frame", "icrs")}`,
    { code: "frame-unsuitable" },
  );
}

export function mocToFits(
  keys: Runs,
  order: number,
  frame: Frame | undefined,
  options: MocFitsOptions,
): Uint8Array<ArrayBuffer> {
  checkKeys("toFits", options, ["ordering"]);
  const isRange = checkChoice("ordering", options.ordering ?? "nuniq", ["nuniq", "range"]) === "range";
  const [geodetic, ellipsoid] = frame ? splitAuthalic(frame) : [];
  const cards = {
    MOCVERS: "2.0",
    MOCDIM: "SPACE",
    ORDERING: isRange ? "RANGE" : "NUNIQ",
    COORDSYS: geodetic ? coordsysOf(geodetic) : "C",
    ...(ellipsoid && { ELLIPSOI: ellipsoidName(ellipsoid), HPXVERS: 3 }),
    MOCORD_S: order,
    ...(!isRange && { MOCORDER: order, PIXTYPE: "HEALPIX" }),
    MOCTOOL: "fits-hpx",
  };
  const values = isRange ? numbersOfKeys(keys) : uniqOfKeys(keys);
  return tablesToFits([{ columns: [{ name: isRange ? "RANGE" : "UNIQ", type: "int64", values }], cards }]);
}
