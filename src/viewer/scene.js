// A scene is an image laid out on a sheet, in pixels with y up, and the way to read values from it.
import { findCells, healpix, mapToImage, project, regrid } from "fits-hpx";

export const LAYOUTS = ["rotated", "xph-north", "xph-south", "double", "cube", "facets"];
/** A larger layout is not held in memory: each view asks the map for the cells that it shows. */
const MOST_HELD = 2 ** 24;
const CUBE_NET = [
  [0, 2],
  [0, 1],
  [1, 1],
  [2, 1],
  [3, 1],
  [0, 0],
];

/** A planet that is stored with the sky's handedness is shown mirrored, with east on the right. */
function isMirrored({ frame, celestialAxes, matrix }) {
  if (frame?.name !== "other" || !/^(TLON|..LN)$/.test(frame.label)) return false;
  const [lon, lat] = celestialAxes.map((axis) => matrix[axis]);
  return lon[0] * lat[1] < lon[1] * lat[0];
}

function panelsOf(image, plane) {
  if (image.wcs.axes[2]?.type === "CUBEFACE") {
    const leftward = image.wcs.matrix[0][0] < 0;
    return CUBE_NET.map(([x, y], face) => ({
      image,
      face,
      plane: 6 * plane + face,
      x: leftward ? 3 - x : x,
      y,
    }));
  }
  const across = image.wcs.projection?.parameters.H ?? 1;
  const rows = Math.ceil(image.hdus.length / across);
  return image.hdus.map((hdu, i) => ({
    image: hdu,
    face: plane,
    plane,
    x: 1.05 * (i % across),
    y: 1.05 * (rows - 1 - Math.floor(i / across)),
  }));
}

function worldOf({ image: { wcs }, face }, xs, ys) {
  const world = wcs.pixelToWorldMany(
    wcs.axes.map((_, axis) => [xs, ys][axis] ?? xs.map(() => (axis === 2 ? face : 0))),
  );
  return wcs.celestialAxes?.map((axis) => world[axis]) ?? [xs.map(() => NaN), xs.map(() => NaN)];
}

/** `lookUp`, if given, finds values on the sky in place of the image's pixels. */
async function sceneOf(image, { plane = 0, map, lookUp, onProgress }) {
  const [across, up] = image.shape;
  const panels = panelsOf(image, plane);
  const mirrored = isMirrored(image.wcs);
  const seam =
    lookUp && image.header.get("HPXLAYOU") === "rotated" ? 180 / Math.abs(image.wcs.matrix[0][0]) : Infinity;
  const width = across * (1 + Math.max(...panels.map(({ x }) => x)));
  for (const [i, panel] of panels.entries()) {
    if (!lookUp) panel.values = await panel.image.values(panel.plane);
    onProgress((i + 1) / panels.length);
  }

  /** Each panel's share of some points of the sheet: their places in the list, and their pixels. */
  function* shares(xs, ys) {
    const [places, pixelXs, pixelYs] = [
      new Uint32Array(xs.length),
      new Float64Array(xs.length),
      new Float64Array(xs.length),
    ];
    for (const panel of panels) {
      let count = 0;
      for (let i = 0; i < xs.length; i++) {
        const x = (mirrored ? width - xs[i] : xs[i]) - panel.x * across;
        const y = ys[i] - panel.y * up;
        // The rotated layout ends at longitude ±180, though its header goes on past it.
        if (!(x >= 0 && x < across && y >= 0 && y < up) || Math.abs(x + y - (across + up) / 2) > seam)
          continue;
        places[count] = i;
        pixelXs[count] = x - 0.5;
        pixelYs[count++] = y - 0.5;
      }
      if (count > 0) yield [panel, ...[places, pixelXs, pixelYs].map((list) => list.subarray(0, count))];
    }
  }

  async function valuesAt(xs, ys) {
    const values = new Float64Array(xs.length).fill(NaN);
    for (const [panel, places, pixelXs, pixelYs] of shares(xs, ys)) {
      const found = lookUp
        ? await lookUp(...worldOf(panel, pixelXs, pixelYs))
        : pixelXs.map((x, i) => panel.values[Math.round(pixelYs[i]) * across + Math.round(x)]);
      for (let i = 0; i < places.length; i++) values[places[i]] = found[i];
    }
    return values;
  }

  async function probe(x, y) {
    const [[panel, , pixelXs, pixelYs] = []] = shares(Float64Array.of(x), Float64Array.of(y));
    if (!panel) return {};
    const [[lon], [lat]] = worldOf(panel, pixelXs, pixelYs);
    if (map)
      return { lon, lat, cell: map.grid.pixelAt(lon, lat), value: await map.valueAt(lon, lat, map.column) };
    const ordering = /ordering=nested/.test(image.header.get("HPXGRID")) ? "nested" : "ring";
    const tie = findCells(panel.image.wcs, { ordering });
    const cell = tie.found ? tie.cellAt64([pixelXs[0], pixelYs[0], panel.face]) : -1;
    return { lon, lat, cell, value: (await valuesAt(Float64Array.of(x), Float64Array.of(y)))[0] };
  }

  return { image, width, height: up * (1 + Math.max(...panels.map(({ y }) => y))), valuesAt, probe };
}

export const imageScene = (image, { column }, onProgress) => sceneOf(image, { plane: column, onProgress });

/** A layout with another H or K is of the nearest grid that has them. */
async function withFacets(map, { column, H, K }) {
  if (map.grid.name !== "healpix" || (map.grid.H === H && map.grid.K === K)) return [map, column];
  const grid = healpix({ nside: Math.max(1, Math.round(Math.sqrt(map.grid.size / (H * K)))), H, K });
  return [await regrid(map, { grid, column, method: "nearest" }), 0];
}

export async function mapScene(given, settings, onProgress) {
  const { form, H, K } = settings;
  const isLayout = form === form.toLowerCase();
  const [map, column] =
    form === "rotated" || form === "facets" ? await withFacets(given, settings) : [given, settings.column];
  const image = isLayout
    ? await mapToImage(map, { layout: form, column })
    : await project(map, { projection: form, column, parameters: form === "HPX" ? { H, K } : {} });
  const isHeld = isLayout && image.shape.reduce((a, b) => a * b) * image.hdus.length <= MOST_HELD;
  return sceneOf(image, {
    map: { grid: map.grid, column, valueAt: map.valueAt.bind(map) },
    lookUp: isHeld ? undefined : (lons, lats) => map.valueAtMany(lons, lats, column),
    onProgress,
  });
}
