import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Packages whose data the build turns into source, so that no bundler sees them. */
const TRACED = ["node_modules/dejavu-fonts-ttf", "node_modules/world-atlas"];

function licenseOf(folder) {
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each));
  return `== ${name} ==\n\n${file ? readFileSync(join(folder, file), "utf8") : license}\n`;
}

/** The licenses of the packages in a bundle, from esbuild's metafile. */
export function licensesInside(metafile, others = TRACED) {
  const folders = Object.keys(metafile.inputs).flatMap(
    (path) => /^[^:]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set([...folders, ...others])].sort().map(licenseOf).join("\n");
}
