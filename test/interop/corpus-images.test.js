// The corpus has real headers without their pixels, so each is given a small image of ones.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { openImage, toFits, toImage, toMap, toPng } from "fits-hpx/node";
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { imageFile } from "../support/fits.js";
import { filled, worldOf } from "../support/maps.js";
import { CORPUS, expectVerified } from "./peer.js";

const MOST_SIDE = 64;
const STRUCTURAL = /^(SIMPLE|XTENSION|BITPIX|NAXIS\d*|[PG]COUNT|EXTEND|BSCALE|BZERO|BLANK|END)\b/;

/** The middle of the image that the header describes, and at most three planes of each other axis. */
function imageFrom(name) {
  const text = readFileSync(join(CORPUS, "headers", name), "latin1");
  const cards = text.slice(0, 100).includes("\n") ? text.split(/\r?\n/) : text.match(/.{80}/g);
  const cardOf = (key) => cards.find((card) => card.slice(0, 8).trim() === key)?.slice(9);
  const numberOf = (key) => Number.parseFloat(cardOf(key));
  const lengths = [1, 2, 3, 4].map((axis) => numberOf(`NAXIS${axis}`)).filter((length) => length > 0);
  const isSky = (axis) => /'(RA|DEC|.LON|.LAT)/.test(cardOf(`CTYPE${axis + 1}`));
  const shape = lengths.map((length, axis) => Math.min(length, isSky(axis) ? MOST_SIDE : 3));
  const moved = (card) => {
    const axis = /^CRPIX(\d) /.exec(card)?.[1] - 1;
    if (!isSky(axis)) return card;
    return `CRPIX${axis + 1}  = ${(numberOf(`CRPIX${axis + 1}`) - ((lengths[axis] - shape[axis]) >> 1)).toFixed(9)}`;
  };
  const lines = cards.filter((card) => card.trim() && !STRUCTURAL.test(card)).map(moved);
  return imageFile(new Float32Array(shape.reduce((a, b) => a * b)).fill(1), shape, { lines });
}

test.each(readdirSync(join(CORPUS, "headers")))("an image with %s converts with no options", async (name) => {
  const file = imageFrom(name);
  const old = await openImage(file);
  expect((await toPng(await toImage(old, { figure: true }))).length).toBeGreaterThan(1000);

  const image = await toImage(old, { projection: "TAN", method: "average" });
  const values = filled(await image.values());
  expect(values).toBeNear(
    values.map(() => 1),
    1e-6,
  );
  const pixels = Math.min(MOST_SIDE, image.shape[0]) * Math.min(MOST_SIDE, image.shape[1]);
  expect(values.length).toBeGreaterThan(pixels / 3);

  const map = await toMap(old, { method: "average" });
  const [lons, lats] = worldOf(image).map((axis) => axis.filter((_, k) => k % 97 === 0));
  const seen = filled(await map.valueAtMany(lons, lats));
  expect(seen).toBeNear(
    seen.map(() => 1),
    1e-6,
  );
  expect(seen.length).toBeGreaterThan(values.length / 97 / 2);
  expect((await toFits(map)).length).toBeLessThan(20 * file.length + 1e5);
});

test("a real tile is covered by a projection alone, and one with no WCS is told so", () => {
  const { hpx, path, refuses } = workspace();
  const [tile, loose] = ["hips_wcs_int16_Npix8.fits", "hips_nowcs_gaia_Norder3_Npix0.fits"].map((name) =>
    join(CORPUS, "images", name),
  );
  for (const input of [tile, loose]) hpx(["image", input, "figure.png", "--force"]);
  hpx(["map", tile, "map.fits"]);
  hpx(["image", tile, "flat.fits", "--projection", "TAN"]);
  expectVerified(path("map.fits"), path("flat.fits"));
  refuses(["image", loose, "out.fits", "--projection", "TAN"], 1, /no celestial axes/);
});
