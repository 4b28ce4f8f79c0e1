import { openImage, openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";
import { sum } from "../support/sphere.js";

const columns = [
  { name: "A", values: indices(192) },
  { name: "B", values: indices(192, Int16Array) },
];
const FILES = { "map.fits": mapFile(columns, { COORDSYS: "G" }) };

test.each([
  ["--ordering nested --nside 2", "healpix", { nside: 2, ordering: "nested" }],
  ["--grid healpix:h=6,K=2", "healpix", { nside: 4, H: 6, K: 2 }],
  ["--grid double", "double", { nside: 4 }],
  ["--grid triangular:centers=centroid --nside 3", "triangular", { nside: 3, centers: "centroid" }],
  ["--grid hexagonal --frame icrs", "hexagonal", { nside: 8 }],
])("map %s", async (words, name, parameters) => {
  const { hpx, path } = workspace(FILES);
  hpx(`map map.fits out.fits --column 2 ${words}`);
  expect(await openMap(path("out.fits"))).toMatchObject({
    grid: { name, parameters },
    columns: [{ name: "B" }],
  });
});

test("the double grid goes there and back bit for bit, and the help lists the grids", () => {
  const { hpx, read } = workspace(FILES);
  hpx("map map.fits plain.fits");
  hpx("map map.fits double.fits --grid double");
  hpx("map double.fits back.fits --grid healpix");
  expect(read("back.fits")).toHaveBytes(read("plain.fits"));
  expect(hpx("map --help").stdout).toMatch(/healpix[\s\S]*double[\s\S]*triangular[\s\S]*hexagonal/);
});

test("a projected image becomes a map, and --partial and --full choose the form", async () => {
  const { hpx, path } = workspace(FILES);
  hpx(
    "image map.fits cut.fits --projection TAN --center 5h,-20d30m --size 30x20 --scale 60arcmin --method conserve",
  );
  const cut = await openImage(path("cut.fits"));
  expect([cut.shape, cut.wcs.pixelToWorld([14.5, 9.5]), cut.wcs.matrix[1][1]]).toBeNear(
    [30, 20, 75, -20.5, 1],
    1e-12,
  );
  // Cells of nside 64 are 0.92 degrees across.
  expect(hpx("map cut.fits out.fits").stderr).toMatch(/nside 64 is the nearest to the pixels/);
  expect((await openMap(path("out.fits"))).listedCells().length).toBeLessThan(1000);
  hpx("map cut.fits partial.fits --nside 16 --method sum --partial");
  hpx("map partial.fits full.fits --full");
  const [partial, full] = [await openMap(path("partial.fits")), await openMap(path("full.fits"))];
  expect([
    sum(await partial.listedValues()) / sum(await cut.values()),
    Number(full.listedCells() === undefined),
  ]).toBeNear([1, 1], 1e-6);
  expect(await full.values()).toEqual(await partial.values());
});

test("--like and --pv set the header, and threads change nothing", async () => {
  const { hpx, path, read } = workspace(FILES);
  hpx(
    "image map.fits one.fits --projection COE --pv thetaA=-30,2=10 --size 1500x1500 --column all --method bilinear --threads 1",
  );
  hpx("image map.fits two.fits --like one.fits --column all --method bilinear --threads 3");
  expect((await openImage(path("one.fits"))).wcs.projection.parameters).toEqual({ thetaA: -30, eta: 10 });
  expect(read("two.fits")).toHaveBytes(read("one.fits"));
});

test.each([
  ["map map.fits out.fits --nside 3 --ordering nested", /power of two.*RING allows/],
  ["map map.fits out.fits --grid square", /unknown grid.*healpix, double/],
  ["map map.fits out.fits --grid double --ordering ring", /one ordering/],
  ["map map.fits map.fits out.fits", /one map/],
  ["map map.fits out.fits --bin sum", /--bin is for catalogues/],
  ["image map.fits out.fits --size 10x10", /needs --projection/],
  ["image map.fits out.fits --projection MOL --layout cube", /--layout is for lossless/],
  ["image map.fits out.fits --projection MOL --pv 3", /MOL takes no parameters/],
  ["image map.fits out.fits --projection TAN --center 05:75:17,-5", /--center takes a point/],
  ["image map.fits out.fits --projection CAR --size 9999999x1", /from 1 to 1048576/],
  ["image map.fits out.fits --projection CAR --frame mars", /frame must be/],
])("%s is bad usage", (words, message) => workspace(FILES).refuses(words, 2, message));

test("the catalogue flags reach the library, and its mends are worded as flags", async () => {
  const { hpx, path, refuses } = workspace({
    "bare.txt": "7 50 45 1 1\n8 55 40 6 4\n",
    "list.csv": "lon,lat\n1,2\n",
  });
  hpx("map bare.txt out.fits --nside 1 --columns 3,2 --value 4 --weight 5 --assume-frame icrs");
  const map = await openMap(path("out.fits"));
  expect([map.frame.name, (await map.values())[0]]).toEqual(["icrs", 5]);
  refuses("map bare.txt no.fits", 1, /--columns/);
  refuses("map list.csv no.fits --bin sum", 1, /--value/);
  refuses("map list.csv no.fits --frame icrs", 1, /--assume-frame/);
});
