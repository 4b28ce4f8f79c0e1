import {
  createBinner,
  createMap,
  healpix,
  imageToMap,
  mapToImage,
  mosaic,
  openImage,
  openMap,
  project,
  regrid,
  toFits,
  toPng,
} from "fits-hpx";
import { openHips, saveHips } from "fits-hpx/node";
import { describe, expect, test } from "vitest";
import {
  cellOf,
  cubeFile,
  historyOf,
  kindsOf,
  multiOrderFile,
  namesOf,
  nestedMap,
  reopened,
  repeated,
  totalOf,
  valuesOf,
} from "../support/columns.js";
import { workspace } from "../support/command.js";
import { imageFile, mapFile, primary, table } from "../support/fits.js";
import { range, spherePoints, sum } from "../support/sphere.js";

const INTEGERS = Int32Array.of(8, 0, 0, 0, 1, 1, 4, 2);
const merged = async (columns, options = {}, cards = {}) =>
  regrid(await nestedMap(2, columns, cards), { nside: 1, ...options });

describe("a kind is found", () => {
  test.each([
    ["amount", "PROB probability Hits HIT NHITS N_OBS Nobs COUNTS hit_count"],
    ["variance", "II_COV qu_cov UU_Cov COV_QQ"],
    ["weight", "IVAR inv_var INVVAR G_IVAR inverse-variance"],
    ["flags", "FLAG flags MASKBITS BitMask BIT_MASK QUALITY_FLAGS"],
    ["fraction", "FRACDET fracgood FRAC_DET FRACDET_G"],
    ["intensity", "TEMPERATURE I_STOKES PROBDENSITY COUNTRY BIVARIATE CAMOUFLAGE DISTMU VARIANCE MASK"],
  ])("from a name: %s", async (kind, names) => {
    for (const name of names.split(" "))
      expect(kindsOf(await nestedMap(1, { [name]: INTEGERS })), name).toEqual([kind]);
  });

  test.each([
    [
      "amount",
      "pix-1|Jy/pixel|JY/PIXEL|Jy pix^-1|Jy.pixel**-1|Jy per pixel|count|Counts|ct|photon|ct/s|1e-6 ct/s|counts/bin",
    ],
    ["intensity", "K|MJy/sr|sr-1|count/deg2|counts / sq. deg|ct arcmin-2|JY/BEAM|ph cm-2 s-1 sr-1|pixel"],
  ])("from a unit: %s", async (kind, units) => {
    for (const unit of units.split("|"))
      expect(kindsOf(await nestedMap(1, { SIGNAL: 1 }, { TUNIT1: unit })), unit).toEqual([kind]);
  });

  test("a density's unit outweighs an amount's name, and floats are not flags", async () => {
    const map = await nestedMap(1, { COUNTS: 1, FLAGS: 1 }, { TUNIT1: "deg-2" });
    expect(kindsOf(map)).toEqual(["intensity", "intensity"]);
  });

  test("from an image's EXTNAME", async () => {
    const image = await openImage(cubeFile(["RA", "DEC"], () => 1, { EXTNAME: "IVAR" }));
    expect(kindsOf(await mosaic(image, { grid: healpix({ nside: 1 }) }))).toEqual(["weight"]);
  });

  test("from a table's BUNIT, which is then the column's unit everywhere", async () => {
    const map = await nestedMap(2, { N: 1 }, { BUNIT: "deg-2" });
    const back = await imageToMap(await mapToImage(map));
    expect(await cellOf(await regrid(back, { nside: 1, method: "conserve" }))).toEqual([1]);
    const counts = await regrid(map, { perCell: true });
    expect([Math.round(sum(await counts.values())), counts.header.has("BUNIT")]).toEqual([41253, false]);
  });

  test("or is given, by name or for all", async () => {
    const columns = { A: INTEGERS, HITS: INTEGERS };
    expect(await cellOf(await merged(columns, { kind: { a: "flags", HITS: "intensity" } }), 1)).toEqual([
      7, 2,
    ]);
    expect(await cellOf(await merged(columns, { kind: "label" }), 1)).toEqual([1, 1]);
  });

  test.each([
    [{ A: "sum" }, /the kind of A must be .*amount/],
    [{ B: "flags" }, /no column 'B'/],
    ["distance", /must end in MU, SIGMA or NORM/],
    [["flags"], /an object such as/],
  ])("a wrong choice %j is refused", (kind, message) =>
    expect(merged({ A: 1 }, { kind })).rejects.toThrow(message),
  );

  test("a wrong card is refused", () =>
    expect(nestedMap(1, { A: 1 }, { TKIND1: "color" })).rejects.toThrow(/TKIND1/));
});

