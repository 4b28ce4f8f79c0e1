import { healpix, mosaic, openImage, openMap, project, regrid, toMap } from "fits-hpx";
import { describe, expect, test } from "vitest";
import {
  cellOf,
  cubeFile,
  historyOf,
  multiOrderFile,
  namesOf,
  nestedMap,
  reopened,
  stokesAxis,
} from "../support/columns.js";
import { mapFile } from "../support/fits.js";
import { range } from "../support/sphere.js";

const RADIANS = Math.PI / 180;
const IAU = { POLCCONV: "IAU" };
const GALACTIC = { frame: "galactic" };

/** The cosine and sine of twice the bearing of the celestial pole, which is at l = 122.93192, b = 27.12825. */
function turnAt([lon, lat]) {
  const [across, b, pole] = [122.93192 - lon, lat, 27.12825].map((angle) => angle * RADIANS);
  const bearing = Math.atan2(Math.sin(across), Math.cos(b) * Math.tan(pole) - Math.sin(b) * Math.cos(across));
  return [Math.cos(2 * bearing), Math.sin(2 * bearing)];
}

/** One cell's values, then the turn there. */
async function probe(map) {
  const cell = map.grid.pixelAt(10, 10);
  return [await cellOf(map, cell), ...turnAt(map.grid.center(cell))];
}
const turned = async (columns, cards = IAU, options = {}) =>
  regrid(await nestedMap(2, columns, cards), { ...GALACTIC, ...options });
const mapOfCube = async (file, options) =>
  mosaic(await openImage(file), { grid: healpix({ nside: 2 }), ...options });

