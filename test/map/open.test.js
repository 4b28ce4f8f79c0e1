import { gzipSync } from "node:zlib";
import { DataError, healpix64, mapToImage, openMap, regrid, toFits, UNSEEN } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { hdu, imageFile, indices, mapFile, primary, table, withCard } from "../support/fits.js";
import { filled, thereAndBack } from "../support/maps.js";
import { range, sum } from "../support/sphere.js";

const VALUES = indices(48);
const SIGNAL = [{ name: "SIGNAL", values: VALUES }];
const CARDS = { PIXTYPE: "HEALPIX", ORDERING: "NESTED", NSIDE: 2, COORDSYS: "G" };
const CLEAN = mapFile(VALUES, CARDS);
const join = (...parts) => Buffer.concat(parts);
const other = table([{ name: "START", values: indices(5) }]);
const valuesOf = async (file, options, column) => [
  ...(await (await openMap(file, options)).values({ column })),
];
const partial = (cells, values, cards) =>
  mapFile(
    [
      { name: "PIXEL", values: cells },
      { name: "SIGNAL", values },
    ],
    { ...CARDS, INDXSCHM: "EXPLICIT", ...cards },
  );

test.each([
  ["gzip", gzipSync(CLEAN)],
  ["gzip in two members", join(gzipSync(CLEAN.subarray(0, 4000)), gzipSync(CLEAN.subarray(4000)))],
  ["a later HDU", join(primary(), other, table(SIGNAL, CARDS))],
  ["a later HDU, gzipped", gzipSync(join(primary(), other, table(SIGNAL, CARDS), other))],
  ["keywords in the primary header", join(primary(CARDS), table(SIGNAL))],
  ["no padding at the end", CLEAN.subarray(0, 5760 + 192)],
  [
    "no padding between HDUs",
    join(primary().subarray(0, 400), other.subarray(0, 2900), table(SIGNAL, CARDS)),
  ],
  ["stray bytes", join(CLEAN, Buffer.from("\n<html>"))],
  ["no NSIDE", mapFile(VALUES, { ...CARDS, NSIDE: undefined })],
  ["a wrong NSIDE", mapFile(VALUES, { ...CARDS, NSIDE: 64, LASTPIX: 47 })],
  ["FIRSTPIX from 1", mapFile(VALUES, { ...CARDS, FIRSTPIX: 1, LASTPIX: 48 })],
  ["a wrong INDXSCHM", mapFile(VALUES, { ...CARDS, INDXSCHM: "EXPLICIT" })],
  ["an unnamed column", mapFile([{ values: VALUES }], CARDS)],
  ["lower case", mapFile(VALUES, { PIXTYPE: "healpix", ORDERING: "nest", COORDSYS: "galactic" })],
  ["SKYCOORD and NEST", mapFile(VALUES, { ORDERING: undefined, NEST: true, SKYCOORD: "Galactic" })],
  ["a padded last row", mapFile([{ name: "T", values: indices(1024), repeat: 1024 }], CARDS)],
  ["a 1-D image", imageFile(VALUES, [48], CARDS)],
  ["a packed image", join(primary(), imageFile(VALUES, [16, 3], CARDS, true))],
  ["every cell listed, backward", partial(indices(48, Int32Array).reverse(), indices(48).reverse())],
])("%s reads as a clean file does", async (_, file) => {
  const map = await openMap(file);
  expect([map.grid.nside, map.grid.ordering, map.frame.name, map.columns.length, map.listedCells()]).toEqual([
    2,
    "nested",
    "galactic",
    1,
    undefined,
  ]);
  expect(await map.storedValues()).toEqual(VALUES);
});

test.each([
  ...["C", "Q", "CEL", "EQU", "EQUATORIAL"].map((word) => [word, "icrs"]),
  ...[
    ["G", "galactic"],
    ["GAL", "galactic"],
    ["E", "ecliptic"],
    [undefined, "unknown"],
    ["spacecraftframe", "unknown"],
  ],
])("COORDSYS %s is %s", async (COORDSYS, name) => {
  const map = await openMap(mapFile(VALUES, { COORDSYS }));
  expect([map.frame.name, /assumeFrame/.test(map.warnings)]).toEqual([name, name === "unknown"]);
});

