// Small Zarr stores, as objects of bytes by path.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { workspace } from "./command.js";

export const CRS = { grid_mapping_name: "healpix", healpix_nside: 2, healpix_order: "nest" };
export const VALUES = Array.from({ length: 48 }, (_, cell) => cell + 0.5);

export const json = (value) => Buffer.from(JSON.stringify(value));

/** The cells of one of the three chunks. */
export const chunkBytes = (index) =>
  Buffer.from(Float32Array.from(VALUES.slice(16 * index, 16 * index + 16)).buffer);

/** Version 2. `stated` is added to the metadata of `tas`, and `encode` does what that says. */
export function storeV2(stated = {}, encode = (bytes) => bytes) {
  const plain = {
    zarr_format: 2,
    dtype: "<f4",
    order: "C",
    compressor: null,
    filters: null,
    fill_value: "NaN",
  };
  return {
    ".zgroup": json({ zarr_format: 2 }),
    "crs/.zarray": json({ ...plain, shape: [], chunks: [] }),
    "crs/.zattrs": json({ ...CRS, _ARRAY_DIMENSIONS: [] }),
    "tas/.zarray": json({ ...plain, shape: [48], chunks: [16], ...stated }),
    "tas/.zattrs": json({ grid_mapping: "crs", _ARRAY_DIMENSIONS: ["cell"] }),
    ...Object.fromEntries([0, 1, 2].map((index) => [`tas/${index}`, encode(chunkBytes(index))])),
  };
}

/** Version 3, with `chunks` by their names inside `tas`. */
export function storeV3(stated, chunks) {
  const array = (shape, more) =>
    json({
      zarr_format: 3,
      node_type: "array",
      data_type: "float32",
      shape,
      chunk_grid: { name: "regular", configuration: { chunk_shape: shape } },
      chunk_key_encoding: { name: "default" },
      codecs: [{ name: "bytes", configuration: { endian: "little" } }],
      fill_value: "NaN",
      ...more,
    });
  return {
    "zarr.json": json({ zarr_format: 3, node_type: "group" }),
    "crs/zarr.json": array([], { attributes: CRS }),
    "tas/zarr.json": array([48], {
      dimension_names: ["cell"],
      attributes: { grid_mapping: "crs" },
      ...stated,
    }),
    ...Object.fromEntries(Object.entries(chunks).map(([name, bytes]) => [`tas/${name}`, bytes])),
  };
}

/** Writes a store that goes away with the test, and gives its path. Undefined files are left out. */
export function storeOnDisk(files) {
  const root = workspace().path("data.zarr");
  for (const [name, bytes] of Object.entries(files)) {
    if (!bytes) continue;
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), bytes);
  }
  return root;
}
