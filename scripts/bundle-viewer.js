// dist/viewer: a folder of static files. It is cut at each import(), so a page fetches only the formats that it meets.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { vendorAt } from "./bundle-vendor.js";
import { licensesInside } from "./licenses.js";

const entryPoints = ["index.html", "style.css", "page.ts", "worker.ts"].map((name) => `src/viewer/${name}`);

const { metafile } = await build({
  entryPoints,
  outdir: "dist/viewer",
  chunkNames: "chunks/[name]-[hash]",
  loader: { ".html": "copy" },
  bundle: true,
  splitting: true,
  format: "esm",
  target: "es2022",
  minify: true,
  keepNames: true,
  metafile: true,
  // The format that imports it is in chunks/.
  plugins: [vendorAt("../vendor")],
});
const ours = `== fits-hpx ==\n\n${readFileSync("LICENSE", "utf8")}\n`;
writeFileSync("dist/viewer/LICENSES.txt", `${ours}\n${licensesInside(metafile)}`);
