// Text over a picture, kept inside it and off other text.
import { printable } from "../../core/text.ts";
import type { Color } from "../colors.ts";
import type { Text } from "../marks.ts";
import { textWidth } from "../text.ts";
import { haloOf } from "./halo.ts";

/** A point, and the side of it on which text lies: −1 to 1 across and down, where 0 is centered. */
export type Spot = readonly [x: number, y: number, across: -1 | 0 | 1, down: -1 | 0 | 1];
type Box = readonly [left: number, top: number, right: number, bottom: number];

const MOST_CHARACTERS = 40;

/** Text from a file as one short line. */
export function labelText(text: string): string {
  const letters = [...printable(text.slice(0, 1000).replace(/\s+/g, " ").trim())];
  return letters.length > MOST_CHARACTERS
    ? `${letters.slice(0, MOST_CHARACTERS - 1).join("")}…`
    : letters.join("");
}

/** The places for text beside something that reaches `radius` from a point. */
export function spotsAround(x: number, y: number, radius: number): Spot[] {
  const slant = 0.7 * radius;
  return [
    [x + radius, y, 1, 0],
    [x - radius, y, -1, 0],
    [x, y - radius, 0, -1],
    [x, y + radius, 0, 1],
    [x + slant, y - slant, 1, -1],
    [x + slant, y + slant, 1, 1],
    [x - slant, y - slant, -1, -1],
    [x - slant, y + slant, -1, 1],
  ];
}

export class Labels {
  readonly size: number;
  private readonly width: number;
  private readonly height: number;
  private readonly taken: Box[] = [];

  constructor({ width, height }: { readonly width: number; readonly height: number }, textSize: number) {
    [this.width, this.height, this.size] = [width, height, 0.85 * textSize];
  }

  /** Keeps later text off a marker. */
  reserve(x: number, y: number, radius: number): void {
    this.taken.push([x - radius, y - radius, x + radius, y + radius]);
  }

  /** At the first of the spots that has room. No mark if none has. */
  place(text: string, spots: readonly Spot[], color: Color): Text[] {
    const { size } = this;
    const [halfWidth, halfHeight] = [textWidth(text, size) / 2 + 0.15 * size, 0.6 * size];
    for (const [pointX, pointY, across, down] of spots) {
      const [x, y] = [pointX + across * halfWidth, pointY + down * halfHeight];
      const box: Box = [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
      if (!this.hasRoom(box)) continue;
      this.taken.push(box);
      return [{ type: "text", text, x, y: y + 0.35 * size, size, color, anchor: 0.5, halo: haloOf(color) }];
    }
    return [];
  }

  private hasRoom([left, top, right, bottom]: Box): boolean {
    if (!(left >= 0 && top >= 0 && right <= this.width && bottom <= this.height)) return false;
    return this.taken.every((box) => right <= box[0] || left >= box[2] || bottom <= box[1] || top >= box[3]);
  }
}
