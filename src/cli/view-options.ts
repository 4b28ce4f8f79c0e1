import { type Command, InvalidArgumentError, Option } from "commander";
import type { OpenMapOptions } from "../formats/format.ts";
import { force } from "./arguments.ts";

export interface ViewFlags extends OpenMapOptions {
  column?: string;
  overlay?: string[];
  open: boolean;
  port?: number;
  site?: string;
  force?: boolean;
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Expected a whole number from 0 to 65535.");
}

export function defineView(program: Command): Command {
  return program
    .command("view")
    .description("look at maps and images in the browser")
    .argument("[inputs...]", "maps, images, HiPS or catalogues, as paths or URLs")
    .option("--column <name|number>", "the column to show first, counted from 1")
    .option(
      "--overlay <file|shape>",
      "draw a catalogue, regions, a MOC or GeoJSON on top; may be repeated",
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .option("--no-open", "only print the address")
    .addOption(
      new Option(
        "--port <number>",
        "on 127.0.0.1; 0 is any free one (default: 8412, or any if that is taken)",
      )
        .argParser(port)
        .conflicts("site"),
    )
    .option("--site <dir>", "write the viewer and the inputs as a static site, and serve nothing")
    .addOption(force());
}
