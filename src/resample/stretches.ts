// Sets of cells or pixels as stretches of consecutive numbers, and ways to cut a band of them into parts.

export interface Stretches {
  readonly starts: readonly number[];
  readonly counts: readonly number[];
}

export function countOf({ counts }: Stretches): number {
  return counts.reduce((total, count) => total + count, 0);
}

export function listStretches({ starts, counts }: Stretches, cells: Float64Array): void {
  for (let i = 0, k = 0; i < starts.length; i++) {
    const offset = starts[i] - k;
    for (const end = k + counts[i]; k < end; k++) cells[k] = offset + k;
  }
}

export function stretchesOf(cells: Float64Array): Stretches {
  const [starts, counts]: number[][] = [[], []];
  for (let k = 0; k < cells.length; ) {
    const first = k;
    while (++k < cells.length && cells[k] === cells[k - 1] + 1);
    starts.push(cells[first]);
    counts.push(k - first);
  }
  return { starts, counts };
}

/** Parts of `size` cells, one after another. */
export function endToEnd({ starts, counts }: Stretches, size: number): Stretches[] {
  const parts: { starts: number[]; counts: number[] }[] = [];
  for (let row = 0, room = 0; row < starts.length; row++) {
    for (let done = 0; done < counts[row]; ) {
      if (room === 0) {
        parts.push({ starts: [], counts: [] });
        room = size;
      }
      const count = Math.min(room, counts[row] - done);
      parts[parts.length - 1].starts.push(starts[row] + done);
      parts[parts.length - 1].counts.push(count);
      done += count;
      room -= count;
    }
  }
  return parts;
}

/** Parts of about `size` cells, each with its share of every row, and so compact on the sky. */
export function sideBySide(rows: Stretches, size: number): Stretches[] {
  const count = Math.ceil(countOf(rows) / size);
  const edge = (length: number, part: number): number => Math.floor((length * part) / count);
  return Array.from({ length: count }, (_, part) => ({
    starts: rows.starts.map((start, row) => start + edge(rows.counts[row], part)),
    counts: rows.counts.map((length) => edge(length, part + 1) - edge(length, part)),
  })).filter((part) => countOf(part) > 0);
}

/** Copies the values of a part, of `size` bytes each, to where `placeOf` says that each stretch starts. */
export function paste(
  values: Uint8Array,
  size: number,
  { starts, counts }: Stretches,
  into: Uint8Array,
  placeOf: (start: number) => number,
): void {
  for (let i = 0, at = 0; i < starts.length; at += counts[i++])
    if (counts[i] > 0)
      into.set(values.subarray(at * size, (at + counts[i]) * size), placeOf(starts[i]) * size);
}
