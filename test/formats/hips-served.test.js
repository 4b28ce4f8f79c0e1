import { existsSync, readFileSync, statSync } from "node:fs";
import { createMap, explain, healpix, project, regrid, stats, toImage, toMap } from "fits-hpx";
import { openHips, openMap, saveHips } from "fits-hpx/node";
import { expect, test, vi } from "vitest";
import { workspace } from "../support/command.js";
import { imageFile, indices } from "../support/fits.js";
import { madeHips, mocFile, propertiesFile, serveHips } from "../support/hips.js";
import { range } from "../support/sphere.js";

const WIDTH = 16;
const nested = (nside) => healpix({ nside, ordering: "nested" });
/** A cell of the `deepest` order holds its own number, and any other the mean of its children's. */
const means = (deepest) => (order, cell) => (cell + 0.5) * 4 ** (deepest - order) - 0.5;
const survey = (order, more) => serveHips(madeHips({ order, width: WIDTH, valueIn: means(order), ...more }));
const ordersOf = (tiles) => [...new Set(tiles.map(([order]) => order))].sort((a, b) => a - b);
const codesOf = ({ warningDetails }) => warningDetails.map(({ code }) => code);

function cellsUnder({ wcs, shape: [width, height] }, nside) {
  const pixels = range(width * height);
  const world = wcs.pixelToWorldMany([
    pixels.map((i) => i % width),
    pixels.map((i) => Math.floor(i / width)),
  ]);
  return nested(nside).pixelAtMany(...world);
}

async function served(map, options) {
  const { path } = workspace();
  await saveHips(path("hips"), map, { tileWidth: 4, formats: ["fits"], ...options });
  const isFile = (name) => existsSync(path(name)) && statSync(path(name)).isFile();
  return { ...(await serveHips((name) => (isFile(name) ? readFileSync(path(name)) : undefined))), path };
}

test.each(["hips", "hips/", "hips/properties"])("/%s is described from one tile", async (path) => {
  const properties = { obs_title: "Deep", hips_service_url: "/elsewhere", moc_sky_fraction: 1 };
  const server = await survey(19, { properties });
  const { facts } = explain(await openMap(server.url(path)));
  expect(facts).toMatchObject({
    nside: 2 ** 23,
    hips: {
      title: "Deep",
      orders: range(20),
      tileWidth: 16,
      formats: ["jpeg", "fits"],
      format: "fits",
      skyFraction: 1,
    },
  });
  expect(server.log.filter((each) => !each.path.startsWith("hips"))).toEqual([]);
  expect(server.tiles()).toEqual([[0, 0]]);
});

test.each([
  [19, undefined],
  [12, 58.7 / 2 ** 16],
  [4, 0.3],
])("a cutout reads just the tiles under it, of order %i", async (order, scale) => {
  const server = await survey(19);
  const map = await openMap(server.address);
  server.tiles();
  const { signal } = new AbortController();
  const image = await project(map, { projection: "TAN", center: [83.6, 22], size: [40, 30], scale, signal });
  const cells = cellsUnder(image, WIDTH * 2 ** order);
  expect(await image.values()).toEqual(cells.map((cell) => means(19)(order, cell)));
  const [asked, under] = [server.tiles(), new Set(cells.map((cell) => Math.floor(cell / WIDTH ** 2)))];
  expect(ordersOf(asked)).toEqual([order]);
  expect(new Set(asked.map(([, tile]) => tile)).size).toBe(asked.length);
  expect(asked.length).toBeLessThanOrEqual(2 * under.size);
});

test("a region of a deep survey is cut out, and measured, from the tiles near it", async () => {
  const server = await survey(19);
  const within = "disc:83.6,22,0.5arcsec";
  const cut = await toMap(server.address, { within });
  expect(await cut.listedValues()).toEqual(cut.listedCells());
  expect((await stats(server.address, { within })).columns[0].count).toBeNear(1240, 20);
  expect(server.tiles().length).toBeLessThan(40);
});

test("points read one tile each", async () => {
  const server = await survey(19);
  const map = await openMap(server.address);
  server.tiles();
  const points = [
    [10, 200, 10],
    [-80, 5, -80],
  ];
  expect(await map.valueAtMany(...points)).toEqual(nested(2 ** 23).pixelAtMany(...points));
  expect(server.tiles()).toHaveLength(2);
});

