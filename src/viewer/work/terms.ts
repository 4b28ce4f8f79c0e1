// The page's words for the library's options: the labels of its controls.
import type { Call, Terms } from "../../core/notice.ts";

const CONTROLS: Readonly<Record<string, string>> = {
  assumeOrdering: "Assume ordering",
  assumeFrame: "Assume frame",
  assumeNside: "Assume nside",
  assumeEllipsoid: "Assume ellipsoid",
  select: "the sliders",
  hdu: "HDU",
  column: "Column",
  plane: "Plane",
  projection: "Projection",
  layout: "Projection",
  frame: "Frame",
  center: "Go to",
  colormap: "Colors",
  stretch: "Stretch",
  limits: "Limits",
  min: "Min",
  max: "Max",
  contour: "Contours",
  credible: "Credible",
  coasts: "Coasts",
  equator: "Equator of",
  sticks: "Polarization",
  overlay: "Add overlay",
};

const CALLS: Readonly<Record<Call, string>> = {
  project: "“Projection”",
  regrid: "the command hpx map",
  toImage: "the command hpx image",
  toMap: "the command hpx map",
};

/** What the page cannot set is left to the command. */
export const TERMS: Terms = {
  option(name, value): string {
    const control = CONTROLS[name];
    if (!control) return `the hpx command's ${name} option`;
    return typeof value === "string" || typeof value === "number" ? `“${control}: ${value}”` : `“${control}”`;
  },
  call: (name) => CALLS[name],
};
