// Which column holds what a catalogue's objects are called.
import { plainName } from "./table-columns.ts";

/** The likeliest first. A bare number is a poor name, so ID comes last. */
const NAMES: readonly RegExp[] = [
  /^(name|label)$/,
  /^((common|proper|source|src|object|obj|target|star|iau|place|city)name|mainid|designation|object|target)$/,
  /^(source|star|galaxy|cluster|city|place|station|site|title|proper)$/,
  /^(?!file|col|ext|band|filter).+name$/,
  /^(id|ident|identifier|(source|src|object|obj|target)id)$/,
];

export function nameColumn(columns: readonly { name: string; ucd?: string }[]): number | undefined {
  const names = columns.map(({ name }) => plainName(name));
  const places = NAMES.map((pattern) => names.findIndex((name) => pattern.test(name)));
  const stated = columns.findIndex(({ ucd }) => /^(meta\.id;\s*meta\.main|ID_MAIN)$/i.test(ucd ?? ""));
  return [places[0], stated, ...places].find((place) => place >= 0);
}
