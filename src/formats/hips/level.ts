// One order of a HiPS as the columns of a NESTED map. A tile is read when one of its values is.

import { fromFile } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import { bytesPer, type Encoding, integerRange, isFloat } from "../../fits/encoding.ts";
import type { ReadValues } from "../../fits/table.ts";
import { blankBytes, fillWith } from "../../fits/values.ts";
import { healpix } from "../../grid/healpix.ts";
import { fittingColumns } from "../../layout/restore.ts";
import { colorLayouts } from "../../map/color.ts";
import { type Column, type ColumnLayout, withMapBlanks } from "../../map/column.ts";
import { inOrder } from "../../map/column-values.ts";
import { Coverage } from "../../map/coverage.ts";
import { recordedColumns } from "../../map/image-cards.ts";
import { partialColumn, withBlank } from "../../map/partial.ts";
import type { Level, Reading } from "../../map/pyramid.ts";
import { recoders, sameScaling } from "../../map/recode.ts";
import type { Survey } from "./survey.ts";
import { TileStore } from "./tile-store.ts";

/** The most cells on a disk that are all read to settle a column's type. */
const MOST_SCANNED = 2 ** 28;
const WIDER = { uint8: "int16", int16: "int32", int32: "int64", int64: "int64" } as const;

/** An encoding that has a blank, whatever the values turn out to be. */
function withRoomForBlank(encoding: Encoding): Encoding {
  if (isFloat(encoding) || encoding.blank !== undefined) return encoding;
  const type = WIDER[encoding.type as keyof typeof WIDER];
  return { ...encoding, type, blank: integerRange(type)[0] };
}

export class Levels {
  readonly store: TileStore;
  private readonly survey: Survey;
  private readonly area: number;
  /** The columns of the order that was opened. */
  private layouts: readonly ColumnLayout[] = [];
  /** Their encoding where only some tiles are there. */
  private withBlanks: Encoding | undefined;

  private constructor(survey: Survey) {
    this.survey = survey;
    this.store = new TileStore(survey);
    this.area = survey.first.width ** 2;
  }

  static async of(survey: Survey, warnings: Notice[]): Promise<Levels> {
    const levels = new Levels(survey);
    await levels.settleColumns(warnings);
    return levels;
  }

  async at(order: number, reading: Reading = {}): Promise<Level> {
    const { survey, area } = this;
    const nside = survey.first.width * 2 ** order;
    const grid = fromFile(`order ${order}`, () => healpix({ nside, ordering: "nested" }));
    const tiles = await survey.tilesAt(order);
    const inCells = (list: Float64Array): Float64Array => list.map((each) => each * area);
    const listed = new Coverage(inCells(tiles.starts), inCells(tiles.places));
    const columns: Column[] = [];
    for (const [plane, layout] of this.layouts.entries()) {
      const isOwn = order === survey.order;
      const encoding = isOwn ? (this.withBlanks ?? layout.encoding) : withRoomForBlank(survey.first.encoding);
      const column = this.column({ ...layout, encoding }, plane, order, tiles, reading);
      columns.push(listed.count === grid.size ? column : await partialColumn(column, listed));
    }
    return { grid, columns, coverage: 3 * listed.count <= grid.size ? listed : undefined };
  }

  /** A column gets the type that the tiles record if it still fits, which may take a pass over them to find out. */
  private async settleColumns(warnings: Notice[]): Promise<void> {
    const { first, format, order, isRemote } = this.survey;
    const stored = first.encoding;
    if (format !== "fits") {
      this.layouts = colorLayouts(stored);
      return;
    }
    const [recorded] = recordedColumns(first.header, 1, stored);
    const tiles = await this.survey.tilesAt(order);
    const count = tiles.count * this.area;
    if (isRemote || count > MOST_SCANNED) {
      const isSameFloat = isFloat(stored) && recorded.encoding.type === stored.type;
      const fits = isSameFloat && sameScaling(recorded.encoding, stored);
      this.layouts = [fits ? recorded : { ...recorded, encoding: withRoomForBlank(stored) }];
      return;
    }
    const all = (layout: ColumnLayout): Column => this.column(layout, 0, order, tiles, { likely: "all" });
    const scan = inOrder([all({ ...recorded, encoding: stored })], count);
    this.layouts = await fittingColumns([recorded], stored, scan, warnings);
    if (tiles.count < 12 * 4 ** order && !isFloat(this.layouts[0].encoding))
      this.withBlanks = (await withBlank(all(this.layouts[0]), count)).encoding;
  }

  /** Holds the values of the `tiles`, one after another. */
  private column(
    layout: ColumnLayout,
    plane: number,
    order: number,
    tiles: Coverage,
    reading: Reading,
  ): Column {
    const { store, area } = this;
    const { encoding } = layout;
    const stored = this.survey.first.encoding;
    const [size, storedSize] = [bytesPer(encoding), bytesPer(stored)];
    const restore = recoders(encoding, stored)[1];
    const fetchAhead = this.aheadOf(order, tiles, reading);
    const read: ReadValues = async (start, into) => {
      const end = start + into.length / size;
      for (let cell = start; cell < end; ) {
        const place = Math.floor(cell / area);
        const from = cell - place * area;
        const count = Math.min(area - from, end - cell);
        const part = into.subarray((cell - start) * size, (cell - start + count) * size);
        const [index] = tiles.cells(place, place + 1);
        const pending = reading.isNeeded?.(index) === false ? undefined : store.get({ order, index });
        if (pending) fetchAhead(index, place, Math.ceil(end / area));
        const values = (await pending)?.[plane].subarray(from * storedSize, (from + count) * storedSize);
        if (!values) fillWith(part, blankBytes(encoding));
        // A copy, since restoring may change its input.
        else if (encoding.type !== stored.type) restore(values.slice(), part);
        else {
          part.set(values);
          restore(part, part);
        }
        cell += count;
      }
    };
    return { ...layout, encoding: withMapBlanks(encoding), read };
  }

  /** Asks for the tiles that follow one. Without a list of likely ones, those up to the `end` of the read. */
  private aheadOf(
    order: number,
    tiles: Coverage,
    { likely }: Reading,
  ): (index: number, place: number, end: number) => void {
    const { store } = this;
    const list = typeof likely === "object" ? likely : undefined;
    const turns = new Map(list?.map((index, turn) => [index, turn]));
    let last = -1;
    return (index, place, end) => {
      if (index === last) return;
      last = index;
      const turn = (turns.get(index) ?? Infinity) + 1;
      const stop = Math.min(place + 1 + store.ahead, likely ? tiles.count : end);
      const next = list ? list.slice(turn, turn + store.ahead) : tiles.cells(place + 1, stop);
      for (const each of next) store.get({ order, index: each });
    };
  }
}
