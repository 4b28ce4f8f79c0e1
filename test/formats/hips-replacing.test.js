import { mkdirSync, readdirSync, statSync } from "node:fs";
import { createMap, healpix } from "fits-hpx";
import { openImage, openMap, saveHips } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";

const CARDS = { ORDERING: "NESTED", COORDSYS: "C" };
const OPTIONS = { tileWidth: 4, formats: ["fits"] };
const small = (values = indices(192), cards = {}) => mapFile(values, { ...CARDS, ...cards });

test("a change to any one cell is seen, and replaces the tiles", async () => {
  const grid = healpix({ nside: 128, ordering: "nested" });
  const values = new Float32Array(grid.size);
  const { path } = workspace();
  const run = (overwrite) =>
    saveHips(path("hips"), createMap({ grid, values, frame: "icrs" }), {
      ...{ overwrite, tileWidth: 128, formats: ["fits"] },
    });
  await run(false);
  for (const cell of [1, 2, grid.size - 1]) {
    values[cell] = 7;
    await expect(run(false)).rejects.toMatchObject({ code: "output-exists" });
    await run(true);
    expect([...(await (await openMap(path("hips"))).values({ start: cell, count: 1 }))]).toEqual([7]);
  }
});

test("so is a change to a card, or to the cells that are listed", async () => {
  const { path } = workspace();
  const run = (file) => saveHips(path("hips"), file, { ...OPTIONS, overwrite: true });
  for (const OBJECT of ["old", "new"]) await run(small(undefined, { OBJECT }));
  expect((await openImage(path("hips/Norder0/Dir0/Npix0.fits"))).header.string("OBJECT")).toBe("new");
  for (const cell of [0, 16]) {
    const columns = [
      { name: "PIXEL", values: Int32Array.of(cell) },
      { name: "T", values: Float32Array.of(1) },
    ];
    await run(small(columns, { NSIDE: 4 }));
  }
  expect(readdirSync(path("hips/Norder0/Dir0"))).toEqual(["Npix1.fits"]);
});

test("a copy of the input goes on with the same tiles, even when it may overwrite", async () => {
  const { path } = workspace({ "a.fits": small(), "b.fits": small() });
  const tile = () => statSync(path("hips/Norder0/Dir0/Npix0.fits")).ino;
  await saveHips(path("hips"), path("a.fits"), { ...OPTIONS, range: [0, 3] });
  const before = tile();
  await saveHips(path("hips"), path("b.fits"), { ...OPTIONS, overwrite: true });
  expect([tile(), readdirSync(path("hips/Norder0/Dir0")).length]).toEqual([before, 12]);
});

test("parts that start together replace a HiPS, and clear what a killed one left", async () => {
  const { path } = workspace();
  await saveHips(path("hips"), small(), { ...OPTIONS, tileWidth: 2 });
  mkdirSync(path("hips/.old-tiles-1/Norder0"), { recursive: true });
  const values = indices(192).reverse();
  const part = (k) => saveHips(path("hips"), small(values), { ...OPTIONS, part: [k, 4], overwrite: true });
  await Promise.all([1, 2, 3, 4].map(part));
  expect(readdirSync(path("hips")).filter((name) => /^(\.|Norder1)/.test(name))).toEqual([]);
  expect([...(await (await openMap(path("hips"))).values())]).toEqual([...values]);
});
