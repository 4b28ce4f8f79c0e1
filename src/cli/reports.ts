// Facts on stdout, for people or as JSON.
import type { Notice } from "../core/notice.ts";
import { printable } from "../core/text.ts";
import type { Line } from "../report/map-report.ts";
import { print } from "./files.ts";
import { TERMS } from "./terms.ts";

export function printLines(lines: readonly Line[], labelWidth: number): Promise<void> {
  return print(lines.map(([label, text]) => `${label.padEnd(labelWidth - 1)} ${printable(text)}\n`).join(""));
}

export function printJson(facts: object, notices: readonly Notice[]): Promise<void> {
  const warnings = notices.map((each) => each.wordedFor(TERMS));
  const json = JSON.stringify({ ...facts, warnings, warningCodes: notices.map(({ code }) => code) }, null, 2);
  return print(`${json.split("\n").map(printable).join("\n")}\n`);
}
