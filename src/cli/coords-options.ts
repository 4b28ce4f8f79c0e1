import type { Command } from "commander";
import { POINT_KINDS } from "../convert/points/options.ts";
import type { PointKind } from "../formats/catalogue/positions.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import { alt, choice, positiveWhole } from "./arguments.ts";

export interface CoordsFlags extends OpenMapOptions {
  to?: PointKind;
  from?: PointKind;
  origin?: "0" | "1";
  nside?: number;
  ordering?: Ordering;
  frame?: string;
  columns?: string;
  sexagesimal?: boolean;
  alt?: string;
  values?: boolean;
  column?: string;
  method?: "nearest" | "bilinear";
  credible?: boolean;
}

export function defineCoords(program: Command): Command {
  return program
    .command("coords")
    .description(
      "convert points between pixels, the sky and HEALPix cells, or print the values there, as CSV",
    )
    .argument("<file>", "a FITS image, a header as text, a map or a HiPS; or a catalogue, for its own points")
    .argument(
      "[points...]",
      "points such as 10,20 or 12:30:00,-05:10:00; or a table of them (default: stdin)",
    )
    .addOption(
      choice("--to <kind>", "(default: world; or, from world, pixel or a map's healpix)", POINT_KINDS),
    )
    .addOption(
      choice(
        "--from <kind>",
        "(default: by the columns' names; else pixel, or world for --to pixel or a map)",
        POINT_KINDS,
      ),
    )
    .addOption(choice("--origin <number>", "the number of the first pixel (default: 1)", ["0", "1"]))
    .option("--nside <number>", "the nside of the cells (default: the file's own)", positiveWhole)
    .addOption(choice("--ordering <name>", "(default: the file's own, or ring)", ORDERINGS))
    .option("--frame <name>", "the frame of the world coordinates (default: the file's)")
    .option("--columns <a,b>", "the table's columns that hold the points, by name or number")
    .option("--values", "add the map's or the image's values at the points")
    .option("--column <names|numbers>", "add the values of only these columns or planes, counted from 1")
    .addOption(
      choice("--method <name>", "add a map's values, found in this way (default: nearest)", [
        "nearest",
        "bilinear",
      ]),
    )
    .option("--credible", "add the credible level of a probability map at each point, from 0 to 1")
    .option("--sexagesimal", "print angles as 12:30:00, in hours for right ascension")
    .addOption(alt());
}
