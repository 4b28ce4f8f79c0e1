import { type Command, InvalidArgumentError, Option } from "commander";
import { selectPairs } from "../formats/selection.ts";
import { ORDERINGS } from "../grid/healpix-options.ts";
import { KINDS } from "../map/kind.ts";
import { COLORMAPS, STRETCHES } from "../render/options.ts";
import { METHODS } from "../resample/methods.ts";

const SYNONYMS: Readonly<Record<string, string>> = {
  nest: "nested",
  mean: "average",
  sum: "conserve",
  grey: "gray",
};

export function number(text: string): number {
  const value = Number(text.trim() || NaN);
  if (!Number.isFinite(value)) throw new InvalidArgumentError("Expected a number.");
  return value;
}

export function size(text: string): number[] {
  if (/^[1-9]\d*(\s*[x×,]\s*[1-9]\d*)?$/i.test(text.trim())) return text.split(/[x×,]/i).map(Number);
  throw new InvalidArgumentError("Expected a size such as 2048x1024.");
}

export function angleSize(text: string): number {
  const [, digits, unit = "deg"] = /^(.*?)\s*(deg|arcmin|arcsec)?$/.exec(text) ?? [];
  return number(digits) / { deg: 1, arcmin: 60, arcsec: 3600 }[unit as "deg"];
}

export function wholePair(separator: string, example: string): (text: string) => number[] {
  return (text) => {
    if (new RegExp(`^\\d+${separator}\\d+$`).test(text)) return text.split(separator).map(Number);
    throw new InvalidArgumentError(`Expected two whole numbers, as in ${example}.`);
  };
}

export function method(usual: string): Option {
  return choice(
    "--method <name>",
    `how values are resampled; mean is average, and sum is conserve (default: ${usual})`,
    METHODS,
  );
}

export function withColors(command: Command, isFigure = false): Command {
  const stretch = isFigure ? "linear, or asinh where that shows more" : "linear";
  return command
    .optionsGroup(isFigure ? "Figures:" : "PNG options:")
    .addOption(choice("--colormap <name>", "(default: viridis)", COLORMAPS))
    .addOption(
      choice("--stretch <name>", `how values are spread over the colors (default: ${stretch})`, STRETCHES),
    )
    .option("--min <value>", "the low end of the colors (default: about the 0.5th percentile)", number)
    .option("--max <value>", "the high end (default: about the 99.5th percentile)", number);
}

export function positiveWhole(text: string): number {
  const value = Number(text);
  if (!Number.isSafeInteger(value) || value < 1)
    throw new InvalidArgumentError("Expected a whole number from 1.");
  return value;
}

/** An option that takes one of `choices`, in any letter case. */
export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices).argParser((text: string): string => {
    const word = [text.toLowerCase(), SYNONYMS[text.toLowerCase()]].find((each) => choices.includes(each));
    if (word) return word;
    throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
  });
}

export function threads(): Option {
  return new Option(
    "--threads <count>",
    "threads for large jobs (default: by the cores, up to 4; each adds memory)",
  ).argParser(positiveWhole);
}

export function within(verb: string): Option {
  return new Option("--within <region>", `${verb} what is in a region: a shape or a file, as below`);
}

export const REGION_HELP = `
Regions:
  disc:LON,LAT,RADIUS   box:LON,LAT,WIDTH,HEIGHT[,ANGLE]   ellipse:LON,LAT,A,B[,ANGLE]
  strip:SOUTH,NORTH[,WEST,EAST]   polygon:LON,LAT,LON,LAT,LON,LAT...
  Sizes are degrees, or as 30arcmin. not:strip:-20,20@galactic is all but a strip, in a named frame.
  A file may be a MOC, GeoJSON, DS9 regions, a mask, or an image for its footprint.`;

export function force(): Option {
  return new Option("-f, --force", "replace an existing output");
}

export function alt(): Option {
  return new Option("--alt <letter>", "an alternate description of the header, A to Z");
}

/** The command counts places from 1, which the library writes as "#1". */
function selected(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pairs = [...Object.entries(earlier), ...selectPairs(text)];
  if (new Set(pairs.map(([axis]) => axis)).size < pairs.length)
    throw new InvalidArgumentError("Expected each axis once.");
  return Object.fromEntries(pairs.map(([axis, value]) => [axis, value.replace(/^\d+$/, "#$&")]));
}

/** The options of every command that reads a file. */
export function withReading(command: Command): Command {
  return command
    .optionsGroup("Input options:")
    .option(
      "--hdu <number|name>",
      "the HDU to read, counted from 0, or a store's group (default: the first that fits)",
    )
    .option(
      "--select <axis=place,...>",
      "for Zarr and NetCDF: a number from 1, a value or last, as in time=2,level=500hPa (default: the first)",
      selected,
    )
    .option("--no-distortion", "leave out a header's distortions: SIP, TPV, TNX, ZPX, DSS and tables")
    .addOption(choice("--assume-ordering <name>", "for a map that does not state its ordering", ORDERINGS))
    .option("--assume-frame <name>", "for a map that does not state its frame")
    .option("--assume-nside <number>", "for a map whose nside cannot be worked out", positiveWhole)
    .option(
      "--assume-ellipsoid <name>",
      "WGS84, GRS80 or sphere, for a map that states none or the wrong one",
    );
}

export function kind(): Option {
  return new Option(
    "--kind <column=kind,...>",
    `what columns measure, which decides how they are resampled: ${KINDS.join(", ")} (default: by their names and units)`,
  ).argParser((text: string, earlier?: string) => (earlier ? `${earlier},${text}` : text));
}
