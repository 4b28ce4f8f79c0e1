// Three columns that together are a picture's colors. A card marks them, since a name alone may mean a filter.

import type { Encoding } from "../fits/encoding.ts";
import type { ColumnLayout } from "./column.ts";

const CHANNELS = ["RED", "GREEN", "BLUE"];
const MARK = "display color, 0 to 255";

export function colorLayouts(encoding: Encoding): ColumnLayout[] {
  return CHANNELS.map((name) => ({
    name,
    unit: undefined,
    encoding,
    cards: [{ key: "TCOMM", value: MARK }],
  }));
}

export function areColors(columns: readonly ColumnLayout[]): boolean {
  return (
    columns.length === CHANNELS.length &&
    columns.every(({ name, cards }, i) => name === CHANNELS[i] && cards?.some(({ value }) => value === MARK))
  );
}
