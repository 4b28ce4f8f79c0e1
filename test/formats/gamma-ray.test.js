// The SPARSE and LOCAL schemes of the gamma-astro-data-formats specification.
import { healpix, openMap, regrid, toFits } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { primary, table } from "../support/fits.js";
import { range, sum } from "../support/sphere.js";

function cube(columns, cards, nsides = [4]) {
  const bands = [
    { name: "NSIDE", values: Int32Array.from(nsides) },
    { name: "E_MIN", values: Float32Array.from(nsides, (_, band) => band + 1) },
  ];
  const common = { PIXTYPE: "HEALPIX", ORDERING: "NESTED", COORDSYS: "GAL", BANDSHDU: "BANDS" };
  const fields = Object.entries(columns).map(([name, values]) => ({ name, values: Int32Array.from(values) }));
  return Buffer.concat([
    primary(),
    table(fields, { ...common, ...cards }),
    table(bands, { EXTNAME: "BANDS" }),
  ]);
}

async function cellsWithValues(map, column = 0) {
  const values = await map.values(column);
  return range(values.length).filter((cell) => !Number.isNaN(values[cell]));
}

// healpy's query_disc at nside 4 about (10, 20), with a radius of 20 degrees: plain, and inclusive with fact 4.
const DISK = [8, 71, 76, 77, 78, 79];
const DISK_INC = [2, 8, 10, 53, 70, 71, 73, 76, 77, 78, 79];
const DISK_IN_RING = [40, 41, 56, 71, 72, 73];

describe("SPARSE", () => {
  const sparse = (columns, cards, nsides) => openMap(cube(columns, { INDXSCHM: "SPARSE", ...cards }, nsides));

  test.each([
    [undefined, range(192)],
    ["DISK(10.0,20.0,20.0)", DISK],
    ["disk (370, 20, 2e1)", DISK],
    ["DISK(0,0,180)", range(192)],
    ["DISK_INC(10,20,20,4)", DISK_INC],
    ["HPX_PIXEL(NESTED,2,19)", [76, 77, 78, 79]],
    ["HPX_PIXEL(RING,1,4)", range(16).map((cell) => 64 + cell)],
    ["HPX_PIXEL(NESTED,1,19)", [76, 77, 78, 79]],
    ["HPX_PIXEL(NESTED,0,4)", range(16).map((cell) => 64 + cell)],
  ])("is zero within the region %s, and blank outside", async (HPX_REG, cells) => {
    const map = await sparse({ PIX: [77], VALUE: [8] }, { HPX_REG });
    expect([await cellsWithValues(map), map.warnings, map.notes]).toEqual([cells, [], []]);
    const values = await (await openMap(await toFits(map))).values();
    expect(cells.map((cell) => values[cell])).toEqual(cells.map((cell) => (cell === 77 ? 8 : 0)));
    expect(map.columns[0].type).toBe("int32");
  });

  test("counts its zeros in a mean, and keeps its total", async () => {
    const map = await sparse({ PIX: [0], VALUE: [8] }, { ORDERING: "RING" });
    const mean = await regrid(map, { nside: 2, method: "average" });
    expect([...(await mean.values({ count: 4 }))]).toEqual([0, 0, 0, 2]);
    expect(sum(await (await regrid(map, { nside: 16 })).values())).toBe(8);
  });

  test("has every band, each at its own nside, even with no rows", async () => {
    const map = await sparse(
      { PIX: [19], CHANNEL: [0], VALUE: [8] },
      { HPX_REG: "HPX_PIXEL(NESTED,1,4)" },
      [2, 4],
    );
    const from74 = async (column) => [...(await map.values({ column, start: 74, count: 7 }))];
    expect([await from74(0), await from74(1)]).toEqual([
      [0, 0, 2, 2, 2, 2, NaN],
      [0, 0, 0, 0, 0, 0, NaN],
    ]);
  });

  test("may number its cells band after band, in KEY", async () => {
    const map = await sparse({ KEY: [3, 13], VALUE: [5, 6] }, {}, [1, 1]);
    expect([(await map.values(0))[3], (await map.values(1))[1], sum(await map.values(1))]).toEqual([5, 6, 6]);
  });

  test.each([
    ["explicit", [0], /no region that is known/],
    ["DISK(10,20)", [0], /no region that is known/],
    ["HPX_PIXEL(NESTED,2,19)", [0, 76, 77, 78, 79], /leaves out 1 of the cells/],
  ])("keeps a cell that the region %s does not hold, with a warning", async (HPX_REG, cells, warning) => {
    const map = await sparse({ PIX: [0], VALUE: [8] }, { HPX_REG });
    expect([await cellsWithValues(map), map.warnings]).toEqual([cells, [expect.stringMatching(warning)]]);
  });

  test("names a column that it leaves out", async () => {
    expect((await sparse({ PIX: [0], VALUE: [8], ERROR: [3] })).warningDetails[0].facts.columns).toEqual([
      "ERROR",
    ]);
  });

  test.each([
    [{ PIX: [1, 1, 1], CHANNEL: [0, 1, 1], VALUE: [1, 2, 3] }, {}, /rows 2 and 3 are duplicates/],
    [{ PIX: [192], VALUE: [1] }, {}, /PIX is 192 in row 1/],
    [{ PIX: [1], CHANNEL: [2], VALUE: [1] }, {}, /CHANNEL is 2 in row 1/],
    [{ PIX: [1], VALUE: [1] }, { HPX_REG: "DISK(0,0,60)" }, /cells along its edge/],
  ])("refuses %j", async (columns, cards, cause) => {
    await expect(sparse(columns, cards, [4, 2 ** 22])).rejects.toThrow(cause);
  });
});

describe("LOCAL", () => {
  const local = (columns, cards, nsides) => openMap(cube(columns, { INDXSCHM: "LOCAL", ...cards }, nsides));

  test.each([
    ["NESTED", DISK],
    ["RING", DISK_IN_RING],
  ])("counts the %s cells of its region", async (ORDERING, cells) => {
    const PIX = range(cells.length).reverse();
    const map = await local({ PIX, CHANNEL0: PIX }, { ORDERING, HPX_REG: "DISK(10,20,20)" });
    expect([[...map.listedCells()], [...(await map.listedValues())]]).toEqual([cells, range(cells.length)]);
    expect([map.columns[0].kind, map.warnings]).toEqual(["amount", []]);
  });

  test.each(["LOCAL", "IMPLICIT"])("as %s, a coarser band of the whole sky ends early", async (INDXSCHM) => {
    const columns = {
      ...(INDXSCHM === "LOCAL" && { PIX: range(48) }),
      CHANNEL0: range(48),
      CHANNEL1: range(48),
    };
    const map = await local(columns, { INDXSCHM, ORDERING: "RING" }, [1, 2]);
    const center = healpix({ nside: 2, ordering: "ring" }).center(44);
    expect([await map.valueAt(...center, 0), await map.valueAt(...center, 1)]).toEqual([8, 44]);
  });

  test.each([
    [[0, 1, 2], "HPX_PIXEL(NESTED,2,19)", /has 4 cells at nside 4, and the table 3 rows/],
    [[0, 1, 2, 2], "HPX_PIXEL(NESTED,2,19)", /PIX is 2 in row 4/],
    [[0], "BOX(1,2,3,4)", /no region that is known/],
  ])("refuses the rows %j in %s", async (PIX, HPX_REG, cause) => {
    await expect(local({ PIX, CHANNEL0: PIX }, { HPX_REG })).rejects.toThrow(cause);
  });
});
