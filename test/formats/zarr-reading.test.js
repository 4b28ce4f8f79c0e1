import { existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { openMap, saveViewer, serveViewer } from "fits-hpx/node";
import { Blosc, LZ4, Zstd } from "numcodecs";
import { describe, expect, onTestFinished, test } from "vitest";
import { ChunkCache } from "../../dist/formats/chunks/cache.js";
import { chunkReader } from "../../dist/formats/chunks/reader.js";
import { COMPRESSORS } from "../../dist/formats/zarr/compressors.js";
import { formatJson, parseJson } from "../../dist/formats/zarr/json.js";
import { workspace } from "../support/command.js";
import { serve } from "../support/server.js";
import { ask } from "../support/view.js";
import { chunkBytes, json, storeOnDisk, storeV2, storeV3, VALUES } from "../support/zarr.js";

async function valuesOf(input) {
  return [...(await (await openMap(input)).values())];
}

const read = (files) => valuesOf(storeOnDisk(files));
const withSecond = (fill) => VALUES.map((value, cell) => (cell >> 4 === 1 ? fill : value));

async function served(files, alter) {
  const server = await serve((path) => files[path.replace("data/", "")], alter);
  onTestFinished(() => server.close());
  return server;
}

describe.each([
  ["zlib", deflateSync],
  ["gzip", gzipSync],
  ["blosc", (bytes) => new Blosc().encode(bytes)],
  ["zstd", (bytes) => new Zstd().encode(bytes)],
  ["lz4", (bytes) => new LZ4().encode(bytes)],
])("with %s", (id, encode) => {
  const store = async (second) => ({
    ...storeV2({ compressor: { id } }),
    "tas/0": await encode(chunkBytes(0)),
    "tas/1": second,
    "tas/2": await encode(chunkBytes(2)),
  });

  test("the values are read", async () => {
    expect(await read(await store(await encode(chunkBytes(1))))).toEqual(VALUES);
  });

  test.each([68, 2 ** 22])("a chunk that inflates to %i bytes is refused", async (length) => {
    await expect(read(await store(await encode(new Uint8Array(length))))).rejects.toThrow(
      /chunk 1 of 'tas' inflates past the 64 bytes/,
    );
  });

  test("a chunk that is short, cut or empty is refused", async () => {
    const whole = await encode(chunkBytes(1));
    for (const second of [await encode(new Uint8Array(60)), whole.subarray(0, -5), new Uint8Array(0)])
      await expect(read(await store(second))).rejects.toMatchObject({
        code: "truncated",
        facts: { chunk: "1" },
      });
  });
});

test("what numcodecs compresses comes back, with LZ4 and every sort of blosc", async () => {
  const run = fc.tuple(fc.uint8Array({ minLength: 1, maxLength: 300, size: "max" }), fc.nat(400));
  const runs = fc.array(run, { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(
    runs,
    fc.nat(2),
    fc.constantFrom(0, 4096),
    async (parts, shuffle, block) => {
      const plain = Buffer.concat(
        parts.map(([part, times]) => Buffer.alloc(part.length * (times + 1), part)),
      );
      for (const [id, codec] of [
        ["lz4", new LZ4()],
        ...["blosclz", "lz4", "lz4hc", "snappy", "zlib", "zstd"].map((name) => [
          "blosc",
          new Blosc(5, name, shuffle, block),
        ]),
      ])
        expect(plain.equals(await COMPRESSORS.get(id)(await codec.encode(plain), plain.length))).toBe(true);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

describe("a missing chunk", () => {
  test.each(["NaN", -999])(
    "is blank, with no warning, if the fill value %s marks missing values",
    async (fill) => {
      const map = await openMap(storeOnDisk({ ...storeV2({ fill_value: fill }), "tas/1": undefined }));
      expect([...(await map.values())]).toEqual(withSecond(Number.NaN));
      expect(map.warnings.join()).not.toMatch("lacks chunks");
    },
  );

  const grid = { name: "regular", configuration: { chunk_shape: [16] } };
  test.each([
    ["no fill value", { ...storeV2({ fill_value: null }), "tas/1": undefined }],
    [
      "a fill value that passes for data",
      storeV3({ fill_value: 0, chunk_grid: grid }, { "c/0": chunkBytes(0), "c/2": chunkBytes(2) }),
    ],
  ])("is 0, with a warning, if there is %s", async (_, files) => {
    const path = storeOnDisk(files);
    const map = await openMap(path);
    expect([...(await map.values())]).toEqual(withSecond(0));
    expect(map.warnings.join()).toMatch("lacks chunks of 'tas'");
    for (const words of [
      ["image", path, "out.png"],
      ["map", path, "out.fits"],
    ])
      expect(workspace().hpx(words).stderr).toMatch("lacks chunks of 'tas'");
  });

  test("is not assumed from a 403, or from a link to nothing", async () => {
    const server = await served(storeV2(), (answer, { url }) =>
      answer.status === 404 || url.endsWith("tas/1") ? { status: 403 } : answer,
    );
    await expect(valuesOf(server.url("data/tas"))).rejects.toThrow(/HTTP 403.*empty or withheld/);
    const path = storeOnDisk({ ...storeV2(), "tas/1": undefined });
    symlinkSync("gone", join(path, "tas/1"));
    await expect(valuesOf(path)).rejects.toMatchObject({ code: "not-found" });
  });
});

test.each([
  [{ compressor: { id: "pcodec" } }, "unknown-format", /the codec 'pcodec'/],
  [{ chunks: [2 ** 40] }, "too-large", /past the limit of 1/],
  [{ chunks: [0] }, "bad-data", /chunk shape/],
  [{ chunks: [4, 4] }, "bad-data", /chunk shape/],
  [{ dimension_separator: "/../" }, "bad-data", /separator/],
])("an array with %j is refused", async (stated, code, message) => {
  await expect(read(storeV2(stated))).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("metadata that is damaged, or leads out of the store, is refused", async () => {
  await expect(read({ ...storeV2(), "tas/.zattrs": Buffer.from("{") })).rejects.toThrow(
    /tas\/.zattrs is damaged/,
  );
  await expect(read({ ".zmetadata": json({ metadata: { "../tas/.zarray": {} } }) })).rejects.toThrow(
    /not a path inside/,
  );
});

test("a wrong checksum is refused", async () => {
  const chunk = Buffer.concat([0, 1, 2].map(chunkBytes).concat(Buffer.alloc(4)));
  await expect(read(storeV3({ codecs: ["bytes", "crc32c"] }, { "c/0": chunk }))).rejects.toThrow(
    /checksum is wrong/,
  );
});

test("a shard may have its index first, its chunks in any order, and gaps", async () => {
  const configuration = {
    chunk_shape: [16],
    codecs: ["bytes"],
    index_codecs: ["bytes"],
    index_location: "start",
  };
  const store = (first) => {
    const index = Buffer.from(BigUint64Array.of(first, 64n, -1n, -1n, 48n, 64n).buffer);
    const shard = Buffer.concat([index, chunkBytes(2), chunkBytes(0)]);
    return storeV3({ codecs: [{ name: "sharding_indexed", configuration }] }, { "c/0": shard });
  };
  expect(await read(store(112n))).toEqual(withSecond(Number.NaN));
  await expect(read(store(113n))).rejects.toThrow(/past the end of its shard/);
});

test("a store may be named by a file of its metadata", async () => {
  const path = storeOnDisk(storeV2());
  for (const name of [".zgroup", "tas/.zarray", "tas/.zattrs"])
    expect(await valuesOf(join(path, name))).toEqual(VALUES);
});

test("on a server, a store that is not consolidated needs the name of a variable", async () => {
  const server = await served(storeV2());
  await expect(openMap(server.url("data"))).rejects.toThrow(/no consolidated metadata.*name of a variable/);
  expect(await valuesOf(server.url("data/tas"))).toEqual(VALUES);
});

test("Python's numbers survive JSON, and strings that look like them stay strings", () => {
  const text =
    '{"a":[NaN,-Infinity,-9223372036854775807,0.12345678901234568],"b":"NaN \\" 12345678901234567890"}';
  const parsed = parseJson("test", text);
  expect(parsed).toEqual({
    a: [Number.NaN, -Infinity, -9223372036854775807n, 0.12345678901234568],
    b: 'NaN " 12345678901234567890',
  });
  expect(formatJson(parsed)).toBe(text);
});

describe("an array of chunks", () => {
  /** Each value is made of its own indices. */
  function counted(shape, chunks, isRemote = false) {
    const loads = [];
    const load = async (index, { start, count }) => {
      loads.push(String(index));
      return boxValues(start, count);
    };
    const array = { path: "a", type: "float64", shape, chunks, isPadded: true, isRemote, load };
    return { loads, read: chunkReader(array, new ChunkCache()) };
  }

  function boxValues([row, column], [rows, columns]) {
    return new Float64Array(rows * columns).map(
      (_, i) => 1e7 * (row + Math.floor(i / columns)) + column + (i % columns),
    );
  }

  test("gives any box, and loads each chunk once", async () => {
    const axis = fc.tuple(
      fc.nat(6),
      fc.integer({ min: 1, max: 6 }),
      fc.nat(3),
      fc.integer({ min: 1, max: 7 }),
    );
    const property = fc.asyncProperty(axis, axis, async (...axes) => {
      const [start, count, after, chunks] = [0, 1, 2, 3].map((part) => axes.map((each) => each[part]));
      const array = counted(
        after.map((more, i) => start[i] + count[i] + more),
        chunks,
      );
      for (let time = 0; time < 2; time++)
        expect(await array.read(start, count)).toEqual(boxValues(start, count));
      expect(new Set(array.loads).size).toBe(array.loads.length);
    });
    await fc.assert(property, { seed: 1 });
  });

  test("keeps one step of chunks that are too many to keep whole", async () => {
    const array = counted([32, 8 * 2 ** 15], [32, 2 ** 15]);
    for (let turn = 0; turn < 16; turn++) {
      const start = [5, (turn % 8) * 2 ** 15 + turn];
      expect(await array.read(start, [1, 3])).toEqual(boxValues(start, [1, 3]));
    }
    expect(array.loads).toHaveLength(8);
  });

  test("reads ahead on a server, within the step, once reads follow each other", async () => {
    const array = counted([3, 100], [1, 10], true);
    await array.read([1, 0], [1, 10]);
    expect(array.loads).toEqual(["1,0"]);
    await array.read([1, 10], [1, 10]);
    expect(array.loads).toEqual(["1,0", "1,1", "1,2"]);
  });
});

describe("the viewer", () => {
  const files = {
    ...storeV2(),
    "notes.txt": Buffer.from("private"),
    "tas/notes.txt": Buffer.from("private"),
  };

  test.each(["a path", "an array's path", "a URL"])(
    "serves the chunks and one file of metadata, from %s",
    async (form) => {
      const input =
        form === "a URL"
          ? (await served(files)).url("data/tas")
          : join(storeOnDisk(files), form === "a path" ? "" : "tas");
      const viewer = await serveViewer(input, { port: 0 });
      onTestFinished(() => viewer.close());
      const { inputs } = JSON.parse((await ask(viewer.url, "/inputs.json")).body);
      expect(await valuesOf(new URL(inputs[0].url, viewer.url))).toEqual(VALUES);
      for (const path of [
        "notes.txt",
        "tas/notes.txt",
        "tas/../notes.txt",
        "tas/%2e%2e%2fnotes.txt",
        "tas/7",
      ])
        expect((await ask(viewer.url, `/inputs/1/${path}`)).status, path).toBe(404);
    },
  );

  test("copies them to a site, and refuses a link that leads out", async () => {
    const [path, { path: inWorkspace }] = [storeOnDisk(files), workspace({ outside: chunkBytes(1) })];
    await saveViewer(inWorkspace("site"), path);
    expect(await valuesOf(inWorkspace("site/inputs/1"))).toEqual(VALUES);
    expect(readFileSync(inWorkspace("site/inputs/1/tas/1"))).toEqual(chunkBytes(1));
    expect(existsSync(inWorkspace("site/inputs/1/tas/notes.txt"))).toBe(false);
    rmSync(join(path, "tas/1"));
    symlinkSync(inWorkspace("outside"), join(path, "tas/1"));
    await expect(saveViewer(inWorkspace("other"), path)).rejects.toThrow(/is a link that leads out/);
  });
});
