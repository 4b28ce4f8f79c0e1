// A small HiPS with one damaged file, in a folder and on a loopback server.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { imageFile, indices, mapFile } from "../../support/fits.js";
import { serve } from "../../support/server.js";

const TILE = "Norder0/Dir0/Npix4.fits";
const PROPERTIES = `hips_order = 0
hips_order_min = 0
hips_tile_width = 4
hips_tile_format = fits
hips_frame = equatorial
hips_hierarchy = mean
hips_builder = another
hips_pixel_cut = 0 15
hips_cube_depth = 1
dataproduct_type = image
moc_sky_fraction = 0.083
`;
export const HIPS = {
  properties: Buffer.from(PROPERTIES),
  "Moc.fits": mapFile([{ name: "UNIQ", values: Int32Array.of(8) }], { ORDERING: "NUNIQ", NSIDE: undefined }),
  [TILE]: imageFile(indices(16), [4, 4], { ORDER: 0, NPIX: 4 }),
};

export async function inFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), "hpx-test-"));
  mkdirSync(dirname(join(folder, TILE)), { recursive: true });
  for (const [path, bytes] of Object.entries(files)) writeFileSync(join(folder, path), bytes);
  await use(folder).finally(() => rmSync(folder, { recursive: true }));
}

/** It has every tile of every order, so that no search for one is long. */
export async function onServer(files, use) {
  const server = await serve((path) => files[/Npix\d+\.fits$/.test(path) ? TILE : path.replace("hips/", "")]);
  await use(server.url("hips/")).finally(() => server.close());
}
