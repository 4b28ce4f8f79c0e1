// The flags that turn samples in time order into a map.

import type { Command } from "commander";
import type { NoiseOptions } from "../convert/noise-options.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { parseDecimal } from "../sphere/sexagesimal.ts";
import { number, positiveWhole } from "./arguments.ts";

export interface NoiseFlags extends Omit<NoiseOptions, "noise"> {
  noise?: string;
}

export function withNoise(command: Command): Command {
  return command
    .optionsGroup("Options for samples in time order:")
    .option(
      "--noise <model|file>",
      "solve for the map under this noise: rate=HZ,knee=HZ[,alpha=A,sigma=S,fmin=HZ], or FILE[,rate=HZ] of frequency and power",
    )
    .option("--angle <column|none>", "the polarizer's angle, for I, Q and U (default: by its name)")
    .option("--time <column|none>", "times, whose jumps are gaps (default: by its name)")
    .option("--flag <column|none>", "any value but 0 marks a gap (default: by its name)")
    .option("--tolerance <residual>", "where the solver stops (default: 1e-6)", number)
    .option("--max-iterations <count>", "where it gives up (default: 1000)", positiveWhole);
}

/** The numbers in `--noise`, and what is left, which names a file. */
export function parseNoise(text: string): { numbers: Record<string, number>; file?: string } {
  const numbers = new Map<string, number>();
  const rest: string[] = [];
  for (const part of text.split(",")) {
    const [, name, value] = /^\s*(\w+)\s*=(.*)$/.exec(part) ?? [];
    if (!name) {
      rest.push(part);
      continue;
    }
    const parsed = parseDecimal(value.trim());
    if (parsed === undefined)
      throw new ParameterError(`--noise: ${name} must be a plain number, got ${shown(value)}`);
    if (numbers.has(name)) throw new ParameterError(`--noise gives ${name} twice`);
    numbers.set(name, parsed);
  }
  const file = rest.join(",") || undefined;
  if (file && numbers.has("knee"))
    throw new ParameterError(
      `--noise takes a knee or a file, but has both a knee and ${shown(file)}; decimals take a point`,
    );
  return { numbers: Object.fromEntries(numbers), file };
}