describe("a change of frame turns", () => {
  test.each([
    "Q U",
    "q_stokes u_stokes",
    "Q_POLARISATION U_POLARISATION",
    "STOKESQ STOKESU",
    "Q-pol U-pol",
    "Q_MASKED U_MASKED",
  ])("%s", async (names) => {
    const [q, u] = names.split(" ");
    const [values, cos, sin] = await probe(await turned({ [u]: 0, T: 5, [q]: 1 }));
    expect(values).toBeNear([sin, 5, cos], 1e-5);
  });

  test.each([
    [{ POLCCONV: "COSMO" }, 0],
    [{}, 1],
  ])("the other way under %j", async (cards, warnings) => {
    const map = await turned({ Q: 1, U: 0 }, cards);
    const [values, cos, sin] = await probe(map);
    expect(values).toBeNear([cos, -sin], 1e-5);
    expect([map.warnings.length, historyOf(map)]).toEqual([
      warnings,
      expect.stringMatching(/polarisation turned/),
    ]);
  });

  test.each([undefined, "nearest", "bilinear"])(
    "Q with its U when only Q is asked for, by %s",
    async (method) => {
      const [values, , sin] = await probe(await turned({ Q: 0, U: 1 }, IAU, { column: "Q", method }));
      expect(values).toBeNear([-sin], 1e-5);
    },
  );

  test("the Q of a projection", async () => {
    const options = { projection: "TAN", center: [10, 10], size: [1, 1], scale: 1, column: "Q", ...GALACTIC };
    const image = await project(await nestedMap(2, { Q: 0, U: 1 }, IAU), options);
    expect(await image.values()).toBeNear([-turnAt([10, 10])[1]], 1e-5);
  });

  test.each(["#_COV", "COV_#"])("covariances named %s", async (pattern) => {
    const given = Object.entries({ QQ: 9, QU: 0, UU: 1, IQ: 2, IU: 0, II: 3 });
    const columns = Object.fromEntries(
      given.map(([letters, value]) => [pattern.replace("#", letters), value]),
    );
    const [values, c, s] = await probe(await turned(columns, IAU, { method: "nearest" }));
    const expected = [9 * c * c + s * s, 8 * c * s, 9 * s * s + c * c, 2 * c, 2 * s, 3];
    expect(values).toBeNear(expected, 1e-4);
    // The new cells are as large as the old, so their variances are too.
    expect((await probe(await turned(columns)))[0]).toBeNear(expected, 0.02);
  });

  test("partial and multi-order maps", async () => {
    const columns = [
      { name: "PIXEL", values: Int32Array.from(range(47)) },
      { name: "Q", values: new Float64Array(47).fill(1) },
      { name: "U", values: new Float64Array(47) },
    ];
    const files = [
      mapFile(columns, { NSIDE: 2, INDXSCHM: "EXPLICIT", COORDSYS: "C", ...IAU }),
      multiOrderFile({ Q: [[1, 1, 1, 1], 1], U: [[0, 0, 0, 0], 0] }, IAU),
    ];
    for (const file of files) {
      const [values, cos, sin] = await probe(await regrid(await openMap(file), GALACTIC));
      expect(values).toBeNear([cos, sin], 1e-5);
    }
  });

  test("the covariances of partial and multi-order maps", async () => {
    const given = Object.entries({ QQ_COV: 9, QU_COV: 0, UU_COV: 1 });
    const partial = given.map(([name, value]) => ({ name, values: new Float64Array(47).fill(value) }));
    const multiOrder = given.map(([name, value]) => [name, [Array(4).fill(4 * value), value]]);
    const files = [
      mapFile([{ name: "PIXEL", values: Int32Array.from(range(47)) }, ...partial], {
        NSIDE: 2,
        INDXSCHM: "EXPLICIT",
        COORDSYS: "C",
        ...IAU,
      }),
      multiOrderFile(Object.fromEntries(multiOrder), IAU),
    ];
    // The multi-order values are those of nside 1, whose cells are four times as large.
    for (const [i, scale] of [1, 4].entries()) {
      const [values, c, s] = await probe(await regrid(await openMap(files[i]), GALACTIC));
      const expected = [9 * c * c + s * s, 8 * c * s, 9 * s * s + c * c];
      expect(values.map((value) => value / scale)).toBeNear(expected, 0.02);
    }
  });

  test("no Q and U that are weights", async () => {
    const map = await turned({ Q: 1, U: 1 }, IAU, { kind: "weight" });
    expect((await probe(map))[0]).toBeNear([1, 1], 1e-3);
  });

  test("no Q that lacks its U, and says so", async () => {
    const map = await turned({ Q: 1 });
    expect(await cellOf(map)).toBeNear([1], 1e-12);
    expect(map.warnings).toEqual([expect.stringMatching(/^Q .* not turned/)]);
  });
});

