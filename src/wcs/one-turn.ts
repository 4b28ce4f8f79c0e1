// A cylindrical image may run past native longitude ±180, as one from 0 to 360 does (Calabretta & Greisen 2002,
// section 7.3.4). The projection ends there, so the native meridian is moved to the image's middle.
import { modulo, wrap180 } from "../sphere/angles.ts";
import type { Celestial, Description } from "./description.ts";
import { nativeRotation } from "./pole.ts";

/** The native longitudes that an image covers, in degrees. */
export interface Span {
  readonly middle: number;
  /** From the middle to the edge. */
  readonly reach: number;
  readonly pixel: number;
}

/** Undefined unless the image is cylindrical, and of a known size. */
export function spanOf({ celestial, axes, matrix, shape }: Description): Span | undefined {
  if (!celestial || !shape || !/^(CAR|CEA|MER|CYP)$/.test(celestial.projection.code)) return undefined;
  const [perDegree] = celestial.projection.forward(1, 0);
  const span = { middle: 0, reach: 0, pixel: 0 };
  for (const axis of [celestial.lon, celestial.lat]) {
    const [step, length] = [matrix[celestial.lon][axis] / perDegree, shape[axis] ?? 1];
    span.middle += step * ((length + 1) / 2 - axes[axis].crpix);
    span.reach += (Math.abs(step) * length) / 2;
    span.pixel += Math.abs(step);
  }
  return span;
}

/** Every pixel that had a place keeps it. Undefined where the reference pixel cannot move. */
export function recentered(description: Description, turn: number): Description | undefined {
  const { matrix } = description;
  const celestial = description.celestial as Celestial;
  const { projection, lon, lat, phi0, lonpole } = celestial;
  if (celestial.distortion || celestial.lookup || celestial.shifted) return undefined;
  const [a, b, c, d] = [lon, lat].flatMap((row) => [matrix[row][lon], matrix[row][lat]]);
  const scale = (turn * projection.forward(1, 0)[0]) / (a * d - b * c);
  const [across, up] = [d * scale, -c * scale];
  const axes = description.axes.map((axis) => ({ ...axis }));
  axes[lon].crpix += across;
  axes[lat].crpix += up;
  for (const [i, row] of matrix.entries())
    if (i !== lon && i !== lat) axes[i].crval += row[lon] * across + row[lat] * up;
  const { deltaP } = nativeRotation(celestial, axes[lon].crval, axes[lat].crval);
  if (Math.abs(deltaP) < 90)
    return {
      ...description,
      axes,
      celestial: { ...celestial, phi0: wrap180(phi0 - turn), lonpole: wrap180(lonpole - turn) },
    };
  // An upright image needs no PV cards, which many programs pass over.
  axes[lon].crval = modulo(axes[lon].crval + Math.sign(deltaP) * turn, 360);
  return { ...description, axes };
}
