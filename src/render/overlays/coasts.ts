import { ParameterError } from "../../core/errors.ts";
import { notice } from "../../core/notice.ts";
import { unturned } from "../../sphere/euler.ts";
import { describeFrame, type Frame } from "../../sphere/frame.ts";
import { INK } from "../colors.ts";
import { COASTS, STEPS_A_DEGREE } from "../generated/coasts.ts";
import type { SkyLine } from "../lens.ts";
import { tracedPaths } from "../trace.ts";
import { type Overlay, stroked } from "./overlay.ts";
import { extentOf, simplified } from "./paths.ts";
import { lensTurner } from "./turned-lens.ts";

/** In pixels: the radius of the smallest island that is drawn. */
const SMALLEST = 0.6;

const ASSUMED = notice(
  "frame-unknown",
  (terms) =>
    `the frame is unknown, so the Earth is drawn as a sky is, with east to the left; ${terms.option("assumeFrame", "terrestrial")} turns it round`,
);

/** scripts/trace-coasts.js says how it is packed. */
function unpacked(text: string): SkyLine {
  const axes: [number[], number[]] = [[], []];
  let [count, bits, shift] = [0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i) - 63;
    bits |= (code & 31) << shift;
    shift += 5;
    if (code >= 32) continue;
    const axis = axes[count++ & 1];
    axis.push((axis.at(-1) ?? 0) + (bits & 1 ? ~(bits >> 1) : bits >> 1) / STEPS_A_DEGREE);
    bits = shift = 0;
  }
  return { lons: axes[0], lats: axes[1] };
}

export function coastsOverlay(picture: Frame): Overlay {
  const [base] = unturned(picture);
  if (base.name !== "unknown" && base.label !== "TLON")
    throw new ParameterError(
      (terms) => `${terms.option("coasts")} is for maps of the Earth, but this one is ${describeFrame(base)}`,
      { code: "frame-unsuitable" },
    );
  const turned = lensTurner("the Earth", base, picture);
  const lines = COASTS.split(" ").map(unpacked);
  return {
    name: "coasts",
    warnings: base.name === "unknown" ? [ASSUMED] : [],
    draw({ lens, textSize }) {
      const paths = tracedPaths(turned(lens), lines).filter((path) => extentOf(path)[2] >= SMALLEST);
      return stroked(paths.map(simplified), INK, textSize, 0.7);
    },
  };
}
