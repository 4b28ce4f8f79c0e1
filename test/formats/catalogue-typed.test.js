import fc from "fast-check";
import { explain, openCatalogue, openData, openImage, openMap, toImage, toMap } from "fits-hpx";
import { describe, expect, test } from "vitest";
import { hdu, imageFile, indices, mapFile, primary, table } from "../support/fits.js";
import { sum } from "../support/sphere.js";

// The first two points share cell 0 of nside 1, and the third is in cell 4.
const [LONS, LATS] = [
  [45, 40, 0],
  [50, 55, 0],
];
const COUNTS = [2, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0];
const column = (name, values, Type = Float64Array) => ({ name, values: Type.from(values) });
const pair = (lon, lat, scale = 1) => [
  column(
    lon,
    LONS.map((each) => each * scale),
  ),
  column(
    lat,
    LATS.map((each) => each * scale),
  ),
];
const fits = (columns, cards) => Buffer.concat([primary(), table(columns, cards)]);
const ecsv = (columns, body, more = "") =>
  Buffer.from(
    `# %ECSV 1.0\n# ---\n# datatype:\n${columns.map((each) => `# - {${each}}\n`).join("")}${more}${body}`,
  );
const RA_DEC = ["name: ra, datatype: float64", "name: dec, datatype: float64"];
const firstColumn = async (input, options) => [
  ...(await (await toMap(input, { nside: 1, ...options })).values()),
];

describe("FITS tables", () => {
  test.each([
    ["RA", "DEC", {}, { name: "icrs" }],
    ["ra", "dec", { EQUINOX: 1950 }, { name: "fk4", equinox: 1950 }],
    ["RA", "DEC", { RADECSYS: "FK5", EPOCH: 2016 }, { name: "fk5", equinox: 2000 }],
    ["RA_ICRS", "DE_ICRS", { EQUINOX: 1950 }, { name: "icrs" }],
    ["_RAJ2000", "_DEJ2000", { EQUINOX: 1950 }, { name: "icrs" }],
    ["ALPHAWIN_J2000", "DELTAWIN_J2000", {}, { name: "icrs" }],
    ["TARGET_RA", "TARGET_DEC", {}, { name: "icrs" }],
    ["L", "B", { EQUINOX: 2000 }, { name: "galactic" }],
    ["LON", "LAT", { COORDSYS: "E" }, { name: "ecliptic" }],
    ["P", "Q", { TUCD1: "pos.galactic.lon", TUCD2: "pos.galactic.lat" }, { name: "galactic" }],
    ["RA", "DEC", { NSIDE: 64, ORDERING: "NESTED" }, { name: "icrs" }],
  ])("%s and %s with %o", async (lon, lat, cards, frame) => {
    const file = fits(pair(lon, lat), cards);
    expect((await openCatalogue(file)).frame).toEqual(frame);
    expect(await firstColumn(file)).toEqual(COUNTS);
  });

  test("units, scaling and blanks are applied, and the value's unit reaches the map", async () => {
    const columns = [
      column("RA", [3000, 2667, 0, -1], Int16Array),
      column(
        "DEC",
        [...LATS, 0].map((lat) => (lat * Math.PI) / 180),
      ),
      column("N", [1, 2, 99, 4], Int32Array),
    ];
    const cards = {
      TUNIT1: "h",
      TSCAL1: 0.001,
      TNULL1: -1,
      TUNIT2: "rad",
      TUNIT3: "count",
      TZERO3: 10,
      TNULL3: 99,
    };
    expect(await firstColumn(fits(columns, cards))).toEqual(COUNTS);
    const map = await toMap(fits(columns, cards), { nside: 1, value: "n" });
    expect([(await map.values())[0], map.columns[0]]).toMatchObject([
      11.5,
      { unit: "count", kind: "intensity" },
    ]);
    expect(map.warningDetails).toMatchObject([{ code: "points-skipped", facts: { count: 2 } }]);
  });

  test("one row of arrays is a list of points", async () => {
    expect(await firstColumn(fits(pair("RA", "DEC").map((each) => ({ ...each, repeat: 3 }))))).toEqual(
      COUNTS,
    );
  });

  test("12·n² rows do not make a map, but HEALPix cards do", async () => {
    const columns = [column("RA", indices(48)), column("DEC", indices(48))];
    expect((await openData(fits(columns))).sort).toBe("catalogue");
    await expect(openMap(fits(columns))).rejects.toMatchObject({ code: "wrong-sort" });
    expect((await openMap(fits(columns), { assumeOrdering: "ring" })).grid.nside).toBe(2);
    expect((await openData(mapFile(columns))).sort).toBe("map");
    expect((await openCatalogue(mapFile(columns))).rowCount).toBe(48);
  });

  test.each([3, 12])(
    "a table of %i rows that is neither is told its columns, and can be binned",
    async (rows) => {
      const file = fits([column("L", indices(rows)), column("B", indices(rows))], { TUNIT2: "mag" });
      await expect(toMap(file)).rejects.toThrow(/rows and the columns L and B \(mag\).*the positions option/);
      const map = await toMap(file, { positions: ["l", "b"] });
      expect(sum(await map.listedValues())).toBe(rows);
      expect(map.warningDetails.map(({ code }) => code)).toEqual(["convention-assumed"]);
    },
  );

  test("events come before a preview image, but an image before a list of its sources", async () => {
    const picture = imageFile(indices(4), [2, 2]);
    const times = table([column("START", [0])], { EXTNAME: "GTI" });
    const events = Buffer.concat([picture, times, table(pair("RA", "DEC"), { EXTNAME: "EVENTS" })]);
    const { catalogue } = await openData(events);
    expect(catalogue.warningDetails).toMatchObject([{ code: "left-out", facts: { hdus: [0, 1] } }]);
    expect(explain(catalogue).facts).toMatchObject({
      format: "FITS event list",
      rows: 3,
      positions: ["RA", "DEC"],
    });
    expect((await openImage(events)).shape).toEqual([2, 2]);
    const sources = Buffer.concat([picture, table(pair("RA", "DEC"))]);
    expect((await openData(sources)).sort).toBe("image");
    expect(await firstColumn(sources, { hdu: 1 })).toEqual(COUNTS);
    expect((await openCatalogue(sources)).rowCount).toBe(3);
  });

  test("a compressed table is told what it is", () =>
    expect(toMap(fits(pair("RA", "DEC"), { ZTABLE: true }))).rejects.toThrow(/funpack/));

  test("a table with no rows gives an empty map", async () => {
    const shape = { BITPIX: 8, NAXIS: 2, NAXIS1: 16, NAXIS2: 0, PCOUNT: 0, GCOUNT: 1, TFIELDS: 2 };
    const empty = hdu({
      XTENSION: "BINTABLE",
      ...shape,
      TTYPE1: "RA",
      TFORM1: "D",
      TTYPE2: "DEC",
      TFORM2: "D",
    });
    expect(sum(await (await toMap(Buffer.concat([primary(), empty]))).values())).toBe(0);
  });
});

