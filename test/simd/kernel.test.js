import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";

const PROGRAM = `
  const { createProjection, frameTransform, healpix } = await import("fits-hpx");
  const { HARD_POINTS } = await import("./test/support/sphere.js");
  const results = [createProjection("HPX", { H: 5, K: 4 }), createProjection("XPH"), createProjection("AIT")].map(
    (projection) => projection.inverseMany(...projection.forwardMany(...HARD_POINTS)),
  );
  const grid = healpix({ nside: 64 });
  results.push(grid.centerMany(grid.toNestedMany(grid.pixelAtMany(...HARD_POINTS))));
  results.push(frameTransform("icrs", "galactic").convertMany(...HARD_POINTS));
  const { analyze, gaussianSky, synthesize } = await import("fits-hpx/harmonics");
  const coarse = healpix({ nside: 12 });
  const maps = synthesize(coarse, gaussianSky({ TT: Array(200).fill(1), EE: Array(200).fill(1) }, { seed: 1 }));
  const sums = [...maps, ...analyze(coarse, maps, { iterations: 0 }).map(({ real }) => real)].flatMap((list) => [...list]);
  console.log(JSON.stringify({ instances: globalThis.instances, sums, numbers: results.flat().flatMap((axis) => [...axis]) }));`;

const after = (setup) =>
  JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", setup + PROGRAM], { maxBuffer: 2 ** 26 }),
  );

test("batches use WebAssembly, and give the same results where it is absent or forbidden", () => {
  const { instances, numbers, sums } = after(`
    globalThis.instances = 0;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(module) { super(module); globalThis.instances++; }
    };`);
  expect(instances).toBe(5);
  const forbidden = "WebAssembly.Module = function () { throw new EvalError('refused by policy'); };";
  for (const setup of ["delete globalThis.WebAssembly;", forbidden]) {
    const plain = after(setup);
    expect(plain.numbers).toEqual(numbers);
    // These are added up in another order.
    expect(plain.sums).toBeNear(sums, 1e-11);
  }
});
