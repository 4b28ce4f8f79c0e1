// Builds dist/ from nothing: the generated sources, the library, then the command.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

await import("./compile-kernels.js");
await import("./trace-font.js");
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
copyFileSync("node_modules/dejavu-fonts-ttf/LICENSE", "dist/render/FONT-LICENSE");
await import("./declare-platform.js");
await import("./bundle-browser.js");

// The command is one CommonJS file: Node's module loader would otherwise double its start-up time.
// Packages stay outside it, and those that only some commands need are loaded with import().
rmSync("dist/cli", { recursive: true });
const COMMON_JS = { bundle: true, format: "cjs", platform: "node", packages: "external" };
await build({
  ...COMMON_JS,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/hpx.cjs",
  define: {
    VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version),
    "import.meta.url": "NODE_FOLDER",
  },
  banner: {
    js: '"use strict";\nconst NODE_FOLDER = require("node:url").pathToFileURL(__dirname + "/node/");',
  },
});
// So is a worker thread, for the same reason.
rmSync("dist/node/worker.js");
await build({ ...COMMON_JS, entryPoints: ["src/node/worker.ts"], outfile: "dist/node/worker.cjs" });
chmodSync("dist/hpx.cjs", 0o755);
