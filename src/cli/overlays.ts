import { checkOverlayOptions, type OverlayInput, type OverlayOptions } from "../render/overlays/options.ts";
import { regionNamed } from "./files.ts";
import { interrupted } from "./interrupt.ts";
import type { OverlayFlags } from "./overlay-options.ts";

/** The library's options, with every file read. */
export async function overlayOptionsOf(flags: OverlayFlags): Promise<OverlayOptions> {
  const { contour, credible, coasts, equator, sticks } = flags;
  const options = { contour, credible, coasts, equator, sticks };
  checkOverlayOptions(options);
  if (!flags.overlay) return options;
  const { openOverlay } = await import("../convert/open-overlay.ts");
  const overlay: OverlayInput[] = [];
  for (const word of flags.overlay)
    overlay.push(await openOverlay(await regionNamed(word), { signal: interrupted }));
  return { ...options, overlay };
}
