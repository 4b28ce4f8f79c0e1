// A simulated survey: a spinning telescope whose axis goes once round the sky, and a detector with 1/f noise.

const RADIANS = Math.PI / 180;
export const NOISE = { rate: 20, knee: 1, alpha: 1 };

/** Seeded deviates of mean 0 and variance 1, by xorshift. */
function deviates(seed) {
  let state = seed;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state / 2 ** 32) * Math.sqrt(12);
  };
}

/** White noise of variance 1, and drifts of equal variance at every fourth frequency, which add up to knee/f. */
export function noiseOf(count, seed = 2013) {
  const next = deviates(seed);
  const noise = new Float64Array(count).map(next);
  const size = Math.sqrt((2 * Math.log(4) * NOISE.knee) / NOISE.rate);
  for (let time = 1; time < 1e5; time *= 4) {
    const memory = Math.exp(-1 / time);
    const kick = size * Math.sqrt(1 - memory ** 2);
    for (let i = 0, drift = size * next(); i < count; i++) {
      drift = memory * drift + kick * next();
      noise[i] += drift;
    }
  }
  return noise;
}

/** Circles of 85° about an axis that nods by 25°, so that they cross. A turn takes `period` samples. */
export function scanOf(count, period = 601.3) {
  const [lons, lats] = [new Float64Array(count), new Float64Array(count)];
  const [along, across] = [Math.cos(85 * RADIANS), Math.sin(85 * RADIANS)];
  for (let i = 0; i < count; i++) {
    const [year, phase] = [i / count, (2 * Math.PI * i) / period];
    const nod = 25 * RADIANS * Math.sin(14 * Math.PI * year);
    const [east, north] = [across * Math.sin(phase), across * Math.cos(phase)];
    const outward = along * Math.cos(nod) - north * Math.sin(nod);
    lons[i] = (360 * year + Math.atan2(east, outward) / RADIANS + 360) % 360;
    lats[i] = Math.asin(along * Math.sin(nod) + north * Math.cos(nod)) / RADIANS;
  }
  return { lons, lats };
}
