// The flags of stats, calc and region.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { OpenMapOptions } from "../formats/format.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import { KINDS } from "../map/kind.ts";
import type { Kind } from "../map/meaning.ts";
import type { RegionMode } from "../region/region.ts";
import { choice, force, kind, number, positiveWhole, REGION_HELP, within } from "./arguments.ts";

export interface StatsFlags extends OpenMapOptions {
  within?: string;
  percentiles?: number[];
  credible?: number[];
  column?: string;
  kind?: string;
  extrema?: number;
  plateaus?: boolean;
  borders?: boolean;
  json?: boolean;
  csv?: boolean;
}

export interface CalcFlags extends OpenMapOptions {
  name?: string;
  unit?: string;
  kind?: Kind;
  grid?: string;
  nside?: number;
  ordering?: Ordering;
  frame?: string;
  format?: "fits" | "csv";
  force?: boolean;
}

export interface RegionFlags extends OpenMapOptions {
  order?: number;
  mode?: RegionMode;
  combine?: "union" | "intersection" | "difference";
  complement?: boolean;
  ellipsoid?: string;
  frame?: string;
  above?: number;
  below?: number;
  credible?: number;
  column?: string;
  kind?: string;
  format?: "fits" | "ascii" | "json" | "geojson";
  force?: boolean;
}

function percent(text: string): number {
  const value = number(text.replace(/%\s*$/, ""));
  if (value < 0 || value > 100) throw new InvalidArgumentError("Expected a percentage from 0 to 100.");
  return value;
}

function percents(text: string): number[] {
  return text.split(",").map(percent);
}

export function defineStats(program: Command): Command {
  return program
    .command("stats")
    .description("print a map's statistics, weighted by area, and a probability map's credible areas")
    .argument("<input>", "a map, or an input that makes one")
    .argument("[other]", "a second map on the same cells, for the correlation")
    .addOption(within("count only"))
    .option("--percentiles <list>", "(default: 5,25,75,95)", percents)
    .option(
      "--credible <list>",
      "percentages of the probability (default: 50,90 for a probability map)",
      percents,
    )
    .option("--column <names|numbers>", "the columns, counted from 1 (default: all)")
    .addOption(kind())
    .addOption(
      new Option("--extrema [count]", "list the highest local maxima and the lowest minima")
        .preset("10")
        .argParser(positiveWhole),
    )
    .option("--plateaus", "count a flat top of up to six equal cells among them")
    .option("--no-borders", "leave out those that touch a blank")
    .option("--json", "print JSON")
    .addOption(new Option("--csv", "print only the first column's extrema, as a catalogue").conflicts("json"))
    .addHelpText("after", REGION_HELP);
}

const CALC_HELP = `
Expressions:
  values       a   a.Q   a[2]   Q   1.5e3   0x10   pi   e   inf   blank
  operators    + - * / % **   < <= > >= == !=   && || !   & | ^ ~ << >>   test ? a : b
  choices      where(test, a, b)  isblank  isfinite  fill(a, b)  clip(a, low, high)  min  max
  functions    abs sign floor ceil round sqrt cbrt hypot pow exp expm1 log log2 log10 log1p
  angles       sin cos tan asin acos atan atan2 sinh ... in radians; sind cosd tand atan2d in degrees
  the cell     lon  lon180  lat  x  y  z  cell  area  separation(LON, LAT)`;

export function defineCalc(program: Command): Command {
  return program
    .command("calc")
    .description("make a map by arithmetic on maps, their columns and the cells' positions")
    .usage('[options] "(a - b) / 2" a=ONE.fits b=TWO.fits OUT.fits')
    .argument("<expression>", "see below")
    .argument("<files...>", "maps as NAME=FILE, or as FILE for a, b, c in turn; then the output")
    .option("--name <text>", "of the result's column (default: as its input's, or VALUE)")
    .option("--unit <text>", "of the result (default: its input's, where the arithmetic keeps it)")
    .addOption(choice("--kind <kind>", "what the result measures", KINDS))
    .addOption(choice("--format <name>", "(default: by the output's name, or fits)", ["fits", "csv"]))
    .addOption(force())
    .optionsGroup("With no maps:")
    .option("--nside <number>", "the resolution", positiveWhole)
    .option("--grid <name[:key=value,...]>", "the pixelization, as for hpx map (default: healpix)")
    .addOption(choice("--ordering <name>", "(default: ring)", ORDERINGS))
    .option("--frame <name>", "the frame to state")
    .addHelpText("after", CALC_HELP);
}

export function defineRegion(program: Command): Command {
  return program
    .command("region")
    .description("make and combine coverages, and write a MOC or its outline")
    .usage("[options] REGION... OUT.fits|.txt|.json|.geojson")
    .argument("<regions...>", "shapes, region files, maps, images or catalogues; then the output")
    .addOption(
      choice("--combine <name>", "a difference is the first without the others (default: union)", [
        "union",
        "intersection",
        "difference",
      ]),
    )
    .option("--complement", "write all that the combination leaves")
    .option("--order <number>", "of the finest cells, from 0 to 29 (default: by the inputs)", number)
    .addOption(
      choice("--mode <name>", "which cells count on the border (default: overlap)", [
        "center",
        "overlap",
        "inside",
      ]),
    )
    .option("--frame <name>", "of the result (default: icrs, for the sky)")
    .option("--ellipsoid <name>", "what the cells are on, as for hpx map (default: sphere)")
    .addOption(
      choice("--format <name>", "(default: by the output's name, or fits)", [
        "fits",
        "ascii",
        "json",
        "geojson",
      ]),
    )
    .addOption(force())
    .optionsGroup("Of a map (default: the cells that are neither blank nor 0):")
    .option("--above <value>", "the cells with values above this", number)
    .option("--below <value>", "the cells with values below this", number)
    .option("--credible <percent>", "the densest cells that hold so much of the probability", percent)
    .option("--column <name|number>", "the column, counted from 1 (default: the first)")
    .addOption(kind())
    .addHelpText("after", REGION_HELP);
}
