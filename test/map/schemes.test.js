import { createMap, healpix, openMap, project, regrid, toFits, toImage, toMap, toPng } from "fits-hpx";
import { cylindrical, glesp, htm, icosahedral, igloo, quadCube } from "fits-hpx/grids";
import { expect, test } from "vitest";
import { bigEndian, hdu, indices, primary } from "../support/fits.js";
import { worldOf } from "../support/maps.js";
import { readPng } from "../support/png.js";
import { noiseMap, smoothMap, smoothSky } from "../support/skies.js";
import { sum, zip } from "../support/sphere.js";

const GRIDS = [
  ["htm:depth=3", htm({ depth: 3 })],
  ["quadcube:depth=3,projection=qsc", quadCube({ depth: 3, projection: "QSC" })],
  ["icosahedral:resolution=4", icosahedral({ resolution: 4 })],
  ["igloo:depth=3,equal=latitude", igloo({ depth: 3, equal: "latitude" })],
  ["cylindrical:rings=15", cylindrical({ rings: 15 })],
  ["glesp:rings=20", glesp({ rings: 20 })],
];

test.each(GRIDS)("a map goes to %s and back, and can be drawn there", async (spec, grid) => {
  const source = smoothMap(healpix({ nside: 8 }));
  const there = await openMap(await toFits(await toMap(source, { grid: spec, method: "conserve" })));
  expect([there.grid.name, there.grid.parameters, there.frame.name, there.warnings]).toEqual([
    grid.name,
    grid.parameters,
    "icrs",
    [],
  ]);
  expect(sum(await there.values())).toBeNear(sum(await source.values()), 1e-9);
  const fine = smoothMap(healpix({ nside: 16 }));
  const mean = await toMap(fine, { grid: spec, method: "bilinear" });
  const back = await toMap(await toFits(mean), { grid: "healpix", nside: 16, method: "bilinear" });
  expect(await back.values()).toBeNear(await fine.values(), 0.05);
  const figure = { width: 100 };
  expect(readPng(await toPng(await toImage(mean, { figure }), figure)).colors.size).toBeGreaterThan(100);
});

const SMALL = glesp({ rings: 3, lengths: [3, 7, 4] });
const COSINES = Float32Array.of(Math.sqrt(0.6), 0, -Math.sqrt(0.6));

/** One row of array fields. */
function tableOf(fields) {
  const forms = fields.flatMap((values, i) => [
    [`TFORM${i + 1}`, `${values.length}${values instanceof Int32Array ? "J" : "E"}`],
    [`TTYPE${i + 1}`, `FIELD(${i})`],
  ]);
  const row = Buffer.concat(fields.map(bigEndian));
  return hdu(
    {
      XTENSION: "BINTABLE",
      BITPIX: 8,
      NAXIS: 2,
      NAXIS1: row.length,
      NAXIS2: 1,
      PCOUNT: 0,
      GCOUNT: 1,
      TFIELDS: fields.length,
      ...Object.fromEntries(forms),
    },
    row,
  );
}

test("a GLESP table is read as three fields or three tables, and written again with its own rings", async () => {
  const fields = [COSINES, Int32Array.of(3, 7, 4), indices(14)];
  for (const tables of [[tableOf(fields)], fields.map((field) => tableOf([field]))]) {
    const map = await openMap(Buffer.concat([primary(), ...tables]));
    for (const each of [map, await openMap(await toFits(map))])
      expect([each.grid.parameters, await each.storedValues()]).toEqual([SMALL.parameters, indices(14)]);
  }
  const opening = (changed) =>
    openMap(Buffer.concat([primary(), tableOf(Object.assign([...fields], changed))]));
  await expect(opening({ 0: COSINES.toReversed() })).rejects.toThrow(/ring 1 .* from north to south/);
  await expect(opening({ 2: indices(13) })).rejects.toThrow(/14 cells, but .* has 13/);
});

test("a spline passes through the values, and is far nearer a smooth sky than bilinear is", async () => {
  const [coarse, fine] = [
    glesp({ rings: 20, lengths: "full" }),
    glesp({ rings: 20, lengths: Array(20).fill(80) }),
  ];
  const noise = noiseMap(coarse);
  expect(
    (await (await regrid(noise, { grid: fine, method: "spline" })).values()).filter(
      (_, cell) => cell % 2 === 0,
    ),
  ).toBeNear(await noise.values(), 1e-12);
  for (const [from, to, tolerance] of [
    [coarse, healpix({ nside: 30 }), 1e-5],
    [healpix({ nside: 32 }), glesp({ rings: 101 }), 1e-3],
  ])
    expect(await (await regrid(smoothMap(from), { grid: to, method: "spline" })).values()).toBeNear(
      await smoothMap(to).values(),
      tolerance,
    );
  const image = await project(smoothMap(coarse), { projection: "CAR", size: [30, 15], method: "spline" });
  expect(await image.values()).toBeNear(zip(...worldOf(image)).map(smoothSky), 1e-5);
});

test("a spline refuses blanks, and grids without rings", async () => {
  const options = { grid: healpix({ nside: 3 }), method: "spline" };
  await expect(
    regrid(createMap({ grid: SMALL, values: indices(14).fill(NaN, 2, 3) }), options),
  ).rejects.toThrow(/blank/);
  await expect(regrid(noiseMap(htm({ depth: 1 })), options)).rejects.toThrow(/needs rings/);
});
