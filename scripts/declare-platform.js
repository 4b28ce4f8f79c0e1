// Our declarations name classes that both browsers and Node have. A project may have the types of neither.
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";

const PLATFORM = "./dist/platform.d.ts";
const CLASSES = ["AbortSignal", "Blob", "Response", "URL"];

// An empty interface merges with the real one wherever that is declared.
const interfaces = CLASSES.map((name) => `interface ${name} {}\n`);
writeFileSync(PLATFORM, ['/// <reference lib="es2022" />\n', ...interfaces].join(""));

for (const { types } of Object.values(JSON.parse(readFileSync("package.json", "utf8")).exports)) {
  if (!types) continue;
  const reference = `/// <reference path="${posix.relative(dirname(types), PLATFORM)}" />\n`;
  writeFileSync(types, reference + readFileSync(types, "utf8"));
}
