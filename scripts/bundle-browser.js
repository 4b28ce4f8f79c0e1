// dist/browser.js: one ES module. What the library loads with import() is inside it, and is run when first needed.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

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

function licenseOf(folder) {
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  return `== ${name} ==\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
}

const folders = Object.keys(metafile.inputs).flatMap(
  (path) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const packages = [...new Set([...folders, "node_modules/dejavu-fonts-ttf"])].sort();
writeFileSync("dist/browser-LICENSES", packages.map(licenseOf).join("\n"));
