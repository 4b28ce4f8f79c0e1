import { type Command, Option } from "commander";
import type { OpenMapOptions } from "../formats/format.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import { angleSize, choice, force, number, positiveWhole, threads } from "./arguments.ts";
import type { BinningFlags } from "./binning.ts";
import { withBinning } from "./binning.ts";

export interface HarmonicFlags {
  lmax?: number;
  iterations?: number;
}

interface AnalysisFlags extends OpenMapOptions, HarmonicFlags, BinningFlags {
  nside?: number;
  column?: string;
  force?: boolean;
}

export interface AlmFlags extends AnalysisFlags {
  frame?: string;
}

export interface SkyFlags {
  seed?: number;
  nside?: number;
  grid?: string;
  ordering?: Ordering;
  lmax?: number;
  smooth?: number;
  window?: boolean;
  frame?: string;
  unit?: string;
  form?: "cl" | "dl";
  format?: "fits" | "csv";
  force?: boolean;
}

export interface SpectrumFlags extends AnalysisFlags {
  remove?: "monopole" | "dipole";
  window?: boolean;
  beam?: string;
  mask?: string;
  bins?: number[];
  cross?: string;
  removeMonopole?: boolean;
  plot?: string;
  fits?: string;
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

function withAnalysis(command: Command): Command {
  return withHarmonics(command)
    .argument("<input>", "a map on a grid with rings, coefficients, a HiPS, an image or a catalogue")
    .option("--nside <number>", "the resolution to work at (default: the input's)", positiveWhole)
    .option(
      "--column <names|numbers>",
      "one column, or T,Q,U (default: those three if there are any, or the first)",
    );
}

export function defineSpectrum(program: Command): Command {
  const command = withAnalysis(program.command("spectrum"))
    .description("print a map's angular power spectra as CSV")
    .option("--cross <map>", "give the cross spectra with this map")
    .addOption(choice("--remove <what>", "take the best fit from T first", ["monopole", "dipole"]))
    .option("--remove-monopole", "the same as --remove monopole")
    .option("--mask <map|shape|blanks>", "weight the map, and correct for the sky that is left")
    .option("--window", "divide out the pixel window")
    .option("--beam <fwhm|header|file>", "divide out a beam: degrees, 30arcmin, the BMAJ card, or b(l)")
    .option("--bins <width|edges>", "average over bins of l, as in 20 or 2,10,30,100", (text: string) =>
      text.split(",").map(number),
    )
    .option("--plot <out.png>", "also draw them, as PNG or SVG")
    .option("--fits <out.fits>", "also save them as healpy does")
    .addOption(force())
    .addOption(threads());
  return withBinning(command);
}

export function defineAlm(program: Command): Command {
  const command = withAnalysis(program.command("alm"))
    .description("save a map's harmonic coefficients as healpy does; hpx map turns them back")
    .argument("<output>", "a FITS file")
    .option("--frame <name>", "rotate them to this frame (default: the input's)")
    .addOption(force())
    .addOption(threads());
  return withBinning(command);
}

export function defineSky(program: Command): Command {
  return program
    .command("sky")
    .description("make a random map that has given power spectra")
    .argument("<spectra>", "healpy's FITS, the CSV of hpx spectrum, or columns of text")
    .argument("<output>", "a map: .fits, .fits.gz, .csv or .zarr")
    .option("--seed <number>", "the same seed gives the same sky (default: one is chosen and told)", number)
    .addOption(
      choice("--form <name>", "whether the file holds C(l), or l(l+1)C(l)/2pi as CAMB's do", ["cl", "dl"]),
    )
    .option("--nside <number>", "(default: the least that carries lmax, up to 2048)", positiveWhole)
    .option("--grid <name[:key=value,...]>", "as for hpx map (default: healpix)")
    .addOption(choice("--ordering <name>", "(default: ring)", ORDERINGS))
    .option("--lmax <number>", "(default: all that the file has and the grid carries)", number)
    .option("--smooth <fwhm>", "a Gaussian beam, in degrees or as 30arcmin", angleSize)
    .option("--window", "apply the pixel window, as if each cell held its mean")
    .option("--frame <name>", "the frame that the map states")
    .option("--unit <text>", "the unit that the map states")
    .addOption(choice("--format <name>", "(default: by the output's name, or fits)", ["fits", "csv"]))
    .addOption(force())
    .addOption(threads());
}
