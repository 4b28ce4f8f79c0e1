// What is known of a HiPS once it is found, whether on a disk, on a server or as loose tiles.

import type { Scratch } from "../../bytes/source.ts";
import { ParameterError } from "../../core/errors.ts";
import type { Notice } from "../../core/notice.ts";
import type { Coverage } from "../../map/coverage.ts";
import type { Properties } from "./properties.ts";
import type { LoadedTile } from "./read-tile.ts";
import type { Tile, TileFormat } from "./tile.ts";

export interface Survey {
  readonly properties: Properties;
  /** Rising. */
  readonly orders: readonly number[];
  /** The one to open. */
  readonly order: number;
  readonly formats: readonly string[];
  /** The one that is read. */
  readonly format: TileFormat;
  /** 1, but for a cube. */
  readonly frames: number;
  /** Whether the tiles of `tilesAt` may be there in only some frames. */
  readonly isRagged: boolean;
  /** A tile that shows what all are like. */
  readonly first: LoadedTile;
  readonly skyFraction: number | undefined;
  readonly isRemote: boolean;
  readonly warnings: readonly Notice[];
  readonly scratch: Scratch | undefined;
  /** The tiles that may exist, in any frame. */
  tilesAt(order: number): Promise<Coverage>;
  /** False for a lower order that lacks tiles. */
  isWhole(order: number): Promise<boolean>;
  /** For messages. */
  nameOf(tile: Tile): string;
  /** Undefined if it is missing. */
  load(tile: Tile): Promise<LoadedTile | undefined>;
}

export function checkOrder(order: number, orders: readonly number[]): number {
  if (orders.includes(order)) return order;
  throw new ParameterError(`the HiPS has no order ${order}, only ${orders.join(", ")}`);
}
