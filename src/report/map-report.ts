// What `hpx info` says, as facts for JSON and as lines for people.

import type { Notice } from "../core/notice.ts";
import { messagesOf } from "../core/notice.ts";
import { describeGrid } from "../grid/grid.ts";
import { widthOfCells } from "../grid/orders.ts";
import { almBehind } from "../harmonics/map-alm.ts";
import { type ColumnInfo, grouped } from "../map/column.ts";
import { pyramidOf } from "../map/pyramid.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { describeFrame } from "../sphere/frame.ts";
import { hipsLines } from "./hips-report.ts";
import { storeFacts, storeLines, withoutFirstTaken } from "./store-report.ts";

export type Line = [label: string, text: string];

export interface Report {
  readonly facts: Record<string, unknown>;
  readonly lines: Line[];
  readonly warnings: readonly string[];
  /** The warnings, each with its code and facts. */
  readonly warningDetails: readonly Notice[];
}

export function reportOf(facts: Report["facts"], lines: Line[], warningDetails: readonly Notice[]): Report {
  return { facts, lines, warnings: messagesOf(warningDetails), warningDetails };
}

export function angle(degrees: number): string {
  const [factor, unit] = degrees >= 1 ? [1, "deg"] : degrees >= 1 / 60 ? [60, "arcmin"] : [3600, "arcsec"];
  return `${Number((degrees * factor).toPrecision(3))} ${unit}`;
}

export function columnLines(planes: readonly ColumnInfo[], index: number): Line[] {
  const [{ name, vector, type, unit, kind, description }] = planes;
  const isVector = planes.length > 1;
  const facts = [
    vector ?? name,
    type,
    unit ?? "no unit",
    kind,
    isVector ? `${planes.length} values a cell` : description,
  ];
  const bands = isVector && planes[1].description !== description ? planes : [];
  return [
    [`column ${index + 1}`, facts.filter(Boolean).join(", ")],
    ...bands.map((band, i): Line => [`  plane ${i + 1}`, `${band.name}, ${band.description}`]),
  ];
}

export function mapReport(map: SkyMap): Report {
  const { grid, frame, columns, header, parts } = map;
  const { coverage, multiOrder, store } = parts;
  const hips = pyramidOf(parts)?.facts;
  const resolution = widthOfCells(grid.size);
  const polarization = header.string("POLCCONV");
  const lines: Report["lines"] = [
    ["kind", "map"],
    ["grid", describeGrid(grid)],
    ["cells", `${grid.size}, about ${angle(resolution)} across`],
    ["frame", describeFrame(frame)],
    ...grouped(columns).flatMap(columnLines),
  ];
  if (coverage && !hips)
    lines.splice(3, 0, [
      "partial",
      `${coverage.count} cells are listed, ${Number(((100 * coverage.count) / grid.size).toPrecision(3))}% of the sky`,
    ]);
  if (multiOrder)
    lines.splice(1, 0, [
      "multi-order",
      `${multiOrder.cellCount} cells or ranges, down to nside ${multiOrder.finestNside}; flattened to this grid unless another is asked for`,
    ]);
  const alms = almBehind(map)?.alms;
  const coefficients = alms && { lmax: alms[0].lmax, fields: [..."TEB"].slice(0, alms.length) };
  if (coefficients)
    lines.splice(1, 0, [
      "harmonics",
      `coefficients of ${coefficients.fields.join(", ")} to lmax ${coefficients.lmax}; synthesized on this grid unless another is asked for`,
    ]);
  if (hips) lines.splice(1, 0, ...hipsLines(hips));
  if (store) lines.push(...storeLines(store, columns.length));
  if (polarization) lines.push(["POLCCONV", polarization]);
  const facts = {
    kind: "map",
    grid: grid.name,
    ...grid.parameters,
    cells: grid.size,
    listedCells: coverage?.count,
    multiOrder: multiOrder && { cells: multiOrder.cellCount, finestNside: multiOrder.finestNside },
    hips,
    coefficients,
    resolution,
    frame: describeFrame(frame),
    polarization,
    columns,
    ...(store && storeFacts(store)),
  };
  return reportOf(facts, lines, withoutFirstTaken(parts.warnings));
}
