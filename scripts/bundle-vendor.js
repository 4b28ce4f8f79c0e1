// dist/vendor: the two decoders that are too large for dist/browser.js. The library takes HDF5 from here as well,
// as "#hdf5", since its package installs three copies of it.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licensesInside } from "./licenses.js";

const { metafile } = await build({
  entryPoints: { hdf5: "h5wasm", blosc: "numcodecs/blosc" },
  outdir: "dist/vendor",
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  // The WebAssembly is in strings, which escapes would swell.
  charset: "utf8",
  metafile: true,
  banner: { js: "/*! The licenses of the packages inside are in LICENSES, beside this file. */" },
});

writeFileSync("dist/vendor/LICENSES", licensesInside(metafile, []));
