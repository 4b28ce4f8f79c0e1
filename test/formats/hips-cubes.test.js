// HiPS 1.0 §4.2.3: frame k of a cube's tile is in Npix…_k, and frame 0 has no suffix.
import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { encode } from "fast-png";
import { toFits } from "fits-hpx";
import { openHips, openImage, openMap, saveHips, toImage, toMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { imageFile, indices, mapFile } from "../support/fits.js";
import { propertiesFile, serveHips } from "../support/hips.js";
import { range } from "../support/sphere.js";
import { subIndices } from "../support/tiles.js";

const PROPERTIES = {
  hips_order: 0,
  hips_frame: "equatorial",
  hips_tile_format: "fits",
  dataproduct_type: "cube",
  hips_cube_depth: 3,
  data_cube_crpix3: 2,
  data_cube_crval3: 1500,
  data_cube_cdelt3: 250,
  data_cube_bunit3: "m/s",
};
const tileName = (tile, frame) => `hips/Norder0/Dir0/Npix${tile}${frame ? `_${frame}` : ""}`;

/** Another producer's cube of nside 2, in which a value is 100 × its frame + its cell. */
function cubeFiles(has = () => true, properties = {}) {
  const files = { "hips/properties": propertiesFile({ ...PROPERTIES, ...properties }) };
  for (const tile of range(12))
    for (const frame of range(3).filter((each) => has(tile, each))) {
      const values = Int16Array.from(subIndices(2), (sub) => 100 * frame + 4 * tile + sub);
      files[`${tileName(tile, frame)}.fits`] = imageFile(values, [2, 2]);
    }
  return files;
}

function onDisk(files) {
  const { path, write } = workspace();
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    write(name, bytes);
  }
  return path("hips");
}

const PLACES = { folder: onDisk, server: async (files) => (await serveHips(files)).address };
const framesOf = (map) => Promise.all(map.columns.map(async ({ name }) => [...(await map.values(name))]));
const expected = (has = () => true) =>
  range(3).map((frame) => range(48).map((cell) => (has(cell >> 2, frame) ? 100 * frame + cell : NaN)));

test.each(Object.keys(PLACES))("a cube in a %s is read as planes, on its third axis", async (place) => {
  const hips = await PLACES[place](cubeFiles());
  const map = await openMap(hips);
  expect([await framesOf(map), map.warnings]).toEqual([expected(), []]);
  const { shape, wcs } = await toImage(hips);
  const { crpix, crval, unit } = wcs.axes[2];
  expect([shape[2], crpix, crval, wcs.matrix[2][2], unit]).toEqual([3, 2, 1500, 250, "m/s"]);
});

test.each(Object.keys(PLACES))("in a %s, a tile that a frame lacks is blank there alone", async (place) => {
  const has = (tile, frame) => frame === 1 || (frame === 2 && tile !== 5);
  const map = await openMap(await PLACES[place](cubeFiles(has)));
  expect(await framesOf(map)).toEqual(expected(has));
  if (place === "folder") expect(map.warnings.join()).toMatch(/lack 13 of their 36 tiles/);
});

test("frames are found by their names alone, in a folder or one by one", async () => {
  const { "hips/properties": _, ...tiles } = cubeFiles();
  const folder = onDisk(tiles);
  for (const input of [folder, Object.keys(tiles).map((name) => `${dirname(folder)}/${name}`)])
    expect(await framesOf(await toMap(input))).toEqual(expected());
});

test("a cube of pictures has three colors a frame", async () => {
  const picture = (...data) => encode({ width: 1, height: 1, channels: 3, data: Uint8Array.from(data) });
  const files = { [`${tileName(4, 0)}.png`]: picture(1, 2, 3), [`${tileName(4, 1)}.png`]: picture(4, 5, 6) };
  const map = await openMap(onDisk(files));
  expect(map.columns.map(({ name }) => name).join(" ")).toBe("RED GREEN BLUE RED2 GREEN2 BLUE2");
  expect((await framesOf(map)).map((values) => values[4])).toEqual([1, 2, 3, 4, 5, 6]);
});

test("frames past a map's columns, and further planes of a tile, are warned of", async () => {
  const deep = await openMap(await PLACES.server(cubeFiles(undefined, { hips_cube_depth: 10 ** 8 })));
  expect(deep.warnings.join()).toMatch(/first 999 of the cube's 100000000 frames/);
  const thick = await openMap(onDisk({ [`${tileName(0, 0)}.fits`]: imageFile(indices(8), [2, 2, 2]) }));
  expect(thick.warnings.join()).toMatch(/first of the 2 planes of each tile/);
});

test.each(["hips_cube_depth", "data_cube_crval3"])("a %s that is no number is refused", async (key) => {
  await expect(openMap(onDisk(cubeFiles(undefined, { [key]: "x" })))).rejects.toMatchObject({
    name: "DataError",
    message: expect.stringContaining(key),
  });
});

test("planes are written as frames at every order, with their axis", async () => {
  const { path, read } = workspace();
  await saveHips(path("out"), onDisk(cubeFiles()), { tileWidth: 1, formats: ["fits"] });
  const { hips_order, hips_frame, hips_tile_format, ...stated } = PROPERTIES;
  for (const [key, value] of Object.entries(stated))
    expect(String(read("out/properties"))).toMatch(new RegExp(`^${key} += ${value}$`, "m"));
  const valuesIn = async (name) => [...(await (await openImage(path(`out/${name}.fits`))).values())];
  expect(await valuesIn("Norder1/Dir0/Npix7")).toEqual([7]);
  expect(await valuesIn("Norder1/Dir0/Npix7_2")).toEqual([207]);
  expect(await valuesIn("Norder0/Dir0/Npix1_1")).toBeNear([105.5], 0.5);
  expect((await valuesIn("Norder3/Allsky_2"))[28 * 27]).toBe(200);
  expect(await framesOf(await openMap(path("out")))).toEqual(expected());
  expect((await framesOf(await openHips(path("out"), { order: 0 })))[2][1]).toBeCloseTo(205.5, -0.1);
});

test("columns that are chosen together come back with their names and units", async () => {
  const columns = ["A", "B"].map((name, k) => ({ name, values: indices(48).map((cell) => cell * 10 ** k) }));
  const file = mapFile(columns, { ORDERING: "RING", COORDSYS: "G", TUNIT1: "K", TUNIT2: "mK" });
  const { path } = workspace();
  await saveHips(path("out"), file, { column: "all" });
  expect(await toFits(await toMap(path("out")))).toHaveBytes(await toFits(await toMap(file)));
});
