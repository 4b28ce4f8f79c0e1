// An image's own pixels as a source.
import type { Pair } from "../../core/batch.ts";
import { bytesPer } from "../../fits/encoding.ts";
import { pixelReader } from "../../fits/raster.ts";
import type { Column } from "../../map/column.ts";
import { RunList, type Runs } from "../../region/runs.ts";
import type { Merging } from "./bins.ts";
import { type Cells, type Sight, SURVEY_PITCH } from "./cells.ts";
import { latticeIn, passesOf } from "./passes.ts";
import { gathered } from "./read.ts";
import type { Sheet } from "./sheet.ts";
import type { Cell, Source } from "./source.ts";

/** The panels' pixels, one panel after another. */
function columnOf({ panels, across, down }: Sheet): Column {
  const { encoding } = panels[0].raster;
  const readers = panels.map(({ raster, plane }) => pixelReader(raster, plane));
  const [area, size] = [across * down, bytesPer(encoding)];
  return {
    name: "",
    unit: undefined,
    encoding,
    async read(start, into): Promise<void> {
      const end = start + into.length / size;
      for (let at = start; at < end; ) {
        const panel = Math.floor(at / area);
        const stop = Math.min(end, (panel + 1) * area);
        await readers[panel](at - panel * area, into.subarray((at - start) * size, (stop - start) * size));
        at = stop;
      }
    },
  };
}

/** The rectangle of pixels that the picture shows, with a margin; or all, if that cannot be told. */
function runsNear(sheet: Sheet, sight: Sight): Runs {
  const { across, down, panels } = sheet;
  const seen = sheet.indicesAt(...latticeIn(sight, SURVEY_PITCH).points).filter((index) => index >= 0);
  if (panels.length > 1 || seen.length === 0) return Float64Array.of(0, panels.length * across * down);
  const margin = Math.ceil(2 * SURVEY_PITCH * sight.step);
  const spanOf = (places: Float64Array, length: number): Pair => [
    Math.max(0, places.sort()[0] - margin),
    Math.min(length, places[places.length - 1] + 1 + margin),
  ];
  const [left, right] = spanOf(
    seen.map((index) => index % across),
    across,
  );
  const [bottom, top] = spanOf(
    seen.map((index) => Math.floor(index / across)),
    down,
  );
  const runs = new RunList();
  for (let y = bottom; y < top; y++) runs.add(y * across + left, y * across + right);
  return runs.finish();
}

function pixelAt(sheet: Sheet, [x, y]: Pair): Cell | undefined {
  const { across, down, panels } = sheet;
  const [index] = sheet.indicesAt(Float64Array.of(x), Float64Array.of(y));
  if (index < 0) return undefined;
  const line = Math.floor(index / across);
  const panel = panels.length > 1 ? `, ${Math.floor(line / down) + 1}` : "";
  const [left, top] = [Math.floor(x), Math.floor(y)];
  return {
    // From 1, as FITS counts.
    name: `${(index % across) + 1}, ${(line % down) + 1}${panel}`,
    width: 1,
    outline: () => [
      Float64Array.of(left, left + 1, left + 1, left),
      Float64Array.of(top, top, top + 1, top + 1),
    ],
  };
}

/** One sheet for each channel. */
export function imageSource(sheets: readonly Sheet[], merging: Merging): Source {
  const [sheet] = sheets;
  const { across, down, panels } = sheet;
  const cells: Cells = {
    columns: sheets.map(columnOf),
    count: panels.length * across * down,
    width: 1,
    indicesAt: (xs, ys) => sheet.indicesAt(xs, ys),
    centersOf: (indices) => sheet.centersOf(indices),
    near: (sight) => runsNear(sheet, sight),
    // Rows are cheap to read along, so only some of them are used.
    thinned: (indices, factor) =>
      indices.map((index) =>
        index < 0 ? -1 : index - ((Math.floor(index / across) % down) % factor) * across,
      ),
  };
  return {
    lies: "sheet",
    cellWidths: [1, 1],
    passes: (sight, work) => passesOf(cells, sight, merging, work),
    cellAt: (point) => pixelAt(sheet, point),
    async valuesAt([x, y], signal): Promise<number[]> {
      const channels = await gathered(cells, sheet.indicesAt(Float64Array.of(x), Float64Array.of(y)), signal);
      return channels.map(([value]) => value);
    },
  };
}
