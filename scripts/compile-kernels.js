// Compiles each AssemblyScript kernel into a TypeScript module that carries it as one character a byte, which
// gzips better than hex or base64. Compiling is slow, so a kernel whose sources are unchanged is kept.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import "./name-constants.js";

const FLAGS =
  "-O3 --converge --enable simd --runtime stub --noAssert --disableWarning 112 --outFile kernel.wasm";
/** Memory in pages of 64 KiB, if not 4. Growing it later would slow every typed array in the process. */
const PAGES = {
  "cauchy-kernel.ts": 1024,
  "fourier-kernel.ts": 96,
  "legendre-kernel.ts": 20,
  "net-kernel.ts": 80,
  "text-kernel.ts": 48,
  "weights-kernel.ts": 48,
  "wigner-kernel.ts": 24,
};
/** Makes the commonest bytes printable. src/simd/kernel.ts takes it off again. */
const SHIFT = 49;
const { version } = JSON.parse(readFileSync("node_modules/assemblyscript/package.json", "utf8"));

/** The text of a source and of all that it imports, by path. */
function sourcesOf(path, found = {}) {
  if (path in found) return found;
  found[path] = readFileSync(path, "utf8");
  for (const [, imported] of found[path].matchAll(/from "(\.[^"]+)"/g))
    sourcesOf(join(dirname(path), `${imported}.ts`), found);
  return found;
}

async function compile(args) {
  const asc = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main(args, {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${args[0]}: ${stderr}`);
  return binary;
}

function literalOf(binary) {
  const text = JSON.stringify(Buffer.from(binary.map((byte) => byte + SHIFT)).toString("latin1"));
  return text.replace(/[\x7f-\xff]/g, (character) => `\\x${character.charCodeAt(0).toString(16)}`);
}

mkdirSync("src/simd/generated", { recursive: true });
for (const file of readdirSync("src/simd/assembly").filter((name) => name.endsWith("-kernel.ts"))) {
  const [source, output] = [`src/simd/assembly/${file}`, `src/simd/generated/${file}`];
  const args = [source, ...`${FLAGS} --initialMemory ${PAGES[file] ?? 4}`.split(" ")];
  const hash = createHash("sha256").update(JSON.stringify([version, SHIFT, args, sourcesOf(source)]));
  const stamp = `// Compiled from sources with the hash ${hash.digest("hex")}\n`;
  if (existsSync(output) && readFileSync(output, "utf8").startsWith(stamp)) continue;
  writeFileSync(output, `${stamp}export const WASM: string = ${literalOf(await compile(args))};\n`);
}
