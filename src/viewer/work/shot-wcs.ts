// The FITS header of what is on the screen.
import { framedWcs } from "../../resample/framing.ts";
import { atan2d } from "../../sphere/angles.ts";
import type { Celestial } from "../../wcs/description.ts";
import { Wcs } from "../../wcs/wcs.ts";
import { type Globe, nativeMatrixOf, type Shot, stepOf } from "../view.ts";

/** Pixel for pixel, but that FITS counts rows from the bottom. */
export function wcsOfShot(shot: Shot, globe: Globe): Wcs {
  const { view, width, height } = shot;
  const { code: projection, parameters, frame } = globe;
  const framing = {
    projection,
    parameters,
    size: [width, height],
    center: [view.x, view.y],
    scale: stepOf(shot),
  };
  const upright = framedWcs(framing, frame, 1);
  const celestial = upright.description.celestial as Celestial;
  if (view.roll === 0 && celestial.theta0 !== 90) return upright;
  // LONPOLE and LATPOLE are the native coordinates of the frame's pole (Calabretta & Greisen 2002, §2.4).
  const [x, y, z] = [2, 5, 8].map((k) => nativeMatrixOf(globe, view)[k]);
  const lonpole = celestial.theta0 === 90 ? 180 - view.roll : atan2d(y, x);
  const latpole = atan2d(z, Math.hypot(x, y));
  return new Wcs({ ...upright.description, celestial: { ...celestial, lonpole, latpole } });
}
