// What `hpx info` adds for Zarr and NetCDF.
import type { Notice } from "../core/notice.ts";
import { allOf } from "../core/text.ts";
import type { StoreAxis, StoreFacts } from "../map/parts.ts";

type Line = [label: string, text: string];

/** An axis this short has all its coordinates listed. */
const FEW = 8;

function axisLine({ name, length, index, columns, labelAt }: StoreAxis, columnCount: number): Line {
  const labels = Array.from({ length: Math.min(length, FEW) }, (_, place) => labelAt(place));
  const span = length > FEW ? `${labels[0]}, ${labels[1]} ... ${labelAt(length - 1)}` : labels.join(", ");
  const parts = [
    `${name}, ${length} ${length === 1 ? "place" : "places"}${labels[0] && `: ${span}`}`,
    length > 1 && `${labelAt(index) || `place ${index + 1}`} is read`,
    columns.length < columnCount && `only in ${allOf(columns, 6)}`,
  ];
  return ["axis", parts.filter(Boolean).join("; ")];
}

export function storeLines(
  { format, conventions, group, groups, axes }: StoreFacts,
  columnCount: number,
): Line[] {
  const lines = axes.map((axis) => axisLine(axis, columnCount));
  lines.push(["format", format], ["convention", allOf(conventions) || "none is stated"]);
  if (groups.length > 1) lines.push(["groups", `${allOf(groups)}; ${group} is read`]);
  else if (group !== "/") lines.push(["group", group]);
  return lines;
}

export function storeFacts(store: StoreFacts): Record<string, unknown> {
  const axes = store.axes.map(({ name, length, unit, index, columns, labelAt }) => {
    const [label, first, last] = [index, 0, length - 1].map((place) => labelAt(place));
    return { name, length, unit, index, label, first, last, columns };
  });
  return { ...store, axes };
}

/** The lines of the axes say which places are taken. */
export function withoutFirstTaken(warnings: readonly Notice[]): Notice[] {
  return warnings.filter(({ code, facts }) => code !== "default-chosen" || !facts.axes);
}
