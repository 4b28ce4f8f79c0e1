// The authalic latitude from its closed form, Snyder 1987, eq. 3-11 and 3-12.
export const WGS84 = { a: 6378137, b: 6378137 * (1 - 1 / 298.257223563) };

export function authalicOn({ a, b }) {
  const e = Math.sqrt(1 - (b / a) ** 2);
  const q = (s) => s / (1 - (e * s) ** 2) - Math.log((1 - e * s) / (1 + e * s)) / (2 * e);
  return (lat) => (Math.asin(q(Math.sin((lat * Math.PI) / 180)) / q(1)) * 180) / Math.PI;
}

/** By bisection. */
export function geodeticOn(body) {
  const authalic = authalicOn(body);
  const known = new Map();
  return (wanted) => {
    let [low, high] = [-90, 90];
    for (let step = 0; step < 60 && !known.has(wanted); step++) {
      const middle = (low + high) / 2;
      if (authalic(middle) < wanted) low = middle;
      else high = middle;
    }
    if (!known.has(wanted)) known.set(wanted, low);
    return known.get(wanted);
  };
}
