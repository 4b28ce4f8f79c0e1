// Timers for our code and the peers'. Each gives the best of several runs, since noise only ever adds time.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { cardLines } from "../support/fits.js";
import { PYTHON } from "../support/python.js";
import { spherePoints } from "../support/sphere.js";

export const FOLDER = mkdtempSync(join(tmpdir(), "hpx-bench-"));
process.on("exit", () => rmSync(FOLDER, { recursive: true, force: true }));

export const COUNT = 1_000_000;
export const POINTS = spherePoints(COUNT);
export const OUT = [new Float64Array(COUNT), new Float64Array(COUNT)];
const HPX = [process.execPath, resolve("dist/hpx.cjs")];

/** Nanoseconds a point. */
export function perPoint(work, count = COUNT) {
  let best = Infinity;
  for (let run = 0, end = performance.now() + 700; run < 7 || performance.now() < end; run++) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return (1e6 * best) / count;
}

function savePoints([a, b]) {
  const pairs = new Float64Array(2 * a.length);
  for (let i = 0; i < a.length; i++) pairs.set([a[i], b[i]], 2 * i);
  writeFileSync(join(FOLDER, "points"), pairs);
  return join(FOLDER, "points");
}

/** Nanoseconds a point in wcslib, called from C. */
export function wcslib(direction, header, points) {
  const program = join(FOLDER, "wcslib");
  if (!existsSync(program))
    execFileSync("gcc", ["-O2", "test/bench/wcslib.c", "-o", program, "-lwcs", "-lm"]);
  return Number(
    execFileSync(program, [direction, cardLines({ NAXIS: 2, ...header }).join(""), savePoints(points)]),
  );
}

/** Seconds for a Python `statement`. The points, if any, are `a` and `b`. */
export function python(setup, statement, { points, runs = 5, threads = 1 } = {}) {
  const load = points ? `a, b = np.fromfile("${savePoints(points)}").reshape(-1, 2).T.copy()` : "";
  const program = `import timeit, warnings, numpy as np, healpy as hp\nwarnings.simplefilter("ignore")\n${load}\n${setup}
print(min(timeit.repeat(lambda: ${statement}, number=1, repeat=${runs})))`;
  const env = { ...process.env, OMP_NUM_THREADS: String(threads) };
  return Number(execFileSync(PYTHON, ["-c", program], { cwd: FOLDER, env }));
}

/** { seconds, mebibytes } of a whole command, whose `output` is removed before each run. */
export function command(words, output, runs = 5) {
  const [program, ...args] = words.split(" ");
  const result = { seconds: Infinity, mebibytes: 0 };
  for (let run = 0; run < runs; run++) {
    if (output) rmSync(join(FOLDER, output), { recursive: true, force: true });
    // Earlier outputs would otherwise go to disk during this run.
    execFileSync("sync");
    const start = performance.now();
    const line = ["-f", "%M", ...(program === "hpx" ? HPX : [program]), ...args];
    const { status, stderr } = spawnSync("/usr/bin/time", line, {
      cwd: FOLDER,
      encoding: "utf8",
      maxBuffer: 2 ** 26,
    });
    if (status !== 0) throw new Error(`${words}: ${stderr}`);
    result.seconds = Math.min(result.seconds, (performance.now() - start) / 1000);
    result.mebibytes = Math.max(result.mebibytes, Number(stderr.trim().split("\n").at(-1)) / 1024);
  }
  return result;
}

function shown(measure) {
  if (typeof measure === "number") return `${Number(measure.toPrecision(3))} ns`;
  const memory = measure.mebibytes ? `, ${Math.round(measure.mebibytes)} MiB` : "";
  const [factor, unit] = measure.seconds < 0.05 ? [1e3, "ms"] : [1, "s"];
  return `${Number((factor * measure.seconds).toPrecision(3))} ${unit}${memory}`;
}

/** One line of the table. A measure is nanoseconds a point, or { seconds, mebibytes }. */
export function report(work, ours, peer, theirs) {
  const against = peer
    ? `${peer} ${shown(theirs)} | ${((theirs.seconds ?? theirs) / (ours.seconds ?? ours)).toFixed(2)}×`
    : "|";
  console.log(`| ${work} | ${shown(ours)} | ${against} |`);
}
