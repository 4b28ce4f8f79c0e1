import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";

const ROWS = [
  ["cli", "viewer"],
  ["node", "adapters"],
  ["convert"],
  ["formats"],
  ["render", "report"],
  ["analysis"],
  ["harmonics"],
  ["layout", "resample"],
  ["map"],
  ["region"],
  ["wcs"],
  ["grid"],
  ["projection"],
  ["fits", "sphere"],
  ["bytes"],
  ["simd"],
  ["core"],
];
const folderOf = (path) => relative("src", path).split("/")[0];
// Entry points at the top of src/ stand above every row.
const rowOf = (folder) => (folder.endsWith(".ts") ? -1 : ROWS.findIndex((row) => row.includes(folder)));
const imports = readdirSync("src", { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => join("src", name))
  .flatMap((file) =>
    [...readFileSync(file, "utf8").matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) => ({
      file,
      target,
    })),
  );

test("every folder has a row", () => {
  expect(readdirSync("src").filter((name) => !name.endsWith(".ts") && !ROWS.flat().includes(name))).toEqual(
    [],
  );
});

test("a folder imports only from rows below its own", () => {
  const local = imports.filter(({ target }) => target.startsWith("."));
  const upward = local.filter(({ file, target }) => {
    const [from, to] = [folderOf(file), folderOf(join(dirname(file), target))];
    const joinsEntries = ["src/node/index.ts", "src/browser.ts"].includes(file) && to.endsWith(".ts");
    return from !== to && rowOf(to) <= rowOf(from) && !joinsEntries;
  });
  expect(local.length).toBeGreaterThan(100);
  expect(upward).toEqual([]);
});

test("no files import each other in a circle", () => {
  const targetsOf = (from) =>
    imports
      .filter(({ file, target }) => file === from && target.startsWith("."))
      .map(({ file, target }) => join(dirname(file), target));
  const circles = [];
  const cleared = new Set();
  const follow = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    else if (!cleared.has(file)) {
      for (const target of targetsOf(file)) follow(target, [...path, file]);
      cleared.add(file);
    }
  };
  for (const { file } of imports) follow(file, []);
  expect(circles).toEqual([]);
});

test("only node and cli import Node's modules", () => {
  const folders = imports
    .filter(({ target }) => target.startsWith("node:"))
    .map(({ file }) => folderOf(file));
  expect(new Set(folders)).toEqual(new Set(["cli", "node"]));
});

test("the command never touches a map's insides, builds a map, or words a warning as the library does", () => {
  const offenders = readdirSync("src/cli").filter((name) =>
    /\.parts\b|new Sky(Map|Image)\b|\w\.warnings\b/.test(readFileSync(join("src/cli", name), "utf8")),
  );
  expect(offenders).toEqual([]);
});
