// The viewer's server and its static site, as a page and as other clients see them.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { createMap, healpix, openMap, saveHips, saveViewer, serveViewer, toFits } from "fits-hpx/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { workspace } from "../support/command.js";
import { serve } from "../support/server.js";
import { ask } from "../support/view.js";

const grid = healpix({ nside: 32, ordering: "nested" });
const VALUES = new Float64Array(grid.size).map((_, cell) => cell);
const MAP = Buffer.from(await toFits(createMap({ grid, values: VALUES, frame: "icrs" })));
const TILING = { tileWidth: 16, formats: ["fits"] };
const TILE = "Norder1/Dir0/Npix5.fits";

async function served(inputs, options) {
  const server = await serveViewer(inputs, { port: 0, ...options });
  onTestFinished(server.close);
  const list = JSON.parse((await ask(server.url, "/inputs.json")).body);
  return { ...server, list, first: `/${list.inputs[0]?.url}`, ask: (...rest) => ask(server.url, ...rest) };
}

async function elsewhere(files, alter) {
  const server = await serve(files, alter);
  onTestFinished(server.close);
  return server;
}

const filesIn = (folder) => (name) =>
  existsSync(`${folder}/${name}`) && !name.endsWith("/") ? readFileSync(`${folder}/${name}`) : undefined;

async function expectValuesAt(url) {
  const map = await openMap(url);
  expect(await map.values()).toBeNear(VALUES, 0);
  map.close();
}

async function withHips() {
  const space = workspace({ "map.fits": MAP, "secret.txt": "secret" });
  await saveHips(space.path("hips"), space.path("map.fits"), TILING);
  return space;
}

