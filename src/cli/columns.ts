import type { ColumnOptions, NamedColumns } from "../convert/choices.ts";
import { checkChoice } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";
import type { KindChoices } from "../map/choose-kinds.ts";
import { grouped } from "../map/column.ts";
import { KINDS } from "../map/kind.ts";
import type { ColumnChoices } from "../map/select.ts";

/** The command counts columns from 1, and a vector as one. A name that is all digits still wins. */
export function columnChoice(columns: NamedColumns, text: string): ColumnChoices {
  if (columns.some(({ name }) => name === text)) return text;
  if (text.includes(",")) return text.split(",").flatMap((each) => columnChoice(columns, each.trim()));
  if (!/^\d+$/.test(text)) return text;
  const firsts = grouped(columns).map(([first]) => first);
  const column = firsts[Number(text) - 1];
  if (column) return column.vector ?? columns.indexOf(column);
  throw new ParameterError(
    `there is no column ${text}; choose 1 to ${firsts.length}, or ${oneOf(
      firsts.map(({ name, vector }) => vector ?? name),
      12,
    )}`,
  );
}

/** Reads "flags", or "MASK=flags,2=label". */
function kindChoices(columns: NamedColumns, text: string): KindChoices {
  if (!text.includes("=")) return checkChoice("--kind", text.trim(), KINDS);
  const entries = text.split(",").map((setting) => {
    const [, name, kind] = /^(.+)=(.*)$/.exec(setting) ?? [];
    if (!name)
      throw new ParameterError(`--kind takes COLUMN=KIND, such as MASK=flags, got ${shown(setting)}`);
    const choice = columnChoice(columns, name.trim());
    return [
      typeof choice === "number" ? columns[choice].name : choice,
      checkChoice("--kind", kind.trim(), KINDS),
    ];
  });
  return Object.fromEntries(entries);
}

export function columnOptions({ column, kind }: { column?: string; kind?: string }): ColumnOptions {
  return {
    column: column ? (columns): ColumnChoices => columnChoice(columns, column) : undefined,
    kind: kind === undefined ? undefined : (columns): KindChoices => kindChoices(columns, kind),
  };
}
