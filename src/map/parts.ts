// What a map is made of.

import type { Scratch } from "../bytes/source.ts";
import type { Notice } from "../core/notice.ts";
import type { Job } from "../core/progress.ts";
import type { Card } from "../fits/card.ts";
import type { Grid } from "../grid/grid.ts";
import type { Region } from "../region/region.ts";
import type { Frame } from "../sphere/frame.ts";
import type { CellWriter, Column } from "./column.ts";
import type { Coverage } from "./coverage.ts";
import type { Pyramid } from "./pyramid.ts";

/** Hands every cell to `write` once, in whatever order is fastest. */
export type Producer = (write: CellWriter, job: Job) => Promise<void>;

export interface MapBody {
  readonly grid: Grid;
  readonly columns: readonly Column[];
  /** For a partial map. */
  readonly coverage?: Coverage;
  readonly multiOrder?: MultiOrder;
}

export interface MapParts extends MapBody {
  readonly frame: Frame;
  /** The cards that are the user's own: none that describes the table or the grid. */
  readonly cards: readonly Card[];
  readonly warnings: Notice[];
  readonly notes?: readonly string[];
  readonly scratch: Scratch;
  readonly produce?: Producer;
  /** Does the work that the first read would otherwise do with no way to stop it. */
  readonly prepare?: (signal: AbortSignal) => Promise<unknown>;
  /** For a HiPS. Reach it through `pyramidOf`. */
  readonly pyramid?: Pyramid;
  /** For Zarr and NetCDF. */
  readonly store?: StoreFacts;
  readonly close?: () => void;
}

/** A dimension such as time, on which one place was chosen. */
export interface StoreAxis {
  readonly name: string;
  readonly length: number;
  readonly unit: string | undefined;
  /** The chosen place, from 0. */
  readonly index: number;
  /** The names of the columns that have it. */
  readonly columns: readonly string[];
  /** A place's coordinate in words, or an empty text if there is none. */
  labelAt(index: number): string;
}

export interface StoreFacts {
  readonly format: string;
  readonly conventions: readonly string[];
  readonly group: string;
  /** All that hold maps. */
  readonly groups: readonly string[];
  readonly axes: readonly StoreAxis[];
}

export interface MultiOrder {
  /** The nside of the smallest cell. */
  readonly finestNside: number;
  readonly cellCount: number;
  /** What the map says of its usual flattening. Any other takes its place. */
  readonly account: Account;
  /** Whether it is saved with its own cells, and not flattened. */
  readonly isKept?: boolean;
  /** For a MOC or a file of shapes: what it covers, exactly. */
  readonly region?: Region;
}

export interface Account {
  readonly history: readonly Card[];
  readonly notes: readonly string[];
  readonly warnings: readonly Notice[];
}
