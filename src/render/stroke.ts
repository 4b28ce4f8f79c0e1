// How much of each pixel some lines cover.
import type { Path } from "./marks.ts";

/** The pixels that lines touch, each with the most that any one of them covers, so that joins are not darker. */
export class Cover {
  readonly shares: Float32Array;
  private touched: number[] = [];
  private readonly width: number;
  private readonly height: number;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.shares = new Float32Array(width * height);
  }

  addPath(path: Path, dx: number, dy: number, thickness: number): void {
    for (let i = 2; i < path.length; i += 2)
      this.addSegment(path[i - 2] + dx, path[i - 1] + dy, path[i] + dx, path[i + 1] + dy, thickness);
  }

  /** Visits the touched pixels, and forgets them. */
  drain(visit: (x: number, y: number, share: number) => void): void {
    for (const at of this.touched) {
      visit(at % this.width, Math.floor(at / this.width), this.shares[at]);
      this.shares[at] = 0;
    }
    this.touched = [];
  }

  private addSegment(x0: number, y0: number, x1: number, y1: number, thickness: number): void {
    const reach = thickness / 2 + 0.5;
    const dx = x1 - x0;
    const dy = y1 - y0;
    const squared = dx * dx + dy * dy || 1;
    const bottom = Math.min(Math.max(y0, y1) + reach, this.height);
    for (let y = Math.max(Math.floor(Math.min(y0, y1) - reach), 0); y < bottom; y++) {
      // The part of the segment that is within reach of this row.
      const from = dy === 0 ? x0 : x0 + dx * within01((y + 0.5 - reach - y0) / dy);
      const to = dy === 0 ? x1 : x0 + dx * within01((y + 0.5 + reach - y0) / dy);
      const right = Math.min(Math.max(from, to) + reach, this.width);
      for (let x = Math.max(Math.floor(Math.min(from, to) - reach), 0); x < right; x++) {
        const along = within01(((x + 0.5 - x0) * dx + (y + 0.5 - y0) * dy) / squared);
        const distance = Math.sqrt((x + 0.5 - x0 - along * dx) ** 2 + (y + 0.5 - y0 - along * dy) ** 2);
        const share = Math.min(reach - distance, thickness, 1);
        const at = y * this.width + x;
        if (!(share > this.shares[at] + 1e-3)) continue;
        if (this.shares[at] === 0) this.touched.push(at);
        this.shares[at] = share;
      }
    }
  }
}

function within01(value: number): number {
  return Math.max(0, Math.min(value, 1));
}

/** The dashes of a path, with gaps as long as they are. */
export function dashesOf(path: Path, length: number): Path[] {
  const pieces: number[][] = [[path[0], path[1]]];
  let left = length;
  for (let i = 2; i < path.length; i += 2) {
    const [dx, dy] = [path[i] - path[i - 2], path[i + 1] - path[i - 1]];
    const whole = Math.hypot(dx, dy);
    for (; left < whole; left += length) {
      const point = [path[i - 2] + (dx * left) / whole, path[i - 1] + (dy * left) / whole];
      pieces[pieces.length - 1].push(...point);
      pieces.push(point);
    }
    left -= whole;
    pieces[pieces.length - 1].push(path[i], path[i + 1]);
  }
  return pieces.filter((_, i) => i % 2 === 0);
}
