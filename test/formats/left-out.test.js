// Whatever a file holds is used, or named in a warning.
import { gzipSync } from "node:zlib";
import {
  convertPoints,
  createMap,
  explain,
  healpix,
  mapToImage,
  openData,
  openMap,
  project,
  toFits,
  toImage,
} from "fits-hpx";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { imageFile, indices, mapFile, primary, table, withCard } from "../support/fits.js";

const CARDS = { ORDERING: "NESTED", NSIDE: 2, COORDSYS: "G" };
const TAN = { CTYPE1: "RA---TAN", CTYPE2: "DEC--TAN", CDELT1: -0.1, CDELT2: 0.1, CRPIX1: 2, CRPIX2: 2 };
const join = (...parts) => Buffer.concat(parts);
const mapOf = (...names) =>
  mapFile(
    names.map((name) => ({ name, values: indices(48) })),
    CARDS,
  );
const chip = (EXTNAME) => imageFile(indices(12), [4, 3], { ...TAN, EXTNAME }, true);
const rows = (EXTNAME, count) => table([{ name: "E_MIN", values: indices(count) }], { EXTNAME });
const cube = imageFile(indices(24), [4, 3, 2], TAN);
const leftOut = ({ warningDetails }) =>
  warningDetails.filter(({ code }) => code === "left-out").map(({ facts }) => facts);

test.each([
  ["a map, a table and an image", join(mapOf("T"), rows("BEAM", 5), chip("PREVIEW")), [2, 3]],
  ["bands that are not the map's", join(mapOf("T"), rows("EBOUNDS", 5)), [2]],
  ["bands that are, and times", join(mapOf("CHANNEL0", "CHANNEL1"), rows("EBOUNDS", 2), rows("GTI", 3)), [3]],
  ["an image, its errors and its flags", join(primary(), chip("SCI"), chip("ERR"), chip("DQ")), [2, 3]],
  ["a cube, its bands and a table", join(cube, rows("EBOUNDS", 2), rows("SOURCES", 7)), [2]],
])("of %s, the HDUs not read are named, and all are listed", async (_, file, hdus) => {
  const { map, image } = await openData(file);
  expect(leftOut(map ?? image)).toEqual([{ hdus }]);
  expect(explain(map ?? image).facts.hdus.at(-1).index).toBe(hdus.at(-1));
  const chosen = await openData(file, { hdu: image?.shape.length === 3 ? 0 : 1 });
  expect(leftOut(chosen.map ?? chosen.image)).toEqual([]);
});

test.each([
  ["a second file", join(cube, cube), 5760],
  ["an HDU after a long gap", join(mapOf("T"), Buffer.alloc(4 * 2880), chip("FAR")), 6 * 2880],
  ["an HDU whose first card is damaged", join(mapOf("T"), chip("A").fill("?", 0, 1)), 5760],
  ["rows that are not counted", withCard(imageFile(indices(1440), [4, 360], TAN), "NAXIS2", 3), 2880],
  ["a tape's padding", join(mapOf("T"), Buffer.alloc(9 * 2880), Buffer.from("\r\n")), 0],
])("bytes that belong to no HDU are counted, unless they are blank: %s", async (_, file, bytes) => {
  for (const form of [file, gzipSync(file)]) {
    const { map, image } = await openData(form);
    expect(leftOut(map ?? image)).toEqual(bytes > 0 ? [{ bytes }] : []);
  }
});

test("the HDUs of the facets layout are one image", async () => {
  const map = createMap({ grid: healpix({ nside: 2 }), values: indices(48) });
  expect(leftOut((await openData(await toFits(await mapToImage(map, { layout: "facets" })))).image)).toEqual(
    [],
  );
});

test.each(["8A", "64X", "1C", "1PE(3)"])("a column of form %s is named, and listed", async (form) => {
  const columns = [
    { name: "T", values: indices(48) },
    { name: "ODD", values: new Float64Array(48) },
  ];
  const map = await openMap(withCard(mapFile(columns, CARDS), "TFORM2", form));
  expect([leftOut(map), explain(map).lines.at(-1)]).toEqual([
    [{ columns: ["ODD"] }],
    ["HDU 1", "table, 48 rows of T and ODD"],
  ]);
});

const vector = mapFile([{ name: "BINS", values: indices(144), repeat: 3 }], CARDS);

test.each([
  [mapOf("T"), { figure: true }, []],
  [mapOf("I", "Q", "U"), {}, [{ columns: ["Q", "U"] }]],
  [mapOf("I", "Q", "U"), { projection: "CAR", size: [8, 4], figure: true }, [{ columns: ["Q", "U"] }]],
  [mapOf("I", "Q", "U"), { column: "Q" }, []],
  [mapOf("I", "Q", "U"), { column: "all", figure: true }, [{ planes: 3 }]],
  [vector, {}, []],
  [vector, { figure: true }, [{ planes: 3 }]],
  [vector, { figure: { plane: 0 } }, []],
  [cube, {}, []],
  [cube, { figure: true }, [{ planes: 2 }]],
  [cube, { projection: "SIN" }, [{ columns: ["VALUE2"] }]],
])("an image names the columns and planes that it leaves out: %#", async (file, options, wanted) => {
  expect(leftOut(await toImage(file, options))).toEqual(wanted);
});

test("so do a layout and a projection of what is open already", async () => {
  const map = await openMap(mapOf("I", "Q", "U"));
  const { image } = await openData(cube);
  const made = [mapToImage(map), project(map, { projection: "CAR" }), project(image, { projection: "SIN" })];
  expect((await Promise.all(made)).map(leftOut)).toEqual([
    [{ columns: ["Q", "U"] }],
    [{ columns: ["Q", "U"] }],
    [{ columns: ["VALUE2"] }],
  ]);
  expect(leftOut(await mapToImage(map, { column: 0 }))).toEqual([]);
});

test("points that are converted by one image of a file name the others", async () => {
  const file = join(primary(), chip("SCI"), chip("ERR"));
  expect(leftOut(await convertPoints(file, ["1,1"]))).toEqual([{ hdus: [2] }]);
});

test("tiles and spectra name the columns that they leave out", () => {
  const { hpx } = workspace({ "map.fits": mapOf("T", "HITS") });
  for (const words of ["tiles map.fits hips --column all", "spectrum map.fits"])
    expect(hpx(words).stderr).toContain("T is used, and HITS left out; --column chooses another\n");
});
