import { describe, expect, test } from "vitest";
import { placeOf } from "../../src/bytes/place.ts";
import { openImage, openMap } from "../../src/formats/open.ts";
import { healpix } from "../../src/grid/healpix.ts";
import { healpix64 } from "../../src/grid/healpix64.ts";
import { createMap } from "../../src/map/create.ts";
import { createMultiOrderMap } from "../../src/map/to-multi-order.ts";
import { lensOf, stepOf } from "../../src/viewer/view.ts";
import { imageSource } from "../../src/viewer/work/image-source.ts";
import { mapSource } from "../../src/viewer/work/map-source.ts";
import { partsOf } from "../../src/viewer/work/multipart.ts";
import { outlineMarks } from "../../src/viewer/work/outlines.ts";
import { ScatteredSource } from "../../src/viewer/work/scattered-source.ts";
import { Sheet } from "../../src/viewer/work/sheet.ts";
import { imageFile } from "../support/fits.js";
import { madeHips, serveHips } from "../support/hips.js";
import { mesh, range, zip } from "../support/sphere.js";

const WORK = { signal: new AbortController().signal, progress() {}, depth: "full" };
const POINTS = zip(
  ...mesh(
    range(10).map((i) => 7.3 + 35 * i),
    range(5).map((i) => 27 * i - 55.1),
  ),
);

function sightOf(code, view, surface = { type: "globe", code, parameters: {}, frame: { name: "icrs" } }) {
  const shot = { width: 300, height: 150, surface, view: { x: 0, y: 0, roll: 0, span: 330, ...view } };
  return { lens: lensOf(shot), step: stepOf(shot) };
}

async function lastValues(source, sight) {
  let last;
  for await (const pass of source.passes(sight, WORK)) last = pass;
  return last.channels[0];
}
const litIn = (values) => values.filter((value) => value > 0).length;

test.each([
  [128, "ring"],
  [100, "ring"],
  [1024, "nested"],
])("each of 50 lone cells lights one pixel, at nside %i %s", async (nside, ordering) => {
  const grid = healpix({ nside, ordering });
  const values = new Uint8Array(grid.size);
  for (const point of POINTS) values[grid.pixelAt(...point)] = 1;
  const source = mapSource(createMap({ grid, values }), [0], "mean", false);
  expect(litIn(await lastValues(source, sightOf("MOL")))).toBe(50);
});

test("so does each cell of a partial map at nside 2^20, and of a multi-order map at order 29", async () => {
  const [grid, finest] = [healpix({ nside: 2 ** 20 }), healpix64({ nside: 2 ** 29, ordering: "nested" })];
  const values = POINTS.map((_, i) => i + 1);
  const uniq = POINTS.map((point) => 4n ** 30n + finest.pixelAt(...point));
  const cells = POINTS.map((point) => grid.pixelAt(...point));
  for (const map of [createMap({ grid, cells, values }), await createMultiOrderMap({ uniq, values })]) {
    const drawn = await lastValues(mapSource(map, [0], "mean", false), sightOf("MOL"));
    expect(drawn.filter(Number.isFinite).sort()).toBeNear(values, 1e-6);
  }
});

test.each(["SIN", "MOL", "TAN"])("a cell of order 29 has its own area and outline in %s", async (code) => {
  const finest = healpix64({ nside: 2 ** 29, ordering: "nested" });
  const cell = finest.pixelAt(211.7, 33.3);
  const map = await createMultiOrderMap({ uniq: [4n ** 30n + cell], values: [5] });
  const [source, [x, y]] = [mapSource(map, [0], "mean", false), finest.center(cell)];
  const width = Math.sqrt(41252.96125 / 12) / 2 ** 29;
  const sight = sightOf(code, { x, y, span: 6 * width });
  expect(litIn(await lastValues(source, sight)) / 50 ** 2).toBeNear(1, 0.02);
  expect(source.cellAt([x, y]).name).toBe(`${cell} at order 29`);
  expect(outlineMarks(source, sight, 1)[0].marks[0].paths).toHaveLength(1);
});

test("an image is drawn with its first row at the bottom, and a lone pixel survives its shrinking", async () => {
  const values = new Float32Array(1200 * 600);
  values[10 * 1200 + 1001] = 16;
  const source = imageSource([new Sheet(await openImage(imageFile(values, [1200, 600])), 0)], "mean");
  const drawn = await lastValues(source, sightOf("", { x: 600, y: 300, span: 1200 }, { type: "flat" }));
  expect([litIn(drawn), drawn[147 * 300 + 250]]).toBeNear([1, 1], 1e-6);
  expect(source.cellAt([1001.5, 589.5]).name).toBe("1002, 11");
});

test("a HiPS is read at the order that suits the view, and only where the view is", async () => {
  const server = await serveHips(madeHips({ order: 9, width: 64, valueIn: (order) => order }));
  const source = mapSource(await openMap(server.address), [0], "mean", true);
  const ordersIn = async (sight) => new Set((await lastValues(source, sight)).filter(Number.isFinite));
  expect(await ordersIn(sightOf("MOL"))).toEqual(new Set([0]));
  expect(server.tiles()).toHaveLength(12);
  expect(await ordersIn(sightOf("SIN", { x: 40, y: 20, span: 0.3 }))).toEqual(new Set([9]));
  expect(server.tiles().length).toBeLessThan(30);
});

describe("scattered reads", () => {
  const bytes = Buffer.from(new Uint32Array(2 ** 20).map((_, i) => i).buffer);
  const part = ([first, last]) =>
    Buffer.concat([
      Buffer.from(`\r\n--cut\r\nContent-Range: bytes ${first}-${last}/${bytes.length}\r\nA: b\r\n\r\n`),
      bytes.subarray(first, last + 1),
    ]);
  const rangesOf = ({ headers }) =>
    Array.from(headers.range.matchAll(/(\d+)-(\d+)/g), (found) => found.slice(1).map(Number));
  const several = (usual, request) =>
    rangesOf(request).length < 2
      ? usual
      : {
          status: 206,
          headers: { ...usual.headers, "content-type": "multipart/byteranges; boundary=cut" },
          body: Buffer.concat([...rangesOf(request).map(part), Buffer.from("\r\n--cut--\r\n")]),
        };

  test.each([
    ["takes several ranges", several, 5],
    ["takes one", undefined, 252],
  ])("are right from a server that %s", async (_, alter, mostRequests) => {
    const server = await serveHips({ big: bytes }, alter);
    const url = `${server.origin}/big`;
    const source = new ScatteredSource(url, (await placeOf(url)).source);
    const wanted = range(250).map((i) => 4001 * (249 - i));
    const found = new Uint32Array(250);
    await Promise.all(wanted.map((at, i) => source.read(4 * at, new Uint8Array(found.buffer, 4 * i, 4))));
    expect([...found]).toEqual(wanted);
    expect(server.log.length).toBeLessThanOrEqual(mostRequests);
  });

  test("take no part that is cut short, or from a file of another size", () => {
    const body = Buffer.concat([part([4, 7]), part([40, 47])]);
    expect(partsOf(body, bytes.length).map(({ start }) => start)).toEqual([4, 40]);
    expect(partsOf(body.subarray(0, -1), bytes.length)).toHaveLength(1);
    expect(partsOf(body, bytes.length + 1)).toEqual([]);
  });
});
