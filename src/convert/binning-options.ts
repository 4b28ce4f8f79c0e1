import type { PointChoices } from "../map/catalogue.ts";
import type { Statistic } from "../resample/bin.ts";

export interface BinningOptions extends PointChoices {
  /** For catalogues. Default: "count", or "mean" if `value` is given. */
  statistic?: Statistic;
}

export const BINNING_KEYS: readonly (keyof BinningOptions)[] = [
  "statistic",
  "positions",
  "value",
  "error",
  "weight",
];
