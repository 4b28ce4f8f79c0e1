// A table whose header declares its columns, as those of FITS and ECSV do.

import type { Notice } from "../../core/notice.ts";
import type { Progress } from "../../core/progress.ts";
import type { PolarizationConvention } from "../../map/stokes.ts";
import type { Frame } from "../../sphere/frame.ts";

export interface TypedColumn {
  readonly name: string;
  readonly unit?: string;
  /** Its IVOA Unified Content Descriptor, such as "pos.eq.ra;meta.main". */
  readonly ucd?: string;
  readonly holds: "numbers" | "text" | "other";
  /** Values a row. */
  readonly repeat: number;
  /** The place of the column that is true where this one has no value. */
  readonly mask?: number;
}

/** The two columns of a position. */
export interface SkyPair {
  readonly places: readonly number[];
  /** Undefined where the table does not say. */
  readonly frame: Frame | undefined;
  /** For columns of pixels: gives longitudes and latitudes. */
  readonly toSky?: (xs: Float64Array, ys: Float64Array) => Float64Array[];
}

/** Some thousands of values of one column. A blank is NaN, or empty text. */
export type Cells = Float64Array | readonly string[];

export interface TableLayout {
  readonly columns: readonly TypedColumn[];
  /** The positions that the header describes in full, the likeliest first. */
  readonly declared: readonly SkyPair[];
  /** What the header says of the frame, given what a pair's names or UCDs say. */
  statedFrame?(named: Frame | undefined): Frame | undefined;
}

/** For a table that is known only as it is read. */
export interface Watching {
  readonly progress?: Progress;
  /** Told of all the doubts so far. */
  readonly warn?: (doubts: readonly Notice[]) => void;
}

export interface TypedTable extends TableLayout {
  readonly format: string;
  readonly rowCount: number | undefined;
  readonly warnings: readonly Notice[];
  /** The sense of its polarization angles, if the header states one. */
  readonly convention?: () => PolarizationConvention | undefined;
  /** The cells of these columns, which have one `repeat`, from the first row to the last. */
  read(places: readonly number[], watching?: Watching): AsyncIterable<Cells[]>;
  close(): void;
}
