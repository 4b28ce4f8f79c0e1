// Map files as their producers write them, built from each format's specification.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import {
  frameTransform,
  healpix,
  mapToImage,
  openData,
  openMap,
  regrid,
  toFits,
  toMap,
  UNSEEN,
} from "fits-hpx";
import { describe, expect, test } from "vitest";
import { imageFile, indices, mapFile, primary, table, withCard } from "../support/fits.js";
import { range, sum } from "../support/sphere.js";

const CARDS = { PIXTYPE: "HEALPIX", ORDERING: "NESTED", NSIDE: 2, COORDSYS: "G" };
const join = (...parts) => Buffer.concat(parts);
const namesOf = ({ columns }) => columns.map(({ name }) => name);
const first = async (map, count, column) => [...(await map.values({ column, count }))];

describe("BAD_DATA in a column of integers", () => {
  const tens = (Type, ...start) =>
    Type.from(range(48), (i) => (Type === BigInt64Array ? BigInt : Number)(start[i] ?? 10));
  const opened = (values, cards) => openMap(mapFile(values, { ...CARDS, ...cards }));

  test.each([
    [Uint8Array, 255],
    [Int16Array, -999],
    [Int32Array, "-999."],
    [BigInt64Array, -999],
  ])("%o: %s is a blank when merged, saved or laid out", async (Type, BAD_DATA) => {
    const map = await opened(tens(Type, Number(BAD_DATA)), { BAD_DATA });
    expect(await first(await regrid(map, { nside: 1 }), 2)).toEqual([10, 10]);
    for (const each of [map, await openMap(await toFits(map)), await toMap(await mapToImage(map))])
      expect([await first(each, 2), each.warnings]).toEqual([[NaN, 10], []]);
  });

  test.each([
    ["beside TNULL", [-999, -1], { BAD_DATA: -999, TNULL1: -1 }, [NaN, NaN, 10]],
    ["scaled", [-2000, -999], { BAD_DATA: -999, TSCAL1: 0.5, TZERO1: 1 }, [NaN, -498.5, 6]],
    ["unsigned", [32767, -1], { BAD_DATA: 65535, TZERO1: 32768 }, [NaN, 32767, 32778]],
    ["below any unsigned value", [-999], { BAD_DATA: -999, TZERO1: 32768 }, [31769, 32778, 32778]],
    ["meant for floats", [-32768, 0], { BAD_DATA: UNSEEN }, [-32768, 0, 10]],
    ["a fraction", [0, 1], { BAD_DATA: 0.5 }, [0, 1, 10]],
  ])("%s", async (_, start, cards, wanted) => {
    const map = await opened(tens(Int16Array, ...start), cards);
    expect([await first(map, 3), map.warnings]).toEqual([wanted, []]);
    expect(await first(await openMap(await toFits(map)), 3)).toEqual(wanted);
  });

  test("is a stored number, with a warning, if no scaled value can be it", async () => {
    const map = await opened(tens(Int16Array, -32768), { BAD_DATA: -32768, TSCAL1: 0.25 });
    expect([await first(map, 2), map.warningDetails[0].code]).toEqual([[NaN, 2.5], "repaired"]);
  });

  test("leaves the index of a partial map alone", async () => {
    const columns = [
      { name: "PIXEL", values: Int32Array.of(0, 1) },
      { name: "HITS", values: Int32Array.of(4, 0) },
    ];
    expect(await first(await opened(columns, { BAD_DATA: 0 }), 2)).toEqual([4, NaN]);
  });
});

describe("a column with an index's name", () => {
  const file = (cells, cards) =>
    mapFile(
      [
        { name: "IPIX", values: cells },
        { name: "T", values: indices(cells.length) },
      ],
      { ...CARDS, INDXSCHM: "IMPLICIT", ...cards },
    );

  test.each([2, undefined])("is data when INDXSCHM is IMPLICIT, with NSIDE %s", async (NSIDE) => {
    const map = await openMap(file(indices(48, Int32Array).reverse(), { NSIDE }));
    expect([await first(map, 2, "IPIX"), await first(map, 2, "T"), map.warnings]).toEqual([
      [47, 46],
      [0, 1],
      [],
    ]);
  });

  test("comes last if it only counts the rows", async () => {
    expect(namesOf(await openMap(file(indices(48, Int32Array))))).toEqual(["T", "IPIX"]);
  });

  test("is the index, with a warning, if the rows cannot be implicit", async () => {
    const map = await openMap(file(Int32Array.of(9, 4)));
    expect([[...map.listedCells()], map.warningDetails[0].code]).toEqual([[4, 9], "repaired"]);
  });
});

