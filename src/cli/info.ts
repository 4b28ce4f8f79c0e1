import { about } from "../core/errors.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { openData } from "../formats/open.ts";
import { explain } from "../report/explain.ts";
import { placeNamed, readingOf } from "./files.ts";
import { warn } from "./messages.ts";
import { printJson, printLines } from "./reports.ts";

interface InfoFlags extends OpenMapOptions {
  json?: boolean;
  alt?: string;
}

export async function info(input: string, flags: InfoFlags): Promise<void> {
  const place = await placeNamed(input);
  const { map, image, catalogue, header } = await openData(place, readingOf(flags));
  const { facts, lines, warningDetails } = await about(place.name, () =>
    explain(map ?? image ?? catalogue ?? header, { alt: flags.alt }),
  );
  if (flags.json) return printJson(facts, warningDetails);
  await printLines(lines, 12);
  warn(warningDetails);
}
