// dist/browser.js: one ES module. What the library loads with import() is inside it, and is run when first needed.
import { writeFileSync } from "node:fs";
import { build } from "esbuild";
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
  banner: {
    js: "/*! fits-hpx, MIT license. The licenses of the packages inside are in browser-LICENSES. */",
  },
});

writeFileSync("dist/browser-LICENSES", licensesInside(metafile));
