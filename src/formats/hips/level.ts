// One order of a HiPS as the columns of a NESTED map. A tile is read when one of its values is.

import { fromFile } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import { bytesPer, type Encoding, integerRange, isFloat } from "../../fits/encoding.ts";
import type { ReadValues } from "../../fits/table.ts";
import { blankBytes, fillWith } from "../../fits/values.ts";
import { healpix } from "../../grid/healpix.ts";
import { fittingColumns } from "../../layout/restore.ts";
import { type Column, type ColumnLayout, withMapBlanks } from "../../map/column.ts";
import { inOrder } from "../../map/column-values.ts";
import { Coverage } from "../../map/coverage.ts";
import { partialColumn, withBlank } from "../../map/partial.ts";
import type { Level, Reading } from "../../map/pyramid.ts";
import { recoders, sameScaling } from "../../map/recode.ts";
import { describedLayers, type Layer } from "./layers.ts";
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
  private readonly layers: Layer[] = [];

  private constructor(survey: Survey) {
    this.survey = survey;
    this.store = new TileStore(survey);
    this.area = survey.first.width ** 2;
  }

  static async of(survey: Survey, warnings: Notice[]): Promise<Levels> {
    const levels = new Levels(survey);
    const described = await describedLayers(survey, warnings);
    for (const layer of described)
      levels.layers.push(await levels.settled(layer, described.length, warnings));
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
    for (const layer of this.layers) {
      const { layout, withBlanks = layout.encoding } = layer;
      const encoding = order === survey.order ? withBlanks : withRoomForBlank(survey.first.encoding);
      const column = this.column({ ...layer, layout: { ...layout, encoding } }, order, tiles, reading);
      columns.push(listed.count === grid.size ? column : await partialColumn(column, listed));
    }
    return { grid, columns, coverage: 3 * listed.count <= grid.size ? listed : undefined };
  }

  /** A column gets the type that the tiles record if it still fits, which may take a pass over them to find out. */
  private async settled(layer: Layer, layers: number, warnings: Notice[]): Promise<Layer> {
    const { first, format, order, isRemote, isRagged } = this.survey;
    if (format !== "fits") return layer;
    const [stored, recorded] = [first.encoding, layer.layout];
    const tiles = await this.survey.tilesAt(order);
    const count = tiles.count * this.area;
    if (isRemote || isRagged || count * layers > MOST_SCANNED) {
      const isSameFloat = isFloat(stored) && recorded.encoding.type === stored.type;
      const fits = isSameFloat && sameScaling(recorded.encoding, stored);
      return fits ? layer : { ...layer, layout: { ...recorded, encoding: withRoomForBlank(stored) } };
    }
    const all = (layout: ColumnLayout): Column =>
      this.column({ ...layer, layout }, order, tiles, { likely: "all" });
    const scan = inOrder([all({ ...recorded, encoding: stored })], count);
    const [layout] = await fittingColumns([recorded], stored, scan, warnings);
    const needsBlank = tiles.count < 12 * 4 ** order && !isFloat(layout.encoding);
    return {
      ...layer,
      layout,
      withBlanks: needsBlank ? (await withBlank(all(layout), count)).encoding : undefined,
    };
  }

  /** Holds the values of the `tiles`, one after another. */
  private column({ layout, frame, plane }: Layer, order: number, tiles: Coverage, reading: Reading): Column {
    const { store, area } = this;
    const { encoding } = layout;
    const stored = this.survey.first.encoding;
    const [size, storedSize] = [bytesPer(encoding), bytesPer(stored)];
    const restore = recoders(encoding, stored)[1];
    const fetchAhead = this.aheadOf(order, frame, tiles, reading);
    const read: ReadValues = async (start, into) => {
      const end = start + into.length / size;
      for (let cell = start; cell < end; ) {
        const place = Math.floor(cell / area);
        const from = cell - place * area;
        const count = Math.min(area - from, end - cell);
        const part = into.subarray((cell - start) * size, (cell - start + count) * size);
        const [index] = tiles.cells(place, place + 1);
        const pending = reading.isNeeded?.(index) === false ? undefined : store.get({ order, index, frame });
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
    frame: number,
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
      for (const each of next) store.get({ order, index: each, frame });
    };
  }
}
