// Compiles each AssemblyScript kernel into a TypeScript module that carries it as hex, which gzips
// better than base64.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import "./name-constants.js";

const FLAGS =
  "-O3 --converge --enable simd --runtime stub --noAssert --disableWarning 112 --outFile kernel.wasm";
/** Memory in pages of 64 KiB, if not 4. Growing it later would slow every typed array in the process. */
const PAGES = { "net-kernel.ts": 80, "text-kernel.ts": 48, "weights-kernel.ts": 48 };

mkdirSync("src/simd/generated", { recursive: true });
for (const file of readdirSync("src/simd/assembly").filter((name) => name.endsWith("-kernel.ts"))) {
  let binary;
  const flags = `${FLAGS} --initialMemory ${PAGES[file] ?? 4}`.split(" ");
  const { error, stderr } = await asc.main([`src/simd/assembly/${file}`, ...flags], {
    writeFile: (_name, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${file}: ${stderr}`);
  const hex = Buffer.from(binary).toString("hex");
  writeFileSync(`src/simd/generated/${file}`, `export const WASM: string = "${hex}";\n`);
}
