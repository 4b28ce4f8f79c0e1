// The read-out's words for one place of a picture.
import type { Pair } from "../../core/batch.ts";
import { wrap180 } from "../../sphere/angles.ts";
import { type Frame, isSurface } from "../../sphere/frame.ts";
import { longitudeLabel } from "../../wcs/frame-cards.ts";
import type { Reading } from "../calls.ts";
import { type Shot, stepOf, through } from "../view.ts";
import type { Scene } from "./scene.ts";

const NOTHING = "–";

/** The decimals of a degree that tell neighboring pixels apart, and at least six. */
function decimalsFor(degrees: number): number {
  return Math.min(12, Math.max(6, Math.ceil(1 - Math.log10(degrees))));
}

/** Rounded once, so that 59.96″ carries into the minutes. */
function sexagesimal(size: number, marks: string, decimals: number, period = Infinity): string {
  const perSecond = 10 ** decimals;
  const ticks = Math.round(size * 3600 * perSecond) % (period * 3600 * perSecond);
  const seconds = Math.floor(ticks / perSecond);
  const two = (part: number): string => String(part).padStart(2, "0");
  const fraction = String(ticks % perSecond).padStart(decimals, "0");
  const [whole, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  return `${two(whole)}${marks[0]}${two(minutes)}${marks[1]}${two(seconds % 60)}.${fraction}${marks[2]}`;
}

export function positionInWords([lon, lat]: Pair, frame: Frame, decimals: number): string {
  const degrees = (angle: number, period?: number): string =>
    sexagesimal(Math.abs(angle), "°′″", decimals - 5, period);
  if (isSurface(frame))
    return `${degrees(wrap180(lon))}${wrap180(lon) < 0 ? "W" : "E"} ${degrees(lat)}${lat < 0 ? "S" : "N"}`;
  const first =
    longitudeLabel(frame) === "RA" ? sexagesimal(lon / 15, "hms", decimals - 4, 24) : degrees(lon, 360);
  return `${first} ${lat < 0 ? "-" : "+"}${degrees(lat)}`;
}

function namesOf(frame: Frame): Reading["names"] {
  if (longitudeLabel(frame) === "RA") return ["RA", "Dec"];
  return frame.name === "galactic" ? ["l", "b"] : ["Lon", "Lat"];
}

/** With the digits that tell a 32-bit float from the next, and no more. */
function numberText(value: number): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value);
  const digits = [6, 7, 8].find((length) => Math.fround(Number(value.toPrecision(length))) === value);
  const rounded = Number(value.toPrecision(digits ?? 9));
  return Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
}

/** First all but the value, which may have to be fetched. */
export async function* readingsAt(
  scene: Scene,
  shot: Shot,
  place: Pair,
  signal: AbortSignal,
): AsyncGenerator<Reading> {
  const { source, layer, frame, sheet } = scene;
  const lens = scene.skyOf(shot);
  const [lon, lat] = lens ? through(lens.toSky, place) : [NaN, NaN];
  const point = through(scene.sightOf(shot).lens.toSky, place);
  const cell = Number.isNaN(point[0]) ? undefined : source.cellAt(point);
  const decimals = decimalsFor(stepOf(shot) * (sheet?.degrees ?? 1));
  const isOnSky = Number.isFinite(lon + lat);
  const reading: Reading = {
    lon: isOnSky ? `${(isSurface(frame) ? wrap180(lon) : lon).toFixed(decimals)}°` : NOTHING,
    lat: isOnSky ? `${lat.toFixed(decimals)}°` : NOTHING,
    names: namesOf(frame),
    sexagesimal: isOnSky ? positionInWords([lon, lat], frame, decimals) : NOTHING,
    cellWord: source.lies === "sky" ? "Cell" : "Pixel",
    cell: cell?.name ?? NOTHING,
  };
  if (source.lies === "sky" ? !isOnSky : !cell) return yield { ...reading, value: NOTHING };
  yield reading;
  const values = await source.valuesAt(point, signal);
  const numbers = values.map(numberText);
  yield {
    ...reading,
    value: Number.isNaN(values[0]) ? "blank" : `${numbers.join(", ")} ${layer.unit}`.trim(),
  };
}
