// The flags of every command that turns a catalogue into a map.

import type { Command } from "commander";
import type { BinningOptions } from "../convert/binning-options.ts";
import type { Statistic } from "../resample/bin.ts";
import { choice } from "./arguments.ts";

export interface BinningFlags {
  bin?: Statistic;
  columns?: string;
  value?: string;
  error?: string;
  weight?: string;
}

export function withBinning(command: Command): Command {
  return command
    .optionsGroup("Catalogue options:")
    .addOption(
      choice("--bin <statistic>", "(default: count, or mean if --value is given)", ["count", "sum", "mean"]),
    )
    .option("--columns <lon,lat>", "the columns of the position (default: by their names)")
    .option("--value <column>", "the column to sum or average (default: by its name)")
    .option("--error <column>", "standard deviations, which weight a mean (default: by its name)")
    .option("--weight <column|none>", "inverse variances, in place of --error");
}

export function binningOf({ bin, columns, value, error, weight }: BinningFlags): BinningOptions {
  return { statistic: bin, positions: columns?.split(","), value, error, weight };
}
