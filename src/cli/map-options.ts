import type { Command } from "commander";
import type { OpenMapOptions } from "../formats/format.ts";
import { GRIDS } from "../grid/catalog.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import type { Method } from "../resample/methods.ts";
import {
  angleSize,
  choice,
  force,
  kind,
  method,
  positiveWhole,
  REGION_HELP,
  threads,
  within,
} from "./arguments.ts";
import type { BinningFlags } from "./binning.ts";
import { withBinning } from "./binning.ts";
import { type NoiseFlags, withNoise } from "./noise.ts";
import { type HarmonicFlags, withHarmonics } from "./spectrum-options.ts";

export interface MapFlags extends OpenMapOptions, HarmonicFlags, BinningFlags, NoiseFlags {
  smooth?: number;
  ordering?: Ordering;
  nside?: number;
  grid?: string;
  ellipsoid?: string;
  frame?: string;
  method?: Method;
  column?: string;
  kind?: string;
  polcconv?: "iau" | "cosmo";
  remove?: "monopole" | "dipole";
  fitWithin?: string;
  fitCut?: number;
  addSources?: string;
  sourceFwhm?: number;
  perCell?: boolean;
  partial?: boolean;
  full?: boolean;
  within?: string;
  multiOrder?: boolean;
  format?: "fits" | "csv";
  force?: boolean;
  threads?: number;
}

export function defineMap(program: Command): Command {
  const command = program
    .command("map")
    .description("make a map from images, a HiPS, a catalogue or another map")
    .usage("[options] INPUT... OUT.fits|.fits.gz|.csv")
    .argument("<files...>", "images, catalogues, or one map or HiPS, as paths or URLs; then the output")
    .addOption(choice("--ordering <name>", "(default: the input's, or ring)", ORDERINGS))
    .option(
      "--nside <number>",
      "the resolution (default: the input's, or the nearest to its pixels)",
      positiveWhole,
    )
    .option(
      "--grid <name[:key=value,...]>",
      "the pixelization, from the list below (default: the input's, or healpix)",
    )
    .option(
      "--ellipsoid <name>",
      "resample onto WGS84, GRS80, sphere, or radii A/B in meters (default: the input's)",
    )
    .option("--frame <name>", "icrs, fk5, fk4, galactic, ecliptic or euler:A,B,C (default: the input's)")
    .addOption(method("area, which follows each column's kind"))
    .addOption(kind())
    .option("--column <names|numbers>", "the columns to keep, counted from 1 (default: all)")
    .addOption(
      choice("--polcconv <name>", "write U in this convention (default: the input's)", ["iau", "cosmo"]),
    )
    .addOption(
      choice("--remove <term>", "fit and subtract the mean, or the mean and the dipole", [
        "monopole",
        "dipole",
      ]),
    )
    .option("--fit-within <region>", "fit only here; it is removed everywhere")
    .option(
      "--fit-cut <degrees>",
      "leave the band within this latitude of the equator out of the fit",
      angleSize,
    )
    .option("--add-sources <catalogue>", "add point sources; --value names their fluxes")
    .option("--source-fwhm <fwhm>", "spread each by a Gaussian beam (default: one cell)", angleSize)
    .option("--per-cell", "multiply densities by the cells' areas: PROBDENSITY becomes PROB")
    .option("--partial", "list only the cells that have values")
    .option("--full", "write every cell, blank or not")
    .addOption(within("keep only"))
    .option("--multi-order", "write cells of many sizes: the input's own, or equal cells joined")
    .addOption(choice("--format <name>", "(default: by the output's name, or fits)", ["fits", "csv"]))
    .addOption(force())
    .addOption(threads())
    .optionsGroup("Harmonic options:")
    .option(
      "--smooth <fwhm>",
      "smooth with a Gaussian beam, in degrees or as 30arcmin; 0 changes the grid or frame through the coefficients alone",
      angleSize,
    );
  return withNoise(withBinning(withHarmonics(command))).addHelpText(
    "after",
    `\nGrids:\n${GRIDS.map(({ name, summary }) => `  ${name.padEnd(13)}${summary}`).join("\n")}\n${REGION_HELP}`,
  );
}
