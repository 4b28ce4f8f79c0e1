// The list of all that a FITS file holds.

import { allOf } from "../core/text.ts";
import { typeWhere } from "../fits/encoding.ts";
import type { Hdu } from "../fits/hdu.ts";
import type { Line, Report } from "./map-report.ts";

const MOST_HDUS = 100;
const MOST_NAMES = 12;

/** Kept apart from what was opened, since nothing that is made from it lies in that file. */
const FILES = new WeakMap<object, readonly Hdu[]>();

export function rememberFile(opened: object, hdus: readonly Hdu[]): void {
  FILES.set(opened, hdus);
}

interface HduFacts {
  readonly index: number;
  readonly name: string | undefined;
  readonly kind: string;
  readonly shape?: readonly number[];
  readonly type?: string;
  readonly rows?: number;
  readonly columns?: readonly string[];
}

function factsOf({ index, kind, header, shape, dataBytes }: Hdu): HduFacts {
  const common = { index, name: header.string("EXTNAME") };
  if (header.has("TFIELDS")) {
    const length = Math.min(Number(header.get("TFIELDS")) || 0, 999);
    const columns = Array.from({ length }, (_, i) => header.string(`TTYPE${i + 1}`) ?? `column ${i + 1}`);
    return { ...common, kind: "table", rows: shape[1], columns };
  }
  if (dataBytes === 0) return { ...common, kind: "no data" };
  if (kind === "image") return { ...common, kind, shape, type: typeWhere("bitpix", header.get("BITPIX")) };
  return { ...common, kind: header.string("XTENSION") ?? "random groups" };
}

function lineOf({ index, name, kind, shape, type, rows, columns }: HduFacts): Line {
  const size = columns
    ? `${rows} ${rows === 1 ? "row" : "rows"} of ${allOf(columns, MOST_NAMES)}`
    : shape?.join(" x ");
  return [`HDU ${index}`, [name, kind, size, type].filter(Boolean).join(", ")];
}

/** Adds the file's HDUs, if it has several with data or anything is left out. */
export function withHdus(report: Report, opened: object): Report {
  const hdus = FILES.get(opened) ?? [];
  const held = hdus.filter(({ index, dataBytes }) => index > 0 || dataBytes > 0);
  const isWhole = held.length < 2 && !report.warningDetails.some(({ code }) => code === "left-out");
  if (isWhole || held.length === 0) return report;
  const facts = held.map(factsOf);
  const rest: Line[] = held.length > MOST_HDUS ? [["", `and ${held.length - MOST_HDUS} more`]] : [];
  return {
    ...report,
    facts: { ...report.facts, hdus: facts },
    lines: [...report.lines, ...facts.slice(0, MOST_HDUS).map(lineOf), ...rest],
  };
}
