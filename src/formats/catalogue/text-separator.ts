// What parts the fields of a table, from a sample of its lines.

import { isComment } from "./text-lines.ts";

const SAMPLE_LINES = 2000;
/** The start of a line shows as much as the whole. */
const SAMPLE_CHARACTERS = 1000;
const QUOTED_FIELD = /(^|[,;\t|])"[^"]{0,4000}"(?=$|[,;\t|])/gm;

/** The first lines that are neither blank nor comments, with a 0 for whatever is quoted. */
export function sampleOf(text: string): string[] {
  const lines = text
    .split("\n")
    .filter((line) => line.trim() !== "" && !isComment(line.replace(/^"/, "")))
    .slice(0, SAMPLE_LINES);
  return lines
    .join("\n")
    .replace(QUOTED_FIELD, (_, before) => `${before}0`)
    .split("\n")
    .filter((line) => line !== "")
    .map((line) => line.replace(/"[^"]*"/g, "0").replace(/(?<=\d[,;|\s] ?)#.*/, ""));
}

function isConstant(counts: readonly number[]): boolean {
  return counts.every((count) => count === counts[0]);
}

/** Between single tabs, a field may be blank or hold spaces. Runs of tabs only align the columns. */
function hasEvenTabs(lines: readonly string[], rows: readonly string[]): boolean {
  const tabs = lines.map((line) => line.split("\t").length - 1).filter((count) => count > 0);
  if (2 * tabs.length < rows.length || !isConstant(tabs)) return false;
  const words = rows.map((row) => row.trim().split(/\s+/).length);
  const isPadded = rows.some((row) => / \t|\t /.test(row));
  return !(isPadded && isConstant(words) && words[0] > tabs[0] + 1);
}

/** A separator that most lines have, or a space for any run of white space. */
export function separatorOf(text: string): string {
  const declared = /^"?sep=([^\w\n"#.+-])/i.exec(text)?.[1];
  if (declared && declared.charCodeAt(0) < 0x80) return declared;
  const lines = sampleOf(text);
  const rows = lines.filter((line) => /\d/.test(line) || lines.length < 3);
  const bare = rows.map((line) => line.slice(0, SAMPLE_CHARACTERS).trim());
  const usual = (test: RegExp): boolean => 2 * bare.filter((line) => test.test(line)).length >= bare.length;
  const hasTabs = usual(/\S *\t+ *\S/) && hasEvenTabs(lines, rows);
  // Text between tabs may hold any other separator, but not with a number on each side.
  if (hasTabs && !usual(/[,;|]\s*\t|\t\s*[,;|]/) && usual(/\d *\t *[+\-−]?[\d.]/)) return "\t";
  for (const mark of [";", "|"]) {
    const between = new RegExp(`[${mark}]`);
    const inNotes = usual(/\d,\s*[+\-−]?\d*\.\d/) && !usual(new RegExp(`\\d\\s*[${mark}]\\s*[+\\-−]?\\d`));
    if (usual(between) && !inNotes) return mark;
  }
  const decimalCommas =
    bare.every((line) => !/,.*\.|\..*,|,\s|\s,|,[^\d]|[^\d],|,\d+,/.test(line)) &&
    usual(/\d\s+[+\-−]?\d/) &&
    !usual(/^[+-]?\d+ \d+ \d+,\d+ \d+ \d+$/);
  if (usual(/,/) && !decimalCommas) return ",";
  return hasTabs || (usual(/\S\t+\S/) && usual(/\S \S|\t\t/) && !usual(/ \t|\t /)) ? "\t" : " ";
}
