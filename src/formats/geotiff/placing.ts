// Where an image's pixels lie, as PROJ and GDAL would say it.
import { ParameterError } from "../../core/errors.ts";
import { oneOf } from "../../core/text.ts";
import { RADIANS, wrap180 } from "../../sphere/angles.ts";
import type { SkyTransform } from "../../wcs/sky.ts";
import type { Wcs } from "../../wcs/wcs.ts";
import type { Transform } from "./tags.ts";

/** In meters. */
export interface Body {
  readonly major: number;
  readonly minor: number;
  /** Of the sphere of the same area. */
  readonly radius: number;
}

/** How the rows and columns of a TIFF are those of a FITS image. */
export interface Flips {
  readonly flipsColumns: boolean;
  readonly flipsRows: boolean;
}

export interface Placing extends Flips {
  /** PROJ's words for the projection, without the body. Undefined for longitude and latitude. */
  readonly projection: string | undefined;
  readonly transform: Transform;
}

/** FITS projections that PROJ has, while the native pole is the frame's. */
const UPRIGHT: Readonly<Record<string, string>> = {
  HPX: "healpix",
  CEA: "cea",
  MER: "merc",
  MOL: "moll",
  AIT: "hammer",
  SFL: "sinu",
};
const ZENITHAL: Readonly<Record<string, string>> = {
  ZEA: "laea",
  STG: "stere",
  TAN: "gnom",
  SIN: "ortho",
  ARC: "aeqd",
};
const PROJ_PARAMETERS: Readonly<Record<string, number>> = { H: 4, K: 3, lambda: 1 };

export function unplaceable(what: string): ParameterError {
  return new ParameterError(
    (terms) =>
      `a GeoTIFF cannot state ${what}; ${terms.option("projection", "CAR")} gives longitude and latitude`,
    { code: "options-clash" },
  );
}

function meridianOf({ rotation }: SkyTransform): number {
  // Calabretta & Greisen 2002, eq. 3.
  return wrap180(rotation.alphaP - rotation.phiP - 180) + 0;
}

/** PROJ's projection, and the angle by which its plane is turned from that of FITS. */
function projectionOf(sky: SkyTransform): [string | undefined, number] {
  const { projection, face } = sky.celestial;
  const { code, parameters } = projection;
  const { alphaP, deltaP, phiP } = sky.rotation;
  const known = ["CAR", ...Object.keys(UPRIGHT), ...Object.keys(ZENITHAL)];
  if (!known.includes(code)) throw unplaceable(`the ${code} projection, only ${oneOf(known)}`);
  const unusual = Object.entries(parameters).find(([name, value]) => value !== (PROJ_PARAMETERS[name] ?? 0));
  if (unusual) throw unplaceable(`${code} with ${unusual.join(" = ")}, which PROJ does not have`);
  if (code in ZENITHAL)
    return [`+proj=${ZENITHAL[code]} +lat_0=${deltaP} +lon_0=${wrap180(alphaP)}`, 180 - phiP];
  if (90 - deltaP > 1e-9) throw unplaceable(`${code} with its center off the equator`);
  if (code === "CAR") return [undefined, 0];
  const name = face === undefined ? UPRIGHT[code] : "rhealpix +north_square=2 +south_square=2";
  return [`+proj=${name} +lon_0=${meridianOf(sky)}`, 0];
}

/** The plane of projection, in degrees, at a corner of a FITS pixel, with the axes first. */
export function planeTransform({ matrix, axes, sky }: Wcs): Transform {
  const { celestial, offset } = sky as SkyTransform;
  const [x, y] = [celestial.lon, celestial.lat].map((axis, i) => {
    const [across, up] = matrix[axis];
    return [offset[i] + across * (0.5 - axes[0].crpix) + up * (0.5 - axes[1].crpix), across, up];
  });
  return [x[0], x[1], x[2], y[0], y[1], y[2]];
}

function turned(plane: Transform, degrees: number, scale: number): number[][] {
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value);
  const [cos, sin] = [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)].map(exact);
  return [
    [0, 1, 2].map((i) => scale * (plane[i] * cos - plane[i + 3] * sin)),
    [0, 1, 2].map((i) => scale * (plane[i] * sin + plane[i + 3] * cos)),
  ];
}

/** Columns run east and rows south, as nearly as they can, whichever way the image has them. */
export function placingOf(
  wcs: Wcs,
  plane: Transform,
  [width, height]: readonly number[],
  body: Body,
): Placing {
  if (wcs.distortion) throw unplaceable(`a ${wcs.distortion} distortion`);
  const sky = wcs.sky as SkyTransform;
  const [projection, turn] = projectionOf(sky);
  const [x, y] = turned(plane, turn, projection ? body.radius * RADIANS : 1);
  const flipsColumns = x[1] < 0;
  const flipsRows = y[2] > 0;
  for (const terms of [x, y]) {
    if (flipsColumns) [terms[0], terms[1]] = [terms[0] + width * terms[1], -terms[1]];
    if (flipsRows) [terms[0], terms[2]] = [terms[0] + height * terms[2], -terms[2]];
  }
  if (!projection) {
    const middle = x[0] + meridianOf(sky) + (x[1] * width + x[2] * height) / 2;
    x[0] += meridianOf(sky) - 360 * Math.round(middle / 360);
  }
  const [a, b, c, d, e, f] = [...x, ...y].map((term) => term + 0);
  return { projection, transform: [a, b, c, d, e, f], flipsColumns, flipsRows };
}
