// A region, with every sort of input and output.
import {
  createMap,
  healpix,
  openImage,
  openMap,
  project,
  saveHips,
  toFits,
  toImage,
  toMap,
  toMoc,
} from "fits-hpx/node";
import { cellsIn, disc, Moc } from "fits-hpx/regions";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { imageFile, indices } from "../support/fits.js";
import { worldOf } from "../support/maps.js";
import { arc, range, spherePoints, zip } from "../support/sphere.js";

const grid = healpix({ nside: 32 });
const [CENTER, RADIUS] = [[355, 38], 9];
const within = `disc:${CENTER},${RADIUS}`;
const mapOfType = (Type, name) => createMap({ grid, values: indices(grid.size, Type), name, frame: "icrs" });
const map = mapOfType(Float32Array);
const reopened = async (made) => openMap(await toFits(await made));

describe.each([
  ["intensities", map],
  ["counts", mapOfType(Int32Array, "COUNTS")],
  ["flags", mapOfType(Int16Array, "FLAGS")],
])("a map of %s", (_, source) => {
  test.each([
    {},
    { ordering: "nested" },
    { nside: 8 },
    { nside: 12 },
    { frame: "galactic" },
    { grid: "htm:depth=4" },
    { frame: "ecliptic", method: "bilinear" },
  ])("that is cut with %o has the values that the whole would have", async (options) => {
    const [whole, cut] = [
      await reopened(toMap(source, options)),
      await reopened(toMap(source, { ...options, within })),
    ];
    const cells = range(whole.grid.size).filter((cell) => arc(whole.grid.center(cell), CENTER) <= RADIUS);
    const values = await whole.values();
    expect([...cut.listedCells()]).toEqual(cells);
    expect((await cut.listedValues()).map((value, i) => value / values[cells[i]])).toBeNear(
      cells.map(() => 1),
      2e-3,
    );
  });
});

test("a large region masks a full map, and one in another frame is turned", async () => {
  const masked = await reopened(toMap(map, { within: "not:strip:-20,20@galactic" }));
  expect(masked.listedCells()).toBeUndefined();
  expect([await masked.valueAt(266.4, -28.9), await masked.valueAt(192.9, 27.1)]).toEqual([
    NaN,
    grid.pixelAt(192.9, 27.1),
  ]);
  const unstated = createMap({ grid, values: indices(grid.size) });
  await expect(toMap(unstated, { within: "strip:-20,20@galactic" })).rejects.toMatchObject({
    code: "frame-unknown",
  });
});

test("a HiPS, a catalogue and an image are cut too", async () => {
  const { path } = workspace();
  await saveHips(path("hips"), map, { formats: ["fits"], tileWidth: 16 });
  const points = new TextEncoder().encode(`ra,dec\n${zip(...spherePoints(500)).join("\n")}`);
  for (const input of [path("hips"), points, await project(map, { projection: "CAR" })]) {
    const cut = await reopened(toMap(input, { within, nside: 32, ordering: "ring" }));
    expect(cut.listedCells()).toEqual(cellsIn(grid, disc(...CENTER, RADIUS)));
  }
});

test("a HiPS is made of only the region", async () => {
  const { path } = workspace();
  await saveHips(path("hips"), map, { formats: ["fits"], within });
  const values = await (await openMap(path("hips"))).values();
  expect(values.filter(Number.isFinite)).toEqual(cellsIn(grid, disc(...CENTER, RADIUS)));
});

describe("an image", () => {
  const expectMasked = async (made, slack = 0) => {
    const image = await openImage(await toFits(await made));
    const [values, distances] = [
      await image.values(),
      zip(...worldOf(image)).map((point) => arc(point, CENTER)),
    ];
    expect(values.filter(Number.isFinite).length).toBeGreaterThan(50);
    expect(
      distances.filter(
        (distance, i) =>
          Math.abs(distance - RADIUS) > slack && distance <= RADIUS === Number.isNaN(values[i]),
      ),
    ).toEqual([]);
    return image;
  };

  test("in a layout is cropped to the region", async () => {
    expect(Math.max(...(await expectMasked(toImage(map, { within }))).shape)).toBeLessThan(40);
  });

  test.each([{ projection: "TAN" }, { projection: "MOL" }, { figure: true }])(
    "with %o shows all of the region and nothing else",
    async (options) => {
      const image = await expectMasked(
        toImage(map, { ...options, within, ...(options.figure && { size: [40] }) }),
      );
      expect(await image.valueAt(CENTER[0], CENTER[1] + RADIUS - 2)).not.toBeNaN();
    },
  );

  test("of whole numbers keeps its pixels", async () => {
    const cards = {
      CTYPE1: "RA---TAN",
      CTYPE2: "DEC--TAN",
      CRVAL1: 350,
      CRVAL2: 40,
      CRPIX1: 15,
      CRPIX2: 15,
      CDELT1: -1,
      CDELT2: 1,
    };
    const image = await expectMasked(
      toImage(imageFile(indices(900, Int16Array), [30, 30], cards), { within }),
    );
    expect((await image.values()).filter((value, i) => value >= 0 && value !== i)).toHaveLength(0);
  });
});

test("coverages combine so that the mode holds for the result", async () => {
  const [large, small] = [disc(10, 20, 30), disc(15, 20, 10)];
  const rest = await toMoc([large, small], { combine: "difference", order: 5 });
  const outside = await toMoc(large, { complement: true, order: 5 });
  const points = zip(...spherePoints(5000));
  expect(
    points.filter(
      (point) => large.contains(...point) && !small.contains(...point) && !rest.contains(...point),
    ),
  ).toEqual([]);
  expect(points.filter((point) => !large.contains(...point) && !outside.contains(...point))).toEqual([]);
  expect([rest.contains(15, 20), outside.contains(10, 20)]).toEqual([false, false]);
  expect(
    (await toMoc([large, small], { combine: "intersection", order: 5 })).equals(Moc.fromRegion(small, 5)),
  ).toBe(true);
});

test("a galactic coverage is written in the ICRS unless its own frame is asked for", async () => {
  const galactic = Moc.fromRegion(disc(0, 0, 20, { frame: "galactic" }), 5);
  const turned = await toMoc(galactic);
  expect([
    turned.frame.name,
    turned.contains(266.4, -28.9),
    turned.contains(0, 0),
    turned.warnings.length,
  ]).toEqual(["icrs", true, false, 1]);
  expect(turned.area / galactic.area).toBeNear(1, 0.005);
  expect(
    (await toMoc((await toMoc(galactic, { frame: "galactic" })).toFits(), { frame: "galactic" })).equals(
      galactic,
    ),
  ).toBe(true);
});
