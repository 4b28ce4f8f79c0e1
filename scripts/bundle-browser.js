// dist/browser.js: one ES module. What the library loads with import() is inside it, and is run when first needed.
// Only the decoders in dist/vendor stay outside.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licensesInside } from "./licenses.js";

const VENDOR = { "#hdf5": "./vendor/hdf5.js", "numcodecs/blosc": "./vendor/blosc.js" };

const leaveVendorOut = {
  name: "vendor",
  setup: (bundler) =>
    bundler.onResolve(
      { filter: /^[^.]/ },
      ({ path }) => VENDOR[path] && { path: VENDOR[path], external: true },
    ),
};

const { metafile } = await build({
  entryPoints: ["src/browser.ts"],
  outfile: "dist/browser.js",
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  keepNames: true,
  metafile: true,
  plugins: [leaveVendorOut],
  banner: {
    js: "/*! fits-hpx, MIT license. The licenses of the packages inside are in browser-LICENSES. */",
  },
});

writeFileSync("dist/browser-LICENSES", licensesInside(metafile));
