// A cylindrical image may run past native longitude ±180, as one from 0 to 360 does (Calabretta & Greisen 2002,
// section 7.3.4). The projection ends there, so the native meridian is moved to the image's middle.
import { wrap180 } from "../sphere/angles.ts";
import { Wcs } from "../wcs/wcs.ts";

/** The same place for every pixel that had one. The celestial axes must be the first two. */
export function withinOneTurn(wcs: Wcs): Wcs {
  const { description } = wcs;
  const { celestial, axes, matrix, shape } = description;
  if (!celestial || !shape || celestial.distortion || celestial.shifted) return wcs;
  const { projection, lon, lat, phi0, lonpole } = celestial;
  if (!/^(CAR|CEA|MER|CYP)$/.test(projection.code)) return wcs;
  const [[a, b], [c, d]] = [matrix[lon], matrix[lat]];
  const middle = a * ((shape[0] + 1) / 2 - axes[0].crpix) + b * ((shape[1] + 1) / 2 - axes[1].crpix);
  const reach = (Math.abs(a) * shape[0] + Math.abs(b) * shape[1]) / 2;
  const [perDegree] = projection.forward(1, 0);
  if (Math.abs(middle) + reach <= 180 * Math.abs(perDegree) + 1e-6) return wcs;
  const turn = middle / perDegree;
  const moves = [d, -c].map((part) => (part * middle) / (a * d - b * c));
  return new Wcs({
    ...description,
    axes: axes.map((axis, i) => ({ ...axis, crpix: axis.crpix + (moves[i] ?? 0) })),
    celestial: { ...celestial, phi0: wrap180(phi0 - turn), lonpole: wrap180(lonpole - turn) },
  });
}
