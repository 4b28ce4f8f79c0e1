// The words of `hpx stats`.
import type { ColumnStats, StatsPeaks, StatsPlace } from "../analysis/column-stats.ts";
import type { CredibleArea } from "../analysis/credible.ts";
import type { Line } from "./map-report.ts";

interface Found {
  readonly frame: string;
  readonly columns: readonly ColumnStats[];
  readonly credible?: readonly CredibleArea[];
  readonly probability?: number;
}

/** A whole number keeps all its digits. */
function figure(value: number): string {
  if (Number.isSafeInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(7));
  return Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e9 ? rounded.toExponential() : String(rounded);
}

function extreme(value: number, place: StatsPlace | undefined): string {
  if (!place) return figure(value);
  const point = [place.lon, place.lat].map((angle) => Number(angle.toPrecision(9))).join(", ");
  return `${figure(value)} at ${point}${place.cell === undefined ? "" : ` (cell ${place.cell})`}`;
}

function peakLines(label: string, found: StatsPeaks | undefined): Line[] {
  if (!found) return [];
  return [
    [`  ${label}`, String(found.total)],
    ...found.peaks.map((peak, i): Line => [`    ${i + 1}`, extreme(peak.value, peak)]),
  ];
}

function columnLines(column: ColumnStats): Line[] {
  const { name, unit, count, areaDeg2, correlation } = column;
  const heading: Line[] = [
    ["column", unit ? `${name}, in ${unit}` : name],
    ["  count", `${count} ${count === 1 ? "cell" : "cells"}, ${figure(areaDeg2)} deg2`],
  ];
  if (count === 0) return heading;
  return [
    ...heading,
    ["  min", extreme(column.min, column.minAt)],
    ["  max", extreme(column.max, column.maxAt)],
    ...(["mean", "std", "median"] as const).map((key): Line => [`  ${key}`, figure(column[key])]),
    ...column.percentiles.map(({ percent, value }): Line => [`  ${percent}%`, figure(value)]),
    ["  sum", figure(column.sum)],
    ["  integral", `${figure(column.integral)} over steradians`],
    ...(correlation === undefined ? [] : [["  correlation", figure(correlation)] as Line]),
    ...peakLines("maxima", column.maxima),
    ...peakLines("minima", column.minima),
  ];
}

export function statsLines({ frame, columns, credible = [], probability }: Found): Line[] {
  return [
    ["frame", frame],
    ...columns.flatMap(columnLines),
    ...credible.map(({ percent, areaDeg2 }): Line => [`credible ${percent}%`, `${figure(areaDeg2)} deg2`]),
    ...(probability === undefined
      ? []
      : [["probability", `${figure(probability)} within the region`] as Line]),
  ];
}
