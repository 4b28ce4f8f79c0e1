import { type HeaderLike, toHeader } from "../fits/header-input.ts";
import { Catalogue } from "../map/catalogue.ts";
import { SkyImage } from "../map/sky-image.ts";
import { SkyMap } from "../map/sky-map.ts";
import type { WcsOptions } from "../wcs/wcs.ts";
import { catalogueReport } from "./catalogue-report.ts";
import { withHdus } from "./hdu-report.ts";
import { headerReport } from "./header-report.ts";
import { imageReport } from "./image-report.ts";
import { mapReport, type Report } from "./map-report.ts";

function ownReport(subject: SkyMap | SkyImage | Catalogue | HeaderLike, options: WcsOptions): Report {
  if (subject instanceof SkyMap) return mapReport(subject);
  if (subject instanceof Catalogue) return catalogueReport(subject);
  if (!(subject instanceof SkyImage)) return headerReport(toHeader(subject), "header", options);
  return imageReport(subject, options);
}

/** What `hpx info` says. The lines hold text from the file: show them as text, never as markup. */
export function explain(
  subject: SkyMap | SkyImage | Catalogue | HeaderLike,
  options: WcsOptions = {},
): Report {
  const report = ownReport(subject, options);
  return typeof subject === "object" ? withHdus(report, subject) : report;
}
