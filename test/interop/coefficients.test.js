import { join } from "node:path";
import { frameTransform, healpix } from "fits-hpx";
import { powerSpectra, rotateAlm, smooth, synthesizeAt, synthesizeGradient } from "fits-hpx/harmonics";
import { openMap } from "fits-hpx/node";
import { expect, test } from "vitest";
import { numbersIn, whiteSky } from "../support/coefficients.js";
import { spherePoints } from "../support/sphere.js";
import { HEALPY_DATA, usePeers } from "./peer.js";

const peer = usePeers();
const partsOf = (alms) => alms.map(({ real, imaginary }) => [real, imaginary]);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

test.each([
  [3, [10, 20, 30]],
  [64, [-100, 179, 45]],
  [300, [200, -63, 17]],
])("at lmax %i, Euler angles %j agree with healpy's rotate_alm", async (lmax, angles) => {
  const sky = whiteSky(lmax);
  const theirs = await peer("coefficients.rotate", partsOf(sky), ...angles);
  expect(numbersIn(rotateAlm(sky, angles))).toBeNear(theirs.flat(2), 1e-11);
});

test("healpy's named frames are ours, to the digits of its matrices", async () => {
  const [sky] = whiteSky(16);
  const theirs = await peer("coefficients.rotate_by_name", partsOf([sky]), "G", "C");
  expect(numbersIn(rotateAlm(sky, frameTransform("galactic", "icrs")))).toBeNear(theirs.flat(2), 1e-4);
});

test("at lmax 2048, the spectrum and the value at each point are kept", () => {
  const [[sky], transform, points] = [whiteSky(2048), frameTransform("galactic", "icrs"), spherePoints(8)];
  const turned = rotateAlm(sky, transform);
  expect(powerSpectra(turned).TT).toBeNear(powerSpectra(sky).TT, 1e-12);
  const values = synthesizeAt(sky, ...points);
  expect(synthesizeAt(turned, ...transform.convertMany(...points))).toBeNear(values, 1e-10 * largest(values));
});

test.each([
  [1, 2],
  [13, 50],
  [128, 383],
])("at nside %i and lmax %i, the gradient agrees with healpy's alm2map_der1", async (nside, lmax) => {
  const [sky] = whiteSky(lmax);
  const { east, north } = synthesizeGradient(healpix({ nside }), sky);
  const [byTheta, byPhi] = await peer("coefficients.derivatives", partsOf([sky]), nside);
  expect(east).toBeNear(byPhi, 1e-11 * largest(byPhi));
  expect(north.map((slope) => -slope)).toBeNear(byTheta, 1e-11 * largest(byTheta));
});

test("WMAP's T, Q and U change frame as with healpy's rotate_map_alms", async () => {
  const path = join(HEALPY_DATA, "wmap_band_iqumap_r9_7yr_W_v4_udgraded32.fits");
  const [matrix, theirs] = await peer("coefficients.rotate_map", path, 40, 70, -25);
  // The new pole in the old frame, and the old pole in the new, give the frame's angles.
  const [a, b, c] = [
    Math.atan2(matrix[2][1], matrix[2][0]),
    Math.acos(matrix[2][2]),
    Math.atan2(matrix[1][2], -matrix[0][2]),
  ].map((angle) => (angle * 180) / Math.PI);
  const map = await smooth(await openMap(path), { frame: `euler:${a},${b},${c}` });
  // The file holds 32-bit floats, and so does the result.
  for (const [i, { name }] of map.columns.entries())
    expect(await map.values(name), name).toBeNear(theirs[i], 1e-7 * largest(theirs[i]));
});
