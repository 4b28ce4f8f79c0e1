import type { Command } from "commander";
import type { PointKind } from "../formats/catalogue/positions.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { ORDERINGS, type Ordering } from "../grid/healpix-options.ts";
import { alt, choice, positiveWhole } from "./arguments.ts";

const KINDS: readonly PointKind[] = ["world", "pixel", "healpix"];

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
}

export function defineCoords(program: Command): Command {
  return program
    .command("coords")
    .description("convert points between pixels, the sky and HEALPix cells, as CSV")
    .argument("<file>", "a FITS image, a header as text, or a map")
    .argument("[points...]", "points such as 10,20 or 12:30:00,-05:10:00; or a CSV file (default: stdin)")
    .addOption(choice("--to <kind>", "(default: world; or, from world, pixel or a map's healpix)", KINDS))
    .addOption(
      choice(
        "--from <kind>",
        "(default: by the columns' names; else pixel, or world for --to pixel or a map)",
        KINDS,
      ),
    )
    .addOption(choice("--origin <number>", "the number of the first pixel (default: 1)", ["0", "1"]))
    .option("--nside <number>", "the nside of the cells (default: the file's own)", positiveWhole)
    .addOption(choice("--ordering <name>", "(default: the file's own, or ring)", ORDERINGS))
    .option("--frame <name>", "the frame of the world coordinates (default: the file's)")
    .option("--columns <a,b>", "the table's columns that hold the points, by name or number")
    .option("--sexagesimal", "print angles as 12:30:00, in hours for right ascension")
    .addOption(alt());
}
