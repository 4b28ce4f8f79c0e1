// Tells the kernels the slot of each constant, from the tables in which their hosts name them.
import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

// Only the names and the lengths of lists matter, so any arguments will do.
const TABLES = `
  import { healpixConstants } from "./src/grid/healpix-constants.ts";
  import { hpxConstants } from "./src/projection/hpx-constants.ts";
  import { COMMON_CONSTANTS } from "./src/sphere/common-constants.ts";
  import { sphereConstants } from "./src/sphere/sphere-constants.ts";
  export const series = COMMON_CONSTANTS;
  export const healpix = healpixConstants({ nside: 1, H: 4, K: 3 });
  export const hpx = hpxConstants(4, 3);
  export const sphere = sphereConstants();`;

function slotsOf(constants) {
  let slot = 0;
  let text = "";
  for (const [name, value] of Object.entries(constants)) {
    text += `export const ${name}: i32 = ${slot};\n`;
    slot += Array.isArray(value) ? value.length : 1;
  }
  return text;
}

const { outputFiles } = await build({
  stdin: { contents: TABLES, resolveDir: "." },
  bundle: true,
  format: "esm",
  write: false,
});
const tables = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
mkdirSync("src/simd/assembly/generated", { recursive: true });
for (const [name, constants] of Object.entries(tables)) {
  const slots = slotsOf(constants);
  if (!slots.startsWith(slotsOf(tables.series)))
    throw new Error(`the ${name} constants must start with COMMON_CONSTANTS`);
  writeFileSync(`src/simd/assembly/generated/${name}.ts`, slots);
}