describe("one-dimensional images", () => {
  const image = (EXTNAME, value, cards, extension = true) =>
    imageFile(new Float32Array(48).fill(value), [48], { EXTNAME, ...cards }, extension);
  const [q, u] = [image("Q", 2, { BUNIT: "K" }), image("U", 3)];

  test.each([
    ["in the primary header", join(primary(CARDS), image("I", 1), q, u)],
    ["beside the first image", join(image("I", 1, CARDS, false), q, u)],
    [
      "in each",
      join(primary(), image("I", 1, CARDS), image("Q", 2, { ...CARDS, BUNIT: "K" }), image("U", 3, CARDS)),
    ],
  ])("are the columns of one map, with the cards %s", async (_, file) => {
    const map = await openMap(file);
    expect([namesOf(map), map.columns[1].unit, map.warnings]).toEqual([["I", "Q", "U"], "K", []]);
    expect(await Promise.all([0, 1, 2].map((column) => map.valueAt(5, 5, column)))).toEqual([1, 2, 3]);
    expect(namesOf(await openMap(file, { hdu: "U" }))).toEqual(["U"]);
  });

  test("on other cells are named, and those with no name are told apart", async () => {
    const others = [image("R", 3, { ORDERING: "RING" }), image("C", 3, { COORDSYS: "C" })];
    const map = await openMap(
      join(primary(CARDS), image(undefined, 1, CARDS), image(undefined, 2), ...others),
    );
    expect([namesOf(map), map.warningDetails[0].facts.hdus]).toEqual([
      ["VALUE", "VALUE_HDU2"],
      [3, 4],
    ]);
  });
});

describe("packed rows", () => {
  const oneRow = (length, cards) =>
    mapFile([{ name: "T", values: indices(length), repeat: length }], { ...CARDS, ...cards });
  const padding = ({ warningDetails }) => warningDetails.map(({ facts }) => facts.padding);

  test.each([
    ["(48,3)", 2, (cell, plane) => 48 * plane + cell],
    ["(48,3)", undefined, (cell, plane) => 48 * plane + cell],
    ["(3,48)", 2, (cell, plane) => 3 * cell + plane],
  ])("one with TDIM %s holds three maps, under NSIDE %s", async (TDIM1, NSIDE, placeOf) => {
    const map = await openMap(await toFits(await openMap(oneRow(144, { TDIM1, NSIDE }))));
    expect(namesOf(map)).toEqual(["T_1", "T_2", "T_3"]);
    for (const plane of range(3))
      expect(await first(map, 48, plane)).toEqual(range(48).map((cell) => placeOf(cell, plane)));
  });

  test("one that holds the sky several times over is not cut short", async () => {
    await expect(openMap(oneRow(144))).rejects.toThrow("needs 48 values, but the table holds 144");
    const finer = await openMap(oneRow(192));
    expect([finer.grid.nside, finer.warnings]).toEqual([4, [expect.stringContaining("read as nside 4")]]);
  });

  test.each([1, 3, 4, 12])("%i as long as the sky are a map each, beside their frequencies", async (rows) => {
    const columns = [
      { name: "FREQ", values: indices(rows) },
      { name: "T", values: indices(48 * rows), repeat: 48 },
    ];
    const map = await openMap(mapFile(columns, CARDS));
    expect([map.grid.nside, map.columns.length]).toEqual([2, rows]);
    expect(map.warningDetails.map(({ facts }) => facts.columns)).toEqual([["FREQ"]]);
    for (const plane of range(rows))
      expect(await first(map, 48, plane)).toEqual(range(48).map((cell) => 48 * plane + cell));
  });

  test("several with TDIM hold several maps each", async () => {
    const column = { name: "T", values: indices(48 * 3 * 12), repeat: 48 * 3 };
    const map = await openMap(mapFile([column], { ...CARDS, TDIM1: "(48,3)" }));
    expect([map.grid.nside, map.columns.length, map.warnings]).toEqual([2, 36, []]);
    expect(await first(map, 48, 4)).toEqual(range(48).map((cell) => 48 * 4 + cell));
  });

  test("one that names its cell holds that cell's planes, however many they are", async () => {
    const columns = [
      { name: "PIXEL", values: Int32Array.of(5) },
      { name: "T", values: indices(48), repeat: 48 },
    ];
    const map = await openMap(mapFile(columns, { ...CARDS, TDIM2: "(48)" }));
    expect([map.columns.length, (await first(map, 48, 47))[5]]).toEqual([48, 47]);
  });

  test("padding is counted", async () => {
    expect(padding(await openMap(oneRow(1024)))).toEqual([976]);
  });

  test.each([
    [7, 7, [1]],
    [3, 8, []],
  ])("two of 4 with OBS_NPIX = %i list %i cells", async (OBS_NPIX, count, warned) => {
    const columns = ["PIXEL", "T"].map((name) => ({ name, values: indices(8, Int32Array), repeat: 4 }));
    const map = await openMap(mapFile(columns, { ...CARDS, OBS_NPIX }));
    expect([[...map.listedCells()], padding(map)]).toEqual([range(count), warned]);
  });
});

