import { open } from "node:fs/promises";
import { describe, expect, test } from "vitest";
import { tiffEnds } from "../../dist/formats/geotiff/directory.js";
import { createMap, healpix, openImage, save, toImage, toMap } from "../../dist/node/index.js";
import { workspace } from "../support/command.js";
import { usePeers } from "./peer.js";

const peer = usePeers();
const gdal = (name, ...args) => peer(`geotiffs.${name}`, ...args);
const NSIDE = 64;

/** Evenly spread, and a third of them close to longitude 180. */
const PLACES = Array.from({ length: 600 }, (_, i) => {
  const share = ((i + 0.3) * 0.6180339887) % 1;
  const lon = i % 3 ? 360 * share - 180 : (share < 0.5 ? -180 : 179) + share;
  return [lon, (Math.asin((2 * (i + 0.37)) / 600 - 1) * 180) / Math.PI];
});
const [LONS, LATS] = [0, 1].map((axis) => PLACES.map((place) => place[axis]));

function numbered(ellipsoid) {
  const grid = healpix({ nside: NSIDE, ellipsoid });
  const values = Float32Array.from({ length: grid.size }, (_, cell) => cell);
  return createMap({ grid, values, frame: "terrestrial" });
}

describe.each([undefined, "WGS84", "GRS80"])("GDAL places a GeoTIFF on the ellipsoid %s", (ellipsoid) => {
  test.each(["", " --center 90", " --center 180", " --crop"])("every cell of the layout%s", async (flags) => {
    const { path, hpx, list } = workspace();
    await save(path("map.fits"), numbered(ellipsoid));
    expect(hpx(`image map.fits map.tif${flags}`).stderr).not.toMatch("warning");
    expect(await gdal("located", path("map.tif"), LONS, LATS)).toEqual(
      await gdal("cells", NSIDE, LONS, LATS, ellipsoid),
    );
    expect(list()).toEqual(["map.fits", "map.tif"]);
  });

  test.each([
    { layout: "cube" },
    { layout: "cube", center: [90] },
    { layout: "double" },
    { projection: "CAR" },
    { projection: "CAR", center: [140, 0] },
    ...["MOL", "AIT", "SFL", "CEA", "MER", "HPX"].map((projection) => ({ projection, center: [30, 0] })),
    ...["ZEA", "STG", "TAN", "SIN", "ARC"].map((projection) => ({
      projection,
      center: [30, 50],
      scale: 0.5,
    })),
    { projection: "ZEA", center: [20, 90] },
    { projection: "ZEA", center: [20, -90] },
  ])("every pixel of %j", async (options) => {
    const { path } = workspace();
    const image = await toImage(numbered(ellipsoid), options);
    await save(path("out.tif"), image);
    const authalic = await image.valueAtMany(
      LONS,
      options.layout ? await gdal("authalic", LATS, ellipsoid) : LATS,
    );
    const kept = [...authalic.keys()].filter((i) => !Number.isNaN(authalic[i]));
    const [lons, lats, values] = [LONS, LATS, authalic].map((all) => kept.map((i) => all[i]));
    expect(kept.length).toBeGreaterThan(100);
    expect(await gdal("located", path("out.tif"), lons, lats)).toEqual(values);
  });
});

test("GDAL finds the bands' names, units, packing and no-data", async () => {
  const { path, hpx } = workspace();
  const names = ['rain <"a&b">', "snow"];
  const stated = { type: "Int16", bands: 2, noData: -99, scales: [0.5, 0.5], names, unit: "mm" };
  await peerWritten(path("in.tif"), WORLD, stated);
  hpx("image in.tif out.tif");
  const { bands, stac, geoTransform } = await gdal("described", path("out.tif"));
  const each = { type: "Int16", noDataValue: -99, scale: 0.5, offset: -3, unit: "mm" };
  expect(bands).toMatchObject(names.map((description) => ({ ...each, description })));
  expect([stac["proj:epsg"], geoTransform]).toEqual([4326, WORLD]);
});

const WORLD = [-180, 5, 0, 90, 0, -4];
const TILES = ["TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16"];

function peerWritten(path, transform, stated) {
  return gdal("written", path, 72, 45, transform, stated);
}

test.each([
  {},
  ...["DEFLATE", "LZW", "ZSTD"].flatMap((codec) => [
    { options: [`COMPRESS=${codec}`, "PREDICTOR=3", ...TILES], bands: 2 },
    {
      options: [`COMPRESS=${codec}`, "PREDICTOR=2", "ENDIANNESS=BIG", "BLOCKYSIZE=7"],
      type: "UInt16",
      range: [0, 65535],
    },
  ]),
  { options: ["COMPRESS=DEFLATE", "PREDICTOR=2"], type: "Float64" },
  { options: ["COMPRESS=DEFLATE", "PREDICTOR=3", "INTERLEAVE=BAND"], type: "Float64", bands: 3 },
  { options: ["COMPRESS=PACKBITS"], type: "Byte", noData: 255 },
  { options: ["BIGTIFF=YES", "ENDIANNESS=BIG", ...TILES], type: "Int32", range: [-2e9, 2e9] },
  { options: ["SPARSE_OK=YES", ...TILES], noData: "nan" },
  { options: ["SPARSE_OK=YES", ...TILES], type: "UInt32", noData: 7, range: [0, 4e9] },
  { options: ["PIXELTYPE=SIGNEDBYTE"], type: "Byte" },
  { type: "Int64", range: [-1e15, 1e15], noData: -1 },
  { noData: -3.4028234663852886e38 },
  { type: "Int16", bands: 2, scales: [0.1, 7], noData: -32768 },
  { type: "Byte", bands: 4, alpha: true, options: ["PHOTOMETRIC=RGB"] },
  { format: "COG", options: ["BLOCKSIZE=32"] },
  { metadata: { AREA_OR_POINT: "Point" } },
  { transform: [0, 5, 0, -90, 0, 4] },
  { transform: [170, 0.25, 0, -10, 0, -0.5] },
  { transform: [20, -0.25, 0, 10, 0, -0.5], system: "EPSG:4269" },
])("a file of GDAL's gives GDAL's values: %j", async ({ transform = WORLD, ...stated }) => {
  const { path } = workspace();
  const { lons, lats, planes } = await peerWritten(path("in.tif"), transform, stated);
  const image = await openImage(path("in.tif"));
  expect(image.shape[2] ?? 1).toBe(planes.length);
  for (const [plane, values] of planes.entries())
    expect([...(await image.valueAtMany(lons, lats, plane))]).toEqual(values);
});

