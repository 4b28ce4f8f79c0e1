import { existsSync } from "node:fs";
import { isAddress } from "../bytes/address.ts";
import { looksLikePoint } from "../convert/points/arguments.ts";
import { convertPoints, type PointList } from "../convert/points/convert.ts";
import type { PointOptions } from "../convert/points/options.ts";
import { about, ParameterError } from "../core/errors.ts";
import { rowLines, type TableColumn, titleLine } from "../formats/csv/lines.ts";
import { openData } from "../formats/open.ts";
import { columnOptions } from "./columns.ts";
import type { CoordsFlags } from "./coords-options.ts";
import { placeNamed, print, readingOf } from "./files.ts";
import { interrupted } from "./interrupt.ts";
import { warn } from "./messages.ts";

/** The arguments are points, or name a table of them. With none, the table is piped in. */
async function pointsNamed(words: readonly string[], input: string): Promise<PointList> {
  const [word = "-"] = words;
  const isTable = word === "-" || isAddress(word) || existsSync(word) || !looksLikePoint(word);
  if (words.length > 1 || !isTable) return words;
  if (word === "-" && input === "-")
    throw new ParameterError("stdin cannot hold both the header and the points");
  if (word === "-" && process.stdin.isTTY)
    throw new ParameterError("give points such as 10,20, or a table of them, or pipe them in");
  return placeNamed(word);
}

function rowPrinter(): PointOptions["onRows"] {
  let isFirst = true;
  return async (columns: readonly TableColumn[]): Promise<void> => {
    const titles = isFirst ? await titleLine(columns.map(({ name }) => name)) : "";
    isFirst = false;
    await print(
      titles +
        rowLines(
          columns.map(({ values }) => values),
          "NaN",
        ),
    );
  };
}

export async function coords(input: string, words: string[], flags: CoordsFlags): Promise<void> {
  const { from, to, nside, ordering, frame, sexagesimal, alt, values, method, credible } = flags;
  const place = await placeNamed(input);
  const { map, image, catalogue, header } = await openData(place, readingOf(flags));
  const points = catalogue && words.length === 0 ? catalogue : await pointsNamed(words, input);
  const options: PointOptions = {
    ...{ from, to, nside, ordering, frame, sexagesimal, alt, values, method, credible },
    origin: flags.origin === "0" ? 0 : 1,
    positions: flags.columns?.split(","),
    column: columnOptions(flags).column,
    onRows: rowPrinter(),
    signal: interrupted,
  };
  const table = await about(place.name, () =>
    convertPoints(map ?? image ?? catalogue ?? header, points, options),
  );
  warn(table.warningDetails);
}
