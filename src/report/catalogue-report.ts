import { notice } from "../core/notice.ts";
import type { Catalogue } from "../map/catalogue.ts";
import { describeFrame } from "../sphere/frame.ts";
import type { Line, Report } from "./map-report.ts";
import { reportOf } from "./map-report.ts";

const NO_POSITIONS = notice(
  "no-such-column",
  (terms) =>
    `no two columns are known as a position; to bin the table, name them with ${terms.option("positions")}`,
);

export function catalogueReport({ columns, frame, rowCount, warningDetails, parts }: Catalogue): Report {
  const { format, units = [] } = parts;
  const positions = parts.positions?.map((place) => columns[place] ?? `column ${place + 1}`);
  const rows: Line[] = rowCount === undefined ? [] : [["rows", String(rowCount)]];
  const lines: Line[] = [
    ["kind", positions ? "catalogue" : "table"],
    ["format", format],
    ...rows,
    ["positions", positions?.join(", ") ?? "not found"],
    ["frame", describeFrame(frame)],
    ...columns.map((name, i): Line => [`column ${i + 1}`, units[i] ? `${name}, ${units[i]}` : name]),
  ];
  const facts = {
    kind: "catalogue",
    format,
    rows: rowCount ?? null,
    positions: positions ?? null,
    frame: describeFrame(frame),
    columns,
    units: columns.map((_, i) => units[i] ?? null),
  };
  return reportOf(facts, lines, positions ? warningDetails : [...warningDetails, NO_POSITIONS]);
}
