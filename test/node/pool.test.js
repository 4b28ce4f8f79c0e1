// The pool, as a program and the command meet it. Each task's own tests hold its output for any number of threads.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, rmSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { ParameterError, setThreads } from "fits-hpx/node";
import { expect, test, vi } from "vitest";
import { COMMAND, workspace } from "../support/command.js";
import { indices, mapFile } from "../support/fits.js";

/** Changes the frame of a map in a program of its own, which must then end by itself. */
function turn({ nside, threads, eager = "", library = "dist" }) {
  const program = `
    import { createHash } from "node:crypto";
    import { createMap, healpix, regrid, setThreads, toFits } from "${pathToFileURL(`${library}/node/index.js`)}";
    let started = 0;
    process.on("worker", () => started++);
    setThreads(${threads});
    const grid = healpix({ nside: ${nside} });
    const values = Float32Array.from({ length: grid.size }, (_, cell) => cell % 101);
    const turned = await regrid(createMap({ grid, values, frame: "galactic" }), { frame: "icrs", method: "bilinear" });
    const digest = createHash("sha1").update(await toFits(turned)).digest("hex");
    setImmediate(() => console.log(JSON.stringify({ started, digest })));`;
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
    env: { ...process.env, HPX_EAGER_THREADS: eager },
    encoding: "utf8",
  });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("a small job starts no thread", () => {
  expect(turn({ nside: 64, threads: 4 }).started).toBe(0);
});

test("a large job starts as many threads as are allowed, the caller's being one", () => {
  expect(turn({ nside: 512, threads: 3 }).started).toBe(2);
});

test("a bundle that left the worker's file behind does the work on one thread", () => {
  const { path } = workspace({ "package.json": '{ "type": "module" }' });
  cpSync("dist", path("dist"), { recursive: true, filter: (name) => !name.endsWith(".d.ts") });
  symlinkSync(resolve("node_modules"), path("node_modules"));
  rmSync(path("dist/node/worker.cjs"));
  const alone = turn({ nside: 64, threads: 1, eager: "1" });
  expect(alone.started).toBe(0);
  expect(turn({ nside: 64, threads: 2, eager: "1", library: path("dist") })).toEqual({
    ...alone,
    started: 1,
  });
});

test.each([0, 1.5, Number.NaN])("%d threads are refused", (count) => {
  expect(() => setThreads(count)).toThrow(ParameterError);
});

test("Ctrl-C stops a command whose threads are at work, and leaves no output", async () => {
  const map = mapFile([{ name: "T", values: indices(12 * 16 ** 2) }], { COORDSYS: "G" });
  const { folder, list } = workspace({ "map.fits": map });
  const words = "map map.fits out.fits --frame icrs --nside 4096 --method bilinear --threads 2";
  const child = spawn(process.execPath, [COMMAND, ...words.split(" ")], { cwd: folder });
  await vi.waitUntil(() => list().length > 1, { timeout: 60_000 });
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(list()).toEqual(["map.fits"]);
});
