import { ParameterError } from "../core/errors.ts";
import { oneOf } from "../core/text.ts";
import { grouped } from "../map/column.ts";
import type { ColumnChoices } from "../map/select.ts";
import type { SkyMap } from "../map/sky-map.ts";

/** The command counts columns from 1, and a vector as one. A name that is all digits still wins. */
export function columnChoice(map: SkyMap, text: string): ColumnChoices {
  if (map.columns.some(({ name }) => name === text)) return text;
  if (text.includes(",")) return text.split(",").flatMap((each) => columnChoice(map, each.trim()));
  if (!/^\d+$/.test(text)) return text;
  const firsts = grouped(map.columns).map(([first]) => first);
  const column = firsts[Number(text) - 1];
  if (column) return column.vector ?? map.columns.indexOf(column);
  throw new ParameterError(
    `there is no column ${text}; choose 1 to ${firsts.length}, or ${oneOf(
      firsts.map(({ name, vector }) => vector ?? name),
      12,
    )}`,
  );
}