describe("an index under another name", () => {
  const open = (name, cells, cards) => {
    const data = { name: "N", values: indices(cells.length, Int32Array) };
    return openMap(mapFile([data, { name, values: Int32Array.from(cells) }], { ...CARDS, ...cards }));
  };

  test.each([
    ["pixel_id", [9, 5, 1], "EXPLICIT"],
    ["HEALPIX_INDEX", [9, 5, 1], undefined],
    ["HPX_IDX", range(48).reverse(), "EXPLICIT"],
  ])("%s places the rows", async (name, cells, INDXSCHM) => {
    const map = await open(name, cells, { INDXSCHM });
    const values = await first(map, 48);
    expect([namesOf(map), cells.map((cell) => values[cell])]).toEqual([["N"], range(cells.length)]);
  });

  test("is data in a whole sky that does not say it has one", async () => {
    const map = await open("HPX_IDX", range(48).reverse(), { INDXSCHM: undefined });
    expect([namesOf(map), await first(map, 48)]).toEqual([["N", "HPX_IDX"], range(48)]);
  });
});

describe("DESI's cards", () => {
  const DESI = { HPXNSIDE: 2, HPXNEST: true };
  const columns = (cells, ...names) => [
    { name: "HPXPIXEL", values: cells },
    ...names.map((name) => ({ name, values: indices(cells.length) })),
  ];

  test.each([
    [join(primary(), table(columns(Int32Array.of(40, 7), "EBV"), DESI)), "nested"],
    [join(primary({ ...DESI, HPXNEST: false }), table(columns(Int32Array.of(40, 7), "EBV"))), "ring"],
  ])("give a partial map: %#", async (file, ordering) => {
    const { map } = await openData(file);
    expect([map.grid.nside, map.grid.ordering, namesOf(map)]).toEqual([2, ordering, ["EBV"]]);
    expect([[...map.listedCells()], [...(await map.listedValues())]]).toEqual([
      [7, 40],
      [1, 0],
    ]);
    expect(map.header.has("HPXNSIDE")).toBe(false);
  });

  test.each([
    [0, "map"],
    [3, "catalogue"],
  ])("beside positions %i° from the cells' centers give a %s", async (offset, sort) => {
    const cells = Int32Array.of(7, 40);
    const grid = healpix({ nside: 2, ordering: "nested" });
    const positions = ["RA", "DEC"].map((name, axis) => ({
      name,
      values: Float64Array.from(cells, (cell) => grid.center(cell)[axis] + offset),
    }));
    const file = join(primary(), table([...positions, ...columns(cells, "EBV")], { ...DESI, COORDSYS: "C" }));
    const contents = await openData(file);
    expect([contents.sort, contents[sort]?.warnings]).toEqual([sort, []]);
  });

  test("give a full map, and leave a catalogue of targets as it is", async () => {
    const full = await openData(join(primary(), table(columns(indices(48, Int32Array), "EBV"), DESI)));
    const targets = await openData(join(primary(), table(columns(Int32Array.of(3, 3), "RA", "DEC"), DESI)));
    expect([namesOf(full.map), targets.sort]).toEqual([["EBV"], "catalogue"]);
  });
});

