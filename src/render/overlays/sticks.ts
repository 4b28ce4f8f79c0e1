// Sticks along the polarization. All is worked out in the data's own frame, where Q and U are measured, so the
// picture's frame and projection turn the sticks as they turn any line of the sky.
import type { ArrayPair } from "../../core/batch.ts";
import { DataError } from "../../core/errors.ts";
import { type Notice, notice } from "../../core/notice.ts";
import { allOf } from "../../core/text.ts";
import { healpix } from "../../grid/healpix.ts";
import { columnsOfImage } from "../../map/image-columns.ts";
import { findStokes, statedConvention } from "../../map/stokes.ts";
import { atOrderForGrid } from "../../resample/choose-order.ts";
import { clamp, cosd, sind } from "../../sphere/angles.ts";
import { along, cross, distance, dot, pointOf, scaled, type Vector3, vectorOf } from "../../sphere/vector.ts";
import { PAPER } from "../colors.ts";
import type { Lens, SkyLine } from "../lens.ts";
import { reachOf } from "../lens-reach.ts";
import { tracedPaths } from "../trace.ts";
import { legendOf, type Overlay, type Scene, type Subject, stroked } from "./overlay.ts";
import { simplified } from "./paths.ts";
import { type Source, sourceOf } from "./samplers.ts";

/** In text sizes. */
const SPACING = 1.4;
/** Each stick averages so many samples each way. The middle one is its own place. */
const SAMPLES = 11;
const PER_STICK = SAMPLES ** 2;
/** The share of the sticks that are shorter than the longest. */
const FULL_LENGTH_FROM = 0.9;

const ASSUMED = notice(
  "convention-assumed",
  "there is no POLCCONV card, so the sticks take Q and U as COSMO, the HEALPix default",
  { polcconv: "COSMO" },
);

interface Stick {
  readonly center: Vector3;
  /** A unit vector at a right angle to the center. */
  readonly direction: Vector3;
  readonly strength: number;
}

/** The samples of each square in turn, for squares whose middle shows a value. */
function samplesOf({ lens, values }: Scene, spacing: number): ArrayPair {
  const [xs, ys]: number[][] = [[], []];
  for (let y = ((lens.height % spacing) + spacing) / 2; y < lens.height; y += spacing) {
    for (let x = ((lens.width % spacing) + spacing) / 2; x < lens.width; x += spacing) {
      if (Number.isNaN(values[Math.floor(y) * lens.width + Math.floor(x)])) continue;
      for (let i = 0; i < PER_STICK; i++) {
        xs.push(x + (((i % SAMPLES) + 0.5) / SAMPLES - 0.5) * spacing);
        ys.push(y + ((Math.floor(i / SAMPLES) + 0.5) / SAMPLES - 0.5) * spacing);
      }
    }
  }
  return [Float64Array.from(xs), Float64Array.from(ys)];
}

function northAt(lon: number, lat: number): Vector3 {
  return [-sind(lat) * cosd(lon), -sind(lat) * sind(lon), cosd(lat)];
}

/** The mean of a square's Q and U (IAU), each turned to the meridian of its middle. Samples past `reach` are across a seam. */
function stickOf([lons, lats]: ArrayPair, [qs, us]: ArrayPair, first: number, reach: number): Stick {
  const middle = first + (PER_STICK - 1) / 2;
  const center = vectorOf(lons[middle], lats[middle]);
  const north = northAt(lons[middle], lats[middle]);
  const east = cross(north, center);
  let [q, u, count] = [0, 0, 0];
  for (let i = first; i < first + PER_STICK; i++) {
    if (!Number.isFinite(qs[i] + us[i]) || !(distance(vectorOf(lons[i], lats[i]), center) < reach)) continue;
    const own = northAt(lons[i], lats[i]);
    const turn = 2 * Math.atan2(dot(own, east), dot(own, north));
    q += qs[i] * Math.cos(turn) - us[i] * Math.sin(turn);
    u += qs[i] * Math.sin(turn) + us[i] * Math.cos(turn);
    count++;
  }
  const angle = Math.atan2(u, q) / 2;
  return {
    center,
    direction: along(scaled(north, Math.cos(angle)), east, Math.sin(angle)),
    strength: Math.hypot(q, u) / count,
  };
}

