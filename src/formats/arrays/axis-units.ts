// The units of coordinates: pressures, lengths, spans of time, and times since a date.
import { type Calendar, DAY_MS, periodOf } from "./calendars.ts";

type Quantity = "pressure" | "length" | "time";

/** In pascals, meters and seconds. */
const UNITS: readonly [RegExp, Quantity, number][] = [
  [/^(pa|pascals?)$/, "pressure", 1],
  [/^(hpa|hectopascals?|mb|mbars?|millibars?)$/, "pressure", 100],
  [/^kpa$/, "pressure", 1e3],
  [/^(dbars?|decibars?)$/, "pressure", 1e4],
  [/^bars?$/, "pressure", 1e5],
  [/^(nm|nanomet(er|re)s?)$/, "length", 1e-9],
  [/^([uµμ]m|microns?|micromet(er|re)s?)$/, "length", 1e-6],
  [/^(mm|millimet(er|re)s?)$/, "length", 1e-3],
  [/^(cm|centimet(er|re)s?)$/, "length", 1e-2],
  [/^(m|met(er|re)s?)$/, "length", 1],
  [/^(km|kilomet(er|re)s?)$/, "length", 1e3],
  [/^(ns|nanoseconds?)$/, "time", 1e-9],
  [/^(us|microseconds?)$/, "time", 1e-6],
  [/^(ms|milliseconds?)$/, "time", 1e-3],
  [/^(s|secs?|seconds?)$/, "time", 1],
  [/^(mins?|minutes?)$/, "time", 60],
  [/^(h|hrs?|hours?)$/, "time", 3600],
  [/^(d|days?)$/, "time", 86400],
  [/^weeks?$/, "time", 604800],
];

function unitNamed(name: string): { quantity: Quantity; size: number } | undefined {
  const found = UNITS.find(([pattern]) => pattern.test(name.toLowerCase()));
  return found && { quantity: found[1], size: found[2] };
}

export function isVerticalUnit(name = ""): boolean {
  return ["pressure", "length"].includes(unitNamed(name)?.quantity ?? "");
}

/** How many of `to` make one `from`. Undefined if they measure different things. */
export function factorBetween(from: string, to: string): number | undefined {
  if (from.toLowerCase() === to.toLowerCase()) return 1;
  const [a, b] = [unitNamed(from), unitNamed(to)];
  return a && a.quantity === b?.quantity ? a.size / b.size : undefined;
}

/** From a coordinate to its moment, for units such as "hours since 2020-01-01". */
export function clockOf(units: string, calendar: Calendar): ((value: number) => number) | undefined {
  // The absolute axis of ICON and CDO.
  if (units === "day as %Y%m%d.%f")
    return (value) =>
      DAY_MS *
        calendar.dayOf([Math.floor(value / 1e4), Math.floor(value / 100) % 100, Math.floor(value % 100)]) +
      1000 * Math.round((value % 1) * 86400);
  const [, step, date] = /^(\w+)\s+since\s+(.+)$/i.exec(units) ?? [];
  const start = step && periodOf(date, calendar)?.start;
  if (typeof start !== "number") return undefined;
  // A month has one length only in the calendar of 360 days.
  const isMonth = /^months?$/i.test(step) && calendar.dayOf([2, 1, 1]) === 360;
  const seconds = isMonth ? 30 * 86400 : factorBetween(step, "s");
  return seconds === undefined ? undefined : (value) => start + Math.round(value * seconds * 1000);
}
