// Files that earlier releases wrote must keep opening, with every cell where it was.
import { readdirSync, readFileSync } from "node:fs";
import { imageToMap, openFits, toMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { indices } from "./support/fits.js";

const INDEX = { name: "INDEX", unit: "K", kind: "intensity" };
const files = readdirSync("fixtures")
  .filter((name) => name.startsWith("format-"))
  .flatMap((format) =>
    Object.entries(JSON.parse(readFileSync(`fixtures/${format}/index.json`))).map(([name, facts]) => [
      `${format}/${name}.fits.gz`,
      facts,
    ]),
  );

test.each(files)("%s opens whole", async (path, { grid, parameters, centers, columns = [INDEX] }) => {
  const opened = await openFits(readFileSync(`fixtures/${path}`));
  const map = opened.map ?? (await imageToMap(opened.image));
  expect(map).toMatchObject({
    grid: { name: grid, parameters },
    frame: { name: "galactic" },
    columns,
    warnings: [],
  });
  for (const column of columns.keys())
    expect(await map.storedValues({ column })).toEqual(indices(map.grid.size));
  expect(map.header.get("OBSERVER")).toBe("nobody");
  expect(centers.map(([cell]) => [cell, ...map.grid.center(cell)])).toBeNear(centers, 1e-9);
});

test.each([
  ["store.zarr", { name: "galactic" }],
  ["layout.tif", { label: "TLON" }],
])("format-3/%s opens whole", async (name, frame) => {
  const map = await toMap(`fixtures/format-3/${name}`);
  expect(map).toMatchObject({
    grid: { parameters: { nside: 2, ordering: "nested", ellipsoid: "WGS84" } },
    frame,
    columns: [{ ...INDEX, kind: "label" }],
    warnings: [],
  });
  expect(await map.storedValues()).toEqual(indices(48));
});
