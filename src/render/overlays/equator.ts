import { describeFrame, type Frame, isSurface } from "../../sphere/frame.ts";
import type { Color } from "../colors.ts";
import { tracedPaths } from "../trace.ts";
import { legendOf, type Overlay, stroked } from "./overlay.ts";
import { chained, simplified } from "./paths.ts";
import { lensTurner } from "./turned-lens.ts";

const EQUATOR = { lons: [0, 90, 180, 270, 360], lats: [0, 0, 0, 0, 0] };
const DASH = 6;

function nameOf(frame: Frame): string {
  const words = describeFrame(frame);
  if (frame.turn) return `Equator of ${words}`;
  if (frame.name === "galactic") return "Galactic plane";
  if (frame.name === "ecliptic") return "Ecliptic";
  if (words === "supergalactic") return "Supergalactic plane";
  return isSurface(frame) || !words.includes("equatorial") ? "Equator" : "Celestial equator";
}

export function equatorOverlay(frame: Frame, picture: Frame, color: Color): Overlay {
  const turned = lensTurner("the equator that is asked for", frame, picture);
  return {
    name: "equator",
    warnings: [],
    legend: { ...legendOf(nameOf(frame), color), dash: DASH },
    draw({ lens, textSize }) {
      const paths = chained(tracedPaths(turned(lens), [EQUATOR])).map(simplified);
      return stroked(paths, color, textSize).map((lines) => ({ ...lines, dash: (DASH * textSize) / 14 }));
    },
  };
}
