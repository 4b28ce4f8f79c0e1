// Oversized input is refused before memory is taken, which a real limit on memory shows.
import { truncateSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { CAP_BYTES, runCapped } from "../support/cap.js";
import { COMMAND, workspace } from "../support/command.js";
import { bomb, fullSky, hugeTile, OVERSIZED, SMALL, tableStart } from "./capped/oversized.js";

describe.runIf(process.platform === "linux")("with 512 MiB of memory", () => {
  test("an array of a quarter of that can be made, and one of all of it cannot", () => {
    const [small, large] = [CAP_BYTES / 4, CAP_BYTES].map((size) =>
      runCapped(["-e", `new Uint8Array(${size})`]),
    );
    expect([small.status, large.stderr]).toEqual([0, expect.stringContaining("allocation failed")]);
  });

  let endings;
  beforeAll(() => {
    const { stdout, stderr } = runCapped(["test/fits/capped/run.js"]);
    expect(stderr).toBe("");
    endings = JSON.parse(stdout);
  });

  test.each(Object.entries(OVERSIZED))("the library refuses %s", (name, [code, words]) => {
    expect(endings[name]).toEqual({ code, message: expect.stringMatching(words) });
  });

  const partial = tableStart(2 ** 28, ["PIXEL", "T"], { NSIDE: 2 ** 16, ORDERING: "NESTED" });

  // A length makes the file that long with a hole, which takes no room on the disk.
  test.each([
    ["a huge table", "map in.fits out.fits", /at most 134217728 cells/, partial, partial.length + 2 ** 32],
    ["a huge table as text", "map in.fits out.csv", /268435456/, fullSky(8192), 5760 + 96 * 8192 ** 2],
    ["a gzip bomb", "image in.fits out.png", /inflates past/, bomb(SMALL)],
    ["a huge tile", "image in.fits out.fits", /past the limit/, hugeTile("-g1", 2 ** 14)],
    ["a huge nside", "map in.fits out.fits --nside 16777216", /free/, SMALL],
    ["a huge size", "image in.fits out.fits --projection CAR --size 9999999x9999999", /1048576/, SMALL],
  ])("the command refuses %s", (_, words, message, bytes, length = bytes.length) => {
    const { folder, path, list } = workspace({ "in.fits": bytes });
    truncateSync(path("in.fits"), length);
    const { status, stderr } = runCapped([COMMAND, ...words.split(" ")], { cwd: folder });
    expect(stderr).toMatch(/^hpx: (?!internal error)[^\n]+\n$/);
    expect(stderr).toMatch(message);
    expect([status > 0, list()]).toEqual([true, ["in.fits"]]);
  });
});
