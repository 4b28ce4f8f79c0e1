// A sky with a column of every kind, in each form that a map can take, and a way to read any result back.
import { createMap, healpix, openImage, openMap } from "fits-hpx";
import { imageFile, indices, primary, table } from "./fits.js";
import { random, range, sum } from "./sphere.js";

const RADIANS = Math.PI / 180;

export const LEVEL = 3.5;
/** A variance times its cell's area. */
export const NOISE = 2;
export const LABELS = [-7, 0, 10, 1000];

/** For cells of these areas. The distances are weighted by `leader`: PROB or PROBDENSITY. */
export function columnsFor(areas, leader, seed) {
  const next = random(seed);
  const floats = (value) => Float64Array.from(areas, value);
  const flags = new Int32Array(areas.length);
  // Each bit is in one cell, so that none can be lost unseen.
  for (const bit of range(31).filter((each) => each % 5 !== 3))
    flags[Math.floor(next() * flags.length)] |= 1 << bit;
  const mus = floats(() => (next() < 0.1 ? Infinity : 100 + 200 * next()));
  const sigmas = mus.map((mu) => (mu === Infinity ? 1 : 5 + 7 * next()));
  const [amount, density] = leader === "PROB" ? ["PROB", "DENSITY"] : ["COUNTS", "PROBDENSITY"];
  const chances = () => floats((_, i) => (mus[i] === Infinity ? 0 : next()));
  return [
    { name: amount, kind: "amount", values: chances() },
    { name: density, kind: "intensity", unit: "sr-1", values: chances() },
    { name: "LEVEL", kind: "intensity", values: floats(() => LEVEL) },
    { name: "EVEN", kind: "amount", values: floats((area) => area) },
    { name: "NOISE", kind: "variance", values: floats((area) => NOISE / area) },
    { name: "IVAR", kind: "weight", values: floats(next) },
    { name: "FLAGS", kind: "flags", values: flags },
    { name: "FRACDET", kind: "fraction", values: floats(next) },
    { name: "CLASS", kind: "label", values: Int16Array.from(areas, () => LABELS[Math.floor(4 * next())]) },
    { name: "DISTMU", kind: "distance", values: mus },
    { name: "DISTSIGMA", kind: "distance", values: sigmas },
    { name: "DISTNORM", kind: "distance", values: mus.map((mu, i) => 1 / (mu ** 2 + sigmas[i] ** 2)) },
  ];
}

const kindsOf = (columns) => Object.fromEntries(columns.map(({ name, kind }) => [name, kind]));

/** A form gives `open()`, the `kind` option that it needs, and the areas, centers and columns that it was made of. */
export function fullForm(grid, leader, seed) {
  const cells = indices(grid.size);
  const areas = grid.areaMany(cells);
  const columns = columnsFor(areas, leader, seed);
  const open = () => createMap({ grid, columns, frame: "icrs" });
  return { areas, centers: grid.centerMany(cells), columns, open };
}

function tableForm(index, areas, centers, cards, leader, seed) {
  const columns = columnsFor(areas, leader, seed);
  const all = { PIXTYPE: "HEALPIX", COORDSYS: "C", INDXSCHM: "EXPLICIT", TUNIT3: "sr-1", ...cards };
  const file = Buffer.concat([primary(), table([index, ...columns], all)]);
  return { areas, centers, columns, kind: kindsOf(columns), open: () => openMap(file) };
}

/** A cap with holes in it. */
export function partialForm(nside, leader, seed) {
  const [grid, next] = [healpix({ nside }), random(seed + 1)];
  const cells = Int32Array.from(range(grid.size).filter((cell) => grid.center(cell)[1] > 50 && next() < 0.8));
  const cards = { ORDERING: "RING", NSIDE: nside, OBJECT: "PARTIAL" };
  const index = { name: "PIXEL", values: cells };
  return {
    ...tableForm(index, grid.areaMany(cells), grid.centerMany(cells), cards, leader, seed),
    hasGaps: true,
  };
}