describe("with no method", () => {
  test("each column of a mixed file follows its kind, there and back", async () => {
    const map = await nestedMap(8, { I: 1, HITS: 100, II_COV: 4, IVAR: 0.25 });
    const coarse = await regrid(map, { nside: 2 });
    expect(await cellOf(coarse)).toEqual([1, 1600, 0.25, 4]);
    expect(await cellOf(await regrid(coarse, { nside: 8 }))).toEqual([1, 100, 4, 0.25]);
    expect(coarse.notes).toEqual([expect.stringMatching(/^not averaged: HITS .*amount.*II_COV .*IVAR /)]);
    expect(coarse.warnings).toEqual([]);
  });

  test("a plain column is averaged in silence", async () => {
    const map = await merged({ T: [1, 2, 3, 6] });
    expect([await cellOf(map), map.notes, map.warnings]).toEqual([[3], [], []]);
  });

  test("a variance with blanks is that of the mean of the cells that are set", async () => {
    expect(await cellOf(await merged({ II_COV: [2, 6, NaN, NaN] }))).toEqual([(2 + 6) / 2 ** 2]);
  });

  test("flags are joined in their own type, to the last of 64 bits", async () => {
    const wide = BigInt64Array.of(2n ** 62n, 1n, 0n, 2n ** 53n);
    const map = await merged({ FLAGS: INTEGERS, MASKBITS: wide });
    expect(await map.storedValues({ count: 2 })).toEqual(Int32Array.of(8, 7));
    expect((await map.storedValues({ column: 1 }))[0]).toBe(2n ** 62n + 2n ** 53n + 1n);
  });

  test("unset cells of a fraction count as 0, and a cell with none set stays blank", async () => {
    const map = await merged({ FRACDET: [1, 0.5, NaN, NaN, NaN, NaN, NaN, NaN] });
    expect([...(await map.values({ count: 2 }))]).toEqual([0.375, NaN]);
  });

  /** A HealSparse map whose only block is the 16 cells of base cell 2, merged into one. */
  async function mergedBlock(values, cards) {
    const offsets = BigInt64Array.from(range(12), (block) => BigInt((block === 2 ? 16 : 0) - 16 * block));
    const file = Buffer.concat([
      imageFile(offsets, [12], { PIXTYPE: "HEALSPARSE", NSIDE: 1 }),
      imageFile(values, [values.length], { PIXTYPE: "HEALSPARSE", NSIDE: 4, ...cards }, true),
    ]);
    const map = await reopened(await regrid(await openMap(file), { nside: 1 }));
    return [await cellOf(map, 2), kindsOf(map)];
  }

  test.each([
    ["boolean", Int16Array.from(range(32), (i) => Number([16, 17, 25].includes(i))), {}],
    ["bit-packed", Uint8Array.of(0, 0, 0b11, 0b10), { BITPACK: true }],
  ])("a %s HealSparse map gives the share that is set", async (_, values, cards) => {
    expect(await mergedBlock(values, { SENTINEL: false, ...cards })).toEqual([[0.1875], ["fraction"]]);
  });

  test("a HealSparse wide mask joins the bits of each byte", async () => {
    const bytes = new Uint8Array(2 * 32);
    bytes.set([1, 0, 128, 2, 0, 0, 0, 4], 2 * 16);
    expect(await mergedBlock(bytes, { SENTINEL: 0, WIDEMASK: true, WWIDTH: 2 })).toEqual([
      [129, 6],
      ["flags", "flags"],
    ]);
  });

  test("a partial map stays partial", async () => {
    const columns = [
      { name: "PIXEL", values: Int32Array.of(4, 6, 40) },
      { name: "T", values: Float32Array.of(1, 3, 5) },
      { name: "HITS", values: Int16Array.of(30000, 30000, 7) },
      { name: "FLAGS", values: Int16Array.of(1, 4, 2) },
    ];
    const file = mapFile(columns, { NSIDE: 2, ORDERING: "NESTED", INDXSCHM: "EXPLICIT" });
    const map = await regrid(await openMap(file), { nside: 1 });
    expect([[...map.listedCells()], await cellOf(map, 1)]).toEqual([
      [1, 10],
      [2, 60000, 5],
    ]);
  });

  test.each(["count", "sum", "mean"])("a binned %s keeps its points", async (statistic) => {
    const binner = createBinner({ grid: healpix({ nside: 16 }), statistic });
    const [lons, lats] = spherePoints(5000);
    binner.add({ lons, lats, values: repeated(5000, [3]) });
    const map = await regrid(await reopened(await binner.toMap()), { nside: 4 });
    const totals = { count: [5000], sum: [15000, 5000], mean: [3 * 192, 5000, 5000] };
    expect((await valuesOf(map)).map(totalOf)).toBeNear(totals[statistic], 1e-6);
  });

  test.each([
    [12, 6],
    [40, 20],
  ])("a probability sums to 1 in an image of %i by %i", async (...size) => {
    const image = await project(await nestedMap(2, { PROB: [0, 1 / 24, 1 / 24, 0] }), {
      projection: "CAR",
      size,
    });
    expect(sum(await image.values())).toBeNear(1, 1e-9);
  });

  test("a flux per pixel keeps its total in a map, and amounts add where images overlap", async () => {
    const cards = { CTYPE1: "RA---TAN", CTYPE2: "DEC--TAN", CRPIX1: 2.5, CRPIX2: 2.5, CDELT1: -2, CDELT2: 2 };
    const image = await openImage(imageFile(repeated(16, [100]), [4, 4], { ...cards, BUNIT: "Jy/pixel" }));
    const [one, two] = await Promise.all(
      [image, [image, image]].map((given) => mosaic(given, { grid: healpix({ nside: 8 }) })),
    );
    expect([totalOf(await one.values()), totalOf(await two.values())]).toBeNear([1600, 3200], 1e-6);
    expect([one.warnings, two.warnings]).toEqual([[], [expect.stringMatching(/counts twice/)]]);
  });

  test("a projection samples an intensity, unless it is told to merge by area", async () => {
    const map = await nestedMap(4, { T: [0, 8] });
    const seen = async (method) => [
      ...(await (await project(map, { projection: "CAR", size: [8, 4], method })).values()),
    ];
    expect((await seen()).filter((value) => value !== 0 && value !== 8)).toEqual([]);
    expect((await seen("area")).filter((value) => !(value > 1 && value < 7))).toEqual([]);
  });

  test("a figure shows an amount's own values", async () => {
    const figure = async (kind) => {
      const map = await nestedMap(2, { X: [1, 2, 3, 4, 5] });
      return toPng(await project(map, { projection: "MOL", size: [40, 20], kind }), { min: 0, max: 5 });
    };
    expect(await figure("amount")).toHaveBytes(await figure("intensity"));
  });
});

