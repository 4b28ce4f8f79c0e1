import { type Command, Option } from "commander";
import type { OpenMapOptions } from "../formats/format.ts";
import { force, number, positiveWhole, threads } from "./arguments.ts";
import type { BinningFlags } from "./binning.ts";
import { withBinning } from "./binning.ts";

export interface HarmonicFlags {
  lmax?: number;
  iterations?: number;
}

export interface SpectrumFlags extends OpenMapOptions, HarmonicFlags, BinningFlags {
  nside?: number;
  column?: string;
  cross?: string;
  removeMonopole?: boolean;
  plot?: string;
  fits?: string;
  force?: boolean;
}

export function withHarmonics(command: Command): Command {
  return command
    .addOption(
      new Option(
        "--lmax <number>",
        "the highest multipole (default: what the grid carries; 3·nside − 1)",
      ).argParser(number),
    )
    .addOption(
      new Option("--iterations <count>", "how often the analysis is refined (default: 3)").argParser(number),
    );
}

export function defineSpectrum(program: Command): Command {
  const command = withHarmonics(program.command("spectrum"))
    .description("print a map's angular power spectra as CSV")
    .argument("<input>", "a map on a grid with rings, a HiPS, an image or a catalogue")
    .option("--nside <number>", "the resolution to work at (default: the input's)", positiveWhole)
    .option(
      "--column <names|numbers>",
      "one column, or T,Q,U (default: those three if there are any, or the first)",
    )
    .option("--cross <map>", "give the cross spectra with this map")
    .option("--remove-monopole", "take the mean from T first")
    .option("--plot <out.png>", "also draw them, as PNG or SVG")
    .option("--fits <out.fits>", "also save them as healpy does")
    .addOption(force())
    .addOption(threads());
  return withBinning(command);
}
