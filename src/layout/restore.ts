// Gives the planes of an image back the encodings that their columns had in the map.

import type { Notice } from "../core/notice.ts";
import { notice } from "../core/notice.ts";
import { bytesPer, type Encoding, isFloat } from "../fits/encoding.ts";
import { decode } from "../fits/values.ts";
import type { CellWriter, ColumnLayout } from "../map/column.ts";
import type { Producer } from "../map/parts.ts";
import { recoders, sameScaling } from "../map/recode.ts";

function holdsEverything(column: Encoding, image: Encoding): boolean {
  return (
    column.type === image.type &&
    sameScaling(column, image) &&
    (isFloat(image) || column.blank === image.blank)
  );
}

/**
 * An edited image may hold blanks or values that its recorded column cannot. Such a column keeps the
 * image's encoding. Finding out takes a pass over the cells, where there is any doubt.
 */
export async function fittingColumns(
  recorded: readonly ColumnLayout[],
  stored: Encoding,
  produce: Producer,
  warnings: Notice[],
): Promise<ColumnLayout[]> {
  const doubted = new Set(recorded.filter(({ encoding }) => !holdsEverything(encoding, stored)));
  const misfits = new Set<ColumnLayout>();
  const probe: CellWriter = (_start, count, values): void => {
    for (const [i, column] of recorded.entries()) {
      if (!doubted.has(column) || misfits.has(column)) continue;
      const bytes = new Uint8Array(count * bytesPer(column.encoding));
      recoders(column.encoding, stored)[1](values[i], bytes);
      const before = decode(values[i], stored, new Float64Array(count));
      const after = decode(bytes, column.encoding, new Float64Array(count));
      for (let k = 0; k < count; k++) {
        if (before[k] !== after[k] && !(Number.isNaN(before[k]) && Number.isNaN(after[k])))
          misfits.add(column);
      }
    }
  };
  if (doubted.size > 0) await produce(probe, {});
  return recorded.map((column) => {
    if (!misfits.has(column)) return column;
    if (column.encoding.type !== stored.type) {
      warnings.push(
        notice(
          "repaired",
          `${column.name} no longer fits its ${column.encoding.type} column, and is kept as ${stored.type}`,
        ),
      );
    }
    return { ...column, encoding: stored };
  });
}

/** Takes cells in the image's encoding, and passes them on in the columns'. */
export function restoring(write: CellWriter, columns: readonly ColumnLayout[], stored: Encoding): CellWriter {
  const toColumns = columns.map(({ encoding }) => recoders(encoding, stored)[1]);
  return (start, count, values) =>
    write(
      start,
      count,
      columns.map(({ encoding }, i) => {
        const bytes = encoding.type === stored.type ? values[i] : new Uint8Array(count * bytesPer(encoding));
        toColumns[i](values[i], bytes);
        return bytes;
      }),
    );
}
