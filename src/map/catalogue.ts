import type { Notice } from "../core/notice.ts";
import { messagesOf } from "../core/notice.ts";
import type { Progress } from "../core/progress.ts";
import type { Frame } from "../sphere/frame.ts";

/** Which of a catalogue's columns hold what. Each is found by its usual names unless it is given. */
export interface PointChoices {
  /** The longitude's column and the latitude's. */
  positions?: readonly string[];
  /** The column to sum or average. */
  value?: string;
  /** Standard deviations, which weight a mean. */
  error?: string;
  /** Inverse variances, in place of `error`; or "none". */
  weight?: string;
}

/** The further columns of samples in time order. Each is found by its usual names unless it is given, or "none". */
export interface StreamChoices {
  /** The polarizer's angle, for a map of I, Q and U. */
  angle?: string;
  /** Times, whose jumps are gaps. */
  time?: string;
  /** Any value but 0 marks a gap. */
  flag?: string;
}

export interface PointRequest extends PointChoices {
  /** Given if the rows are samples in time order. */
  readonly stream?: StreamChoices;
  readonly withValues: boolean;
  readonly withWeights: boolean;
  /** Of several pairs of position columns, the one in this frame is taken. */
  readonly frame?: Frame;
  readonly progress?: Progress;
  readonly signal?: AbortSignal;
}

export interface ColumnLabel {
  readonly name: string;
  readonly unit?: string;
}

/** Some thousands of rows. A point with no position has NaN. */
export interface PointBatch {
  readonly frame: Frame;
  readonly lons: Float64Array;
  readonly lats: Float64Array;
  readonly values?: Float64Array;
  readonly weights?: Float64Array;
  /** Of a stream: degrees from north through east, seconds, flags, and where they came from in words. */
  readonly angles?: Float64Array;
  readonly times?: Float64Array;
  readonly flags?: Float64Array;
  readonly streamNote?: string;
  /** Where the values and the weights came from. */
  readonly valueColumn?: ColumnLabel;
  readonly weightColumn?: ColumnLabel;
  /** Doubts about the columns that were asked for, and about all the rows so far. */
  readonly warnings?: readonly Notice[];
}

export interface CatalogueParts {
  /** In words, such as "ECSV". */
  readonly format: string;
  readonly rowCount: number | undefined;
  readonly columns: readonly string[];
  readonly units?: readonly (string | undefined)[];
  /** The places of the columns that are taken for the positions, if any are known as such. */
  readonly positions: readonly number[] | undefined;
  readonly frame: Frame;
  readonly warnings: Notice[];
  points(request: PointRequest): AsyncIterable<PointBatch>;
  /** What each row is called, if a column says so. */
  names?(): Promise<string[] | undefined>;
  readonly close?: () => void;
}

/** A table of points on the sky. Its rows are read when they are asked for. */
export class Catalogue {
  /** The names of the columns. Empty if the table has none. */
  readonly columns: readonly string[];
  /** Undefined for a large text file, whose rows are not counted until they are read. */
  readonly rowCount: number | undefined;
  /** The frame of the columns that are taken for the positions. */
  readonly frame: Frame;
  /** @internal */
  readonly parts: CatalogueParts;

  /** @internal */
  constructor(parts: CatalogueParts) {
    this.parts = parts;
    this.columns = parts.columns;
    this.rowCount = parts.rowCount;
    this.frame = parts.frame;
  }

  get warnings(): readonly string[] {
    return messagesOf(this.parts.warnings);
  }

  /** The warnings, each with its code and facts. */
  get warningDetails(): readonly Notice[] {
    return this.parts.warnings;
  }

  /** Releases the file behind the catalogue. */
  close(): void {
    this.parts.close?.();
  }
}
