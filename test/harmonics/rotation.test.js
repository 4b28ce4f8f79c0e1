import { execFileSync } from "node:child_process";
import { frameTransform } from "fits-hpx";
import { almIndex, createAlm, powerSpectra, rotateAlm, synthesizeAt } from "fits-hpx/harmonics";
import { setThreads } from "fits-hpx/node";
import { expect, onTestFinished, test, vi } from "vitest";
import { numbersIn, whiteSky } from "../support/coefficients.js";
import { random, range, spherePoints } from "../support/sphere.js";

const anglesFor = (seed) =>
  range(3)
    .map(random(seed))
    .map((share) => 720 * share - 360);
const TO_ICRS = frameTransform("galactic", "icrs");

test.each([
  ["galactic", "icrs"],
  ["ecliptic", "galactic"],
  ["icrs", "fk5"],
  ["fk5:1975", "fk4-no-e"],
  ["fk4", "euler:10,20,30"],
  ["icrs", "icrs"],
  ["icrs", "euler:25,0,40"],
  ["icrs", "euler:25,180,40"],
  ["icrs", "euler:25,179.9999999,40"],
  ["terrestrial", "euler-xyz:10,100,-50"],
])("from %s to %s, every point takes its value along", (from, to) => {
  const [[sky], points, transform] = [whiteSky(45), spherePoints(30), frameTransform(from, to)];
  expect(synthesizeAt(rotateAlm(sky, transform), ...transform.convertMany(...points))).toBeNear(
    synthesizeAt(sky, ...points),
    1e-10,
  );
});

test.each([0, 1, 2, 7, 8, 9, 130])(
  "at lmax %i, rotations compose, undo each other and keep the spectra",
  (lmax) => {
    const [sky, first, second] = [whiteSky(lmax), anglesFor(lmax), anglesFor(lmax + 1000)];
    const turned = rotateAlm(sky, first);
    expect(numbersIn(sky)).toEqual(numbersIn(whiteSky(lmax)));
    expect(numbersIn(rotateAlm(turned, first.map((angle) => -angle).reverse()))).toBeNear(
      numbersIn(sky),
      1e-11,
    );
    const both = frameTransform("icrs", `icrs+euler:${first}+euler:${second}`);
    expect(numbersIn(rotateAlm(turned, second))).toBeNear(numbersIn(rotateAlm(sky, both)), 1e-11);
    for (const [name, powers] of Object.entries(powerSpectra(sky)))
      expect(powerSpectra(turned)[name], name).toBeNear(powers, 1e-12);
  },
);

test("a point source at the pole lands where frameTransform says, past the l at which 2^−l underflows", () => {
  const source = createAlm(1200);
  for (let l = 0; l <= 1200; l++) source.real[l] = Math.sqrt((2 * l + 1) / (4 * Math.PI));
  const turned = rotateAlm(source, TO_ICRS);
  const [lon, lat] = TO_ICRS.convert(0, 90);
  const peak = 1201 ** 2 / (4 * Math.PI);
  expect(synthesizeAt(turned, [lon], [lat])[0] / peak).toBeNear(1, 1e-11);
  expect(powerSpectra(turned).TT).toBeNear(Array(1201).fill(1 / (4 * Math.PI)), 1e-12);
});

test("threads give the same bits, report progress and can be stopped", async () => {
  vi.stubEnv("HPX_EAGER_THREADS", "1");
  setThreads(2);
  const warn = vi.spyOn(process, "emitWarning");
  onTestFinished(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
    setThreads();
  });
  const [sky, stopper, fractions] = [whiteSky(200), new AbortController(), []];
  const { signal } = stopper;
  const turned = await rotateAlm(sky, TO_ICRS, { signal, onProgress: (done) => fractions.push(done) });
  expect(numbersIn(turned)).toBeNear(numbersIn(rotateAlm(sky, TO_ICRS)), 0);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([fractions.length > 4, fractions.at(-1)]).toEqual([true, 1]);
  const onProgress = () => stopper.abort(new Error("enough"));
  await expect(rotateAlm(sky, TO_ICRS, { signal, onProgress })).rejects.toThrow("enough");
  expect(warn).not.toHaveBeenCalled();
});

test("without WebAssembly, the result is the same", () => {
  const program = `
    delete globalThis.WebAssembly;
    const { rotateAlm } = await import("fits-hpx/harmonics");
    const { numbersIn, whiteSky } = await import("./test/support/coefficients.js");
    console.log(numbersIn(rotateAlm(whiteSky(30), [10, 20, 30])).join());`;
  const printed = execFileSync(process.execPath, ["--input-type=module", "-e", program], {
    encoding: "utf8",
  });
  expect(printed.split(",").map(Number)).toBeNear(numbersIn(rotateAlm(whiteSky(30), [10, 20, 30])), 1e-13);
});

test("a turn of the axes about the pole adds m times its angle to each phase", () => {
  const alm = createAlm(3);
  const at = almIndex(3, 3, 2);
  alm.real[at] = 1;
  const { real, imaginary } = rotateAlm(alm, [15, 0, 0]);
  expect([real[at], imaginary[at]]).toBeNear([Math.sqrt(3) / 2, 0.5], 1e-15);
});

test.each([
  [frameTransform("fk4", "icrs"), /no rotation: FK4's E-terms.*fk4-no-e/],
  [frameTransform("terrestrial", "terrestrial+authalic:WGS84"), /no rotation: an authalic latitude/],
  ["icrs", /a rotation is a frameTransform/],
  [[1, 2], /three Euler angles/],
  [[1, NaN, 3], /an Euler angle must be a finite number/],
])("what is no rotation is refused (%#)", (rotation, message) => {
  expect(() => rotateAlm(createAlm(2), rotation)).toThrow(message);
});
