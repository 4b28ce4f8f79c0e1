import type { Command } from "commander";
import type { HipsOptions } from "../node/write-hips.ts";
import {
  force,
  kind,
  positiveWhole,
  REGION_HELP,
  threads,
  wholePair,
  withColors,
  within,
} from "./arguments.ts";
import type { BinningFlags } from "./binning.ts";
import { withBinning } from "./binning.ts";

export interface TilesFlags extends BinningFlags, Omit<HipsOptions, "column" | "kind"> {
  column?: string;
  kind?: string;
  within?: string;
  force?: boolean;
  threads?: number;
}

export function defineTiles(program: Command): Command {
  const command = program
    .command("tiles")
    .description("write a HiPS; run it again to go on after a stop")
    .argument("<input>", "a map, an image, a HiPS or a catalogue, as a path or a URL")
    .argument("<dir>", "the folder for the tiles")
    .option(
      "--column <name|number>",
      "counted from 1; several make a cube (default: the first, with its planes or colors)",
    )
    .addOption(kind())
    .addOption(within("tile only"))
    .option("--nside <number>", "the nside of the deepest order (default: the map's)", positiveWhole)
    .option("--frame <name>", "icrs, galactic or ecliptic (default: the map's, or else icrs)")
    .option("--tile-width <pixels>", "a power of two (default: 512, or less for a coarse map)", positiveWhole)
    .option("--formats <list>", "of png, jpeg and fits (default: png,fits; png for colors)", (text) =>
      text.split(/[ ,]+/),
    )
    .option(
      "--range <first-last>",
      "write only these tiles, counted from 0 through all orders",
      wholePair("-", "0-99"),
    )
    .option("--part <k/n>", "write only share k of n", wholePair("/", "2/8"))
    .option("--title <text>", "the HiPS's title (default: the folder's name)")
    .option("--id <ivoid>", "its creator_did, such as ivo://AUTHORITY/P/NAME")
    .option("--viewer", "add the viewer, as the folder's index.html")
    .addOption(force())
    .addOption(threads());
  return withColors(withBinning(command)).addHelpText("after", REGION_HELP);
}
