import type { PointKind } from "../../formats/catalogue/positions.ts";
import type { TableColumn } from "../../formats/csv/lines.ts";
import type { OpenMapOptions } from "../../formats/format.ts";
import type { Ordering } from "../../grid/healpix-options.ts";
import type { ColumnChoices } from "../../map/select.ts";
import type { Frame, FrameName } from "../../sphere/frame.ts";
import type { OfColumns } from "../choices.ts";

export const POINT_KINDS: readonly PointKind[] = ["world", "pixel", "healpix"];

export interface PointOptions extends OpenMapOptions {
  /** Default: by the names of a table's columns; else "pixel", or "world" for a map or for `to: "pixel"`. */
  from?: PointKind;
  /** Default "world"; or, from there, an image's "pixel" or a map's "healpix". */
  to?: PointKind;
  /** The number of the first pixel. Default 0. */
  origin?: 0 | 1;
  /** Of the cells. Default: the input's own. */
  nside?: number;
  /** Of the cells. Default: the input's own, or "ring". */
  ordering?: Ordering;
  /** Of the world coordinates. Default: the input's. */
  frame?: Frame | FrameName;
  /** The table's columns that hold the points. */
  positions?: readonly string[];
  /** Gives angles as text such as "12:30:00", in hours for right ascension. */
  sexagesimal?: boolean;
  /** An alternate description of the header. */
  alt?: string;
  /** Adds the input's values at the points. */
  values?: boolean;
  /** The columns or planes whose values are added. Default: all. It implies `values`. */
  column?: OfColumns<ColumnChoices>;
  /** How a map's values are found. Default "nearest". It implies `values`. */
  method?: "nearest" | "bilinear";
  /** Adds the least credible region of a probability map that holds each point, as a share from 0 to 1. */
  credible?: boolean;
  /** Takes the results some thousands at a time, so that they are not kept. */
  onRows?: (columns: readonly TableColumn[]) => Promise<void> | void;
}

export const POINT_KEYS: readonly (keyof PointOptions)[] = [
  "from",
  "to",
  "origin",
  "nside",
  "ordering",
  "frame",
  "positions",
  "sexagesimal",
  "alt",
  "values",
  "column",
  "method",
  "credible",
  "onRows",
];
