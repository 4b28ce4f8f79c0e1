// Where a map from a store lies in time, height and the like. Cards hold it, so it survives all work, and FITS.
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";

export interface ChosenPlace {
  /** Of the axis. */
  readonly name: string;
  /** Such as "2020-01-02T06:00" or "500 hPa". */
  readonly label: string;
  /** The coordinate, if the axis has any. */
  readonly value: number | string | undefined;
  /** As CF has them, such as "hours since 2020-01-01". */
  readonly units?: string;
  readonly calendar?: string;
  /** The columns that have the axis, if not all do. */
  readonly columns?: readonly string[];
}

export function placeCards(places: readonly ChosenPlace[]): Card[] {
  return places.flatMap(({ name, label, value, units, calendar, columns }, i) =>
    [
      { key: `SELNAM${i + 1}`, value: name, comment: "an axis on which one place was chosen" },
      { key: `SELTXT${i + 1}`, value: label },
      { key: `SELVAL${i + 1}`, value },
      { key: `SELUNI${i + 1}`, value: units },
      { key: `SELCAL${i + 1}`, value: calendar },
      { key: `SELCOL${i + 1}`, value: columns?.join("/") },
    ].filter((card) => card.value !== undefined),
  );
}

/** With `column`, only the places on axes which that column has. */
export function chosenPlaces(cards: readonly Card[], column?: string): ChosenPlace[] {
  const header = new Header(cards);
  const places: ChosenPlace[] = [];
  for (let n = 1; header.has(`SELNAM${n}`); n++) {
    const value = header.get(`SELVAL${n}`);
    places.push({
      name: header.string(`SELNAM${n}`) ?? "",
      label: header.string(`SELTXT${n}`) ?? "",
      value: value === undefined || typeof value === "string" ? value : Number(value),
      units: header.string(`SELUNI${n}`),
      calendar: header.string(`SELCAL${n}`),
      columns: header.string(`SELCOL${n}`)?.split("/"),
    });
  }
  return places.filter(({ columns }) => column === undefined || (columns?.includes(column) ?? true));
}
