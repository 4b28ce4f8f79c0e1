// The meridians and parallels that cross a picture.
import { wrap180 } from "../sphere/angles.ts";
import { type AngleAxis, axesOf } from "./angle-ticks.ts";
import type { Lens, SkyLine } from "./lens.ts";
import type { Path } from "./marks.ts";
import { tracedPaths } from "./trace.ts";

export interface GraticuleLine {
  readonly label: string;
  readonly paths: readonly Path[];
}

/** All the meridians, or all the parallels. */
export interface Family {
  readonly name: string;
  readonly lines: readonly GraticuleLine[];
}

type Span = readonly [from: number, to: number];

/** Points along each side of the picture at which its reach is measured. */
const PROBES = 48;
/** The sides of a parallel, whose sagitta is then under a fifth of a pixel. */
const SIDES = 180;
const MOST_LINES = 360;
/** The most lines of a family that are chosen for a picture. */
const USUAL_LINES = 7;

function isShown(lens: Lens, lat: number): boolean {
  const [[x], [y]] = lens.toPicture(Float64Array.of(0), Float64Array.of(lat));
  return x >= 0 && x <= lens.width && y >= 0 && y <= lens.height;
}

/** The shortest stretch that holds all the longitudes: it lies opposite their widest gap. */
function spanOfLongitudes(lons: Float64Array): Span {
  const sorted = lons.map(wrap180).sort();
  let span: Span = [sorted[0], sorted[sorted.length - 1]];
  for (let i = 1; i < sorted.length; i++)
    if (sorted[i - 1] + 360 - sorted[i] < span[1] - span[0]) span = [sorted[i], sorted[i - 1] + 360];
  return span;
}

/** The longitudes and latitudes that a picture shows. Undefined if it shows no sky. */
function spansOf(lens: Lens): [Span, Span] | undefined {
  const steps = new Float64Array(PROBES ** 2);
  const along = (step: number, length: number): number => 0.01 + (step * (length - 0.02)) / (PROBES - 1);
  const [lons, lats] = lens
    .toSky(
      steps.map((_, i) => along(i % PROBES, lens.width)),
      steps.map((_, i) => along(Math.floor(i / PROBES), lens.height)),
    )
    .map((angles) => angles.filter(Number.isFinite));
  if (lons.length === 0) return undefined;
  const [hasSouth, hasNorth] = [isShown(lens, -90), isShown(lens, 90)];
  const across = spanOfLongitudes(lons);
  return [
    hasSouth || hasNorth || across[1] - across[0] > 300 ? [-180, 180] : across,
    [hasSouth ? -90 : Math.min(...lats), hasNorth ? 90 : Math.max(...lats)],
  ];
}

/** The probes may miss a little at each end. */
function widened([from, to]: Span, least: number, most: number): Span {
  const margin = (to - from) / 10;
  return [Math.max(from - margin, least), Math.min(to + margin, most)];
}

function between([from, to]: Span, sides: number): Float64Array {
  return Float64Array.from({ length: sides + 1 }, (_, i) => from + ((to - from) * i) / sides);
}

/** A spacing that would give too many lines is multiplied. */
function stepOf(axis: AngleAxis, [from, to]: Span, spacing: number | undefined): number {
  if (!spacing) return axis.stepFor(Math.max(to - from, 1e-9) / USUAL_LINES);
  return spacing * Math.max(1, Math.ceil((to - from) / spacing / MOST_LINES - 1e-9));
}

function multiplesIn([from, to]: Span, step: number): number[] {
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step);
}

/** `spacing` is in degrees. */
export function graticuleLines(lens: Lens, spacing?: number): [meridians: Family, parallels: Family] | [] {
  const spans = spansOf(lens);
  if (!spans) return [];
  const [lonAxis, latAxis] = axesOf(lens.frame);
  const [lonStep, latStep] = [stepOf(lonAxis, spans[0], spacing), stepOf(latAxis, spans[1], spacing)];
  const isRound = spans[0][1] - spans[0][0] >= 360;
  const across = isRound ? spans[0] : widened(spans[0], -Infinity, Infinity);
  const up = widened(spans[1], -90, 90);
  const traced = (label: string, line: SkyLine): GraticuleLine => ({
    label,
    paths: tracedPaths(lens, [line]),
  });
  const [lons, lats] = [between(across, SIDES), between(up, 12)];
  const meridians = multiplesIn(isRound ? [0, 360 - lonStep / 2] : across, lonStep).map((lon) =>
    traced(lonAxis.label(lon, lonStep), { lons: lats.map(() => lon), lats }),
  );
  const parallels = multiplesIn(up, latStep)
    .filter((lat) => 90 - Math.abs(lat) > latStep / 100)
    .map((lat) => traced(latAxis.label(lat, latStep), { lons, lats: lons.map(() => lat) }));
  const shown = (lines: GraticuleLine[]): GraticuleLine[] => lines.filter(({ paths }) => paths.length > 0);
  return [
    { name: lonAxis.name, lines: shown(meridians) },
    { name: latAxis.name, lines: shown(parallels) },
  ];
}