describe("distances", () => {
  /** The norm, mean and variance of r² N(r; mu, sigma), by the midpoint rule. */
  function momentsOf(mu, sigma) {
    const step = (Math.max(mu, 0) + 12 * sigma) / 4000;
    const radii = range(4000).map((i) => (i + 0.5) * step);
    const [m2, m3, m4] = [2, 3, 4].map((power) =>
      sum(radii.map((r) => r ** power * Math.exp(-(((r - mu) / sigma) ** 2) / 2))),
    );
    return [(sigma * Math.sqrt(2 * Math.PI)) / (m2 * step), m3 / m2, m4 / m2 - (m3 / m2) ** 2];
  }
  const layers = (mus, sigmas) => ({
    DISTMU: mus,
    DISTSIGMA: sigmas,
    DISTNORM: mus.map((mu, i) => (mu === Infinity ? 0 : momentsOf(mu, sigmas[i])[0])),
  });
  const PROB = [0.5, 0.25, 0.25, 0];

  test("a cell with no distance has no weight, and stays without one", async () => {
    const none = [Infinity, Infinity, Infinity, Infinity];
    const map = await merged({
      PROB: [...PROB, 0, 0, 0, 0],
      ...layers([40, 40, 40, Infinity, ...none], [8, 8, 8, 1, 1, 1, 1, 1]),
    });
    expect(await cellOf(map)).toBeNear([1, 40, 8, momentsOf(40, 8)[0]], 1e-7);
    expect(await cellOf(map, 1)).toEqual([0, Infinity, 1, 0]);
  });

  test("merge by their moments, even when only one layer is asked for", async () => {
    const [mus, sigmas] = [
      [40, 60, 20, 500],
      [8, 10, 15, 1],
    ];
    const parts = mus.map((mu, i) => momentsOf(mu, sigmas[i]));
    const mean = sum(parts.map(([, each], i) => PROB[i] * each));
    const variance = sum(parts.map(([, each, spread], i) => PROB[i] * (spread + (each - mean) ** 2)));
    const columns = { PROB, ...layers(mus, sigmas) };
    const [, mu, sigma, norm] = await cellOf(await merged(columns));
    expect(momentsOf(mu, sigma).map((got, i) => got / [norm, mean, variance][i])).toBeNear([1, 1, 1], 1e-6);
    expect(await cellOf(await merged(columns, { column: "DISTMU" }))).toEqual([mu]);
  });

  test("a mixture that is too wide for one distribution keeps its mean", async () => {
    const [, mu, sigma] = await cellOf(await merged({ PROB: [0.9, 0.1], ...layers([10, 1000], [1, 10]) }));
    const mean = 0.9 * momentsOf(10, 1)[1] + 0.1 * momentsOf(1000, 10)[1];
    expect(momentsOf(mu, sigma)[1] / mean).toBeNear(1, 1e-3);
  });

  const AREA = Math.PI / 3;
  const skyMap = () =>
    openMap(
      multiOrderFile(
        {
          PROBDENSITY: [[0.9, 0.45, 0.45, 0].map((each) => each / AREA), 0.05 / AREA],
          DISTMU: [[40, 40, 40, Infinity], 70],
          DISTSIGMA: [[8, 8, 8, 1], 9],
        },
        { TUNIT2: "sr-1" },
      ),
    );

  test.each([undefined, "conserve"])("a multi-order density integrates to 1 under %s", async (method) => {
    for (const nside of [1, 4]) {
      const [density, mu, sigma] = await valuesOf(await regrid(await skyMap(), { nside, method }));
      expect([(sum(density) * AREA) / nside ** 2, mu[0], sigma[0], mu.at(-1)]).toBeNear([1, 40, 8, 70], 1e-7);
    }
  });

  test.each([undefined, 1, 4])("perCell makes it a PROB at nside %s", async (nside) => {
    const map = await reopened(await regrid(await skyMap(), { nside, perCell: true }));
    expect(map.columns[0]).toMatchObject({ name: "PROB", unit: "pix-1", kind: "amount" });
    expect([sum(await map.values()), (await cellOf(map))[1]]).toBeNear([1, 40], 1e-7);
  });

  test("perCell converts the unit's solid angle, and needs a density", async () => {
    const map = await regrid(await nestedMap(1, { N: 1 }, { TUNIT1: "count/deg2" }), { perCell: true });
    expect([map.columns[0].unit, Math.round(sum(await map.values()))]).toEqual(["count pix-1", 41253]);
    await expect(regrid(map, { perCell: true })).rejects.toThrow(/no column is per solid angle/);
  });
});

