// Overlays are prepared once, which may be slow, and then drawn over any number of pictures in one frame.
import { pause } from "../../core/abort.ts";
import { frameFor } from "../../sphere/frame.ts";
import { type Color, PAPER } from "../colors.ts";
import type { Mark } from "../marks.ts";
import { Labels } from "./labels.ts";
import { checkOverlayOptions, type OverlayInput, type OverlayOptions, overlayInputsOf } from "./options.ts";
import type { Overlay, Scene, Subject } from "./overlay.ts";

export type { OverlayInput, OverlayOptions, OverlayPoint } from "./options.ts";
export type { Legend, Overlay, Scene, Subject } from "./overlay.ts";

/** All are light, since each has a dark halo. */
const COLORS: readonly Color[] = [
  [255, 110, 90],
  [90, 230, 255],
  [255, 140, 240],
  [255, 190, 50],
  [170, 255, 130],
  [190, 175, 255],
];

/** In the order in which they are drawn. */
export async function prepareOverlays(
  subject: Subject,
  options: OverlayOptions,
  signal?: AbortSignal,
): Promise<Overlay[]> {
  checkOverlayOptions(options);
  const { contour, credible, coasts, equator, sticks } = options;
  const { frame } = subject;
  const overlays: Overlay[] = [];
  let used = 0;
  const nextColor = (): Color => COLORS[used++ % COLORS.length];
  const features: Overlay[] = [];
  for (const input of overlayInputsOf<OverlayInput>(options.overlay)) {
    const [{ featuresOf }, { featureOverlay }] = await Promise.all([
      import("./read-input.ts"),
      import("./feature-overlay.ts"),
    ]);
    features.push(featureOverlay(await featuresOf(input, frame, signal), frame, nextColor()));
  }
  if (coasts) overlays.push((await import("./coasts.ts")).coastsOverlay(frame));
  if (sticks) overlays.push(await (await import("./sticks.ts")).sticksOverlay(subject));
  if (equator !== undefined) {
    const { equatorOverlay } = await import("./equator.ts");
    overlays.push(equatorOverlay(frameFor(equator, frame), frame, nextColor()));
  }
  if (contour) {
    const { contourOverlay } = await import("./contours.ts");
    overlays.push(await contourOverlay(subject, contour, credible || sticks ? nextColor() : PAPER));
  }
  if (credible) {
    const { credibleOverlay } = await import("./credible.ts");
    overlays.push(await credibleOverlay(subject, credible, PAPER, signal));
  }
  return [...overlays, ...features];
}

/** One group an overlay, in the picture's pixels. Afterwards, their warnings say what could not be drawn. */
export async function overlayMarks(overlays: readonly Overlay[], scene: Scene): Promise<Mark[]> {
  const { lens, textSize, signal } = scene;
  const labels = new Labels(lens, textSize);
  const groups: Mark[] = [];
  // What lies on top has the first choice of room for its text.
  for (const overlay of overlays.toReversed()) {
    await pause(signal);
    const marks = await overlay.draw(scene, labels);
    groups.unshift({ type: "group", x: 0, y: 0, clip: [lens.width, lens.height], name: overlay.name, marks });
  }
  return groups;
}
