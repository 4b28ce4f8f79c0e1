import { expect, test } from "vitest";
import {
  createMap,
  healpix,
  mapToImage,
  openImage,
  toFits,
  toGeoTiff,
  toImage,
  toMap,
} from "../../dist/index.js";
import { workspace } from "../support/command.js";

function earth({ Type = Float32Array, frame = "terrestrial", ...options } = {}) {
  const grid = healpix({ nside: 8, ...options });
  const values = Type.from({ length: grid.size }, (_, cell) =>
    Type === BigInt64Array ? BigInt(cell) : cell % 200,
  );
  return createMap({ grid, values, name: "rain <&>", unit: "mm", frame });
}

test.each([
  [{}, {}],
  [{ ordering: "nested", ellipsoid: "WGS84" }, { center: 90 }],
  [{ nside: 100 }, { seam: "lower" }],
  [{ Type: Uint8Array }, {}],
  [{ Type: Int16Array }, {}],
  [{ Type: BigInt64Array }, {}],
  [{ Type: Float64Array }, { layout: "cube" }],
  [{}, { layout: "double" }],
])("the map %j in the layout %j reads back the same", async (stated, layout) => {
  const map = earth(stated);
  const back = await toMap(new Blob([await toGeoTiff(await mapToImage(map, layout))]));
  expect([back.grid.parameters, back.columns, back.frame]).toEqual([
    map.grid.parameters,
    map.columns,
    map.frame,
  ]);
  expect(await back.values()).toEqual(await map.values());
});

test("a partial map at longitude 180 reads back the same", async () => {
  const grid = healpix({ nside: 16 });
  const cells = [grid.pixelAt(179, 5), grid.pixelAt(181, -8)];
  const map = createMap({ grid, cells, values: [1, 2], frame: "terrestrial" });
  const back = await toMap(await toGeoTiff(await mapToImage(map, { crop: true })));
  expect(await back.values()).toEqual(await map.values());
});

test.each([{ projection: "CAR", center: [140, 0] }, { projection: "MOL" }])(
  "%j reads back in place",
  async (options) => {
    const image = await toImage(earth(), options);
    const back = await openImage(await toGeoTiff(image));
    const places = [
      [-179.9, -20.3, 33.1, 179.9],
      [-50.2, 1.3, 70.4, 10.1],
    ];
    expect(await back.valueAtMany(...places)).toEqual(await image.valueAtMany(...places));
  },
);

test("the command warns of the sky, and refuses what has no coordinate system", async () => {
  const { hpx, refuses } = workspace({
    "sky.fits": await toFits(earth({ frame: "galactic" })),
    "six.fits": await toFits(earth({ H: 6 })),
  });
  expect(hpx("image sky.fits sky.tif").stderr).toMatch(/warning: the frame is galactic/);
  expect(hpx("image sky.fits a.tif --projection rHEALPix").status).toBe(0);
  expect(hpx("info a.tif").stdout).toMatch(/layout +cube/);
  refuses("image six.fits out.tif", 2, /H = 6.*--projection CAR/);
  refuses("image sky.fits out.tif --layout xph-north", 2, /xph-north layout/);
  refuses("image sky.fits out.tif --layout facets", 2, /facets layout/);
  refuses("image sky.fits out.tif --projection BON", 2, /BON projection/);
  refuses("image sky.fits out.tif --projection MOL --center 0,30", 2, /off the equator/);
  refuses("image sky.fits out.tif --seam split", 2, /--seam/);
  refuses("image sky.fits out.tif --title x", 2, /the output is GeoTIFF/);
});

test("a damaged file gets an error about its data", async () => {
  const bytes = await toGeoTiff(earth());
  const read = async (file) => (await openImage(file)).values();
  for (const length of [6, 100, bytes.length - 2000])
    await expect(read(bytes.slice(0, length))).rejects.toMatchObject({ name: "DataError" });
  await expect(read(bytes.slice().fill(7, 30, 90))).rejects.toThrow(/block 0 of the TIFF|inflates past/);
});

test("a cropped patch beside longitude 180 stays small", async () => {
  const grid = healpix({ nside: 256 });
  const cells = [grid.pixelAt(179.5, 0), grid.pixelAt(175, 4), grid.pixelAt(175, -4)];
  const map = createMap({ grid, cells, values: [1, 2, 3], frame: "terrestrial" });
  const image = await openImage(await toGeoTiff(await mapToImage(map, { crop: true })));
  expect(Math.max(...image.shape)).toBeLessThan(64);
  expect([...(await image.valueAtMany([179.5, 175, 175], [0, 4, -4]))]).toEqual([1, 2, 3]);
});
