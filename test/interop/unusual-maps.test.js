// The corpus's MOCs that bend the standard, and the regions of gamma-ray maps.
import { join } from "node:path";
import { openMap, toMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { mapFile } from "../support/fits.js";
import { random } from "../support/sphere.js";
import { CORPUS, expectVerified, usePeers } from "./peer.js";

const peer = usePeers();

function cellsWhere(values, isWanted) {
  const cells = [];
  for (let cell = 0; cell < values.length; cell++) if (isWanted(values[cell])) cells.push(cell);
  return cells;
}

test.each([
  ["moc_overlapping_cells.fits", 512, ["repaired", "frame-unknown", "detail-lost"]],
  ["moc_trailing_zeros.fits", 256, ["repaired"]],
  ["moc_small_field.fits", 512, ["detail-lost"]],
])("%s covers what astropy's table lists, through every command", async (name, nside, codes) => {
  const { hpx, path } = workspace();
  const source = join(CORPUS, "unusual", name);
  expect(JSON.parse(hpx(["info", source, "--json"]).stdout).warningCodes).toEqual(codes);
  const [cells, shares] = await peer("corpus.moc_shares", source, nside);
  for (const [command, output] of [
    ["map", "map.fits"],
    ["image", "image.fits"],
    ["tiles", "hips"],
  ]) {
    hpx([command, source, output]);
    const map = await toMap(path(output), { ordering: "nested" });
    const values = await map.values();
    expect(cellsWhere(values, (value) => value > 0).join(), command).toBe(cells.join());
    expect(
      cells.map((cell) => values[cell]),
      command,
    ).toBeNear(shares, 1e-7);
    map.close();
  }
  expectVerified(path("map.fits"), path("image.fits"));
  hpx(["image", source, "figure.png"]);
});

test("a SPARSE table is zero in the cells of healpy's disc", async () => {
  const next = random(15);
  const columns = ["PIX", "VALUE"].map((name) => ({ name, values: new Int32Array(0) }));
  for (let trial = 0; trial < 84; trial++) {
    const [NSIDE, fact] = [2 ** (trial % 7), [0, 1, 4, 8][trial % 4]];
    const disc = [360 * next(), 180 * next() - 90, 120 * next() ** 3];
    const HPX_REG = `${fact ? "DISK_INC" : "DISK"}(${disc.map((angle) => angle.toFixed(6))}${fact ? `,${fact}` : ""})`;
    const map = await openMap(mapFile(columns, { NSIDE, ORDERING: "NESTED", INDXSCHM: "SPARSE", HPX_REG }));
    const wanted = await peer(
      "corpus.disc_cells",
      NSIDE,
      ...disc.map((angle) => Number(angle.toFixed(6))),
      fact,
    );
    expect(cellsWhere(await map.values(), (value) => value === 0).join(), HPX_REG).toBe(wanted.join());
  }
});
