import {
  createMap,
  doubleHealpix,
  findCells,
  healpix,
  hexagonal,
  imageToMap,
  mapToImage,
  openImage,
  Wcs,
} from "fits-hpx";
import { expect, test } from "vitest";
import { imageFile, indices } from "../support/fits.js";
import { filled } from "../support/maps.js";
import { mesh, range, zip } from "../support/sphere.js";
import { subIndices, tileCards } from "../support/tiles.js";

const tieOf = (cards, ordering = "nested") => findCells(Wcs.fromHeader(cards), { ordering });
const TILE = { NAXIS1: 4, NAXIS2: 4, ...tileCards(1, 25, 4) };
const PIXELS = mesh(range(4), range(4));
const tileImage = (order, tile, Type = Float32Array, cards = {}) =>
  openImage(
    imageFile(
      Type.from(subIndices(4), (sub) => 16 * tile + sub),
      [4, 4],
      { ...tileCards(order, tile, 4), ...cards },
    ),
  );

test("the test's tiles are those of the HiPS standard", () => {
  expect(subIndices(4)).toEqual([5, 7, 13, 15, 4, 6, 12, 14, 1, 3, 9, 11, 0, 2, 8, 10]);
  expect([tileCards(0, 7, 512), tileCards(3, 448, 512)]).toMatchObject([
    { CRPIX1: -255.5, CRPIX2: -255.5 },
    { CRPIX1: -2047.5, CRPIX2: -5631.5 },
  ]);
});

test.each([
  [0, range(12)],
  [1, range(48)],
  [27, [0, 6 * 4 ** 27, 2 ** 57]],
])("tiles of order %i are tied to their cells", (order, tiles) => {
  for (const tile of tiles) {
    const tie = tieOf({ NAXIS1: 4, NAXIS2: 4, ...tileCards(order, tile, 4) });
    const cells = subIndices(4).map((sub) => 16n * BigInt(tile) + BigInt(sub));
    expect([tie.nside, zip(...PIXELS).map((pixel) => tie.cellAt64(pixel))]).toEqual([4 * 2 ** order, cells]);
    expect(cells.flatMap((cell) => tie.pixelsOf(cell))).toEqual(zip(...PIXELS));
  }
});

test.each(range(8))("orientation %i, at each facet step, with single-precision cards", (turn) => {
  const [a, b] = [turn & 1 ? -1 : 1, turn & 2 ? -1 : 1].map((sign) => Math.fround((sign * 45) / 24));
  const [x, y] = turn & 4 ? [2, 1] : [1, 2];
  for (const CRVAL1 of [0, 90, 180, -90]) {
    const matrix = { [`CD1_${x}`]: a, [`CD1_${y}`]: b, [`CD2_${x}`]: a, [`CD2_${y}`]: -b };
    const wcs = Wcs.fromHeader({ ...TILE, CRPIX1: 10.5, CRPIX2: -4.5, CRVAL1, ...matrix });
    const tie = findCells(wcs);
    expect(tie.cellAtMany(PIXELS)).toEqual(
      healpix({ nside: 24 }).pixelAtMany(...wcs.pixelToWorldMany(PIXELS)),
    );
  }
});

test.each([
  [healpix({ nside: 3 }), "xph-south"],
  [healpix({ nside: 2, H: 5, K: 4 }), "rotated"],
  [doubleHealpix({ nside: 2 }), "cube"],
  [hexagonal({ nside: 4 }), "hexagonal"],
])("the tie of a whole sky goes both ways: %#", async (grid, layout) => {
  const image = await mapToImage(createMap({ grid, values: indices(grid.size) }), { layout });
  const tie = findCells(image.wcs);
  expect([tie.name, tie.grid.parameters]).toEqual([grid.name, grid.parameters]);
  for (const face of range(image.shape[2] ?? 1)) {
    for (const [at, cell] of (await image.values(face)).entries()) {
      const pixel = [at % image.shape[0], Math.floor(at / image.shape[0]), face].slice(0, image.shape.length);
      if (cell >= 0)
        expect([tie.cellAt(pixel), tie.pixelsOf(cell)]).toEqual([cell, expect.arrayContaining([pixel])]);
    }
  }
  expect([tie.cellAt([NaN, 0]), tie.cellAt([0, 1e6]), tie.pixelsOf(-1), tie.pixelsOf(grid.size)]).toEqual([
    -1,
    -1,
    [],
    [],
  ]);
});

test.each([
  [{ CRVAL2: 10 }, "oblique"],
  [{ CRVAL1: 30 }, "offset"],
  [{ CRPIX1: 3 }, "offset"],
  [{ CD1_1: -5.7 }, "scale"],
  [{ CTYPE1: "RA---CAR", CTYPE2: "DEC--CAR" }, "projection"],
])("%o is not cells: %s", (cards, reason) => {
  expect(tieOf({ ...TILE, ...cards })).toMatchObject({
    found: false,
    reason,
    message: expect.stringMatching(reason),
  });
});

test("pixels too far from CRPIX for a double to count them are not cells", async () => {
  const grid = hexagonal({ nside: 3 });
  const { header } = await mapToImage(createMap({ grid, values: indices(grid.size) }), {
    layout: "hexagonal",
  });
  const cards = Object.fromEntries(header.cards.map(({ key, value }) => [key, value]));
  const ties = [cards.CRPIX1, -1.6375e30].map((CRPIX1) => tieOf({ ...cards, CRPIX1 }, "ring"));
  expect(ties).toMatchObject([{ found: true }, { found: false, reason: "offset" }]);
});

test.each([Float32Array, Int16Array])("tiles of %o make a partial map, or a full one", async (Type) => {
  const few = await imageToMap(await Promise.all([40, 25, 25].map((tile) => tileImage(1, tile, Type))), {
    ordering: "nested",
  });
  expect(few.parts.coverage.count).toBe(32);
  expect([...(await few.values())]).toEqual(
    range(768).map((cell) => ([25, 40].includes(cell >> 4) ? cell : NaN)),
  );
  for (const count of [48, 47]) {
    const map = await imageToMap(await Promise.all(range(count).map((tile) => tileImage(1, tile, Type))), {
      ordering: "nested",
    });
    expect([filled(await map.values()), map.parts.coverage, map.warnings.length]).toEqual([
      range(16 * count),
      undefined,
      48 - count,
    ]);
  }
});

test("tiles that do not belong together are refused", async () => {
  await expect(imageToMap([await tileImage(1, 3), await tileImage(2, 3)])).rejects.toThrow(
    /image 2 has healpix cells of nside 16/,
  );
  await expect(
    imageToMap([await tileImage(1, 3), await tileImage(1, 4, Float32Array, { BSCALE: 2 })]),
  ).rejects.toThrow(/BSCALE 2/);
});
