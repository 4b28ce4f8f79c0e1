import { type Command, InvalidArgumentError } from "commander";
import type { OverlayOptions } from "../render/overlays/options.ts";

export interface OverlayFlags extends Omit<OverlayOptions, "overlay"> {
  overlay?: string[];
}

function levels(example: string): (text: string) => number[] {
  return (text) => {
    const numbers = text.split(",").map((part) => Number(part.replace(/%\s*$/, "").trim() || NaN));
    if (numbers.every(Number.isFinite)) return numbers;
    throw new InvalidArgumentError(
      `Expected numbers, as in ${example}. With none, put the option after the files.`,
    );
  };
}

export function withOverlays(command: Command): Command {
  return command
    .optionsGroup("Overlays:")
    .option(
      "--overlay <file|shape>",
      "mark a catalogue, regions, a MOC, GeoJSON, or what a map or an image covers; may be repeated",
      (word: string, earlier: string[] = []) => [...earlier, word],
    )
    .option(
      "--contour [levels]",
      "contours at these values, as in 0.5,1,2 (default: a few round ones)",
      levels("0.5,1,2"),
    )
    .option(
      "--credible [percents]",
      "outline the credible regions of a probability (default: 50,90)",
      levels("50,90"),
    )
    .option("--coasts", "the Earth's coasts")
    .option("--equator <frame>", "the equator of a frame, such as galactic, ecliptic or icrs")
    .option("--sticks", "sticks along the polarization, from Q and U");
}