describe("ECSV", () => {
  test.each([
    ["aligned", ecsv(RA_DEC, ' ra  dec\r\n 45   50\r\n\r\n# a note\r\n 40   55\r\n  0    0\r\n""  1')],
    ["commas", ecsv(RA_DEC, "ra,dec\n45,50\n40,55\n0,0\nnull,\n", "# delimiter: ','\n")],
    [
      "hours",
      ecsv(["name: ra, unit: hourangle, datatype: float32", RA_DEC[1]], "ra dec\n3 50\n2.667 55\n0 0\n"),
    ],
  ])("%s", async (_, file) => expect(await firstColumn(file)).toEqual(COUNTS));

  test.each([
    [ecsv(RA_DEC, "dec ra\n1 2\n"), /declares the columns ra and dec/],
    [ecsv(RA_DEC, "ra dec\n1 2\n3\n"), /line 8 has 1 fields/],
    [ecsv(RA_DEC, "ra dec\n1 north\n"), /line 7, column 'dec'.*'north'/],
    [ecsv(RA_DEC, 'ra dec\n1 "2\n3 4\n'), /never closed/],
    [ecsv(RA_DEC, ""), /truncated/],
    [ecsv(["name: [ra"], "ra\n1\n"), /not valid YAML at line 4/],
  ])("refusal %#", (file, message) => expect(toMap(file)).rejects.toThrow(message));

  const withMeta = (yaml) => ecsv(RA_DEC, "ra dec\n45 50\n40 55\n0 0\n", `${yaml.replace(/^/gm, "# ")}\n`);

  test.each([
    ["100 levels", `meta: ${"[".repeat(4000)}`],
    ["100 levels", `meta:\n${"- ".repeat(4000)}`],
    ["10000 anchors and aliases", `meta: [&a 1${",*a".repeat(10_000)}]`],
    ["524288 words and marks", `meta: [${",".repeat(2 ** 19)}]`],
  ])("a header of more than %s is refused", async (words, yaml) => {
    const refusal = { code: "too-large", message: expect.stringContaining(words) };
    await expect(toMap(withMeta(yaml))).rejects.toMatchObject(refusal);
  });

  test("aliases that double at each step are not expanded", async () => {
    const steps = Array.from({ length: 60 }, (_, i) => `- &a${i + 1} {!!merge <<: [*a${i}, *a${i}]}`);
    expect(await firstColumn(withMeta(`meta:\n- &a0 {x: 1}\n${steps.join("\n")}`))).toEqual(COUNTS);
  });

  test("an ordered mapping gives its cards", async () => {
    const { frame } = await openCatalogue(withMeta("meta: !!omap\n- {RADESYS: FK5}\n- EQUINOX: 1975"));
    expect(frame).toMatchObject({ name: "fk5", equinox: 1975 });
  });
});

