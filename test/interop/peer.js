// The reference programs. A missing one fails the tests.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { afterAll, expect } from "vitest";
import { parsePeerJson } from "../support/expected.js";
import { CONDA_PYTHON, PYTHON } from "../support/python.js";

export const CORPUS = resolve(process.env.HPX_CORPUS ?? "../shared/corpus");
export const HEALPY_DATA = "/usr/share/healpy/test/data";

/**
 * `peer("module.function", ...arguments)` calls into test/peers, in one Python process a test file.
 * `python` is "debian", or "conda" for Zarr 3.
 */
export function usePeers({ python = "debian" } = {}) {
  const interpreter = { debian: PYTHON, conda: CONDA_PYTHON }[python];
  const child = spawn(interpreter, ["-B", "test/peers/serve.py"], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  afterAll(() => child.stdin.end());
  return async (name, ...args) => {
    child.stdin.write(
      `${JSON.stringify([name, args], (_, value) => (ArrayBuffer.isView(value) ? [...value] : value))}\n`,
    );
    const { value, done } = await lines.next();
    if (done) throw new Error("the Python peers have stopped");
    const { result, error } = parsePeerJson(value);
    if (error) throw new Error(error);
    return result;
  };
}

export function expectVerified(...paths) {
  for (const path of paths) {
    const { stdout, stderr, error } = spawnSync("fitsverify", [path], { encoding: "utf8" });
    expect(error ?? stdout + stderr).toMatch("found 0 warning(s) and 0 error(s)");
  }
}

/** Runs in `folder` with short names, since HPXcvt aborts on long paths. */
export const hpxcvt = (folder, ...args) => execFileSync("HPXcvt", args, { cwd: folder, stdio: "pipe" });
