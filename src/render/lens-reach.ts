// How much of the sky a picture shows, and how finely, found by looking through its lens.
import { distance, type Vector3, vectorOf } from "../sphere/vector.ts";
import type { Lens } from "./lens.ts";

/** Lengths are chords of the unit sphere, so 2 is the far side. */
export interface Reach {
  readonly center: Vector3;
  /** Nothing further from the center is in the picture. */
  readonly radius: number;
  /** The size of a typical pixel. */
  readonly pixel: number;
}

const PROBES = 25;
const KNOWN = new WeakMap<Lens, Reach>();

/** Where a grid of places falls, from edge to edge of the picture. Undefined off the sky. */
function probed(lens: Lens, dx: number, dy: number): (Vector3 | undefined)[] {
  const xs = new Float64Array(PROBES * PROBES);
  const ys = new Float64Array(PROBES * PROBES);
  for (let i = 0; i < xs.length; i++) {
    xs[i] = dx + 0.01 + ((i % PROBES) / (PROBES - 1)) * (lens.width - 0.52);
    ys[i] = dy + 0.01 + (Math.floor(i / PROBES) / (PROBES - 1)) * (lens.height - 0.52);
  }
  const [lons, lats] = lens.toSky(xs, ys);
  return Array.from(lons, (lon, i) => (Number.isNaN(lon + lats[i]) ? undefined : vectorOf(lon, lats[i])));
}

function measured(lens: Lens): Reach {
  const [points, across, down] = [probed(lens, 0, 0), probed(lens, 0.5, 0), probed(lens, 0, 0.5)];
  const sizes: number[] = [];
  for (const [i, point] of points.entries()) {
    const [right, below] = [across[i], down[i]];
    if (point && right && below) sizes.push(2 * Math.sqrt(distance(point, right) * distance(point, below)));
  }
  const onSky = points.filter((point) => point !== undefined);
  const center = points[(points.length - 1) / 2] ?? onSky[onSky.length >> 1] ?? [0, 0, 1];
  const pixel = sizes.sort((a, b) => a - b)[sizes.length >> 1] || 4 / lens.width;
  if (onSky.length === 0) return { center, radius: 2, pixel };
  const furthest = Math.max(...onSky.map((point) => distance(point, center)));
  const betweenProbes = (pixel * Math.max(lens.width, lens.height)) / (PROBES - 1);
  // Beside a horizon, much sky may hide between two probes.
  const safety = onSky.length < points.length ? 2 : 1.1;
  return { center, radius: safety * (furthest + betweenProbes), pixel };
}

export function reachOf(lens: Lens): Reach {
  const reach = KNOWN.get(lens) ?? measured(lens);
  KNOWN.set(lens, reach);
  return reach;
}
