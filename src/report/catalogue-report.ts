import type { Catalogue } from "../map/catalogue.ts";
import { describeFrame } from "../sphere/frame.ts";
import type { Line, Report } from "./map-report.ts";
import { reportOf } from "./map-report.ts";

export function catalogueReport({ columns, frame, warningDetails }: Catalogue): Report {
  const lines: Line[] = [
    ["kind", "catalogue"],
    ["frame", describeFrame(frame)],
    ...columns.map((name, i): Line => [`column ${i + 1}`, name]),
  ];
  return reportOf({ kind: "catalogue", frame: describeFrame(frame), columns }, lines, warningDetails);
}
