// A map as CSV: one row a cell, with its number, its center and its values.

import { type ByteStore, checkMemory } from "../../bytes/source.ts";
import { checkKeys } from "../../core/check.ts";
import { DataError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import type { Job, ProgressOptions } from "../../core/progress.ts";
import { allOf } from "../../core/text.ts";
import { bytesPer } from "../../fits/encoding.ts";
import type { FilePlan } from "../../fits/write.ts";
import { briefGrid, type Grid } from "../../grid/grid.ts";
import { listedColumns } from "../../map/partial.ts";
import { checkMap, type SkyMap } from "../../map/sky-map.ts";
import { describeFrame } from "../../sphere/frame.ts";
import { exactValues } from "./exact-values.ts";
import { isB1950, positionTitles, rowLines, type TableValues, titleLine } from "./lines.ts";

/** Enough for a whole sky of nside 4096, which takes some 10 GB. */
const MAX_ROWS = 2 ** 28;
const BATCH_VALUES = 2 ** 15;

function isStandard({ name, parameters }: Grid): boolean {
  return name === "healpix" && parameters.H === 4 && parameters.K === 3;
}

function titlesOf({ grid, frame, columns }: SkyMap): string[] {
  return [
    isStandard(grid) ? "healpix" : "cell",
    ...positionTitles(frame),
    ...columns.map(({ name }) => name),
  ];
}

/** What a reader would need, and the names of the columns cannot say. */
function unstated({ grid, frame, columns, header }: SkyMap): string[] {
  const units = [...new Set(columns.flatMap(({ unit }) => unit || []))];
  const isNamed = isB1950(frame) || (frame.equinox === undefined && frame.name !== "other");
  const convention = header.string("POLCCONV");
  return [
    ...(isStandard(grid) ? [] : [`the grid (${briefGrid(grid)})`]),
    ...(isStandard(grid) && grid.ellipsoid && grid.parameters.ellipsoid !== "WGS84"
      ? [`the ellipsoid (${grid.parameters.ellipsoid})`]
      : []),
    ...(isNamed ? [] : [`the frame, ${describeFrame(frame)}`]),
    ...(units.length > 0 ? [`the units (${units.slice(0, 6).join(", ")})`] : []),
    ...(convention ? [`POLCCONV (${convention})`] : []),
  ];
}

async function* textOf(map: SkyMap, rows: number, { progress }: Job): AsyncGenerator<string> {
  const { grid, coverage } = map.parts;
  const columns = coverage ? listedColumns(map.parts.columns) : map.parts.columns;
  const step = Math.ceil(BATCH_VALUES / (columns.length + 3));
  yield await titleLine(titlesOf(map));
  for (let start = 0; start < rows; start += step) {
    const length = Math.min(step, rows - start);
    const cells =
      coverage?.cells(start, start + length) ?? Float64Array.from({ length }, (_, i) => start + i);
    const table: TableValues[] = [cells, ...grid.centerMany(cells)];
    for (const { encoding, read } of columns) {
      const bytes = new Uint8Array(length * bytesPer(encoding));
      await read(start, bytes);
      table.push(exactValues(bytes, encoding));
    }
    yield rowLines(table, "");
    progress?.((start + length) / rows);
  }
}

/** Refuses a map that is too large, and warns of what will be lost. */
function rowsToWrite(map: SkyMap): number {
  checkMap(map);
  const rows = map.parts.coverage?.count ?? map.grid.size;
  if (rows > MAX_ROWS)
    throw new DataError(
      (terms) =>
        `a CSV file may have ${MAX_ROWS} rows, and this map has ${rows} cells; write FITS, or lower ${terms.option("nside")}`,
      { code: "too-large", facts: { rows } },
    );
  const lost = unstated(map);
  if (lost.length > 0) map.parts.warnings.push(notice("left-out", `CSV has no place for ${allOf(lost)}`));
  return rows;
}

/** A map as the bytes of a CSV file, up to 2 GiB: one row a cell, with its number, its center and its values. */
export async function toCsv(map: SkyMap, options: ProgressOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  checkKeys("toCsv", options, ["onProgress"]);
  const pieces: Blob[] = [];
  let size = 0;
  for await (const text of textOf(map, rowsToWrite(map), { progress: options.onProgress })) {
    size += text.length;
    checkMemory(size, "save it through fits-hpx/node, which streams it");
    pieces.push(new Blob([text]));
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

export function planCsv(map: SkyMap): FilePlan {
  const rows = rowsToWrite(map);
  return {
    size: 0,
    async writeTo(store: ByteStore, job: Job): Promise<void> {
      let offset = 0;
      for await (const text of textOf(map, rows, job)) {
        const bytes = new TextEncoder().encode(text);
        await store.write(offset, bytes);
        offset += bytes.length;
      }
    },
  };
}
