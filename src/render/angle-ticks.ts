// Round angles, and how they are written on an axis.
import { wrap180, wrap360 } from "../sphere/angles.ts";
import { describeFrame, type Frame, isSurface } from "../sphere/frame.ts";
import { roundStep } from "./text.ts";

export interface AngleAxis {
  readonly name: string;
  /** The smallest round step of at least so many degrees. */
  stepFor(least: number): number;
  label(degrees: number, step: number): string;
}

const SIXTIETHS = [1, 2, 5, 10, 15, 30];
/** In seconds of arc, and of time. */
const DEGREE_STEPS = [1, 60, 3600].flatMap((unit) => SIXTIETHS.map((count) => unit * count));
const HOUR_STEPS = [...DEGREE_STEPS.slice(0, 12), 3600, 7200];
const DEGREE_MARKS = ["°", "′", "″"];
const HOUR_MARKS = ["ʰ", "ᵐ", "ˢ"];
const MOST_DECIMALS = 7;

function stepAmong(steps: readonly number[], least: number): number {
  const seconds = 3600 * least;
  if (seconds < 1) return roundStep(seconds) / 3600;
  return (steps.find((step) => step >= seconds) ?? steps[steps.length - 1]) / 3600;
}

function isWhole(value: number): boolean {
  return value > 0.5 && Math.abs(value - Math.round(value)) < 1e-6;
}

/** Of a size that is not negative, down to the part that `step` changes. */
function sexagesimal(size: number, step: number, marks: readonly string[]): string {
  const count = isWhole(step) ? 1 : isWhole(60 * step) ? 2 : 3;
  let decimals = 0;
  while (!isWhole(3600 * step * 10 ** decimals) && decimals < MOST_DECIMALS) decimals++;
  const ticks = Math.round(3600 * size * 10 ** decimals);
  const seconds = Math.floor(ticks / 10 ** decimals);
  const parts = [
    String(Math.floor(seconds / 3600)),
    String(Math.floor(seconds / 60) % 60).padStart(2, "0"),
    ((ticks % (60 * 10 ** decimals)) / 10 ** decimals).toFixed(decimals).replace(/^\d(?!\d)/, "0$&"),
  ];
  return parts
    .slice(0, count)
    .map((part, i) => part + marks[i])
    .join("");
}

/** Rounding must not make 360 of 0, nor give 0 a sign. */
function snapped(degrees: number, step: number, wrap: (angle: number) => number): number {
  const angle = wrap(degrees + step * 1e-3) - step * 1e-3;
  return Math.abs(angle) < step * 1e-3 ? 0 : angle;
}

function inDegrees(name: string, label: AngleAxis["label"]): AngleAxis {
  return { name, label, stepFor: (least) => stepAmong(DEGREE_STEPS, least) };
}

/** `sides` are what goes before, or with `isAfter` after, a negative and a positive angle. */
function signed(name: string, sides: string, isAfter: boolean): AngleAxis {
  return inDegrees(name, (degrees, step) => {
    const angle = snapped(degrees, step, wrap180);
    const size = sexagesimal(Math.abs(angle), step, DEGREE_MARKS);
    const side = angle === 0 || Math.abs(angle) > 180 - step * 1e-3 ? "" : sides[Number(angle > 0)];
    return isAfter ? size + side : side + size;
  });
}

export function isEquatorial({ name, label }: Frame): boolean {
  return ["icrs", "fk5", "fk4", "fk4-no-e"].includes(name) || label === "RA";
}

export function axesOf(frame: Frame): [lon: AngleAxis, lat: AngleAxis] {
  if (isSurface(frame)) return [signed("Longitude", "WE", true), signed("Latitude", "SN", true)];
  if (isEquatorial(frame)) {
    const hours: AngleAxis = {
      name: "Right ascension",
      stepFor: (least) => 15 * stepAmong(HOUR_STEPS, least / 15),
      label: (degrees, step) => sexagesimal(snapped(degrees, step, wrap360) / 15, step / 15, HOUR_MARKS),
    };
    return [hours, signed("Declination", "−+", false)];
  }
  const word = frame.name === "unknown" || frame.turn ? "" : describeFrame({ ...frame, equinox: undefined });
  const named = (axis: string): string =>
    `${word} ${axis}`.trim().replace(/^./, (first) => first.toUpperCase());
  // The Sun's disc is at longitude 0, which must not cut it into 359° and 1°.
  const longitude =
    frame.label === "HPLN"
      ? signed(named("longitude"), "−+", false)
      : inDegrees(named("longitude"), (degrees, step) =>
          sexagesimal(snapped(degrees, step, wrap360), step, DEGREE_MARKS),
        );
  return [longitude, signed(named("latitude"), "−+", false)];
}
