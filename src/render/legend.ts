// The key to a figure's overlays.
import { INK } from "./colors.ts";
import type { Mark, Path } from "./marks.ts";
import type { Legend } from "./overlays/index.ts";
import type { Block } from "./page.ts";
import { fitted, textWidth } from "./text.ts";

const RING_SIDES = 16;

function ringAt(x: number, y: number, radius: number): Path {
  const angles = Array.from({ length: RING_SIDES + 1 }, (_, i) => (2 * Math.PI * i) / RING_SIDES);
  return angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
}

/** In rows of at most `room` pixels. Each sample lies on a dark patch, since the overlays' colors are light. */
export function legendOf(entries: readonly Legend[], room: number, textSize: number): Block {
  const size = 0.8 * textSize;
  const [sample, rowHeight] = [2.4 * size, 1.6 * size];
  const marks: Mark[] = [];
  let [x, y, width] = [0, 0.6 * size, 0];
  for (const { label, color, dash, isMarker } of entries) {
    const text = fitted(label, size, room - sample - size);
    const length = sample + size / 2 + textWidth(text, size);
    if (x > 0 && x + length > room) [x, y] = [0, y + rowHeight];
    const line = [x + 0.4 * size, y, x + sample - 0.4 * size, y];
    marks.push(
      { type: "lines", paths: [line], color: [70, 70, 80], width: 1.1 * size },
      {
        type: "lines",
        paths: [isMarker ? ringAt(x + sample / 2, y, size / 4) : line],
        color,
        dash,
        width: size / 9,
      },
      { type: "text", text, x: x + sample + size / 2, y: y + 0.35 * size, size, color: INK, anchor: 0 },
    );
    width = Math.max(width, x + length);
    x += length + 1.5 * size;
  }
  return { width, height: y + 0.6 * size, marks };
}