function lineOf({ center, direction }: Stick, halfLength: number): SkyLine {
  const points = [-halfLength, 0, halfLength].map((step) => pointOf(along(center, direction, step)));
  return { lons: points.map(([lon]) => lon), lats: points.map(([, lat]) => lat) };
}

/** Lines that are up to `longest` pixels long in the picture, however it stretches the sky. */
function linesOf(sticks: readonly Stick[], lens: Lens, longest: number): SkyLine[] {
  const probe = reachOf(lens).pixel / 10;
  const probes = sticks.map((stick) => lineOf(stick, probe));
  const [xs, ys] = lens.toPicture(
    Float64Array.from(probes.flatMap(({ lons }) => Array.from(lons))),
    Float64Array.from(probes.flatMap(({ lats }) => Array.from(lats))),
  );
  const full = Float64Array.from(sticks, ({ strength }) => strength).sort()[
    Math.floor(FULL_LENGTH_FROM * sticks.length)
  ];
  return sticks.map((stick, i) => {
    // One of the two sides may be across a cut.
    const moved = Math.min(
      ...[3 * i, 3 * i + 1].map((at) => Math.hypot(xs[at + 1] - xs[at], ys[at + 1] - ys[at]) || Infinity),
    );
    const length = longest * Math.sqrt(Math.min(1, stick.strength / full));
    return lineOf(stick, ((length / 2) * probe) / moved);
  });
}

/** A HiPS is read at the order that suits the samples, which are `step` radians apart. */
async function stokesAt(
  source: Source,
  pair: readonly number[],
  [lons, lats]: ArrayPair,
  step: number,
  signal?: AbortSignal,
): Promise<ArrayPair> {
  const grid = healpix({ nside: 2 ** clamp(Math.round(-Math.log2(step)), 0, 24), ordering: "nested" });
  const data = source.map ? await atOrderForGrid(source.map, grid, { method: "nearest" }) : source.image;
  const read = (column: number): Promise<Float64Array> => data.valueAtMany(lons, lats, { column, signal });
  return [await read(pair[0]), await read(pair[1])];
}

export async function sticksOverlay(subject: Subject): Promise<Overlay> {
  const source = await sourceOf(subject);
  if (!source) throw new DataError("sticks need a map, or an image that has celestial axes");
  const described = source.map ? { ...source.map.parts, warnings: [] } : columnsOfImage(source.image, 2);
  const columns: readonly { name: string }[] = described.columns;
  const pairs = findStokes(columns).map((set) => set.map((column) => columns.indexOf(column)));
  const pair =
    pairs.find((places) => places.includes(subject.column)) ??
    pairs.find(([q]) => q === subject.column + 1) ??
    pairs[0];
  if (!pair)
    throw new DataError(
      (terms) =>
        `${terms.option("sticks")} needs a Q and a U, but the input has only ${allOf(
          columns.map(({ name }) => name),
          8,
        )}`,
      { code: "no-such-column" },
    );
  const convention = statedConvention(described.cards, "to draw sticks");
  const warnings: Notice[] = convention
    ? described.warnings.filter(({ code }) => code === "convention-assumed")
    : [ASSUMED];
  return {
    name: "sticks",
    warnings,
    legend: legendOf("Polarization", PAPER),
    async draw(scene) {
      const lens = source.turned(scene.lens);
      const spacing = Math.max(8, SPACING * scene.textSize);
      const apart = spacing * reachOf(lens).pixel;
      const points = lens.toSky(...samplesOf(scene, spacing));
      const [qs, given] = await stokesAt(source, pair, points, apart / SAMPLES, scene.signal);
      const us = convention === "IAU" ? given : given.map((u) => -u);
      const all = Array.from({ length: qs.length / PER_STICK }, (_, i) =>
        stickOf(points, [qs, us], i * PER_STICK, 3 * apart),
      );
      const lines = linesOf(
        all.filter(({ strength }) => strength > 0),
        lens,
        0.85 * spacing,
      );
      return stroked(tracedPaths(lens, lines).map(simplified), PAPER, scene.textSize);
    },
  };
}
