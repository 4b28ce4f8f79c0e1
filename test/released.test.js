// Programs and command lines that were written for a release keep working, with the results that it gave.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { workspace } from "./support/command.js";
import { parsePeerJson } from "./support/expected.js";
import { commandsOf, flagsIn, SOURCES, summaryOf, summaryOfCommand } from "./support/release.js";

/** Results for which curved cells are clipped. Release 0.1.0 had errors of this size in them, and more along seams. */
const CLIPPED =
  /^two other grids|^(frame|triangles|mosaic), (default|average|conserve)|^project, (average|conserve)|like\.fits|patch\.fits/;
const CLIPPED_BOUND = 3e-3;

function expectSame(got, wanted, label) {
  expect(got.form, label).toEqual(wanted.form);
  const relative = (numbers) => numbers.map((value, i) => value / Math.max(1, Math.abs(wanted.numbers[i])));
  expect(relative(got.numbers), label).toBeNear(
    relative(wanted.numbers),
    CLIPPED.test(label) ? CLIPPED_BOUND : 1e-12,
  );
}

describe.each(readdirSync("fixtures").filter((name) => name.startsWith("release-")))("%s", (name) => {
  const release = resolve("fixtures", name);
  const results = parsePeerJson(readFileSync(`${release}/results.json`, "utf8"));

  test.each(Object.entries(results.calls))("the program's %s", async (call, wanted) => {
    const { CALLS } = await import(`${release}/program.js`);
    expectSame(await summaryOf(await CALLS[call]()), wanted, call);
  });

  test("the command lines, in order", async () => {
    const files = { "map.fits": readFileSync("fixtures/coast-distance.fits"), "sources.csv": SOURCES };
    const { hpx, path } = workspace(files);
    for (const line of commandsOf(release))
      expectSame(await summaryOfCommand(line, hpx(line).stdout, path), results.commands[line], line);
  });

  test.each(Object.entries(results.exports))("%s exports what it did", async (entry, names) => {
    expect(Object.keys(await import(entry))).toEqual(expect.arrayContaining(names));
  });

  test.each(Object.entries(results.flags))("hpx %s takes the flags that it did", (command, flags) => {
    expect(flagsIn(workspace().hpx(`${command} --help`).stdout)).toEqual(expect.arrayContaining(flags));
  });
});
