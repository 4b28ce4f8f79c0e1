// Tile-compressed images, with funpack as the reference.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { openImage } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { extensionsOf, pixelsOf } from "../support/packed.js";
import { CORPUS, usePeers } from "./peer.js";

const peer = usePeers();

async function expectSamePixels(packed, plain, name) {
  const [got, expected] = [await pixelsOf(await openImage(packed)), await pixelsOf(await openImage(plain))];
  expect(got, name).toBeNear(expected, 0);
}

test("every compression, type, tiling and loss reads as funpack expands it", async () => {
  const { folder, read } = workspace();
  const names = await peer("tiles.write_many", folder);
  const [packed, plain] = [extensionsOf(read("tiles.fz")), extensionsOf(read("tiles.fits"))];
  expect(names.length).toBeGreaterThan(600);
  for (const [i, name] of names.entries()) await expectSamePixels(packed[i], plain[i], name);
});

test("the Legacy Survey's exposure counts read as funpack expands them", async () => {
  const [packed, plain] = [
    join(CORPUS, "unusual/legacy_survey_nexp.fits.fz"),
    workspace().path("plain.fits"),
  ];
  execFileSync("funpack", ["-O", plain, packed]);
  const [ours, theirs] = [await openImage(packed), await openImage(plain)];
  expect(await ours.values()).toHaveBytes(await theirs.values());
});
