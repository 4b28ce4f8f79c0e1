import { existsSync } from "node:fs";
import type { Place } from "../bytes/place.ts";
import { calc as calculated } from "../convert/calc.ts";
import { ParameterError } from "../core/errors.ts";
import type { CalcFlags } from "./analysis-options.ts";
import { placeNamed, readingOf } from "./files.ts";
import { mapWriter } from "./map-output.ts";
import { report, withProgress } from "./messages.ts";

const NAMED = /^([A-Za-z_]\w*)=(.+)$/s;
const LETTERS = [..."abcdefghijklmnopqrstuvw"];

/** A file with no name takes the first free letter. */
function pathsByName(words: readonly string[]): Map<string, string> {
  const settings = words.map((word) => (existsSync(word) ? null : NAMED.exec(word)));
  const free = LETTERS.filter((letter) => !settings.some((setting) => setting?.[1] === letter));
  const paths = new Map<string, string>();
  for (const [i, word] of words.entries()) {
    const [, name = free.shift(), path = word] = settings[i] ?? [];
    if (name === undefined) throw new ParameterError("so many maps need names, as in m1=ONE.fits");
    if (paths.has(name)) throw new ParameterError(`two maps are named ${name}`);
    paths.set(name, path);
  }
  return paths;
}

export async function calc(expression: string, files: string[], flags: CalcFlags): Promise<void> {
  const output = files[files.length - 1];
  if (NAMED.test(output) && existsSync(output.replace(NAMED, "$2")))
    throw new ParameterError('the output is missing: hpx calc "a - b" a=ONE.fits b=TWO.fits OUT.fits');
  const paths = pathsByName(files.slice(0, -1));
  const write = await mapWriter(output, [...paths.values()], flags);
  const places: [string, Place][] = [];
  for (const [name, path] of paths) places.push([name, await placeNamed(path)]);
  const { name, unit, kind, grid, nside, ordering, frame } = flags;
  const options = { ...readingOf(flags), name, unit, kind, grid, nside, ordering, frame };
  const made = await calculated(expression.trim(), Object.fromEntries(places), options);
  await withProgress("calc", (progress) => write(made, progress));
  report(made);
}