test("what the file does not state is asked for, and what it states wins", async () => {
  const bare = mapFile(VALUES, { ORDERING: undefined });
  await expect(openMap(bare)).rejects.toThrow(/assumeOrdering/);
  const assumed = { assumeOrdering: "ring", assumeFrame: "ecliptic" };
  expect(await openMap(bare, assumed)).toMatchObject({
    grid: { ordering: "ring" },
    frame: { name: "ecliptic" },
    warnings: [],
  });
  expect(await openMap(CLEAN, assumed)).toMatchObject({
    grid: { ordering: "nested" },
    frame: { name: "galactic" },
    warnings: { length: 2 },
  });
});

test("an HDU is chosen by number or name", async () => {
  const file = join(
    CLEAN,
    table([{ name: "X", values: VALUES.map((value) => -value - 1) }], { ...CARDS, EXTNAME: "NOISE" }),
  );
  for (const hdu of [2, "noise"]) expect((await valuesOf(file, { hdu }))[3]).toBe(-4);
  expect((await openMap(file)).warnings.join()).toMatch(/hdu option.*2 \(NOISE\)/);
  await expect(openMap(file, { hdu: 3 })).rejects.toThrow(/choose 0, 1 or 2 \(NOISE\)/);
});

test("every kind of blank is NaN, and infinities stay", async () => {
  const values = Float64Array.from([
    UNSEEN,
    Math.fround(UNSEEN),
    NaN,
    -999,
    Infinity,
    -Infinity,
    ...range(6),
  ]);
  expect(await valuesOf(mapFile(values, { BAD_DATA: -999 }))).toEqual([
    NaN,
    NaN,
    NaN,
    NaN,
    Infinity,
    -Infinity,
    ...range(6),
  ]);
  const flags = withCard(mapFile(Uint8Array.from(Buffer.from("TFTFFFFFFFFF"))), "TFORM1", "1L");
  expect(sum(await valuesOf(flags))).toBe(2);
});

describe("many values a cell", () => {
  const vector = [{ name: "BINS", values: indices(192), repeat: 4 }];

  test("are told from packed rows by NSIDE or LASTPIX, and never guessed", async () => {
    const shapeOf = async (cards, options) =>
      (await mapToImage(await openMap(mapFile(vector, cards), options))).shape;
    expect([await shapeOf({ NSIDE: 2 }), await shapeOf({ NSIDE: 4 })]).toEqual([
      [10, 10, 4],
      [20, 20],
    ]);
    expect(await shapeOf({ NSIDE: undefined, LASTPIX: 47 })).toEqual([10, 10, 4]);
    await expect(shapeOf({ NSIDE: undefined })).rejects.toThrow(/assumeNside/);
    expect(await shapeOf({ NSIDE: undefined }, { assumeNside: 4 })).toEqual([20, 20]);
  });

  test("are planes, and come back as one column", async () => {
    const { map, back } = await thereAndBack(mapFile(vector, { NSIDE: 2 }));
    expect([...(await map.values({ column: "BINS_2", count: 3 }))]).toEqual([1, 5, 9]);
    expect(back.columns).toEqual(map.columns);
    expect(Buffer.from(await toFits(back)).subarray(5760)).toHaveBytes(mapFile(vector).subarray(5760));
  });

  test("may be the rows of an image", async () => {
    expect((await valuesOf(imageFile(indices(144), [48, 3], CARDS), {}, 2))[1]).toBe(97);
  });
});

