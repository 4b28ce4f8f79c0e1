// Circular functions as polynomials. The vector kernels run the same operations in the same order, so
// single and batch results are equal to the last bit. fixtures/make-series.py fits the coefficients.

/** sin x = x + x³ P(x²) on [0, π/2]; the fit is good to 4e-19. */
export const SINE_SERIES: readonly number[] = [
  -0.16666666666666666, 0.008333333333333316, -0.00019841269841254974, 2.7557319219163234e-6,
  -2.5052107616996182e-8, 1.6058977312464087e-10, -7.643970296798572e-13, 2.7314447669863995e-15,
];

/** asin x = x + x³ Q(x²) on [0, 1/2]; the fit is good to 2e-17. */
export const ARCSINE_SERIES: readonly number[] = [
  0.16666666666666669, 0.07499999999998433, 0.04464285714635543, 0.030381944138531247, 0.02237217294214989,
  0.017352392720869973, 0.013971212973552933, 0.011479177415184906, 0.01032281435018578, 0.005457506718640358,
  0.01740087944269402, -0.014851887071247204, 0.028757851367421566,
];

/** cos x = 1 + x² R(x²) on [0, π/4]. */
export const COSINE_SERIES: readonly number[] = [
  -0.5, 0.041666666666666664, -0.0013888888888888883, 2.4801587301578204e-5, -2.755731921819105e-7,
  2.0876754983065435e-9, -1.1470361263661415e-11, 4.74108669850752e-14,
];

/** atan x = x + x³ T(x²) on [0, tan π/8]. */
export const ARCTANGENT_SERIES: readonly number[] = [
  -0.3333333333333333, 0.19999999999999804, -0.14285714285659828, 0.11111111105155447, -0.09090908753500877,
  0.07692296375032143, -0.06666424885738255, 0.05878928997834775, -0.05230454270650244, 0.04551593220626549,
  -0.034570561981427744, 0.016285756855221028,
];

/** Sine of `x` radians, for |x| ≤ π/2. */
export function sine(x: number): number {
  const c = SINE_SERIES;
  const u = x * x;
  const u2 = u * u;
  const low = c[0] + c[1] * u + (c[2] + c[3] * u) * u2;
  const high = c[4] + c[5] * u + (c[6] + c[7] * u) * u2;
  return x + x * u * (low + high * (u2 * u2));
}

/** Cosine of `x` radians, for |x| ≤ π/4. */
export function cosine(x: number): number {
  const c = COSINE_SERIES;
  const u = x * x;
  const u2 = u * u;
  const low = c[0] + c[1] * u + (c[2] + c[3] * u) * u2;
  const high = c[4] + c[5] * u + (c[6] + c[7] * u) * u2;
  return 1 + u * (low + high * (u2 * u2));
}

/** For |x| ≤ tan π/8. */
export function arctangent(x: number): number {
  const c = ARCTANGENT_SERIES;
  const u = x * x;
  const u2 = u * u;
  const u4 = u2 * u2;
  const low = c[0] + c[1] * u + (c[2] + c[3] * u) * u2;
  const middle = c[4] + c[5] * u + (c[6] + c[7] * u) * u2;
  const high = c[8] + c[9] * u + (c[10] + c[11] * u) * u2;
  return x + x * u * (low + (middle + high * u4) * u4);
}

/** For |x| ≤ 1/2. */
export function arcsine(x: number): number {
  const c = ARCSINE_SERIES;
  const u = x * x;
  const u2 = u * u;
  const u4 = u2 * u2;
  const low = c[0] + c[1] * u + (c[2] + c[3] * u) * u2;
  const middle = c[4] + c[5] * u + (c[6] + c[7] * u) * u2;
  const high = c[8] + c[9] * u + (c[10] + c[11] * u) * u2;
  return x + x * u * (low + (middle + (high + c[12] * u4) * u4) * u4);
}