describe("warnings", () => {
  test.each(["VARIANCE", "sigma", "FLUX_ERROR", "WEIGHT", "MASK"])("%s only hints", async (name) => {
    const map = await merged({ [name]: INTEGERS });
    expect([await cellOf(map), map.warnings]).toEqual([
      [2],
      [expect.stringMatching(`^${name}: .*give kind: `)],
    ]);
  });

  test("so does an image's EXTNAME", async () => {
    const image = await openImage(cubeFile(["RA", "DEC"], () => 1, { EXTNAME: "VARIANCE" }));
    const { warnings } = await mosaic(image, { grid: healpix({ nside: 1 }) });
    expect(warnings).toEqual([expect.stringMatching(/kind: {"VALUE":"variance"}/)]);
  });

  test("a settled hint stays settled in the file", async () => {
    const settled = await regrid(await nestedMap(2, { SIGMA: 1 }), { kind: "intensity" });
    expect((await regrid(await reopened(settled), { nside: 1 })).warnings).toEqual([]);
  });

  test.each([
    ["average", "HITS", 2, /does not keep the total/],
    ["average", "FLAGS", 2, /does not keep every bit/],
    ["average", "II_COV", 2, /does not scale variances/],
    ["bilinear", "IVAR", 2, /does not scale weights/],
    ["conserve", "FRACDET", 8, /adds fractions up/],
  ])("%s keeps its meaning for %s, and says so", async (method, name, value, message) => {
    const map = await merged({ [name]: Int32Array.of(2) }, { method });
    expect(await cellOf(map)).toBeNear([value], 1e-6);
    expect(map.warnings).toEqual([expect.stringMatching(message)]);
  });

  test("conserve adds a plain column, but no density, variance or flags", async () => {
    const columns = { N: 3, B: 3, II_COV: 4, FLAGS: Int32Array.of(1, 1, 4, 2) };
    const map = await merged(columns, { method: "conserve" }, { TUNIT2: "MJy/sr" });
    expect([await cellOf(map), map.warnings]).toEqual([[12, 3, 1, 7], []]);
  });
});

