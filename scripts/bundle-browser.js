// dist/browser.js: one ES module. What the library loads with import() is inside it, and is run when first needed.
// Only HDF5, which is three times its size, stays outside.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
import { vendorAt } from "./bundle-vendor.js";
import { licensesInside } from "./licenses.js";

const { metafile } = await build({
  entryPoints: ["src/browser.ts"],
  outfile: "dist/browser.js",
  bundle: true,
  format: "esm",
  target: "es2022",
  minify: true,
  keepNames: true,
  metafile: true,
  plugins: [vendorAt("./viewer/vendor")],
  banner: {
    js: "/*! fits-hpx, MIT license. The licenses of the packages inside are in browser-LICENSES. */",
  },
});

writeFileSync("dist/browser-LICENSES", licensesInside(metafile));
