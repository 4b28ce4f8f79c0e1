// dist/viewer/vendor/hdf5.js: the one copy of h5wasm, whose own package installs three. The library imports it as
// "#hdf5", and the viewer and dist/browser.js load it from there.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licensesInside } from "./licenses.js";

const { metafile } = await build({
  entryPoints: { hdf5: "h5wasm" },
  outdir: "dist/viewer/vendor",
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  // The WebAssembly is in a string, which escapes would swell.
  charset: "utf8",
  metafile: true,
  banner: { js: "/*! h5wasm and HDF5. Their licenses are in LICENSES, beside this file. */" },
});

writeFileSync("dist/viewer/vendor/LICENSES", licensesInside(metafile, []));

/** A plugin that leaves it out of a bundle. `folder` is the way to it from the file that imports it. */
export function vendorAt(folder) {
  const outside = { path: `${folder}/hdf5.js`, external: true };
  return { name: "vendor", setup: (bundler) => bundler.onResolve({ filter: /^#hdf5$/ }, () => outside) };
}
