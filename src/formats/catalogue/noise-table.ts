// The spectrum of a time stream's noise, as a text table of frequency and power.

import type { Place } from "../../bytes/place.ts";
import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { findColumns, plainName } from "./table-columns.ts";
import { NumberColumns, numbersIn } from "./text-numbers.ts";
import { openTable } from "./text-table.ts";
import { WidthCheck } from "./text-widths.ts";

const FREQUENCY = /^(f|nu|freq|frequency|frequencies)?([mk]?hz)?$(?<=.)/;
const POWER = /^(p|s|psd|pxx|powers?|spectrum)$/;
const LARGEST = 2 ** 27;

export async function readNoiseTable({
  source,
}: Place): Promise<{ frequencies: number[]; powers: number[] }> {
  if (!source) throw new DataError("a noise spectrum is a text file of frequency and power, not a folder");
  if (source.size > LARGEST)
    throw new DataError("a noise spectrum may have at most 128 MiB; bin it", { code: "too-large" });
  const table = await openTable(source);
  const [frequency] = findColumns(table.titles, [FREQUENCY]) ?? [];
  const named = findColumns(table.titles, [FREQUENCY, POWER]);
  const places = named ?? (frequency === 1 ? [1, 0] : [0, 1]);
  const widths = new WidthCheck(table, places, false);
  if (!named && widths.width !== 2)
    throw new DataError(
      `a noise spectrum has two columns, or names them frequency and power, but this table has ${widths.width}`,
      { code: "no-such-column" },
    );
  const titles = table.titles.filter((row) => row.length === widths.width);
  const odd =
    titles.map((row) => row[places[0]]).find((title) => /[mkµμu]hz|rad/i.test(title)) ??
    titles
      .map((row) => row[places[1]])
      .find((title) => /^(asd|amp|log)/.test(plainName(title)) || /sqrt|√|\bdB/.test(title));
  if (odd)
    throw new DataError(`a noise spectrum is in Hz and in power per Hz, but a column is ${shown(odd)}`);
  const readers = new NumberColumns(table.rows, [], false);
  const columns = places.map((place) => readers.number(place));
  const [frequencies, powers]: number[][] = [[], []];
  for await (const rows of table.batches()) {
    const numbers = numbersIn(rows, columns, (row) => widths.check(row));
    for (const each of numbers[0]) frequencies.push(each);
    for (const each of numbers[1]) powers.push(each);
  }
  return { frequencies, powers };
}
