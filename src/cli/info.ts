import { about } from "../core/errors.ts";
import { printable } from "../core/text.ts";
import type { OpenMapOptions } from "../formats/format.ts";
import { openData } from "../formats/open.ts";
import { explain } from "../report/explain.ts";
import { placeNamed, print, readingOf } from "./files.ts";
import { warn } from "./messages.ts";
import { TERMS } from "./terms.ts";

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
  if (flags.json) {
    const warnings = warningDetails.map((each) => each.wordedFor(TERMS));
    const json = JSON.stringify(
      { ...facts, warnings, warningCodes: warningDetails.map(({ code }) => code) },
      null,
      2,
    );
    return print(`${json.split("\n").map(printable).join("\n")}\n`);
  }
  await print(lines.map(([label, text]) => `${label.padEnd(12)}${printable(text)}\n`).join(""));
  warn(warningDetails);
}
