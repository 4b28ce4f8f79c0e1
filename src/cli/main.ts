#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { isAddress } from "../bytes/address.ts";
import { HpxError, ParameterError } from "../core/errors.ts";
import { lendThreads, setThreads } from "../node/pool.ts";
import { defineCalc, defineRegion, defineStats } from "./analysis-options.ts";
import { alt, withReading } from "./arguments.ts";
import { defineCoords } from "./coords-options.ts";
import { defineImage } from "./image-options.ts";
import { exitWhenInterrupted } from "./interrupt.ts";
import { defineMap } from "./map-options.ts";
import { say } from "./messages.ts";
import { defineAlm, defineSky, defineSpectrum } from "./spectrum-options.ts";
import { TERMS } from "./terms.ts";
import { defineTiles } from "./tiles-options.ts";
import { defineView } from "./view-options.ts";

/** Put in by the build. */
declare const VERSION: string;

const program = new Command("hpx")
  .description("HEALPix maps, FITS images and their coordinates. A file name of - means stdin or stdout.")
  .version(VERSION)
  .exitOverride()
  .configureOutput({
    // A reader such as `head` may stop early.
    writeOut: (text) => process.stdout.once("error", () => process.exit()).write(text),
    outputError: (text) =>
      say(
        text
          .trim()
          .replace(/^error: /, "")
          .replaceAll("\n", " "),
      ),
  });

// Each command's work is loaded only when it runs.
program
  .command("info")
  .description("say what a map, an image, a HiPS, a catalogue or a header holds")
  .argument("<input>", "a file, a folder or a URL")
  .option("--json", "print JSON")
  .addOption(alt())
  .action(async (file, options) => (await import("./info.ts")).info(file, options));
defineImage(program).action(async (input, output, options) =>
  (await import("./image.ts")).image(input, output, options),
);
defineView(program).action(async (inputs, options) => (await import("./view.ts")).view(inputs, options));
defineMap(program).action(async (files, options) => (await import("./map.ts")).map(files, options));

defineCoords(program).action(async (file, points, options) =>
  (await import("./coords.ts")).coords(file, points, options),
);

defineTiles(program).action(async (input, folder, options) =>
  (await import("./tiles.ts")).tiles(input, folder, options),
);
defineSpectrum(program).action(async (input, options) =>
  (await import("./spectrum.ts")).spectrum(input, options),
);
defineAlm(program).action(async (input, output, options) =>
  (await import("./alm.ts")).alm(input, output, options),
);
defineSky(program).action(async (input, output, options) =>
  (await import("./sky.ts")).sky(input, output, options),
);
defineStats(program).action(async (input, other, options) =>
  (await import("./stats.ts")).stats(input, other, options),
);
defineCalc(program).action(async (expression, files, options) =>
  (await import("./calc.ts")).calc(expression, files, options),
);
defineRegion(program).action(async (words, options) => (await import("./region.ts")).region(words, options));

for (const command of program.commands) if (command.name() !== "sky") withReading(command);

program.hook("preAction", (_, command) => {
  lendThreads();
  setThreads(command.opts().threads);
});

/** A point such as -10,20 is not an option, nor an expression such as -a. A space in front tells the parser so. */
const NOT_OPTIONS: Readonly<Record<string, RegExp>> = { coords: /^-[\d.]/, calc: /^-(?![fh]?$|-[a-z])/ };
const words = process.argv.map((word, _, all) => (NOT_OPTIONS[all[2]]?.test?.(word) ? ` ${word}` : word));

function exitCode(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof HpxError) say(error.wordedFor(TERMS));
  else if (error instanceof RangeError && /allocation failed/.test(error.message))
    say("there is not enough memory");
  else say(`internal error: ${process.env.HPX_DEBUG ? (error as Error).stack : error}`);
  // Other requests may still be waiting for their next try.
  if (words.some(isAddress)) setTimeout(() => process.exit(), 200).unref();
  return error instanceof ParameterError ? 2 : 1;
}

exitWhenInterrupted();

program.parseAsync(words).catch((error) => {
  process.exitCode = exitCode(error);
});
