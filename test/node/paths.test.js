import { lstatSync, mkdirSync, symlinkSync } from "node:fs";
import { openMap, save, saveHips } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";

const MAP = mapFile(indices(48));

function linked() {
  const space = workspace({ "m.fits": MAP });
  symlinkSync("gone.fits", space.path("dangling.fits"));
  symlinkSync("loop.fits", space.path("loop.fits"));
  symlinkSync("none/gone.fits", space.path("lost.fits"));
  mkdirSync(space.path("folder.fits"));
  return space;
}

test.each([
  ["image m.fits/x o.fits", 1, /m.fits\/x: part of the path is a file/],
  ["image m.fits m.fits/x.fits", 1, /m.fits\/x.fits: part of the path is a file/],
  ["image m.fits dangling.fits", 2, /is a link to a missing file; use --force/],
  ["image loop.fits o.fits", 1, /loop/],
])("hpx %s is refused plainly", (words, status, message) => {
  linked().refuses(words, status, message);
});

test.each([
  ["dangling.fits", /a link to gone.fits, which is missing/],
  [`${"x".repeat(300)}.fits`, /the name is too long/],
])("opening %s names the cause", async (name, message) => {
  await expect(openMap(linked().path(name))).rejects.toThrow(message);
});

test.each([
  [save, "loop.fits", /loop/],
  [save, "lost.fits", /no such file or folder/],
  [save, "folder.fits", /is not a file/],
  [saveHips, "m.fits", /is not a folder/],
  [saveHips, "m.fits/x", /part of the path is a file/],
  [saveHips, "dangling.fits/x", /a link to a missing folder/],
])("%o to %s is refused even with overwrite", async (write, name, message) => {
  const { path, list } = linked();
  const before = list();
  await expect(write(path(name), await openMap(MAP), { overwrite: true })).rejects.toThrow(message);
  expect(list()).toEqual(before);
});

test("with overwrite, a dangling link stays and its file is made", async () => {
  const { path } = linked();
  await save(path("dangling.fits"), await openMap(MAP), { overwrite: true });
  expect(lstatSync(path("dangling.fits")).isSymbolicLink()).toBe(true);
  expect(await (await openMap(path("gone.fits"))).values()).toBeNear(indices(48), 0);
});