test("a whole map or figure comes from a low order, and one too large is refused at once", async () => {
  const server = await survey(12);
  const map = await toMap(server.address, { nside: 8 });
  expect([...(await map.values())]).toEqual(range(768).map((cell) => means(12)(-1, cell)));
  expect(server.tiles().sort((a, b) => a[1] - b[1])).toEqual(range(12).map((tile) => [0, tile]));
  await (await toImage(server.address, { figure: { width: 100 }, projection: "MOL" })).values();
  expect(ordersOf(server.tiles())).toEqual([0, 1]);
  expect((await toImage(server.address, { figure: true, crop: false })).notes.join()).toMatch(/order 2 /);
  for (const call of [toMap, toImage, (input) => toImage(input, { projection: "MOL" })])
    await expect(call(server.address)).rejects.toMatchObject({
      code: "too-large",
      message: expect.stringMatching(/nside: 256/),
    });
  expect(ordersOf(server.tiles())).toEqual([0]);
});

test("tiles are fetched several at a time, and no more than six", async () => {
  const server = await survey(12);
  const { fetch } = globalThis;
  let [open, most] = [0, 0];
  const counting = vi.spyOn(globalThis, "fetch").mockImplementation((...given) => {
    most = Math.max(most, ++open);
    return fetch(...given).finally(() => open--);
  });
  await (await toMap(server.address, { nside: 32 })).values().finally(() => counting.mockRestore());
  expect(most).toBe(6);
});

test("medians are not taken for means or sums", async () => {
  const medians = { properties: { hips_hierarchy: "median" } };
  const small = await survey(1, { ...medians, valueIn: (order, cell) => (order === 1 ? cell : -1) });
  expect([...(await (await toMap(small.address, { nside: 1 })).values())]).toEqual(
    range(12).map((cell) => 1024 * cell + 511.5),
  );
  const deep = await survey(12, medians);
  expect(codesOf(await toMap(deep.address, { nside: 16 }))).toContain("method-spoils");
  for (const kind of ["amount", "flags"])
    await expect(toMap(deep.address, { nside: 16, kind })).rejects.toThrow(/lower orders hold medians/);
});

test("means become sums for an amount", async () => {
  const server = await survey(12, { valueIn: () => 3 });
  const map = await toMap(server.address, { nside: 8, kind: "amount" });
  expect(new Set(await map.values())).toEqual(new Set([3 * 4 ** 13]));
  expect(codesOf(map)).toContain("method-spoils");
});

test.each([
  ["amount", (four) => four.reduce((a, b) => a + b)],
  ["flags", (four) => four.reduce((a, b) => a | b)],
  ["variance", (four) => four.reduce((a, b) => a + b) / 16],
  ["intensity", (four) => four.reduce((a, b) => a + b) / 4],
])("our own lower orders of kind %s are right", async (kind, merged) => {
  const values = indices(768, kind === "intensity" ? Float64Array : Int32Array).map(
    (cell) => (cell * 37) % 101,
  );
  const server = await served(createMap({ grid: nested(8), values, frame: "icrs" }), { kind });
  const map = await openMap(server.address);
  server.tiles();
  const coarse = await regrid(map, { nside: 4 });
  expect([...(await coarse.values())]).toEqual(
    range(192).map((cell) => merged(values.slice(4 * cell, 4 * cell + 4))),
  );
  expect(ordersOf(server.tiles())).toEqual([0]);
});

test("a figure of our sums shows the values of the map's own cells", async () => {
  const values = new Int32Array(768).fill(5);
  const server = await served(createMap({ grid: nested(8), values, frame: "icrs" }), { kind: "amount" });
  const image = await toImage(server.address, { projection: "CAR", size: [12], figure: true });
  expect([new Set(await image.values()), image.notes.join()]).toEqual([
    new Set([5]),
    expect.stringMatching(/order 0/),
  ]);
});