describe("a STOKES axis", () => {
  test("gives the known angle near the Galactic center", async () => {
    const file = cubeFile(["RA", "DEC", stokesAxis(1, 3)], (_x, _y, plane) => [5, 1, 0][plane], IAU);
    const map = await mapOfCube(file, { grid: healpix({ nside: 32 }), method: "nearest", ...GALACTIC });
    expect(await cellOf(map, map.grid.pixelAt(0.1, 0.1))).toBeNear([5, -0.43976, 0.89812], 1e-5);
  });

  const FREQUENCY = { length: 1, CTYPE: "FREQ", CRPIX: 1, CRVAL: 1e9, CDELT: 1e6 };
  test.each([0, 1, 2, 3])("that starts at Q is turned from place %i", async (place) => {
    const axes = ["RA", "DEC", FREQUENCY].toSpliced(place, 0, stokesAxis(2, 2));
    const map = await mapOfCube(
      cubeFile(axes, (...pixel) => 1 - pixel[place], IAU),
      GALACTIC,
    );
    const [values, cos, sin] = await probe(map);
    expect(values).toBeNear([cos, sin], 1e-5);
    expect([namesOf(map), map.warnings]).toEqual([["Q", "U"], []]);
  });

  test("turns Q with its U when only Q is asked for", async () => {
    const file = cubeFile(["RA", "DEC", stokesAxis(1, 3)], (_x, _y, plane) => [5, 1, 2][plane], IAU);
    const [values, cos, sin] = await probe(await toMap(file, { nside: 2, column: "Q", ...GALACTIC }));
    expect(values).toBeNear([cos - 2 * sin], 1e-5);
  });

  test("has a pair at each frequency", async () => {
    const axes = ["RA", "DEC", { ...FREQUENCY, length: 2 }, stokesAxis(2, 2)];
    const file = cubeFile(axes, (_x, _y, channel, stokes) => (stokes ? 0 : channel + 1), IAU);
    const [values, cos, sin] = await probe(await mapOfCube(file, GALACTIC));
    expect(values).toBeNear([cos, 2 * cos, sin, 2 * sin], 1e-5);
  });

  test("with no POLCCONV is IAU, and stays so in the map's file", async () => {
    const map = await mapOfCube(cubeFile(["RA", "DEC", stokesAxis(2, 2)], (_x, _y, plane) => 1 - plane));
    expect(map.warnings).toEqual([expect.stringMatching(/taken as IAU/)]);
    const [values, cos, sin] = await probe(await regrid(await reopened(map), GALACTIC));
    expect(values).toBeNear([cos, sin], 1e-5);
  });

  test.each(["IVAR", "ERR"])("in an HDU named %s is not turned, now or later", async (EXTNAME) => {
    const file = cubeFile(["RA", "DEC", stokesAxis(2, 2)], () => 1, { EXTNAME });
    const map = await regrid(await reopened(await mapOfCube(file, GALACTIC)), { frame: "ecliptic" });
    const [[q, u]] = await probe(map);
    expect([namesOf(map), q > 0, q]).toEqual([[`Q_${EXTNAME}`, `U_${EXTNAME}`], true, u]);
  });

  test("is not joined to one of other parameters, or of the other sign", async () => {
    const cube = (first, cards) => openImage(cubeFile(["RA", "DEC", stokesAxis(first, 2)], () => 1, cards));
    const join = async (other) => mosaic([await cube(2, IAU), await other], { grid: healpix({ nside: 1 }) });
    await expect(join(cube(1, IAU))).rejects.toThrow(/plane 1 of image 2 is I/);
    await expect(join(cube(2, { POLCCONV: "COSMO" }))).rejects.toThrow(/another POLCCONV/);
  });
});

describe("polcconv", () => {
  const COLUMNS = {
    I: 1,
    Q: 2,
    U: 3,
    IU_COV: 4,
    QU_COV: 5,
    UU_COV: 6,
    U_ERR: 7,
    MAG_U: 8,
    QU_FLAG: Int16Array.of(9),
  };
  const changed = async (cards, polcconv) => regrid(await nestedMap(1, COLUMNS, cards), { polcconv });

  test("changes the sign of U and of what is odd in it", async () => {
    const map = await reopened(await changed({ POLCCONV: "COSMO" }, "IAU"));
    expect([await cellOf(map), map.header.get("POLCCONV")]).toEqual([[1, 2, -3, -4, -5, 6, 7, 8, 9], "IAU"]);
    expect(historyOf(map)).toMatch(/POLCCONV to IAU/);
  });

  test("changes nothing that already agrees, and takes no card as COSMO", async () => {
    const [same, unstated] = [await changed(IAU, "IAU"), await changed({}, "IAU")];
    expect([(await cellOf(same))[2], historyOf(same), (await cellOf(unstated))[2]]).toEqual([3, "", -3]);
    expect(unstated.warnings).toEqual([expect.stringMatching(/taken as COSMO/)]);
  });

  test("goes with a change of frame", async () => {
    const [values, cos, sin] = await probe(await turned({ Q: 0, U: 1 }, IAU, { polcconv: "COSMO" }));
    expect(values).toBeNear([-sin, -cos], 1e-5);
  });

  test("needs a U, and a card that it knows", async () => {
    await expect(regrid(await nestedMap(1, { T: 1 }), { polcconv: "IAU" })).rejects.toThrow(
      /no column is named like U/,
    );
    await expect(changed({ POLCCONV: "LEFT" }, "IAU")).rejects.toThrow(/must be COSMO or IAU/);
  });
});
