// The command is CommonJS, since Node's module loader would double its start-up time. It is cut at each import(),
// so a run parses only the work and the formats that it meets. Packages stay outside it.
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { build } from "rolldown";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

/** These look for the worker and the viewer from the library's own `node` folder. */
const LOOKS_AROUND = /node[\\/](thread|viewer-folder)\.ts$/;

function nodeFolder({ isEntry }) {
  return `const NODE_FOLDER = require("node:url").pathToFileURL(__dirname + "${isEntry ? "" : "/.."}/node/");`;
}

rmSync("dist/cli", { recursive: true });
await build({
  platform: "node",
  external: /^[^./]/,
  input: "./src/cli/main.ts",
  transform: { define: { VERSION: JSON.stringify(version), "import.meta.url": "NODE_FOLDER" } },
  output: {
    format: "cjs",
    strict: true,
    // Less to scan at each start. The names of functions and classes stay, for stack traces and profiles.
    minify: { compress: false, mangle: { toplevel: false, keepNames: { function: true, class: true } } },
    comments: false,
    dir: "dist",
    entryFileNames: "hpx.cjs",
    chunkFileNames: "cli/[name].cjs",
    intro: (chunk) => (chunk.moduleIds.some((id) => LOOKS_AROUND.test(id)) ? nodeFolder(chunk) : ""),
  },
});
chmodSync("dist/hpx.cjs", 0o755);