/** Cells of nside 2 to 16. */
export function multiOrderForm(leader, seed) {
  const next = random(seed + 1);
  const split = (nside, cell) =>
    nside < 16 && next() < 0.4 ? range(4).flatMap((k) => split(2 * nside, 4 * cell + k)) : [[nside, cell]];
  const cells = range(48).flatMap((cell) => split(2, cell));
  const points = cells.map(([nside, cell]) => healpix({ nside, ordering: "nested" }).center(cell));
  return tableForm(
    { name: "UNIQ", values: BigInt64Array.from(cells, ([nside, cell]) => BigInt(4 * nside ** 2 + cell)) },
    cells.map(([nside]) => Math.PI / (3 * nside ** 2)),
    [0, 1].map((axis) => points.map((point) => point[axis])),
    { ORDERING: "NUNIQ", MOCORDER: 4 },
    leader,
    seed,
  );
}

/** The pixels of an all-sky CAR image, as zones of the sphere. */
export function carAreas([width, height]) {
  const z = (row) => -Math.cos((Math.PI * row) / height);
  return range(height).flatMap((row) => Array(width).fill((2 * Math.PI * (z(row + 1) - z(row))) / width));
}

/** An all-sky CAR cube, with a plane for each column. `cardsOf` names the planes. */
export function imageForm(width, cardsOf, leader, seed) {
  const [height, step] = [width / 2, 360 / width];
  const areas = carAreas([width, height]);
  const columns = columnsFor(areas, leader, seed);
  const file = imageFile(
    Float64Array.from(columns.flatMap(({ values }) => [...values])),
    [width, height, columns.length],
    {
      ...{ CTYPE1: "RA---CAR", CRPIX1: (width + 1) / 2, CDELT1: -step },
      ...{ CTYPE2: "DEC--CAR", CRPIX2: (height + 1) / 2, CDELT2: step },
      ...cardsOf(columns),
    },
  );
  const centers = [
    areas.map((_, i) => 180 - step * ((i % width) + 0.5)),
    areas.map((_, i) => step * (Math.floor(i / width) + 0.5) - 90),
  ];
  return { areas, centers, columns, kind: kindsOf(columns), open: () => openImage(file) };
}

/** A map's columns, its cells' areas, and the cell under any point. */
export async function readMap(map) {
  const columns = [];
  for (const [column, { name, kind }] of map.columns.entries())
    columns.push({ name, kind, values: await map.values({ column }) });
  const areas = map.grid.areaMany(indices(map.grid.size));
  return { columns, areas, frame: map.frame, cellsAt: (points) => map.grid.pixelAtMany(...points) };
}

/** The same for an all-sky image of these columns, in CAR or in a projection that keeps areas. */
export async function readImage(image, given) {
  const { wcs, shape } = image;
  const columns = [];
  for (const [plane, { name, kind }] of given.entries())
    columns.push({ name, kind, values: await image.values(plane) });
  const [[a, b], [c, d]] = wcs.matrix;
  const areas =
    wcs.projection.code === "CAR"
      ? carAreas(shape)
      : Array(shape[0] * shape[1]).fill(Math.abs(a * d - b * c) * RADIANS ** 2);
  const cellsAt = (points) => {
    const [xs, ys] = wcs.worldToPixelMany([...points, ...shape.slice(2).map(() => points[0].map(() => 1))]);
    return xs.map((x, i) => Math.round(ys[i]) * shape[0] + Math.round(x));
  };
  return { columns, areas, frame: wcs.frame, cellsAt };
}

export const total = (values, by) => sum(values.map((value, i) => value * (by ? by[i] : 1) || 0));

/** The mean of r and of r², for the density r² N(r; μ, σ), by Simpson's rule. */
export function distanceMoments(mu, sigma) {
  const [from, to, steps] = [
    Math.max(0, mu - 9 * sigma),
    Math.max(mu, 0) + 9 * sigma,
    2 * (mu > 8 * sigma ? 32 : 600),
  ];
  let [norm, first, second] = [0, 0, 0];
  for (let i = 1; i < steps; i++) {
    const r = from + ((to - from) * i) / steps;
    const weight = (1 + (i % 2)) * r * r * Math.exp(-0.5 * ((r - mu) / sigma) ** 2);
    norm += weight;
    first += weight * r;
    second += weight * r * r;
  }
  return [first / norm, second / norm];
}