// Blocks of 4^12 cells are past the size up to which unset cells are dropped from the list.
describe.each([4, 4096])("HealSparse at nside %i", (NSIDE) => {
  const size = NSIDE === 4 ? 16 : 4 ** 12;
  const start = 9 * size;
  const cards = { PIXTYPE: "HEALSPARSE", NSIDE };
  const offsets = BigInt64Array.from(range(12), (block) => BigInt((Number(block === 9) - block) * size));
  const coverage = imageFile(offsets, [12], { PIXTYPE: "HEALSPARSE", NSIDE: 1 });

  /** A file of two blocks, made as it is read: `rows` begin the second, and every other row is `unset`. */
  function sparseFile(header, unset, rows) {
    const head = join(coverage, header.subarray(0, 2880));
    const given = head.length + size * unset.length;
    const byteAt = (at) => head[at] ?? rows[at - given] ?? unset[(at - head.length) % unset.length];
    const read = (offset, into) => {
      for (let i = 0; i < into.length; i++) into[i] = byteAt(offset + i);
    };
    return { size: given + size * unset.length, read };
  }
  const five = async (map, column) => [...(await map.values({ column, start, count: 5 }))];

  test("a record's primary field alone says which cells are unset", async () => {
    const stored = table(
      [
        { name: "nbad", values: Int16Array.from([0, 0, 0, 8, 5], (value) => value - 32768) },
        { name: "depth", values: Float32Array.of(1, 2, 3, 4, -9999) },
        { name: "ebv", values: Float32Array.of(-9999, 0, 0, 0, 7) },
        { name: "pair", values: indices(10, Uint8Array), repeat: 2 },
      ],
      { ...cards, PRIMARY: "depth", SENTINEL: -9999, TZERO1: 32768 },
    );
    const rows = stored.subarray(2880, 2880 + 5 * 12);
    const map = await openMap(sparseFile(withCard(stored, "NAXIS2", 2 * size), rows.subarray(48), rows));
    expect(namesOf(map)).toEqual(["depth", "nbad", "ebv", "pair_1", "pair_2"]);
    expect(await Promise.all(range(5).map((column) => five(map, column)))).toEqual([
      [1, 2, 3, 4, NaN],
      [0, 0, 0, 8, NaN],
      [-9999, 0, 0, 0, NaN],
      [0, 2, 4, 6, NaN],
      [1, 3, 5, 7, NaN],
    ]);
    if (NSIDE > 4) return;
    expect(await five(await openMap(await toFits(map)), "ebv")).toEqual([-9999, 0, 0, 0, NaN]);
    expect([...(await (await regrid(map, { nside: 2 })).listedValues("nbad"))]).toEqual([2]);
  });

  test("a wide mask's cell is set if any of its bytes is", async () => {
    const header = imageFile(
      new Uint8Array(1),
      [4 * size],
      { ...cards, WIDEMASK: true, WWIDTH: 2, SENTINEL: 0 },
      true,
    );
    const map = await openMap(sparseFile(header, Buffer.of(0, 0), Buffer.of(1, 0, 0, 255, 0, 0, 6, 6)));
    expect([await five(map, 0), await five(map, 1), map.columns[0].kind]).toEqual([
      [1, 0, NaN, 6, NaN],
      [0, 255, NaN, 6, NaN],
      "flags",
    ]);
  });
});

test("a column of single bits is a mask, with each in the top of its byte", async () => {
  const mask = range(48).map((cell) => Number(cell % 5 === 0));
  const file = mapFile(Uint8Array.from(mask, (bit) => bit << 7));
  expect([...(await (await openMap(withCard(file, "TFORM1", "1X"))).values())]).toEqual(mask);
  await expect(openMap(withCard(file, "TFORM1", "8X"))).rejects.toThrow("only TFORM1 = '8X'");
});

