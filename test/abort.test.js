import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { analyze, createAlm, smooth, spectraOf, synthesize } from "fits-hpx/harmonics";
import * as hpx from "fits-hpx/node";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "abort-"));
afterAll(() => rmSync(folder, { recursive: true }));

function mapOf(nside, name = "T") {
  const grid = hpx.healpix({ nside });
  const values = new Float32Array(grid.size).map((_, cell) => cell % 7);
  return hpx.createMap({ grid, values, name, frame: "icrs" });
}

// Each job below would take many seconds, and some would take minutes.
const map = mapOf(512);
const TURN = { frame: "galactic", nside: 1024 };
const PICTURE = { projection: "MOL", size: [4000, 2000], method: "area" };
const turned = () => hpx.regrid(map, TURN);
const picture = async () => hpx.project(await turned(), { projection: "MOL", size: [4000, 2000] });
const cutout = await hpx.project(mapOf(8), { projection: "TAN", size: [64, 64], scale: 0.5 });
const fine = hpx.healpix({ nside: 4096 });

const JOBS = {
  regrid: async (signal) => (await hpx.regrid(map, { ...TURN, signal })).values(),
  project: (signal) => hpx.project(map, { ...PICTURE, signal }),
  mosaic: (signal) => hpx.mosaic(cutout, { grid: fine, signal }),
  toMap: (signal) => hpx.toMap(map, { smooth: 1, iterations: 50, signal }),
  "toMap of an image": (signal) => hpx.toMap(cutout, { nside: 4096, signal }),
  toImage: (signal) => hpx.toImage(map, { ...PICTURE, signal }),
  values: async (signal) => (await turned()).values({ signal }),
  "values of counts": async (signal) => (await hpx.regrid(mapOf(512, "HITS"), TURN)).values({ signal }),
  "values two steps on": async (signal) =>
    (await hpx.regrid(await turned(), { nside: 1 })).values({ signal }),
  valueAt: async (signal) => (await turned()).valueAt(0, 0, { signal }),
  "an image's values": async (signal) => (await picture()).values({ signal }),
  toFits: async (signal) => hpx.toFits(await turned(), { signal }),
  "toFits of a layout": async (signal) => hpx.toFits(await hpx.mapToImage(await turned()), { signal }),
  toPng: async (signal) => hpx.toPng(await picture(), { signal }),
  save: async (signal) => hpx.save(join(folder, "map.fits"), await turned(), { signal }),
  "save of a PNG": async (signal) => hpx.save(join(folder, "map.png"), await picture(), { signal }),
  smooth: (signal) => smooth(map, { fwhm: 1, iterations: 50, signal }),
  spectraOf: (signal) => spectraOf(map, { iterations: 50, signal }),
  analyze: async (signal) => analyze(map.grid, await map.values(), { iterations: 50, signal }),
  synthesize: (signal) => synthesize(hpx.healpix({ nside: 1024 }), createAlm(2000), { signal }),
  saveHips: (signal) => hpx.saveHips(join(folder, "hips"), map, { tileWidth: 16, signal }),
};

test.each(Object.entries(JOBS))("a timer stops %s, which leaves nothing", async (_, job) => {
  const controller = new AbortController();
  const reason = new Error("enough");
  setTimeout(() => controller.abort(reason), 30);
  await expect(job(controller.signal)).rejects.toBe(reason);
  expect(readdirSync(folder)).toEqual([]);
});

test("a signal that is aborted already, or is no signal, is met before any work", async () => {
  await expect(hpx.regrid(map, { signal: AbortSignal.abort("no") })).rejects.toBe("no");
  await expect(map.values({ signal: new AbortController() })).rejects.toThrow(/must be an AbortSignal/);
});

test("a HiPS that is aborted after some tiles leaves its empty folder empty", async () => {
  const hips = join(folder, "begun");
  mkdirSync(hips);
  const controller = new AbortController();
  const onProgress = () => existsSync(join(hips, "properties")) && controller.abort(true);
  await expect(hpx.saveHips(hips, mapOf(8), { onProgress, signal: controller.signal })).rejects.toBe(true);
  expect(readdirSync(hips)).toEqual([]);
  rmSync(hips, { recursive: true });
});

test.each(["T", "HITS"])("one reader's abort spoils %s for no other, then or later", async (name) => {
  const small = mapOf(8, name);
  const bytes = await hpx.toFits(small);
  let [begin, release, gate] = [];
  const begun = new Promise((resolve) => {
    begin = resolve;
  });
  const source = {
    size: bytes.length,
    async read(offset, into) {
      if (gate) begin();
      await gate;
      into.set(bytes.subarray(offset, offset + into.length));
    },
  };
  const result = await hpx.regrid(await hpx.openMap(source), { frame: "galactic" });
  gate = new Promise((resolve) => {
    release = resolve;
  });
  const controller = new AbortController();
  const first = result.values({ signal: controller.signal });
  // The source says when the work has begun.
  await begun;
  const second = result.values();
  controller.abort("no");
  release();
  await expect(first).rejects.toBe("no");
  const expected = await (await hpx.regrid(small, { frame: "galactic" })).values();
  expect(await second).toEqual(expected);
  expect(await result.values()).toEqual(expected);
});

test("a signal that never fires changes no result, even of jobs that take turns", async () => {
  const small = mapOf(4);
  const values = await small.values();
  const all = (options) =>
    Promise.all([
      analyze(small.grid, [values, values, values], options),
      spectraOf(small, options),
      smooth(small, { fwhm: 9, ...options }).then((made) => hpx.toFits(made, options)),
      hpx.toMap(small, { frame: "galactic", ...options }).then((made) => hpx.toFits(made, options)),
      hpx.toImage(small, options).then((made) => hpx.toFits(made, options)),
    ]);
  expect(await all({ signal: new AbortController().signal })).toEqual(await all({}));
});
