// Decimal digits to the nearest double, as Number() would give it, or NaN where that is in doubt.

/** The powers of ten up to this one, and the whole numbers below 2^53, are exact in a double. */
const EXACT_POWER: i32 = 22;
const EXACT_WHOLE: u64 = 1 << 53;
/** No product below comes near to overflow or underflow. */
const MOST_POWER: i32 = 200;
/** 2^-90, far more than the error of the sums below. */
const LEAST_DOUBT: f64 = 8.077935669463161e-28;
/** 2^27 + 1. */
const SPLITTER: f64 = 134217729;

/** Each power of ten as the sum of two doubles. */
const POWERS: usize = memory.data(8 * (MOST_POWER + 1), 8);
const POWER_RESTS: usize = memory.data(8 * (MOST_POWER + 1), 8);

/** a × b − product, exactly, where product is a × b rounded: Dekker 1971, Numer. Math. 18, 224. */
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

export function fillPowers(): void {
  let power: f64 = 1;
  let rest: f64 = 0;
  for (let i = 0; i <= MOST_POWER; i++) {
    store<f64>(POWERS + 8 * i, power);
    store<f64>(POWER_RESTS + 8 * i, rest);
    const near = 10 * power;
    const error = productError(10, power, near) + 10 * rest;
    power = near + error;
    rest = error - (power - near);
  }
}

/** `digits` × 10^`exponent`, if all that lies within `doubt` of it, as a fraction, rounds to one double. */
export function longDecimal(digits: u64, exponent: i32, doubt: f64): f64 {
  const size = abs(exponent);
  if (size > MOST_POWER) return NaN;
  const high = f64(i64(digits >> 32)) * 4294967296;
  const low = f64(u32(digits));
  const whole = high + low;
  const wholeRest = low - (whole - high);
  const power = load<f64>(POWERS + 8 * size);
  const powerRest = load<f64>(POWER_RESTS + 8 * size);
  const near = exponent < 0 ? whole / power : whole * power;
  const factor = exponent < 0 ? near : whole;
  const product = factor * power;
  const error = productError(factor, power, product) + factor * powerRest;
  const rest = exponent < 0 ? (whole - product + wholeRest - error) / power : error + wholeRest * power;
  const least = near + (rest - near * doubt);
  return least === near + (rest + near * doubt) ? least : NaN;
}

/** `digits` × 10^`exponent`. One operation on exact numbers rounds once: Clinger 1990, PLDI, 92. */
export function decimal(digits: u64, exponent: i32): f64 {
  return digits < EXACT_WHOLE && u32(-exponent) <= u32(EXACT_POWER)
    ? f64(i64(digits)) / load<f64>(POWERS - 8 * exponent)
    : longDecimal(digits, exponent, LEAST_DOUBT);
}
