// The manual's samples and the examples are run as a reader would run them.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { toFits, toMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { COMMAND, workspace } from "./support/command.js";
import { PAGES, textOf } from "./support/pages.js";

const samplesOf = (page) =>
  [...textOf(page).matchAll(/^```(js|sh)\n(.*?)^```/gms)].filter(
    ([, language, code]) => language === "js" || /^hpx /m.test(code),
  );

// A sample must run on any map, and a coarse one is the quickest.
const MAP = await toFits(await toMap("fixtures/coast-distance.fits", { nside: 8 }));

test.each(PAGES.filter((page) => samplesOf(page).length > 0))("the samples of %s run, in order", (page) => {
  const { folder, path, write } = workspace({ "map.fits": MAP });
  mkdirSync(path("node_modules"));
  symlinkSync(resolve("."), path("node_modules/fits-hpx"));
  for (const name of ["proj4", "d3-geo"])
    symlinkSync(resolve("node_modules", name), path(`node_modules/${name}`));
  for (const [, language, code] of samplesOf(page)) {
    write("sample.mjs", code);
    const shell = `set -eo pipefail; hpx() { "${process.execPath}" "${COMMAND}" "$@"; }\n${code}`;
    const [program, ...args] = language === "js" ? [process.execPath, "sample.mjs"] : ["bash", "-c", shell];
    const { status, stderr } = spawnSync(program, args, { cwd: folder, encoding: "utf8" });
    expect(status, `${code}\n${stderr}`).toBe(0);
  }
});

test.each(readdirSync("examples").filter((name) => name.endsWith(".js")))(
  "examples/%s runs, and makes something",
  (name) => {
    const { folder, list } = workspace();
    const printed = execFileSync(process.execPath, [resolve("examples", name)], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(printed).not.toMatch(/NaN|undefined/);
    expect(printed.length + list().length).toBeGreaterThan(0);
  },
);