test("a table of another grid that has lost one of its grid's cards is refused", async () => {
  const file = gunzipSync(readFileSync("fixtures/format-1/table-healpix.fits.gz"));
  await expect(openMap(withCard(file, "GRIDORDE", undefined))).rejects.toThrow("needs a GRIDORDE card");
});

test("a bit-packed HealSparse map has its first cell in the lowest bit", async () => {
  const offsets = BigInt64Array.from(range(12), (block) => BigInt((Number(block === 1) - block) * 16));
  const cards = { PIXTYPE: "HEALSPARSE", NSIDE: 4, BITPACK: true, SENTINEL: false, COORDSYS: "C" };
  const map = await openMap(
    join(
      imageFile(offsets, [12], { PIXTYPE: "HEALSPARSE", NSIDE: 1 }),
      imageFile(Uint8Array.of(0, 0, 0b101, 0b10000000), [4], cards, true),
    ),
  );
  expect([[...map.listedCells()], map.warnings]).toEqual([[16, 18, 31], []]);
  expect(sum(await (await regrid(map, { nside: 1 })).listedValues())).toBe(3 / 16);
});

describe("a table with positions and the cards of a map", () => {
  const grid = healpix({ nside: 2, ordering: "nested" });
  const file = (points, cards, cells = points.map((point) => grid.pixelAt(...point))) =>
    mapFile(
      [
        ...(cells ? [{ name: "PIXEL", values: Int32Array.from(cells) }] : []),
        ...["RA", "DEC"].map((name, axis) => ({
          name,
          values: Float32Array.from(points, (point) => point[axis]),
        })),
      ],
      { ...CARDS, COORDSYS: "C", ...cards },
    );
  const centers = range(48).map((cell) => grid.center(cell));
  const sources = centers.map(([lon, lat]) => [lon + 3, lat - 4]);

  test("is a map if they are its cells' centers, in any frame", async () => {
    const turned = centers.map((center) => frameTransform("galactic", "icrs").convert(...center));
    for (const each of [file(centers.slice(5, 9)), file(turned, { COORDSYS: "G" }, null)])
      expect((await openData(each)).map.warnings).toEqual([]);
  });

  test("has its centers after its values, so that a default does not draw them", async () => {
    const [ra, dec] = [0, 1].map((axis) => Float64Array.from(centers, (center) => center[axis]));
    const columns = Object.entries({ RA: ra, DEC: dec, T: indices(48) }).map(([name, values]) => ({
      name,
      values,
    }));
    const map = await openMap(mapFile(columns, { ...CARDS, COORDSYS: "C" }));
    expect([namesOf(map), await map.values("DEC")]).toEqual([["T", "RA", "DEC"], dec]);
  });

  test.each([
    [4, file(sources.slice(5, 9))],
    [48, file(sources, {}, null)],
  ])("is doubted if its %i are not, and can be binned", async (count, each) => {
    expect((await openData(each)).map.warnings).toEqual([
      expect.stringMatching(/RA and DEC are not the centers/),
    ]);
    expect(sum(await (await toMap(each, { statistic: "count", nside: 1 })).values())).toBe(count);
  });

  test.each(["NESTED", undefined])("is a catalogue if a cell repeats, with ORDERING %s", async (ORDERING) => {
    const { catalogue } = await openData(file([sources[3], sources[7], centers[3]], { ORDERING }));
    expect([catalogue.rowCount, catalogue.warnings]).toEqual([
      3,
      [expect.stringMatching(/PIXEL is 3 in several/)],
    ]);
  });
});

test("a partial map of points lists the cells that are hit; one of a map keeps its zeros, and says so", async () => {
  const points = new TextEncoder().encode("ra,dec\n45,50\n40,55\n0,0\n");
  const hit = await toMap(points, { nside: 1, partial: true });
  expect([[...hit.listedCells()], [...(await hit.listedValues())]]).toEqual([
    [0, 4],
    [2, 1],
  ]);
  const counts = await toMap(await toMap(points, { nside: 1 }), { partial: true });
  expect([counts.listedCells().length, counts.notes.at(-1)]).toEqual([
    12,
    expect.stringMatching(/0 is a value/),
  ]);
});