describe("partial maps", () => {
  test.each([Float32Array, Int16Array])(
    "two cells of %o leave 46 blanks, through a table and an image",
    async (Type) => {
      const { map, image, back } = await thereAndBack(partial(Int32Array.of(47, 0), Type.of(7, 3)));
      expect(filled(await image.values()).sort()).toEqual([3, 7]);
      for (const each of [map, back, await openMap(await toFits(map))]) {
        expect([...(await each.values())]).toEqual([3, ...Array(46).fill(NaN), 7]);
        expect([[...each.listedCells()], [...(await each.listedValues())]]).toEqual([
          [0, 47],
          [3, 7],
        ]);
      }
    },
  );

  test.each(["NESTED", "RING"])(
    "at nside 2^24 %s they stay small, and crop to what is covered",
    async (ORDERING) => {
      const grid = healpix64({ nside: 2 ** 24, ordering: ORDERING });
      const middle = grid.pixelAt(200, -60);
      const cells = BigInt64Array.from([middle, ...grid.neighbors(middle)]);
      const { image, back } = await thereAndBack(partial(cells, indices(9), { NSIDE: 2 ** 24, ORDERING }), {
        crop: true,
      });
      expect([image.shape, (await image.values())[4], await back.valueAt(200, -60)]).toEqual([[3, 3], 0, 0]);
      expect([...back.listedCells()]).toEqual([...cells.sort()].map(Number));
      const coarse = await regrid(back, { nside: 2, ordering: "nested", method: "conserve" });
      expect([...(await coarse.listedValues())]).toEqual([36]);
    },
  );

  test("a full map crops to its values, and FIRSTPIX may give a stretch", async () => {
    const map = await openMap(mapFile(indices(4), { ...CARDS, FIRSTPIX: 16, LASTPIX: 19 }));
    expect([...map.listedCells()]).toEqual([16, 17, 18, 19]);
    const full = await openMap(mapFile(await map.storedValues(), CARDS));
    expect((await mapToImage(full, { crop: true })).shape).toEqual([2, 2]);
  });

  test("HealSparse", async () => {
    const offsets = BigInt64Array.from(range(12), (block) =>
      BigInt((block === 9 ? 4 : block === 2 ? 8 : 0) - 4 * block),
    );
    const file = join(
      imageFile(offsets, [12], { PIXTYPE: "HEALSPARSE", NSIDE: 1 }),
      imageFile(
        Int32Array.of(-1, -1, -1, -1, 5, -1, 6, 7, -1, -1, -1, 8),
        [12],
        { PIXTYPE: "HEALSPARSE", NSIDE: 2, SENTINEL: -1 },
        true,
      ),
    );
    const map = await openMap(file);
    expect([[...map.listedCells()], [...(await map.listedValues())]]).toEqual([
      [11, 36, 38, 39],
      [8, 5, 6, 7],
    ]);
  });
});

describe("multi-order maps", () => {
  const uniq = (order, index) => 4n * 4n ** BigInt(order) + BigInt(index);
  const nuniq = (cells, ...columns) =>
    mapFile([{ name: "UNIQ", values: BigInt64Array.from(cells) }, ...columns], {
      ORDERING: "NUNIQ",
      NSIDE: undefined,
    });
  const deep = healpix64({ nside: 2 ** 29, ordering: "nested" });

  test("are looked up in place at order 29, and say when they are flattened", async () => {
    const cell = deep.pixelAt(200, -60);
    const map = await openMap(
      nuniq([uniq(29, cell), uniq(0, 0), uniq(29, cell ^ 1n)], {
        name: "P",
        values: Float64Array.of(1, 2, 5),
      }),
    );
    const points = [[200, -60], deep.center(cell ^ 1n), deep.center(cell ^ 2n), [45, 40]];
    expect(await Promise.all(points.map((point) => map.valueAt(...point)))).toEqual([1, 5, NaN, 2]);
    expect([map.grid.nside, map.warnings.join()]).toEqual([
      512,
      expect.stringMatching(/loses detail.*nside option/),
    ]);
    expect((await map.values())[map.grid.pixelAt(200, -60)]).toBe(3);
  });

  test("flatten by area, or by shares", async () => {
    const map = await openMap(
      nuniq([uniq(0, 1), uniq(1, 0), uniq(1, 1), uniq(2, 8)], {
        name: "N",
        values: Int32Array.of(8, 1, 2, 12),
      }),
    );
    const flat = async (nside, method) => filled(await (await regrid(map, { nside, method })).values());
    expect(await flat(1)).toEqual([(4 + 8 + 12) / 9, 8]);
    expect(await flat(2, "conserve")).toEqual([1, 2, 12, 2, 2, 2, 2]);
    expect((await regrid(map, { nside: 8 })).columns[0].type).toBe("int32");
    expect(sum(await flat(3, "conserve"))).toBeNear(23, 1e-12);
  });

  test("a MOC is 1 inside, as NUNIQ or as RANGE", async () => {
    const ranges = mapFile([{ name: "RANGE", values: BigInt64Array.of(1n << 56n, 2n << 58n) }], {
      ORDERING: "RANGE",
      NSIDE: undefined,
    });
    for (const file of [nuniq([uniq(1, 1), uniq(1, 2), uniq(1, 3), uniq(0, 1)]), ranges]) {
      expect(await valuesOf(file)).toEqual(range(48).map((cell) => Number(cell >= 1 && cell < 8)));
      expect([...(await (await regrid(await openMap(file), { nside: 1 })).values({ count: 3 }))]).toEqual([
        0.75, 1, 0,
      ]);
    }
  });

  test("values that overlap, and numbers that are no cells, are refused", async () => {
    const values = { name: "P", values: Float32Array.of(1, 2, 3) };
    await expect(openMap(nuniq([0n, uniq(1, 5), uniq(0, 1)], values))).rejects.toThrow(
      /rows 3 and 2 are duplicates or overlap/,
    );
    await expect(openMap(nuniq([uniq(0, 1), 2n]))).rejects.toThrow(/UNIQ is 2 in row 2/);
  });
});

