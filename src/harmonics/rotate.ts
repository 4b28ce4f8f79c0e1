// The coefficients of the same sky in another frame: a turn about the pole, a tilt, and another turn about the pole.
import type { AbortOptions } from "../core/abort.ts";
import { checkFinite, checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import type { Progress, ProgressOptions } from "../core/progress.ts";
import { shown } from "../core/text.ts";
import { atan2d, cosd, sind } from "../sphere/angles.ts";
import { describeFrame } from "../sphere/frame.ts";
import { FrameTransform } from "../sphere/frame-transform.ts";
import { type Matrix3, multiply, turnAbout } from "../sphere/matrix3.ts";
import { type Alm, almIndex, checkAlms, createAlm } from "./alm.ts";
import { type Errand, type Stages, Workspace } from "./stages.ts";
import { TILT_TASK, type TiltPart } from "./tilt.ts";
import { type Abortable, isList, run } from "./transform.ts";

/** A change of frame; or Euler angles in degrees, which turn the axes as the frame "euler:A,B,C" does. */
export type AlmRotation = FrameTransform | readonly [number, number, number];

/** A part has about so many elements of Wigner's matrices, and at most so many l. */
const PART_ELEMENTS = 2 ** 24;
const PART_DEGREES = 32;

function matrixOf(rotation: AlmRotation): Matrix3 {
  if (rotation instanceof FrameTransform) {
    if (rotation.isRotation) return rotation.matrix;
    const cause = rotation.isRigid
      ? "FK4's E-terms move points by up to 0.35 arcseconds; to leave them out, use fk4-no-e"
      : "an authalic latitude stretches the sphere; change the frame of the map instead";
    throw new ParameterError(
      `the change from ${describeFrame(rotation.from)} to ${describeFrame(rotation.to)} is no rotation: ${cause}`,
    );
  }
  if (!Array.isArray(rotation) || rotation.length !== 3)
    throw new ParameterError(
      `a rotation is a frameTransform(from, to), or a list of three Euler angles; got ${shown(rotation)}`,
    );
  const [a, b, c] = Array.from(rotation, (angle) => checkFinite("an Euler angle", angle));
  return multiply(turnAbout("z", c), turnAbout("y", b), turnAbout("z", a));
}

/** The degrees by which the matrix turns points about z, then x, then z. */
function anglesOf([xx, xy, xz, yx, yy, yz, , , zz]: Matrix3): number[] {
  const tilt = atan2d(Math.hypot(xz, yz), zz);
  const last = tilt === 0 ? 0 : atan2d(xz, -yz);
  // Near a tilt of 0° only the sum of the two turns is well defined, and near 180° only their difference.
  const first = zz >= 0 ? atan2d(yx - xy, xx + yy) - last : last - atan2d(yx + xy, xx - yy);
  return [first, tilt, last];
}

/** Multiplies by exp(−i·m·angle). `into` may be the input. */
function turnAboutPole({ lmax, real, imaginary }: Alm, angle: number, into: Alm): Alm {
  for (let m = 0, at = 0; m <= lmax; m++) {
    const [cos, sin] = [cosd(m * angle), sind(m * angle)];
    for (let l = m; l <= lmax; l++, at++) {
      const turnedReal = real[at] * cos + imaginary[at] * sin;
      into.imaginary[at] = imaginary[at] * cos - real[at] * sin;
      into.real[at] = turnedReal;
    }
  }
  return into;
}

/** Calls back with each coefficient's place in a set, and in a part. */
function eachPlace(
  lmax: number,
  { first, last }: TiltPart,
  visit: (inSet: number, inPart: number) => void,
): void {
  for (let m = 0; m <= last; m++)
    for (let l = Math.max(m, first); l <= last; l++)
      visit(almIndex(lmax, l, m), 2 * ((l - first) * (last + 1) + m));
}

/** They change the coefficients in place. */
function* tiltErrands(
  space: Workspace,
  alms: readonly Alm[],
  progress: Progress | undefined,
): Generator<Errand<TiltPart>> {
  const [{ lmax }] = alms;
  const errandFor = (first: number, last: number): Errand<TiltPart> => {
    const borrow = (): Float64Array => space.borrow(2 * (last - first + 1) * (last + 1));
    const part = { first, last, given: alms.map(borrow), tilted: alms.map(borrow) };
    for (const [field, { real, imaginary }] of alms.entries()) {
      const given = part.given[field];
      eachPlace(lmax, part, (inSet, inPart) => {
        given[inPart] = real[inSet];
        given[inPart + 1] = imaginary[inSet];
      });
    }
    const finish = (): void => {
      for (const [field, { real, imaginary }] of alms.entries()) {
        const tilted = part.tilted[field];
        eachPlace(lmax, part, (inSet, inPart) => {
          real[inSet] = tilted[inPart];
          imaginary[inSet] = tilted[inPart + 1];
        });
      }
      for (const each of [...part.given, ...part.tilted]) space.giveBack(each);
      progress?.((last / lmax) ** 3);
    };
    return [part, finish];
  };
  for (let first = 1, count = 0; first <= lmax; first += count) {
    count = Math.min(Math.ceil(PART_ELEMENTS / first ** 2), PART_DEGREES, lmax + 1 - first);
    yield errandFor(first, first + count - 1);
  }
}

/** For coefficients that have been checked. The matrix takes a point's old vector to its new one. */
export function* rotation(
  alms: readonly Alm[],
  matrix: Matrix3,
  progress: Progress | undefined,
  mayShare: boolean,
): Stages<Alm[]> {
  const [{ lmax }] = alms;
  const [first, angle, last] = anglesOf(matrix);
  const results: Alm[] = [];
  for (const alm of alms) {
    results.push(turnAboutPole(alm, first, createAlm(lmax)));
    yield;
  }
  if (angle !== 0) {
    const space = new Workspace(mayShare ? 1e-10 * lmax ** 3 * (1 + alms.length) : 0);
    yield { task: TILT_TASK, setup: { lmax, angle }, errands: tiltErrands(space, results, progress), space };
    for (const alm of results) turnAboutPole(alm, last, alm);
  }
  progress?.(1);
  return results;
}

/** The coefficients of the same sky in another frame: one set, or T, E and B. It takes about lmax³ steps. */
export function rotateAlm(alm: Alm, by: AlmRotation, options: ProgressOptions & Abortable): Promise<Alm>;
export function rotateAlm(
  alm: readonly Alm[],
  by: AlmRotation,
  options: ProgressOptions & Abortable,
): Promise<Alm[]>;
export function rotateAlm(alm: Alm, by: AlmRotation, options?: ProgressOptions): Alm;
export function rotateAlm(alm: readonly Alm[], by: AlmRotation, options?: ProgressOptions): Alm[];
export function rotateAlm(
  alm: Alm | readonly Alm[],
  by: AlmRotation,
  options: ProgressOptions & AbortOptions = {},
): Alm | Alm[] | Promise<Alm | Alm[]> {
  checkKeys("rotateAlm", options, ["onProgress", "signal"]);
  function* stages(): Stages<Alm | Alm[]> {
    const alms = yield* rotation(checkAlms(alm), matrixOf(by), options.onProgress, Boolean(options.signal));
    return isList(alm) ? alms : alms[0];
  }
  return run(stages(), options);
}