describe("any format", () => {
  const csv = (points) => Buffer.from(`ra,dec\n${points.map((point) => point.join()).join("\n")}`);
  const square = (side, step) =>
    Array.from({ length: side ** 2 }, (_, i) => [100 + (i % side) * step, Math.floor(i / side) * step]);

  test("a text title's unit counts, and values in different units are not mixed", async () => {
    const text = (unit) => Buffer.from(`RA (h),Dec,Flux (${unit})\n3,50,1\n2.667,55,1\n0,0,1\n`);
    expect(await firstColumn(text("Jy"))).toEqual(COUNTS);
    expect((await toMap(text("Jy"), { statistic: "sum" })).columns[0].unit).toBe("Jy");
    await expect(toMap([text("Jy"), text("mJy")], { statistic: "sum" })).rejects.toMatchObject({
      code: "inputs-differ",
    });
  });

  test("the error of a flux does not weight another column", async () => {
    const text = Buffer.from("ra,dec,z,flux,flux_err\n45,50,1,1,1\n40,55,3,6,0.5\n");
    expect([
      (await firstColumn(text, { value: "z" }))[0],
      (await firstColumn(text, { value: "flux" }))[0],
    ]).toEqual([2, 5]);
  });

  test("a small field gets a fine partial map, a note and a small image", async () => {
    // 10,000 points in 0.25 square degrees are 8 to a cell of nside 4096, and 2 to one of 8192.
    const map = await toMap(csv(square(100, 0.005)));
    expect([map.grid.nside, sum(await map.listedValues())]).toEqual([4096, 10000]);
    expect(map.notes[0]).toMatch(/nside 4096.*10000 points/);
    expect(Math.max(...(await toImage(csv(square(100, 0.005)))).shape)).toBeLessThan(200);
  });

  test("a figure of a field that crosses a seam shows it whole", async () => {
    const image = await toImage(csv(square(9, 0.05).map(([lon, lat]) => [lon - 10.2, lat + 60])), {
      figure: true,
      size: [40, 40],
    });
    expect(image.wcs.pixelToWorld([19.5, 19.5])).toBeNear([90, 60.2], 0.05);
  });

  test("positions that repeat get no finer cells than they can fill", async () => {
    const points = square(50, 0.01);
    expect((await toMap(csv(Array(10).fill(points).flat()))).grid.nside).toBe(4096);
  });

  test("the map depends on neither the order of the rows nor the format", () => {
    const unit = fc.double({ min: 0, max: 1, noNaN: true });
    const lists = fc.array(fc.tuple(unit, unit), { minLength: 1, maxLength: 60 });
    const cellsOf = async (file) => {
      const map = await toMap(file);
      return [map.grid.nside, map.listedCells(), (await map.listedValues()).join()];
    };
    return fc.assert(
      fc.asyncProperty(lists, fc.constantFrom(0.01, 2, 80), async (list, size) => {
        const points = list.map((point) => point.map((each) => each * size));
        const back = points.toReversed();
        const file = fits(
          ["RA", "DEC"].map((name, axis) =>
            column(
              name,
              back.map((point) => point[axis]),
            ),
          ),
        );
        expect(await cellsOf(file)).toEqual(await cellsOf(csv(points)));
      }),
      { seed: 14, numRuns: 15 },
    );
  });
});
