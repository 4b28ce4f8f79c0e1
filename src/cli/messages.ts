import { isatty } from "node:tty";
import type { Notice, Told } from "../core/notice.ts";
import type { Progress } from "../core/progress.ts";
import { printable } from "../core/text.ts";
import { TERMS } from "./terms.ts";

const BAR_DELAY_MS = 300;

/** One line on stderr. */
export function say(message: string): void {
  process.stderr.write(`hpx: ${printable(message)}\n`);
}

const warned = new Set<string>();

/** Each warning is given once. */
export function warn(notices: readonly Notice[]): void {
  for (const warning of notices.map((each) => each.wordedFor(TERMS))) {
    if (!warned.has(warning)) say(`warning: ${warning}`);
    warned.add(warning);
  }
}

export function report({ notes, warningDetails }: Told): void {
  for (const note of notes) say(note);
  warn(warningDetails);
}

/** Runs `work`, with a progress bar if stderr is a terminal and the work turns out to be long. */
export async function withProgress<T>(label: string, work: (progress?: Progress) => Promise<T>): Promise<T> {
  if (!isatty(2)) return work();
  const { SingleBar, Presets } = (await import("cli-progress")).default;
  const format = `${label} {bar} {percentage}% | {eta_formatted} left`;
  const bar = new SingleBar(
    { format, clearOnComplete: true, linewrap: true, barsize: 30 },
    Presets.shades_classic,
  );
  const started = Date.now();
  try {
    return await work((fraction) => {
      if (bar.isActive) bar.update(Math.floor(1000 * fraction));
      else if (Date.now() - started > BAR_DELAY_MS) bar.start(1000, Math.floor(1000 * fraction));
    });
  } finally {
    bar.stop();
  }
}
