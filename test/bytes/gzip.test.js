import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { openMap, toMap } from "fits-hpx";
import { afterEach, describe, expect, test, vi } from "vitest";
import { indices, mapFile } from "../support/fits.js";

const VALUES = indices(49152);
const FILE = mapFile(VALUES);

const inMembers = (file, cuts) =>
  [0, ...cuts].map((start, i) => gzipSync(file.subarray(start, cuts[i]), { level: 1 }));

/** As a browser's: it gives the start of the file, and then takes a second member for damage. */
class FirstMemberOnly {
  constructor() {
    const { readable, writable } = new TransformStream({
      start: (stream) => stream.enqueue(FILE.subarray(0, 4000)),
      transform() {},
      flush: (stream) => stream.error(new TypeError("Junk found after end of compressed data.")),
    });
    Object.assign(this, { readable, writable });
  }
}

afterEach(() => vi.unstubAllGlobals());

describe.each(["Node's", "a browser's"])("with %s inflater", (engine) => {
  const valuesIn = async (...pieces) => {
    if (engine !== "Node's") vi.stubGlobal("DecompressionStream", FirstMemberOnly);
    return (await openMap(Buffer.concat(pieces))).values();
  };

  test("members may be cut anywhere, or be empty", async () => {
    const cuts = fc.array(fc.nat(FILE.length), { minLength: 1, maxLength: 5 });
    const property = fc.asyncProperty(cuts, async (each) => {
      const members = inMembers(
        FILE,
        each.toSorted((a, b) => a - b),
      );
      expect(await valuesIn(...members, gzipSync(""))).toHaveBytes(Float64Array.from(VALUES));
    });
    await fc.assert(property, { numRuns: 5 });
  });

  test.each([
    ["zeros", Buffer.alloc(10240)],
    ["a line's end", Buffer.from("\r\n")],
  ])("%s may follow the last member", async (_, padding) => {
    expect(await valuesIn(...inMembers(FILE, [9000]), padding)).toHaveBytes(Float64Array.from(VALUES));
  });

  test("a later member that is cut short, or has the wrong checksum, is refused", async () => {
    const [first, second] = inMembers(FILE, [9000]);
    await expect(valuesIn(first, second.subarray(0, -3))).rejects.toMatchObject({ code: "truncated" });
    second[second.length - 6] ^= 1;
    await expect(valuesIn(first, second)).rejects.toThrow(/damaged/);
  });
});

test.each([
  ["nothing", 0],
  ["zeros", 512],
])("rows in a member that follows %s are counted", async (_, zeros) => {
  const file = Buffer.concat([gzipSync("ra,dec\n1,2\n"), Buffer.alloc(zeros), gzipSync("3,4\n5,6\n")]);
  const counts = await (await toMap(file, { nside: 1 })).values();
  expect(counts.reduce((a, b) => a + b)).toBe(3);
});
