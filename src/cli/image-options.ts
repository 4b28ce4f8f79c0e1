import type { Command } from "commander";
import type { OpenMapOptions } from "../formats/format.ts";
import { LAYOUTS, type Layout } from "../layout/layouts.ts";
import { listProjections } from "../projection/registry.ts";
import { LIMITS, type PngOptions } from "../render/options.ts";
import type { Method } from "../resample/methods.ts";
import { SEAMS, type Seam } from "../wcs/seam.ts";
import {
  angleSize,
  choice,
  force,
  kind,
  method,
  number,
  positiveWhole,
  REGION_HELP,
  size,
  threads,
  withColors,
  within,
} from "./arguments.ts";
import type { BinningFlags } from "./binning.ts";
import { withBinning } from "./binning.ts";
import { type OverlayFlags, withOverlays } from "./overlay-options.ts";

export interface ImageFlags extends Omit<PngOptions, "overlay">, OverlayFlags, OpenMapOptions, BinningFlags {
  column?: string;
  kind?: string;
  layout?: Layout;
  seam?: Seam;
  crop?: boolean;
  center?: string;
  nside?: number;
  frame?: string;
  method?: Method;
  projection?: string;
  pv?: string;
  size?: number[];
  scale?: number;
  like?: string;
  within?: string;
  format?: "fits" | "png" | "svg" | "geotiff";
  force?: boolean;
  threads?: number;
}

function projectionList(): string {
  const lines = listProjections()
    .filter(({ code }) => code.length === 3)
    .map(({ code, name, parameters }) => {
      const names = parameters.map((each) => each.name);
      return `  ${code}  ${name}${names.length > 0 ? ` (${names.length > 3 ? `${names[0]}, ${names[1]}, ...` : names.join(", ")})` : ""}`;
    });
  return `\nProjections, with their parameters:\n${lines.join("\n")}\n${REGION_HELP}`;
}

export function defineImage(program: Command): Command {
  const command = program
    .command("image")
    .description("make a FITS image, a GeoTIFF or a figure")
    .argument("<input>", "a map, an image, a HiPS or a catalogue, as a path or a URL")
    .argument("<out>", "OUT.fits, OUT.tif, OUT.png or OUT.svg")
    .option("--column <name|number|all>", "counted from 1; a list or all is stacked (default: the first)")
    .option(
      "--center <lon[,lat]>",
      "the middle of the image, as in 83.8,-5.4 or 05:35:17,-05:23:28; a layout allows multiples of 360/H",
    )
    .option("--nside <number>", "change the map's resolution first", positiveWhole)
    .option("--frame <name>", "icrs, fk5, fk4, galactic, ecliptic or euler:A,B,C (default: the map's)")
    .addOption(method("by each column's kind; a map's projection takes the nearest intensity"))
    .addOption(kind())
    .addOption(within("show only"))
    .option("--crop", "frame the signal, or a layout's values (default for a figure of a small signal)")
    .option("--no-crop", "keep the whole sky")
    .addOption(
      choice("--format <format>", "the output's format (default: by its name)", [
        "fits",
        "png",
        "svg",
        "geotiff",
      ]),
    )
    .addOption(force())
    .addOption(threads())
    .optionsGroup("Lossless layouts:")
    .addOption(
      choice("--layout <name>", "how cells become pixels (default: rotated, or the grid's own)", LAYOUTS),
    )
    .addOption(choice("--seam <choice>", "where the facet across longitude 180 goes (default: split)", SEAMS))
    .optionsGroup("Projections:")
    .option(
      "--projection <code>",
      "resample into this projection: a code or a name from the list below, such as mollweide",
    )
    .option("--pv <values>", "its parameters, such as 45,10 or thetaA=45,eta=10")
    .option("--size <WxH>", "in pixels (default: the whole sky or image, or 512x512 for a TAN cutout)", size)
    .option(
      "--scale <degrees>",
      "of a pixel; 2arcmin and 30arcsec work too (default: to fit, or the input's)",
      angleSize,
    )
    .option("--like <file>", "resample onto the header of this FITS image or text file")
    .addHelpText("after", projectionList);
  withColors(withBinning(command), true)
    .addOption(choice("--limits <rule>", "how the ends are found (default: auto)", LIMITS))
    .option("--graticule [degrees]", "draw labeled meridians and parallels (default unless --bare)", number)
    .option("--no-graticule", "draw none")
    .option("--facets", "outline the HEALPix facets")
    .option("--title <text>", "a title above the picture")
    .option("--width <pixels>", "the width of the sky (default: about 1000)", positiveWhole)
    .option("--plane <number>", "which plane of a stack to draw, from 1", positiveWhole)
    .option("--bare", "only the sky, with transparent blanks");
  return withOverlays(command);
}
