// A HiPS of any depth, as another producer's server would give it. Tiles are made when they are asked for.
import { onTestFinished } from "vitest";
import { imageFile, mapFile } from "./fits.js";
import { serve } from "./server.js";
import { subIndices } from "./tiles.js";

export const propertiesFile = (properties) =>
  Buffer.from(
    Object.entries(properties)
      .flatMap(([key, value]) => (value === undefined ? [] : `${key} = ${value}\r\n`))
      .join(""),
  );

/** A MOC of these [order, index] cells. */
export const mocFile = (cells, COORDSYS = "C") =>
  mapFile(
    [{ name: "UNIQ", values: BigInt64Array.from(cells, ([order, index]) => BigInt(4 * 4 ** order + index)) }],
    {
      ORDERING: "NUNIQ",
      COORDSYS,
    },
  );

/** `valueIn(order, cell)` gives a NESTED cell's value, and `has(order, tile)` whether a tile is there. */
export function madeHips({
  order,
  width,
  valueIn,
  has = () => true,
  Type = Float64Array,
  properties,
  files,
}) {
  const subs = subIndices(width);
  const own = {
    properties: propertiesFile({
      hips_order: order,
      hips_tile_format: "jpeg fits",
      hips_frame: "equatorial",
      hips_hierarchy: "mean",
      ...properties,
    }),
    ...files,
  };
  return (path) => {
    const [at, tile] = (/^hips\/Norder(\d+)\/Dir\d+\/Npix(\d+)\.fits$/.exec(path) ?? []).slice(1).map(Number);
    if (at === undefined) return own[path.slice("hips/".length)];
    if (!path.includes(`/Dir${tile - (tile % 10000)}/`) || at > order || !has(at, tile)) return undefined;
    const values = Type.from(subs, (sub) => valueIn(at, tile * width ** 2 + sub));
    return imageFile(values, [width, width]);
  };
}

/** Serves `files` until the test ends. `tiles()` gives the [order, index] of each tile asked for since its last call. */
export async function serveHips(files, alter) {
  const server = await serve(files, alter);
  onTestFinished(() => server.close());
  const tiles = () =>
    server.log.splice(0).flatMap(({ path }) => {
      const found = /Norder(\d+).*Npix(\d+)/.exec(path);
      return found ? [found.slice(1).map(Number)] : [];
    });
  return { ...server, address: `${server.origin}/hips/`, tiles };
}
