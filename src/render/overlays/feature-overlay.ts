// What a user's file or object holds, drawn in one color.
import { type Notice, notice } from "../../core/notice.ts";
import { unturned } from "../../sphere/euler.ts";
import { type Frame, isSurface } from "../../sphere/frame.ts";
import type { Color } from "../colors.ts";
import type { Mark } from "../marks.ts";
import { tracedPaths } from "../trace.ts";
import type { Features, Layer } from "./features.ts";
import { labelText } from "./labels.ts";
import { markerMarks } from "./markers.ts";
import { borderTracer } from "./outlines.ts";
import { legendOf, type Overlay, stroked, warnOnce } from "./overlay.ts";
import { visiblePaths } from "./paths.ts";
import { lensTurner } from "./turned-lens.ts";

/** As with `within`, what states no frame is in the picture's. But places on a body stay on it when it is turned. */
function frameOf({ frame }: Layer, picture: Frame): Frame {
  if (frame && frame.name !== "unknown") return frame;
  return isSurface(picture) ? unturned(picture)[0] : picture;
}

export function featureOverlay(features: Features, picture: Frame, color: Color): Overlay {
  const { label } = features;
  const named = (told: Notice): Notice =>
    label
      ? notice(told.code, (terms) => `${label}: ${told.wordedFor(terms)}`, { ...told.facts, input: label })
      : told;
  const warnings = features.warningDetails.map(named);
  const layers = features.layers.map((layer) => ({
    ...layer,
    turned: lensTurner(label || "the overlay", frameOf(layer, picture), picture),
    border: layer.region && borderTracer(layer.region),
  }));
  const isMarker = layers.every(({ region, lines }) => !region && !lines);
  const fileName = labelText(label.replace(/^.*[/\\](?=.)/, ""));
  let wasSeen = false;
  return {
    name: "overlay",
    warnings,
    legend: label ? { ...legendOf(fileName, color), isMarker } : undefined,
    draw({ lens: given, textSize }, labels) {
      const doubts: Notice[] = [];
      const marks = layers.flatMap(({ turned, border, lines = [], points }): Mark[] => {
        const lens = turned(given);
        const paths = visiblePaths([...(border?.(lens) ?? []), ...tracedPaths(lens, lines)], textSize / 8);
        const markers = points
          ? markerMarks(lens, points, { color, textSize, labels, warnings: doubts })
          : [];
        return [...stroked(paths, color, textSize, 1.15), ...markers];
      });
      wasSeen ||= marks.length > 0;
      if (!wasSeen)
        doubts.push(notice("left-out", "no point, line or border of the overlay is in the picture"));
      for (const doubt of doubts) warnOnce(warnings, named(doubt));
      return marks;
    },
  };
}