describe("a kind survives", () => {
  const grid = healpix({ nside: 4, ordering: "nested" });
  const made = (kind, name = "X") =>
    createMap({ grid, frame: "icrs", name, kind, values: repeated(grid.size, INTEGERS, Int32Array) });
  const throughImage = async (image) => openImage(await toFits(await image));

  test.each(["amount", "variance", "weight", "flags", "fraction", "label"])("as %s", async (kind) => {
    const map = made(kind);
    const projected = await throughImage(project(map, { projection: "CAR", size: [8, 4] }));
    const folder = workspace().path("hips");
    await saveHips(folder, map, { tileWidth: 2, formats: ["fits"] });
    const copies = [
      await reopened(map),
      await imageToMap(await throughImage(mapToImage(map))),
      await mosaic(projected, { grid: healpix({ nside: 1 }) }),
      await openHips(folder),
    ];
    expect(copies.flatMap(kindsOf)).toEqual(Array(4).fill(kind));
  });

  test("against its name", async () => {
    expect(kindsOf(await reopened(made("intensity", "HITS")))).toEqual(["intensity"]);
  });

  test("the loss of the column that showed it", async () => {
    const map = await nestedMap(1, { PROB: 1, DISTMU: 40, DISTSIGMA: 8 });
    const alone = await reopened(await regrid(map, { column: ["DISTMU", "DISTSIGMA"] }));
    expect(kindsOf(alone)).toEqual(["distance", "distance"]);
  });

  test("but not blending", async () => {
    const blended = await regrid(made("label"), { nside: 1, method: "average" });
    expect(kindsOf(await reopened(blended))).toEqual(["intensity"]);
  });

  test("in format 1 where the name states it, so that the first release opens the file", async () => {
    const versions = async (map) =>
      [await toFits(map), await toFits(await mapToImage(map))].map(
        (file) => /HPXVERS = +(\d)/.exec(Buffer.from(file).toString("latin1"))?.[1] ?? "1",
      );
    expect(await versions(made("amount", "HITS"))).toEqual(["1", "1"]);
    expect(await versions(made("amount"))).toEqual(["2", "2"]);
  });
});

