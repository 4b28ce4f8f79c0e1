// Lenses made straight from headers, and what overlays draw through them.
import { createMap, healpix, listProjections, toImage, Wcs } from "fits-hpx";
import { overlayMarks, prepareOverlays } from "../../dist/render/overlays/index.js";
import { range, zip } from "./sphere.js";

export function lensOf(header, [width, height]) {
  const wcs = header instanceof Wcs ? header : Wcs.fromHeader(header);
  const toPicture = (lons, lats) => {
    const [xs, ys] = wcs.worldToPixelMany([lons, lats]);
    return [xs.map((x) => x + 0.5), ys.map((y) => height - 0.5 - y)];
  };
  const toSky = (xs, ys) => {
    const world = wcs.pixelToWorldMany([xs.map((x) => x - 0.5), ys.map((y) => height - 0.5 - y)]);
    const [backXs, backYs] = toPicture(...world);
    const isOwn = (i) => Math.abs(backXs[i] - xs[i]) + Math.abs(backYs[i] - ys[i]) < 0.5;
    return world.map((axis) => axis.map((value, i) => (isOwn(i) ? value : NaN)));
  };
  return { width, height, frame: wcs.frame, toSky, toPicture };
}

/** North is up, and east to the left. `scale` is in degrees a pixel. */
export function fieldHeader(
  [lon, lat],
  scale,
  { code = "TAN", size = [200, 200], axes = ["RA--", "DEC-"] } = {},
) {
  const [CTYPE1, CTYPE2] = axes.map((axis) => `${axis}-${code}`);
  const [CRPIX1, CRPIX2] = size.map((side) => (side + 1) / 2);
  return { CTYPE1, CTYPE2, CRVAL1: lon, CRVAL2: lat, CRPIX1, CRPIX2, CDELT1: -scale, CDELT2: scale };
}

export const fieldLens = (center, scale, options) =>
  lensOf(fieldHeader(center, scale, options), options?.size ?? [200, 200]);

/** The halves of a plain chart side by side, the right one upside down: a seam with no gap. */
export const SEAMED = {
  width: 360,
  height: 180,
  frame: { name: "icrs" },
  toSky: (xs, ys) => [xs.slice(), ys.map((y, i) => (xs[i] < 180 ? 90 - y : y - 90))],
  toPicture(lons, lats) {
    const xs = lons.map((lon) => ((lon % 360) + 360) % 360);
    return [xs, lats.map((lat, i) => (xs[i] < 180 ? 90 - lat : 90 + lat))];
  },
};

/** [name, lens] for every projection, turned off its axes, and for the layouts that lie in one plane. */
export async function everyLens() {
  const grid = healpix({ nside: 32 });
  const map = createMap({ grid, values: new Float32Array(grid.size), frame: "icrs" });
  const codes = listProjections()
    .map(({ code }) => code)
    .filter((code) => code.length === 3);
  const parametersOf = (code) =>
    code === "BON"
      ? { theta1: 45 }
      : /^CO/.test(code)
        ? { thetaA: 45 }
        : code === "ZPN"
          ? { P1: 1 }
          : undefined;
  const options = [
    ...codes.map((projection) => ({
      projection,
      parameters: parametersOf(projection),
      size: [300, 200],
      center: [40, 20],
      scale: 1.3,
    })),
    ...["rotated", "xph-north", "xph-south", "double"].map((layout) => ({ layout })),
  ];
  const images = await Promise.all(options.map((each) => toImage(map, each)));
  const lenses = images.map(({ wcs, shape }, i) => [
    options[i].projection ?? options[i].layout,
    lensOf(wcs, shape),
  ]);
  return [...lenses, ["seamed", SEAMED]];
}

export const pointsOf = (path) => range(path.length / 2).map((i) => [path[2 * i], path[2 * i + 1]]);
export const strokesOf = (paths) =>
  paths.flatMap((path) => pointsOf(path).flatMap((point, i, all) => (i > 0 ? [[all[i - 1], point]] : [])));
export const lengthOf = (paths) =>
  strokesOf(paths).reduce((total, [a, b]) => total + Math.hypot(b[0] - a[0], b[1] - a[1]), 0);

const through = (transform, points) =>
  zip(...transform(...[0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]))));
export const skyOf = (lens, points) => through(lens.toSky, points);
export const placesOf = (lens, points) => through(lens.toPicture, points);

/** Pixels from a point to the nearest stroke. */
export function distanceTo(strokes, [x, y]) {
  let least = Infinity;
  for (const [[ax, ay], [bx, by]] of strokes) {
    const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2) || 0;
    const t = Math.max(0, Math.min(1, along));
    least = Math.min(least, (ax + t * (bx - ax) - x) ** 2 + (ay + t * (by - ay) - y) ** 2);
  }
  return Math.sqrt(least);
}

/** The paths and texts of overlays on a picture of `data`, which is a map, an image or nothing. */
export async function drawn(lens, options, data, column = 0) {
  const places = range(lens.width * lens.height);
  const values = new Float64Array(places.length);
  if (data) {
    const xs = Float64Array.from(places, (i) => (i % lens.width) + 0.5);
    const ys = Float64Array.from(places, (i) => Math.floor(i / lens.width) + 0.5);
    values.set(await data.valueAtMany(...lens.toSky(xs, ys), column));
  }
  const subject = { frame: lens.frame, column, [data?.wcs ? "image" : "map"]: data };
  const overlays = await prepareOverlays(subject, options);
  const groups = await overlayMarks(overlays, { lens, values, textSize: 14 });
  const marks = groups.flatMap((group) => group.marks);
  return {
    overlays,
    groups,
    paths: marks.flatMap((mark) => mark.paths ?? []),
    texts: marks.filter(({ type }) => type === "text"),
    warnings: overlays.flatMap(({ warnings }) => warnings.map(({ message }) => message)),
  };
}
