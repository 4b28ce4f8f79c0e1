// The forms in which a coverage is written.
import { ParameterError } from "../core/errors.ts";
import { type FilePlan, planBytes } from "../fits/write.ts";
import type { Moc } from "../region/moc/moc.ts";
import { extensionOf } from "./output-names.ts";

export type MocFormat = "fits" | "ascii" | "json" | "geojson";

const NAMES: readonly [RegExp, MocFormat][] = [
  [/^(fits?|fts|moc|)$/, "fits"],
  [/^(txt|ascii)$/, "ascii"],
  [/^json$/, "json"],
  [/^geojson$/, "geojson"],
];

export function mocFormatOfName(name: string): MocFormat {
  const extension = /\.geo\.json(\.gz)?$/i.test(name) ? "geojson" : extensionOf(name);
  const [, format] = NAMES.find(([pattern]) => pattern.test(extension)) ?? [];
  if (format) return format;
  throw new ParameterError(
    (terms) =>
      `a coverage is written as .fits, .txt, .json or .geojson, not .${extension}; ${terms.call("toImage")} draws one`,
  );
}

const TEXTS: Record<Exclude<MocFormat, "fits">, (moc: Moc) => string> = {
  ascii: (moc) => moc.toAscii(),
  json: (moc) => moc.toJson(),
  geojson: (moc) => `${JSON.stringify(moc.toGeoJson())}\n`,
};

export function planMoc(moc: Moc, format: MocFormat): FilePlan {
  return planBytes(format === "fits" ? moc.toFits() : new TextEncoder().encode(TEXTS[format](moc)));
}
