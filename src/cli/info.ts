import { printable } from "../core/text.ts";
import { openContents, type ReadFlags } from "../formats/header-text.ts";
import { explain } from "../report/explain.ts";
import type { Report } from "../report/map-report.ts";
import { about, print } from "./files.ts";
import { warn } from "./messages.ts";

interface InfoFlags extends ReadFlags {
  json?: boolean;
  alt?: string;
}

async function reportOn(file: string, flags: InfoFlags): Promise<Report> {
  const contents = await openContents(file, flags);
  return explain("map" in contents ? contents.map : (contents.image ?? contents.header), { alt: flags.alt });
}

export async function info(file: string, flags: InfoFlags): Promise<void> {
  const { facts, lines, warnings } = await about(file, () => reportOn(file, flags));
  if (flags.json) {
    const json = JSON.stringify({ ...facts, warnings }, null, 2);
    return print(`${json.split("\n").map(printable).join("\n")}\n`);
  }
  await print(lines.map(([label, text]) => `${label.padEnd(12)}${printable(text)}\n`).join(""));
  warn(warnings);
}