const damaged = gzipSync(CLEAN);
damaged[damaged.length - 6] ^= 1;

test.each([
  ["a duplicate index", partial(Int32Array.of(5, 9, 5), indices(3)), /duplicate index 5, in rows 1 and 3/],
  ["an index past the end", partial(Int32Array.of(5, 48), indices(2)), /PIXEL is 48 in row 2.*0 to 47/],
  ["a negative index", partial(Int32Array.of(-1), indices(1)), /PIXEL is -1/],
  ["a partial map with no NSIDE", partial(Int32Array.of(1), indices(1), { NSIDE: undefined }), /assumeNside/],
  ["a table cut to a quarter", mapFile(VALUES, { NSIDE: 4, LASTPIX: 191 }), /192 values.* 48/],
  ["a huge table in gzip", gzipSync(withCard(CLEAN, "NAXIS2", 12 * 2 ** 40)), /truncated.*at most/],
  ["gzip that inflates past its header", gzipSync(join(CLEAN, Buffer.alloc(2 ** 24))), /inflates past/],
  ["truncated gzip", gzipSync(CLEAN).subarray(0, 300), /truncated/],
  ["gzip with a wrong checksum", damaged, /damaged/],
  ["gzipped text", gzipSync("hello"), /not a FITS file/],
  ["another pixelisation", mapFile(VALUES, { PIXTYPE: "QUADCUBE" }), /PIXTYPE/],
  ["no data", hdu({ SIMPLE: true, BITPIX: 8, NAXIS: 0 }), /no binary table/],
])("%s is refused", async (_, file, message) => {
  await expect(openMap(file)).rejects.toThrow(message);
  await expect(openMap(file)).rejects.toThrow(DataError);
});

test.each(["RING", "NESTED"])("offsets past 4 GiB are right in %s order", async (ORDERING) => {
  const [nside, size] = [16384, 12 * 16384 ** 2];
  const header = withCard(
    mapFile(indices(12, Float64Array), { NSIDE: nside, ORDERING }),
    "NAXIS2",
    size,
  ).subarray(0, 5760);
  // A file of 26 GB in which each cell holds its own index, made as it is read.
  const read = (offset, into) => {
    const view = new DataView(into.buffer, into.byteOffset);
    if (offset < 5760) into.set(header.subarray(offset, offset + into.length));
    else for (let i = 0; i < into.length; i += 8) view.setFloat64(i, (offset - 5760 + i) / 8);
  };
  const map = await openMap({ size: 5760 + 8 * size, read });
  const { wcs, parts } = await mapToImage(map);
  const bytes = Buffer.alloc(16);
  await parts.rasters[0].read({ plane: 0, x: 75000, y: 60000, width: 2, height: 1 }, bytes);
  expect([bytes.readDoubleBE(0), bytes.readDoubleBE(8)]).toEqual(
    [75000, 75001].map((x) => map.grid.pixelAt(...wcs.pixelToWorld([x, 60000]))),
  );
  expect(bytes.readDoubleBE(0)).toBeGreaterThan(2 ** 31);
});