test("a partial RING map of ours is opened from one tile, and is the same as from its folder", async () => {
  const values = indices(3072).fill(NaN, 200);
  const given = await toMap(createMap({ grid: healpix({ nside: 16 }), values, frame: "galactic" }), {
    partial: true,
  });
  const server = await served(given);
  const map = await openMap(server.address);
  expect([map.grid.ordering, server.tiles().length]).toEqual(["ring", 1]);
  expect(await map.values()).toEqual(await given.values());
  expect(await (await openMap(server.path("hips/properties"))).values()).toEqual(await given.values());
});

test("Moc.fits spares the requests for tiles that are not there, and shapes the figure", async () => {
  const tile = 123_456;
  const has = (order, index) => Math.floor(tile / 4 ** (9 - order)) === index;
  const cells = [
    [11, 16 * tile + 3],
    [10, 4 * tile + 2],
  ];
  const server = await survey(9, { has, files: { "Moc.fits": mocFile(cells) } });
  const image = await toImage(server.address, { figure: true, layout: "rotated" });
  const values = (await image.values()).filter((value) => !Number.isNaN(value));
  expect([...values.sort()]).toEqual(range(256).map((sub) => 256 * tile + sub));
  expect(server.tiles()).toEqual([
    [0, 0],
    [9, tile],
  ]);
});

test.each([
  ["no MOC", undefined],
  ["a MOC in another frame", mocFile([[0, 1]], "G")],
  ["a MOC that cannot be read", Buffer.from("<html>")],
])("with %s, a missing tile is blank", async (_, moc) => {
  const more = { has: (_order, tile) => tile === 7, Type: Uint8Array, valueIn: (_order, cell) => cell % 256 };
  const server = await survey(0, { ...more, files: { "Moc.fits": moc } });
  expect([...(await (await openMap(server.address)).values())]).toEqual(
    range(3072).map((cell) => (cell >> 8 === 7 ? cell % 256 : NaN)),
  );
});

test("an older survey starts at order 3, and an order that is asked for is kept", async () => {
  const server = await survey(9, { has: (order) => order >= 3 });
  expect(explain(await openMap(server.address)).facts.hips.orders[0]).toBe(3);
  const map = await openHips(server.address, { order: 5 });
  server.tiles();
  await (await project(map, { projection: "TAN", size: [2], scale: 0.5, center: [9, 9] })).values();
  expect(ordersOf(server.tiles())).toEqual([5]);
  await expect(openHips(server.address, { order: 10 })).rejects.toThrow(/no order 10/);
});

test("a tile that the server fails to give is an error, not a blank", async () => {
  const files = madeHips({ order: 0, width: WIDTH, valueIn: () => 1 });
  const server = await serveHips(files, (_, { url }) =>
    url.includes("Npix5.") ? { status: 400, headers: {} } : undefined,
  );
  await expect((await openMap(server.address)).values()).rejects.toThrow(/Npix5.fits.*400/);
});

test.each([
  [{ hips_tile_format: "fits" }, /need a hips_order/],
  [{ hips_order: 3, hips_tile_format: "tsv" }, /only FITS, PNG and JPEG/],
  [{ hips_order: 0 }, /none of its tiles/],
])("the properties %o are refused", async (properties, message) => {
  const server = await serveHips({ "hips/properties": propertiesFile(properties) });
  await expect(openMap(server.address)).rejects.toThrow(message);
});

test("a tile that has left memory is not fetched again", async () => {
  const [width, count] = [1024, 18];
  const file = Buffer.from(imageFile(new Float64Array(width ** 2), [width, width]));
  const server = await serveHips((path) => {
    const tile = /Norder1.*Npix(\d+)/.exec(path)?.[1];
    if (!tile)
      return path.endsWith("properties")
        ? propertiesFile({ hips_order: 1, hips_tile_format: "fits" })
        : undefined;
    const own = Buffer.from(file);
    // The last row starts with the tile's first cell.
    own.writeDoubleBE(Number(tile), 2880 + 8 * width * (width - 1));
    return own;
  });
  const map = await openMap(server.address);
  const firstOf = async (tile) => (await map.values({ start: tile * width ** 2, count: 1 }))[0];
  for (const tile of range(count)) await firstOf(tile);
  server.tiles();
  expect([await firstOf(1), server.tiles()]).toEqual([1, []]);
  map.close();
});
