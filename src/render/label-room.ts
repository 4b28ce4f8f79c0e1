// Where labels may go: off the sky, and off each other.
import type { Lens } from "./lens.ts";
import type { Text } from "./marks.ts";
import { type Bounds, boundsOf } from "./text.ts";

/** In pixels. The sky is looked for at points so far apart. */
const PITCH = 3;

function overlap(a: Bounds, b: Bounds, gap: number): boolean {
  return a[0] < b[2] + gap && b[0] < a[2] + gap && a[1] < b[3] + gap / 3 && b[1] < a[3] + gap / 3;
}

export class LabelRoom {
  readonly lens: Lens;
  /** Whether labels must stay within the picture, which has no margins. */
  readonly isConfined: boolean;
  private taken: Bounds[] = [];

  constructor(lens: Lens, isConfined: boolean) {
    this.lens = lens;
    this.isConfined = isConfined;
  }

  isInPicture(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x <= this.lens.width && y <= this.lens.height;
  }

  /** Whether each point is in the picture, and on the sky. */
  onSky(xs: readonly number[], ys: readonly number[]): boolean[] {
    const [lons] = this.lens.toSky(Float64Array.from(xs), Float64Array.from(ys));
    return xs.map((x, i) => this.isInPicture(x, ys[i]) && !Number.isNaN(lons[i]));
  }

  /** Takes the label's place, if it is free. With `mayCover`, it need not be off the sky. */
  take(label: Text, mayCover = false): boolean {
    const bounds = boundsOf(label);
    const [left, top, right, bottom] = bounds;
    if (this.isConfined && !(this.isInPicture(left, top) && this.isInPicture(right, bottom))) return false;
    if (this.taken.some((other) => overlap(bounds, other, 0.6 * label.size))) return false;
    if (!mayCover && this.coversSky(bounds)) return false;
    this.taken.push(bounds);
    return true;
  }

  /** Frees the places of the last labels. */
  giveBack(count: number): void {
    this.taken = this.taken.slice(0, this.taken.length - count);
  }

  private coversSky([left, top, right, bottom]: Bounds): boolean {
    const [across, down] = [Math.ceil((right - left) / PITCH), Math.ceil((bottom - top) / PITCH)];
    const [xs, ys]: number[][] = [[], []];
    for (let j = 0; j <= down; j++) {
      for (let i = 0; i <= across; i++) {
        xs.push(left - 1 + ((right - left + 2) * i) / across);
        ys.push(top - 1 + ((bottom - top + 2) * j) / down);
      }
    }
    return this.onSky(xs, ys).includes(true);
  }
}
