// Decimal digits to the nearest double, as Number() would give it, or NaN where that is in doubt.

/** So many digits, and the powers of ten up to 1e22, are exact in a double. */
export const EXACT_DIGITS = 15;
const EXACT_POWER = 22;
/** No product below comes near to overflow or underflow. */
const MOST_POWER = 200;
/** Far more than the error of the sums below, which is under 2^-100. */
const DOUBT = 2 ** -90;
const SPLITTER = 2 ** 27 + 1;

/** Each power of ten as the sum of two doubles. */
const POWERS = new Float64Array(MOST_POWER + 1);
const POWER_RESTS = new Float64Array(MOST_POWER + 1);
for (let i = 0, power = 1n; i <= MOST_POWER; i++, power *= 10n) {
  POWERS[i] = Number(power);
  POWER_RESTS[i] = Number(power - BigInt(POWERS[i]));
}

/** a × b − product, exactly, where product is a × b rounded: Dekker 1971, Numer. Math. 18, 224. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** `digits` × 10^`exponent`, for digits that a double holds. One operation rounds once: Clinger 1990, PLDI, 92. */
export function shortDecimal(digits: number, exponent: number): number {
  if (exponent <= 0 && exponent >= -EXACT_POWER) return digits / POWERS[-exponent];
  return exponent > 0 && exponent <= EXACT_POWER
    ? digits * POWERS[exponent]
    : longDecimal(digits, 0, 0, exponent);
}

/** The digits of `head`, then the `count` digits of `tail`, times 10^`exponent`. */
export function longDecimal(head: number, tail: number, count: number, exponent: number): number {
  const size = Math.abs(exponent);
  if (size > MOST_POWER || count > EXACT_DIGITS) return NaN;
  const shifted = head * POWERS[count];
  const digits = shifted + tail;
  const digitsRest = tail - (digits - shifted) + productError(head, POWERS[count], shifted);
  const power = POWERS[size];
  let near: number;
  let rest: number;
  if (exponent < 0) {
    near = digits / power;
    const back = near * power;
    rest = (digits - back - productError(near, power, back) + digitsRest - near * POWER_RESTS[size]) / power;
  } else {
    near = digits * power;
    rest = productError(digits, power, near) + digitsRest * power + digits * POWER_RESTS[size];
  }
  const low = near + (rest - near * DOUBT);
  return low === near + (rest + near * DOUBT) ? low : NaN;
}
