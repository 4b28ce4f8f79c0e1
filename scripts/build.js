// Builds dist/ from nothing: the generated sources, the library, the viewer, then the command.
import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";
import { build } from "esbuild";

await import("./generate.js");
rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });
copyFileSync("node_modules/dejavu-fonts-ttf/LICENSE", "dist/render/FONT-LICENSE");
await import("./declare-platform.js");
await import("./bundle-vendor.js");
await import("./bundle-browser.js");
await import("./bundle-viewer.js");
await import("./bundle-command.js");

// A worker thread is one CommonJS file, which starts quickly and which a bundler can carry along.
rmSync("dist/node/worker.js");
await build({
  entryPoints: ["src/node/worker.ts"],
  outfile: "dist/node/worker.cjs",
  bundle: true,
  format: "cjs",
  platform: "node",
  packages: "external",
});
