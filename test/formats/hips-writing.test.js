import { mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { createMap, healpix, toFits, Wcs } from "fits-hpx";
import { openImage, openMap, saveHips, toMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { imageFile, indices, mapFile } from "../support/fits.js";
import { readPng } from "../support/png.js";
import { range } from "../support/sphere.js";
import { subIndices, tileCards } from "../support/tiles.js";

const CARDS = { ORDERING: "NESTED", COORDSYS: "C" };
const MAP = mapFile(indices(768), CARDS);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.includes("Npix"))
    .sort();

test("tiles hold their cells and their header, at every order", async () => {
  const { path, read } = workspace();
  await saveHips(path("hips"), MAP, { tileWidth: 4, colormap: "gray", min: 0, max: 768 });
  expect(filesIn(path("hips"))).toHaveLength(2 * (12 + 48));
  for (const [order, tile] of [...range(12).map((each) => [0, each]), [1, 25], [1, 47]]) {
    const image = await openImage(path(`hips/Norder${order}/Dir0/Npix${tile}.fits`));
    const cells = subIndices(4).map((sub) => 16 * tile + sub);
    expect([...(await image.values())]).toEqual(order === 1 ? cells : cells.map((cell) => 4 * cell + 1.5));
    expect(image.wcs.pixelToWorld([1, 3])).toBeAt(
      Wcs.fromHeader(tileCards(order, tile, 4)).pixelToWorld([1, 3]),
      1e-12,
    );
  }
  // Sub-index 0 is at the top left of a PNG, and 15 at the bottom right.
  const png = readPng(read("hips/Norder1/Dir0/Npix3.png"));
  expect([png.at(0, 0), png.at(3, 3)]).toEqual(["16,16,16,255", "21,21,21,255"]);
  const keys =
    "creator_did obs_title dataproduct_type hips_version hips_release_date hips_status hips_tile_format hips_order hips_frame hips_pixel_bitpix";
  for (const key of keys.split(" "))
    expect(String(read("hips/properties"))).toMatch(new RegExp(`^${key} += \\S`, "m"));
});

test.each([
  ["RING", Float64Array],
  ["NESTED", Uint8Array],
])("a %s map of %o comes back bit for bit", async (ORDERING, Type) => {
  const values = indices(3072, Type).fill(-1.6375e30, 5, 9);
  const file = mapFile(values, { ORDERING, COORDSYS: "G", TUNIT1: "K" });
  const { path } = workspace();
  await saveHips(path("hips"), file, { tileWidth: 8 });
  expect(await toFits(await toMap(path("hips")))).toHaveBytes(await toFits(await toMap(file)));
});

test("parts and ranges make the same HiPS, and a stopped run goes on", async () => {
  const { path, read, write } = workspace({ "map.fits": MAP });
  const run = (name, options) => saveHips(path(name), path("map.fits"), { tileWidth: 4, ...options });
  await run("whole");
  await run("shared", { range: [0, 9] });
  expect(filesIn(path("shared"))).toHaveLength(20);
  const before = statSync(path("shared/Norder0/Dir0/Npix3.fits")).ino;
  rmSync(path("shared/Norder0/Dir0/Npix4.png"));
  for (const share of [2, 1]) await run("shared", { part: [share, 2] });
  expect(statSync(path("shared/Norder0/Dir0/Npix3.fits")).ino).toBe(before);
  for (const name of filesIn(path("whole")))
    expect(read(`shared/${name}`)).toHaveBytes(read(`whole/${name}`));
  write("map.fits", mapFile(indices(768).reverse(), CARDS));
  await expect(run("shared")).rejects.toMatchObject({ code: "output-exists" });
  await run("shared", { overwrite: true });
  expect(read("shared/Norder1/Dir0/Npix0.fits")).not.toHaveBytes(read("whole/Norder1/Dir0/Npix0.fits"));
});

test("a partial map gets only the tiles that it reaches", async () => {
  const columns = [
    { name: "PIXEL", values: Int32Array.of(5, 2 ** 30) },
    { name: "T", values: Float32Array.of(1, 2) },
  ];
  const { path } = workspace();
  await saveHips(path("hips"), mapFile(columns, { ...CARDS, NSIDE: 2 ** 14 }), { formats: ["fits"] });
  expect(filesIn(path("hips"))).toHaveLength(2 * 6);
  const back = await openMap(await toFits(await toMap(path("hips"))));
  expect([...(await back.values({ start: 2 ** 30, count: 2 }))]).toEqual([2, NaN]);
});

test("tiles without headers or properties are placed by their names", async () => {
  const { path, write } = workspace();
  mkdirSync(path("hips/Norder1/Dir0"), { recursive: true });
  for (const tile of [7, 30])
    write(
      `hips/Norder1/Dir0/Npix${tile}.fits`,
      imageFile(
        Int16Array.from(subIndices(4), (sub) => 16 * tile + sub),
        [4, 4],
      ),
    );
  for (const input of [["hips"], ["hips/Norder1/Dir0/Npix30.fits", "hips/Norder1/Dir0/Npix7.fits"]]) {
    const made = await toMap(input.map(path));
    expect(made.warnings.join()).toMatch(/frame is unknown.*2 of the 48 tiles/);
    const back = await openMap(await toFits(made));
    expect([...(await back.values())]).toEqual(
      range(768).map((cell) => ([7, 30].includes(cell >> 4) ? cell : NaN)),
    );
  }
});

test.each([
  [{ frame: "fk4" }, /frame: "icrs"/],
  [{ tileWidth: 3 }, /power of two/],
  [{ part: [3, 2] }, /from 1 to 2/],
])("%o is refused, and nothing is written", async (options, message) => {
  const { path, list } = workspace();
  const refusal = { name: "ParameterError", message: expect.stringMatching(message) };
  await expect(saveHips(path("hips"), MAP, options)).rejects.toMatchObject(refusal);
  expect(list()).toEqual([]);
});

test("an FK4 map is turned to ICRS", async () => {
  const grid = healpix({ nside: 16 });
  const values = grid.centerMany(range(grid.size))[1];
  const { path } = workspace();
  await saveHips(path("hips"), createMap({ grid, values, frame: "fk4" }), { tileWidth: 16 });
  const map = await openMap(path("hips"));
  // Precession lifts the equator at 0h by 20.04″ a year.
  const [lon, lat] = grid.center(grid.pixelAt(0, 0));
  expect([map.frame.name, await map.valueAt(lon, lat)]).toEqual(["icrs", expect.closeTo(lat - 0.278, 1)]);
});

test.each(["unknown", "supergalactic"])(
  "the %s frame, which a HiPS cannot state, comes back",
  async (frame) => {
    const given = createMap({ grid: healpix({ nside: 2 }), values: indices(48), frame });
    const { path, read } = workspace();
    await saveHips(path("hips"), given);
    expect(String(read("hips/properties"))).toMatch(/^hips_frame += equatorial$/m);
    expect((await openMap(path("hips"))).frame).toEqual(given.frame);
  },
);

test.each(["icrs", "galactic"])("the MOC of a partial %s HiPS holds its tiles", async (frame) => {
  const grid = healpix({ nside: 64, ordering: "nested" });
  const values = new Float32Array(grid.size).fill(NaN).fill(1, 4096, 5400);
  const { path, read } = workspace();
  const map = await toMap(createMap({ grid, values, frame }), { partial: true });
  await saveHips(path("hips"), map, { tileWidth: 8, formats: ["fits"] });
  const moc = await openMap(read("hips/Moc.fits"));
  const points = grid.centerMany([...values.keys()]);
  const covered = await moc.valueAtMany(...points);
  expect(covered.subarray(4096, 5400)).toEqual(new Float64Array(1304).fill(1));
  expect([covered.filter(Boolean).length, moc.frame.name]).toEqual([21 * 64, frame]);
});

test("a HiPS is never written over its own input", async () => {
  const { path } = workspace();
  await saveHips(path("hips"), MAP);
  await expect(saveHips(path("hips"), path("hips/properties"), { overwrite: true })).rejects.toThrow(
    /is the input/,
  );
  expect(filesIn(path("hips"))).toHaveLength(24);
});

test("a few fine cells in RING order are tiled without a walk over the whole sky", async () => {
  const { path } = workspace();
  const grid = healpix({ nside: 2 ** 17, ordering: "ring" });
  const cell = grid.pixelAt(30, 20);
  const map = createMap({ grid, cells: [cell], values: Float32Array.of(7), frame: "icrs" });
  await saveHips(path("hips"), map, { formats: ["fits"], tileWidth: 8, range: [0, 0] });
  const [name] = filesIn(path("hips"));
  const values = await (await openImage(path(`hips/${name}`))).values();
  expect([...values].filter(Number.isFinite)).toEqual([7]);
});