test("JPEG's colors are GDAL's, to the decoders' rounding", async () => {
  const { path } = workspace();
  const stated = {
    type: "Byte",
    bands: 3,
    smooth: true,
    options: ["COMPRESS=JPEG", "PHOTOMETRIC=YCBCR", ...TILES],
  };
  const { lons, lats, planes } = await peerWritten(path("in.tif"), WORLD, stated);
  const image = await openImage(path("in.tif"));
  const found = await image.valueAtMany(lons, lats, "BLUE");
  expect(
    planes[2].reduce((sum, value, i) => sum + Math.abs(value - found[i]), 0) / found.length,
  ).toBeLessThan(1.5);
  expect((await toMap(image)).columns.map(({ name }) => name)).toEqual(["RED", "GREEN", "BLUE"]);
});

test.each([
  [{ system: "EPSG:32633" }, WORLD, /projected coordinate system \(EPSG:32633\).*gdalwarp/],
  [{ system: "+proj=ob_tran +o_proj=longlat +o_lat_p=40 +lon_0=10 +R=6371000" }, WORLD, /gdalwarp/],
  [{ system: "EPSG:4807" }, WORLD, /not degrees.*gdalwarp/],
  [{ system: "EPSG:4806" }, WORLD, /Greenwich.*gdalwarp/],
  [{ system: null }, WORLD, /no coordinate system.*gdalwarp/],
  [{ system: null }, null, /no georeferencing.*gdalwarp/],
  [{}, [0, 1, 0.1, 40, 0.1, -1], /along parallels.*gdalwarp/],
  [{}, [0, 1, 0, 400, 0, -1], /past a pole/],
  [{ options: ["COMPRESS=LZMA"] }, WORLD, /LZMA.*gdal_translate/],
  [{ options: ["COMPRESS=LERC"] }, WORLD, /LERC.*gdal_translate/],
  [{ type: "CFloat32" }, WORLD, /samples.*gdal_translate/],
])("%j at %j is refused", async (stated, transform, message) => {
  const { path, refuses } = workspace();
  await peerWritten(path("in.tif"), transform, stated);
  refuses("map in.tif out.fits", 1, message);
});

test("GDAL reads our BigTIFF, whose directory is past 4 GiB in a file of holes", async () => {
  const { path } = workspace();
  const start = 2 ** 32 + 2;
  const one = (tag, value, type = "short") => ({ tag, type, values: [value] });
  const fields = [
    one(256, 2),
    one(257, 1),
    one(258, 8),
    one(262, 1),
    one(273, start - 2, "offset"),
    one(279, 2, "long"),
  ];
  const placed = [
    { tag: 33550, type: "double", values: [1, 1, 0] },
    { tag: 33922, type: "double", values: [0, 0, 0, 10, 20, 0] },
    { tag: 34735, type: "short", values: [1, 1, 0, 2, 1024, 0, 1, 2, 2048, 0, 1, 4326] },
  ];
  const { header, directory } = tiffEnds([...fields, ...placed], start);
  const file = await open(path("big.tif"), "w");
  await file.write(header, 0, header.length, 0);
  await file.write(Uint8Array.of(7, 9, ...directory), 0, directory.length + 2, start - 2);
  await file.close();
  expect(await gdal("located", path("big.tif"), [10.5, 11.5], [19.5, 19.5])).toEqual([7, 9]);
  expect([...(await (await openImage(path("big.tif"))).values())]).toEqual([7, 9]);
});

test("colors and their blanks pass through a layout", async () => {
  const { path, hpx } = workspace();
  await peerWritten(path("in.tif"), [0, 1, 0, 45, 0, -1], {
    type: "Byte",
    bands: 3,
    smooth: true,
    options: ["PHOTOMETRIC=RGB"],
  });
  hpx("image in.tif out.tif --layout rotated --column all --method nearest --no-crop");
  const { bands } = await gdal("described", path("out.tif"));
  expect(bands.map((band) => band.colorInterpretation)).toEqual(["Red", "Green", "Blue", "Alpha"]);
  const [red, green, blue, ...rest] = await gdal("located", path("out.tif"), [20.5, -100], [34.5, 0]);
  expect(Math.abs(red - 70)).toBeLessThan(3);
  expect([green - red, blue - red, ...rest]).toEqual([40, 80, 255, 0, 0, 0, 0]);
});
