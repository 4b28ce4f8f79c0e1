// Columns of numbers as the lines of a CSV file.

import { printable } from "../../core/text.ts";
import type { Frame } from "../../sphere/frame.ts";
import { latitudeLabel, longitudeLabel } from "../../wcs/frame-cards.ts";

/** Whole numbers of 64 bits are bigints, among which a blank is NaN. */
export type TableValues = Float32Array | Float64Array | readonly (number | bigint | string)[];

export interface TableColumn {
  readonly name: string;
  readonly values: TableValues;
}

/** Such as ra and dec. */
export function positionNames(frame: Frame): [string, string] {
  const label = longitudeLabel(frame);
  if (/^[XT]LON$/.test(label)) return ["lon", "lat"];
  return [label.toLowerCase(), String(latitudeLabel(label)).toLowerCase()];
}

export function isB1950({ name, equinox }: Frame): boolean {
  return name === "fk4" && equinox === 1950;
}

/** Names from which a reader knows the frame again. */
export function positionTitles(frame: Frame): string[] {
  return positionNames(frame).map((name) => (isB1950(frame) ? `${name}_b1950` : name));
}

/** The fewest digits that come back as the same float32. */
function singleText(value: number): string {
  for (let digits = 6; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return String(rounded);
  }
  return String(Number(value.toPrecision(9)));
}

/** Names come from files, so a spreadsheet must not take one for a formula. */
export async function titleLine(names: readonly string[]): Promise<string> {
  if (names.every((name) => /^\w+$/.test(name))) return `${names.join(",")}\n`;
  const { unparse } = (await import("papaparse")).default;
  return `${unparse([names.map(printable)], { escapeFormulae: true })}\n`;
}

/** `blank` is written for NaN. */
export function rowLines(columns: readonly TableValues[], blank: string): string {
  const writers = columns.map((values) => (values instanceof Float32Array ? singleText : String));
  let text = "";
  for (let row = 0; row < columns[0].length; row++) {
    for (let i = 0; i < columns.length; i++) {
      const value = columns[i][row];
      text += Number.isNaN(value) ? blank : writers[i](value as number);
      text += i < columns.length - 1 ? "," : "\n";
    }
  }
  return text;
}
