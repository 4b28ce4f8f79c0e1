import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const ENTRIES = Object.values(JSON.parse(readFileSync("package.json")).exports).flatMap(
  ({ types }) => types ?? [],
);

// An exported function that destructures an @internal member, such as a map's `parts`, fails here.
test("the declarations compile under --strict, without skipLibCheck", () => {
  const flags = "--ignoreConfig --strict --noEmit --module nodenext --lib es2022".split(" ");
  const tsc = ["node_modules/typescript/bin/tsc", ...flags, ...ENTRIES];
  const { status, stdout } = spawnSync(process.execPath, tsc, { encoding: "utf8" });
  expect([status, stdout]).toEqual([0, ""]);
});

test("the one file for pages has every entry point that needs neither Node nor d3", async () => {
  const { exports } = JSON.parse(readFileSync("package.json"));
  const paths = Object.keys(exports).filter((path) => !/node|d3|json/.test(path));
  const modules = await Promise.all(paths.map((path) => import(`fits-hpx${path.slice(1)}`)));
  const inside = await import("fits-hpx/browser");
  expect(modules.flatMap(Object.keys).filter((name) => !(name in inside))).toEqual([]);
});
