// The names and attributes of a store's variables, and the time or level that its map was taken at.
import { Header } from "../../fits/header.ts";
import { chosenPlaces } from "../../map/chosen-places.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { kindOf } from "../../map/kind.ts";
import type { SkyMap } from "../../map/sky-map.ts";
import type { Attributes } from "../arrays/dataset.ts";
import { CELL, CRS } from "./write-conventions.ts";

/** A dimension of one place, along which stores of many steps can be joined. */
export interface Step {
  readonly name: string;
  readonly value: number;
  readonly attributes: Attributes;
  /** The columns that have it, if not all do. */
  readonly columns?: readonly string[];
}

const LONGEST_NAME = 120;

/** Each is a folder's name, on a disk that may not tell capitals apart. */
export function safeNames(wanted: readonly string[], taken: readonly string[]): string[] {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  return wanted.map((name) => {
    const stem =
      name
        .slice(0, LONGEST_NAME)
        .replace(/[^\w+-]+/g, "_")
        .replace(/^__+/, "_") || "value";
    let safe = stem;
    for (let number = 2; used.has(safe.toLowerCase()); number++) safe = `${stem}_${number}`;
    used.add(safe.toLowerCase());
    return safe;
  });
}

/** A place that has no number is told only by the history. */
export function stepsOf({ header }: SkyMap): Step[] {
  const places = chosenPlaces(header.cards).filter(({ value }) => typeof value === "number");
  const names = safeNames(
    places.map(({ name }) => name),
    [CELL, CRS],
  );
  return places.map(({ value, units, calendar, columns }, i) => ({
    name: names[i],
    value: value as number,
    attributes: { units, calendar },
    columns,
  }));
}

export function variableAttributes(column: ColumnLayout, storedName: string): Attributes {
  const cards = new Header(column.cards ?? []);
  const kind = kindOf(column);
  return {
    units: column.unit,
    long_name: cards.string("TCOMM"),
    standard_name: /^cf:(.+)/.exec(cards.string("TUTYP") ?? "")?.[1],
    hpx_name: storedName === column.name ? undefined : column.name,
    hpx_kind: kind === "intensity" && column.meaning?.by === "default" ? undefined : kind,
  };
}

export function groupAttributes({ header }: SkyMap): Attributes {
  const history = header.cards.filter(({ key }) => key === "HISTORY").map(({ comment }) => comment);
  return { history: history.join("\n") || undefined, POLCCONV: header.string("POLCCONV") };
}
