// The header of a projected image, from as much or as little as the user gave.

import type { Pair } from "../core/batch.ts";
import { cellRange } from "../core/batch.ts";
import { checkFinite, checkWhole } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { type HeaderLike, toHeader } from "../fits/header-input.ts";
import type { ProjectionCode } from "../projection/names.ts";
import type { Projection } from "../projection/projection.ts";
import { createProjection, findProjection } from "../projection/registry.ts";
import { type Frame, isSurface } from "../sphere/frame.ts";
import { axisTypes } from "../wcs/frame-cards.ts";
import { Wcs } from "../wcs/wcs.ts";

export interface Framing {
  /** A FITS projection code, such as "MOL" or "TAN", or a name such as "mollweide". */
  projection?: ProjectionCode;
  parameters?: Readonly<Record<string, number>>;
  /** [width, height]. Default: what holds the whole sky. */
  size?: readonly number[];
  /** [lon, lat] of the reference point, in the image's frame. */
  center?: readonly number[];
  /** Degrees a pixel. Default: what fits the whole sky in `size`, or else the map's resolution. */
  scale?: number;
}

export const MAX_SIDE: number = 2 ** 20;
export const CUTOUT_SIDE = 512;
/** Parameters that FITS requires, so that a code alone is enough. */
const USUAL: Readonly<Record<string, Record<string, number>>> = {
  thetaA: { thetaA: 45 },
  theta1: { theta1: 45 },
};

/** [left, right, bottom, top] of the projection, and whether it had to be cut off. */
function extentOf(projection: Projection): [number[], boolean] {
  if (/^[TCQ]SC$/.test(projection.code)) return [[-45, 315, -135, 135], false];
  const isCurved = /^(CO.|BON|PCO|AZP|SZP|SIN|ZPN)$/.test(projection.code);
  const step = isCurved ? 1 : 5;
  const across = 360 / step + 1;
  const steps = cellRange(0, across * (180 / step + 1));
  const plane = projection.forwardMany(
    steps.map((i) => step * (i % across) - 180),
    steps.map((i) => step * Math.floor(i / across) - 90),
  );
  const box = plane
    .map((axis) => axis.filter(Number.isFinite))
    .flatMap((axis) => [Math.min, Math.max].map((end) => axis.reduce((a, b) => end(a, b))));
  const diverges = projection.code === "MER" || box.some((end) => Math.abs(end) > 600);
  // A curved outline reaches a little past its sampled points.
  const margin = isCurved ? 1.002 : 1;
  const limit = projection.code === "TAN" ? 100 : 180;
  return [box.map((end) => (diverges ? Math.max(-limit, Math.min(limit, end)) : end * margin)), diverges];
}

export function projectionOf({ projection: code, parameters }: Framing): Projection {
  const definition = findProjection(code ?? "");
  if (definition && definition.code.length !== 3)
    throw new ParameterError(
      `${definition.code} has no FITS code; use a layout (cube, triangular or hexagonal)`,
    );
  const usual = Object.assign({}, ...(definition?.parameters ?? []).map(({ name }) => USUAL[name]));
  return createProjection(code ?? "", {
    ...usual,
    ...(definition?.code === "ZPN" && !Object.keys(parameters ?? {}).length && { P1: 1 }),
    ...parameters,
  });
}

/** Whether the projection has a middle but no rim, so that it can only show a field around its center. */
export function showsOnlyField(framing: Framing): boolean {
  const projection = projectionOf(framing);
  return projection.origin[1] === 90 && extentOf(projection)[1];
}

/** `resolution` is the map's, in degrees. `width` takes its place for a whole sky whose size was left open. */
export function framedWcs(framing: Framing, frame: Frame, resolution: number, width?: number): Wcs {
  const projection = projectionOf(framing);
  const [[left, right, bottom, top], diverges] = extentOf(projection);
  const [phi0, theta0] = projection.origin;
  const [lon = 0, lat = theta0 === 90 && projection.code !== "XPH" ? 0 : theta0] = framing.center ?? [];
  if (!(Math.abs(lat) <= 90))
    throw new ParameterError(`the center's latitude must be within ±90, got ${lat}`);
  if (framing.scale !== undefined && !(checkFinite("scale", framing.scale) > 0))
    throw new ParameterError(`scale must be above 0, got ${framing.scale}`);
  const isCutout = diverges && theta0 === 90 && Boolean(framing.size ?? framing.center);
  const given = framing.size ?? (isCutout ? [CUTOUT_SIDE] : undefined);
  const size = given && [
    given[0],
    given[1] ??
      (isCutout || framing.scale ? given[0] : Math.ceil((given[0] * (top - bottom)) / (right - left) - 1e-9)),
  ];
  const rows = width
    ? Math.max(1, Math.floor((width * (top - bottom)) / (right - left) + 1e-9))
    : Math.ceil((top - bottom) / resolution);
  const fitted = size ? Math.max((right - left) / size[0], (top - bottom) / size[1]) : (top - bottom) / rows;
  const scale = framing.scale ?? (isCutout ? resolution : fitted);
  const shape = (size ?? [right - left, top - bottom].map((span) => Math.ceil(span / scale - 1e-9))).map(
    (side) => checkWhole("each side of the size", side, 1, MAX_SIDE),
  );
  const middle: Pair =
    isCutout || (size && framing.scale) ? [0, 0] : [(left + right) / 2, (bottom + top) / 2];
  const steps = [isSurface(frame) ? scale : -scale, scale];
  return new Wcs({
    axes: axisTypes(frame, projection.code).map((type, i) => ({
      type,
      unit: "deg",
      crpix: (shape[i] + 1) / 2 - middle[i] / steps[i],
      crval: i ? lat : checkFinite("center", lon),
      computable: true,
    })),
    matrix: [
      [steps[0], 0],
      [0, steps[1]],
    ],
    celestial: {
      lon: 0,
      lat: 1,
      face: undefined,
      projection,
      distortion: undefined,
      frame,
      phi0,
      theta0,
      shifted: false,
      lonpole: lat < theta0 ? 180 : 0,
      latpole: 90,
    },
    shape,
    carried: [],
    warnings: [],
  });
}

/** The celestial axes of an existing header, alone. */
export function wcsLike(like: HeaderLike | Wcs): Wcs {
  const { description } = like instanceof Wcs ? like : Wcs.fromHeader(toHeader(like));
  const { celestial, axes, matrix, shape = [] } = description;
  if (!celestial) throw new DataError("the header to follow has no celestial axes");
  if (celestial.face !== undefined)
    throw new DataError(
      (terms) => `the header to follow has a CUBEFACE axis; use ${terms.option("layout", "cube")}`,
      { code: "bad-data" },
    );
  const kept = [celestial.lon, celestial.lat].sort((a, b) => a - b);
  if (!kept.every((axis) => shape[axis] > 0 && shape[axis] <= MAX_SIDE))
    throw new DataError(
      `the header to follow needs NAXIS${kept[0] + 1} and NAXIS${kept[1] + 1}, from 1 to ${MAX_SIDE}`,
    );
  if (celestial.distortion && kept[1] > 1)
    throw new DataError("the header to follow has a distortion on axes other than its first two");
  return new Wcs({
    ...description,
    axes: kept.map((axis) => axes[axis]),
    matrix: kept.map((i) => kept.map((j) => matrix[i][j])),
    celestial: { ...celestial, lon: kept.indexOf(celestial.lon), lat: kept.indexOf(celestial.lat) },
    shape: kept.map((axis) => shape[axis]),
    carried: description.carried.filter(({ key }) => key === "HPXSEAM"),
  });
}