describe("cards", () => {
  const textOf = async (result) => Buffer.from(await toFits(result)).toString("latin1");
  const RANGES = { TDMAX1: 1, TLMAX1: 1, DATAMAX: 1, OBSERVER: "nobody" };

  test("ranges go when values change, and a legal range stays while it holds", async () => {
    const left = async (options) =>
      (await textOf(await merged({ N: 1 }, options, RANGES))).match(/T.MAX1|DATAMAX|nobody/g).sort();
    expect(await left({ method: "conserve" })).toEqual(["nobody"]);
    expect(await left({})).toEqual(["TLMAX1", "nobody"]);
    expect(await left({ nside: 2, ordering: "ring" })).toEqual(["DATAMAX", "TDMAX1", "TLMAX1", "nobody"]);
  });

  test("TDIM stays with its whole vector", async () => {
    const column = { name: "M", values: repeated(48 * 6, [1]), repeat: 6 };
    const cards = { PIXTYPE: "HEALPIX", ORDERING: "RING", NSIDE: 2, TDIM1: "(2,3)" };
    const map = await openMap(Buffer.concat([primary(), table([column], cards)]));
    expect(await textOf(await regrid(map, { nside: 1 }))).toMatch(/TDIM1 += '\(2,3\)/);
    expect(await textOf(await imageToMap(await mapToImage(map)))).toMatch(/TDIM1 += '\(2,3\)/);
    expect(await textOf(await regrid(map, { column: namesOf(map)[0] }))).not.toMatch(/TDIM/);
  });

  test("each change of values adds to the HISTORY, and a reordering does not", async () => {
    const map = await nestedMap(2, { HITS: 1 }, { lines: ["HISTORY observed"] });
    expect(historyOf(await regrid(map, { ordering: "ring" }))).toBe("observed");
    const coarse = await reopened(await regrid(map, { nside: 1 }));
    expect(historyOf(coarse)).toMatch(/^observed\n.*nside.2.*nside.1.*\n.*HITS: total kept$/);
    const image = await project(coarse, { projection: "CAR", size: [8, 4] });
    expect(historyOf(await mosaic(image, { grid: map.grid }))).toMatch(/^observed.*CAR.*an image to/s);
  });

  test("the angle of a beam that is not round goes with the frame", async () => {
    const angle = async (BMIN, options) =>
      (await regrid(await nestedMap(2, { T: 1 }, { BMAJ: 2, BMIN, BPA: 30 }), options)).header.get("BPA");
    expect([await angle(1, { nside: 1 }), await angle(1, { frame: "galactic" })]).toEqual([30, undefined]);
  });

  test("an image's distortion cards do not reach a new image", async () => {
    const keys =
      "AMDX1 AMDY13 AMDREX1 PLTRAH PLTSCALE PPO3 CNPIX1 CPDIS1 DP1 CQDIS2 DQ2 WAT1_001 XPIXELSZ A_ORDER B_ORDER A_2_0 CPERR1 D2IMDIS1";
    const cards = Object.fromEntries(
      keys.split(" ").map((key) => [key, /DIS|WAT|D[PQ]/.test(key) ? "x" : 0]),
    );
    const image = await openImage(cubeFile(["RA", "DEC"], () => 1, { ...cards, OBSERVER: "nobody" }));
    const map = await reopened(await mosaic(image, { grid: healpix({ nside: 1 }) }));
    const text = await textOf(await project(map, { projection: "TAN", size: [4, 4], scale: 1 }));
    expect([...keys.split(" "), "OBSERVER"].filter((key) => text.includes(key))).toEqual(["OBSERVER"]);
  });
});
