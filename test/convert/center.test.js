import { convertPoints, createMap, healpix, toImage } from "fits-hpx";
import { expect, test } from "vitest";
import { indices } from "../support/fits.js";

const mapIn = (frame) => createMap({ grid: healpix({ nside: 1 }), values: indices(12), frame });
const centerOf = async (map, center, options) =>
  (await toImage(map, { projection: "TAN", size: [3, 3], center, ...options })).wcs.pixelToWorld([1, 1]);

test.each([
  ["icrs", "05:30:00,-05:15:00", [82.5, -5.25]],
  ["icrs", "05 30 00 -05 15 00", [82.5, -5.25]],
  ["icrs", "5h30m -5d15m", [82.5, -5.25]],
  ["icrs", "82°30′, −5°15′", [82.5, -5.25]],
  ["icrs", "82,5;-5,25", [82.5, -5.25]],
  ["galactic", "05:30:00,-05:15:00", [5.5, -5.25]],
  [undefined, "70.5 W,33.25 S", [289.5, -33.25]],
])("in %s, %s is the same point as a center and in a conversion", async (frame, text, expected) => {
  const { columns } = await convertPoints(mapIn(frame), [text], { from: "world", to: "world" });
  expect(columns.map(({ values }) => values[0])).toBeAt(expected, 1e-12);
  expect(await centerOf(mapIn(frame), text)).toBeAt(expected, 1e-12);
});

test("hours follow the new image's frame, and are not guessed", async () => {
  expect(await centerOf(mapIn("galactic"), "1:00:00,2", { frame: "fk5" })).toBeAt([15, 2], 1e-12);
  expect(await centerOf(mapIn(), "1:00:00,2", { assumeFrame: "icrs" })).toBeAt([15, 2], 1e-12);
  await expect(centerOf(mapIn(), "1:00:00,2")).rejects.toThrow(/hours or degrees.*with units/);
  await expect(centerOf(mapIn("icrs"), "Orion")).rejects.toThrow(/takes a point.*'Orion'/);
});