describe("serveViewer", () => {
  test("it gives the page under a strict policy, on the loopback address", async () => {
    const { url, list, ask } = await served();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(list).toEqual({ inputs: [], overlays: [] });
    const { body, headers } = await ask("/?any=query");
    expect(body).toEqual(readFileSync("dist/viewer/index.html"));
    expect(headers["content-type"]).toMatch(/^text\/html/);
    expect(headers["content-security-policy"]).toMatch(
      /default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/,
    );
    expect(headers["content-security-policy"]).not.toMatch(/'unsafe-/);
    expect(headers["access-control-allow-origin"]).toBeUndefined();
    expect((await ask("/worker.js")).headers["content-type"]).toMatch(/^text\/javascript/);
  });

  test("paths, gzip, bytes and a HiPS all open from it, under names that tell no folder", async () => {
    const { path, write } = await withHips();
    write("a #1 ü%.fits.gz", gzipSync(MAP));
    const { url, list } = await served([
      path("map.fits"),
      path("a #1 ü%.fits.gz"),
      MAP,
      path("hips/properties"),
    ]);
    expect(list.inputs.map(({ name }) => name)).toEqual(["map.fits", "a #1 ü%.fits.gz", "data", "hips"]);
    for (const input of list.inputs) await expectValuesAt(new URL(input.url, url));
  });

  test("any list of ranges gives those bytes", async () => {
    const { first, ask } = await served(workspace({ "map.fits": MAP }).path("map.fits"));
    const range = fc
      .tuple(fc.nat(MAP.length - 1), fc.nat(3000))
      .map(([start, more]) => [start, start + more]);
    const property = fc.asyncProperty(fc.array(range, { minLength: 1, maxLength: 4 }), async (ranges) => {
      const { status, headers, body } = await ask(first, {
        headers: { range: `bytes=${ranges.map((ends) => ends.join("-")).join(", ")}` },
      });
      const boundary = /^multipart\/byteranges; boundary=(.+)/.exec(headers["content-type"])?.[1];
      const text = body.toString("latin1");
      const parts = boundary
        ? text.split(`\r\n--${boundary}`).slice(1, -1)
        : [`\r\nContent-Range: ${headers["content-range"]}\r\n\r\n${text}`];
      expect([status, ...parts]).toEqual([
        206,
        ...ranges.map(([start, last]) => {
          const stated = `bytes ${start}-${Math.min(last, MAP.length - 1)}/${MAP.length}`;
          return `\r\nContent-Range: ${stated}\r\n\r\n${MAP.toString("latin1", start, last + 1)}`;
        }),
      ]);
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test.each([
    ["bytes=-10", 206, 10],
    [`bytes=${MAP.length - 3}-`, 206, 3],
    [`bytes=${MAP.length}-`, 416, undefined],
    ["bytes=9-3", 200, MAP.length],
    ["rows=1-2", 200, MAP.length],
    [`bytes=${Array(1000).fill("0-")}`, 200, MAP.length],
  ])("an unusual range is answered as RFC 9110 says: case %#", async (range, status, length) => {
    const { first, ask } = await served(MAP);
    const answer = await ask(first, { headers: { range } });
    expect(answer.status).toBe(status);
    if (length) expect(answer.body.equals(MAP.subarray(-length))).toBe(true);
    else expect(answer.headers["content-range"]).toBe(`bytes */${MAP.length}`);
  });

  test("a file that is written again has a new tag, and its new bytes", async () => {
    const { path, write } = workspace({ "map.fits": MAP });
    const { first, ask } = await served(path("map.fits"));
    const { headers, body } = await ask(first, { method: "HEAD" });
    expect([Number(headers["content-length"]), body.length]).toEqual([MAP.length, 0]);
    expect((await ask(first, { headers: { "if-none-match": headers.etag } })).status).toBe(304);
    write("new.fits", "newer");
    renameSync(path("new.fits"), path("map.fits"));
    const stale = { "if-none-match": headers.etag, "if-range": headers.etag, range: "bytes=0-1" };
    expect(String((await ask(first, { headers: stale })).body)).toBe("newer");
  });

  test("other hosts and other methods are refused", async () => {
    const { url, first, ask } = await served(MAP);
    const { port } = new URL(url);
    const statusFor = async (options) => (await ask(first, options)).status;
    for (const host of [`maps.example:${port}`, `127.0.0.1.example:${port}`, "127.0.0.1", "localhost:1"])
      expect(await statusFor({ headers: { host } }), host).toBe(403);
    expect(await statusFor({ headers: { host: `localhost:${port}` } })).toBe(200);
    for (const method of ["POST", "PUT", "DELETE", "OPTIONS"]) expect(await statusFor({ method })).toBe(405);
  });

  test("nothing is served but the page and the inputs, and no input as a page", async () => {
    const { path, write } = await withHips();
    write("hips/notes.txt", "secret");
    write("map.html", MAP);
    const { list, ask } = await served([path("hips"), path("map.html")]);
    const [hips, file] = list.inputs.map(({ url }) => `/${url}`);
    const ways = [
      "../secret.txt",
      "%2e%2e/secret.txt",
      "..%2fsecret.txt",
      "..\\secret.txt",
      path("secret.txt"),
    ];
    for (const start of ["/", hips, `${hips}Norder0/../`, file.replace("map.html", "")])
      for (const way of [...ways, "secret.txt", "notes.txt", "../hpx.cjs", "%", "%00"])
        expect((await ask(start + way)).status, start + way).toBe(404);
    expect((await ask(file)).headers["content-type"]).toBe("application/octet-stream");
  });

  test("links are followed only within a folder, whenever they were made", async () => {
    const { path, read } = await withHips();
    const relink = (tile, target) => {
      rmSync(path(`hips/${tile}`), { force: true });
      symlinkSync(path(target), path(`hips/${tile}`));
    };
    const [inner, late] = [6, 7].map((index) => TILE.replace("5", index));
    relink(TILE, "secret.txt");
    relink(inner, `hips/${late}`);
    const faults = [];
    const { first, ask, warnings } = await served(path("hips"), {
      onError: (error) => faults.push(error.message),
    });
    expect(warnings).toEqual([expect.stringContaining(`${TILE} is a link that leads out of`)]);
    expect((await ask(first + TILE)).status).toBe(404);
    expect((await ask(first + inner)).body).toEqual(read(`hips/${late}`));
    relink(late, "secret.txt");
    expect((await ask(first + late)).status).toBe(403);
    expect(faults).toEqual([expect.stringContaining(`${late} is a link`)]);
  });

  test("a HiPS with no properties, no MOC and a gzipped tile opens as it does from the disk", async () => {
    const { path, read, write } = await withHips();
    write(`hips/${TILE}.gz`, gzipSync(read(`hips/${TILE}`)));
    for (const name of [TILE, "properties", "Moc.fits"]) rmSync(path(`hips/${name}`));
    const { url, first } = await served(path("hips"));
    await expectValuesAt(new URL(first, url));
  });

  test("a URL is relayed with its key, which the page never sees, and nothing beside it is", async () => {
    const { folder } = await withHips();
    const other = await elsewhere((name) => (name === "hips" ? undefined : filesIn(folder)(name)));
    const { url, list, ask } = await served([other.url("map.fits?key=k3y"), other.url("hips/?key=k3y")]);
    expect(JSON.stringify(list)).not.toMatch(/k3y|http/);
    for (const input of list.inputs) await expectValuesAt(new URL(input.url, url));
    for (const way of [
      "1/secret.txt",
      "2/../secret.txt",
      "2/%2e%2e/secret.txt",
      "2/Norder0/../../secret.txt",
    ])
      expect((await ask(`/inputs/${way}`)).status).toBe(404);
    expect(other.log.filter((each) => !/^\/(map\.fits|hips\/[^%]+)\?key=k3y$/.test(each.url))).toEqual([]);
  });

  test("several ranges of a URL are passed on, or cut to the first where its server takes only one", async () => {
    const type = "multipart/byteranges; boundary=b";
    const other = await elsewhere({ "many.fits": MAP, "one.fits": MAP }, (_, { url, headers }) =>
      url === "/many.fits" && headers.range.includes(",")
        ? { status: 206, headers: { "content-type": type }, body: Buffer.from(headers.range) }
        : undefined,
    );
    const { list, ask } = await served([other.url("many.fits"), other.url("one.fits")]);
    const options = { headers: { range: "bytes=0-5,90000-90003" } };
    const [many, one] = await Promise.all(list.inputs.map(({ url }) => ask(`/${url}`, options)));
    expect([many.headers["content-type"], String(many.body)]).toEqual([type, options.headers.range]);
    expect([one.status, String(one.body)]).toEqual([206, "SIMPLE"]);
  });

  test("a tile that its server refuses is an error, not a blank", async () => {
    const { folder } = await withHips();
    const other = await elsewhere(filesIn(folder), (_, { url }) =>
      url.endsWith(TILE) ? { status: 401, headers: {} } : undefined,
    );
    const { first, ask } = await served(other.url("hips/"));
    expect((await ask(first + TILE)).status).toBe(502);
  });

  test("a port that is taken is an error only if it was named, and a signal frees it", async () => {
    const stop = new AbortController();
    const [one, two] = [
      await served([], { port: undefined, signal: stop.signal }),
      await served([], { port: undefined }),
    ];
    expect(two.url).not.toBe(one.url);
    const port = Number(new URL(one.url).port);
    await expect(serveViewer([], { port })).rejects.toThrow(
      `cannot listen on port ${port}: another program has it`,
    );
    stop.abort();
    expect((await served([], { port })).url).toBe(one.url);
  });
});

describe("saveViewer", () => {
  const listIn = (folder) => JSON.parse(readFileSync(`${folder}/inputs.json`));

  test("the site opens under a sub-path of a server that ignores ranges", async () => {
    const { folder, path } = await withHips();
    const other = await elsewhere({ "far.fits": MAP });
    await saveViewer(path("a/site"), [path("map.fits"), path("hips"), other.url("far.fits")], {
      assumeNside: 32,
    });
    const files = filesIn(folder);
    const plain = await elsewhere(files, (_, { url }) => {
      const body = files(url.slice(1));
      return body && { status: 200, headers: {}, body };
    });
    const { inputs } = listIn(path("a/site"));
    expect(inputs.map(({ options }) => options)).toEqual(Array(3).fill({ assumeNside: 32 }));
    for (const { url } of inputs) await expectValuesAt(plain.url(`a/site/${url}`));
    expect(other.log.length).toBeLessThan(3);
    expect(readdirSync(path("a/site")).sort()).toEqual(
      [...readdirSync("dist/viewer"), "inputs", "inputs.json"].sort(),
    );
  });

  test("a remote HiPS stays where it is, with a warning and without its key", async () => {
    const { folder, path } = await withHips();
    const other = await elsewhere(filesIn(folder));
    const { warnings } = await saveViewer(path("site"), other.url("hips/?key=k3y"));
    expect(listIn(path("site")).inputs[0].url).toBe(`${other.origin}/hips/`);
    expect(warnings).toEqual([expect.stringMatching(/not copied.*CORS/)]);
  });

  test("replacing takes the old inputs away, and keeps other files", async () => {
    const { path, read, write } = workspace({ "one.fits": MAP, "two.fits": MAP });
    await saveViewer(path("site"), [path("one.fits"), path("two.fits")]);
    write("site/notes.txt", "mine");
    await expect(saveViewer(path("site"), path("two.fits"))).rejects.toMatchObject({ code: "output-exists" });
    await saveViewer(path("site"), path("two.fits"), { overwrite: true });
    expect(readdirSync(path("site/inputs"), { recursive: true })).toEqual(["1", "1/two.fits"]);
    expect(String(read("site/notes.txt"))).toBe("mine");
  });

  test("a user's own folder called inputs is never replaced", async () => {
    const { folder, path, list } = workspace();
    mkdirSync(path("inputs"));
    await expect(saveViewer(folder, MAP, { overwrite: true })).rejects.toThrow(/inputs is in the way/);
    expect(list()).toEqual(["inputs"]);
  });

  test("a stop leaves no site, or the old one", async () => {
    const { folder, path } = workspace();
    await saveViewer(path("old"));
    const before = readdirSync(folder, { recursive: true });
    for (const name of ["new/site", "old"]) {
      const stop = new AbortController();
      const options = { overwrite: true, signal: stop.signal, onProgress: () => stop.abort() };
      await expect(saveViewer(path(name), MAP, options)).rejects.toMatchObject({ name: "AbortError" });
    }
    expect(readdirSync(folder, { recursive: true })).toEqual(before);
  });
});

describe("saveHips with the viewer", () => {
  test("it adds the page to a finished HiPS, changes none of its files, and outlasts a replacement", async () => {
    const { path, read } = await withHips();
    const properties = read("hips/properties");
    await saveHips(path("hips"), path("map.fits"), { ...TILING, viewer: true });
    expect(read("hips/properties")).toEqual(properties);
    expect(JSON.parse(read("hips/inputs.json")).inputs).toEqual([{ name: "hips", url: "./" }]);
    await saveHips(path("hips"), path("map.fits"), { ...TILING, tileWidth: 32, overwrite: true });
    expect(read("hips/index.html")).toEqual(readFileSync("dist/viewer/index.html"));
    await expectValuesAt(path("hips"));
  });

  test("another index page is replaced only if that is asked for", async () => {
    const { path, read } = await withHips();
    writeFileSync(path("hips/index.html"), "mine");
    const save = (overwrite) =>
      saveHips(path("hips"), path("map.fits"), { ...TILING, viewer: true, overwrite });
    await expect(save(false)).rejects.toMatchObject({ code: "output-exists" });
    expect(String(read("hips/index.html"))).toBe("mine");
    await save(true);
    expect(read("hips/index.html")).toEqual(readFileSync("dist/viewer/index.html"));
  });
});
