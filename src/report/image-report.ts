// What `hpx info` says of an image: its header, and the variables of one that is not FITS.
import { grouped } from "../map/column.ts";
import { columnsOfImage } from "../map/image-columns.ts";
import type { SkyImage } from "../map/sky-image.ts";
import { infoOf } from "../map/sky-map.ts";
import type { WcsOptions } from "../wcs/wcs.ts";
import { headerReport } from "./header-report.ts";
import { columnLines, type Report, reportOf } from "./map-report.ts";
import { storeFacts, storeLines, withoutFirstTaken } from "./store-report.ts";

export function imageReport(image: SkyImage, options: WcsOptions): Report {
  const { facts, lines, warningDetails } = headerReport(image.header, "image", options);
  const { store } = image.parts;
  const warnings = [...withoutFirstTaken(image.parts.warnings), ...warningDetails];
  const isLonLat = facts.projection === "CAR" && facts.frame === "terrestrial" && image.header.has("MTYPE1");
  if (!store && !isLonLat) return reportOf(facts, lines, warnings);
  const columns = columnsOfImage(image, 2).columns.map(infoOf);
  return reportOf(
    { ...facts, columns, ...(store && storeFacts(store)) },
    [
      ...lines.filter(([label]) => label !== "axis 3"),
      ...grouped(columns).flatMap(columnLines),
      ...(store ? storeLines(store, columns.length) : []),
    ],
    warnings,
  );
}
