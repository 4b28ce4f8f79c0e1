// A drawing as pixels.
import type { Steps } from "../core/abort.ts";
import { Canvas } from "./canvas.ts";
import type { Color } from "./colors.ts";
import { type Bitmap, type Drawing, HALO, type Lines, type Mark, type Path, type Text } from "./marks.ts";
import { Cover, dashesOf } from "./stroke.ts";
import { outlinesOf } from "./text.ts";

/** Where a group's origin is on the canvas. */
type Origin = readonly [x: number, y: number];

function moved(path: Path, origin: Origin): Path {
  return path.map((value, i) => value + origin[i % 2]);
}

class Painter {
  readonly canvas: Canvas;
  private cover: Cover | undefined;

  constructor({ width, height, background }: Drawing) {
    this.canvas = new Canvas(width, height);
    if (background) this.canvas.clear(background);
  }

  *marks(marks: readonly Mark[], origin: Origin): Steps<void> {
    const { canvas } = this;
    for (const mark of marks) {
      yield;
      if (mark.type === "lines") this.lines(mark, origin);
      else if (mark.type === "text") this.text(mark, origin);
      else if (mark.type === "bitmap") this.bitmap(mark, origin);
      else if (mark.type === "fill")
        canvas.polygon(
          mark.paths.map((path) => moved(path, origin)),
          mark.color,
        );
      else {
        const [x, y] = [origin[0] + mark.x, origin[1] + mark.y];
        const outer = canvas.clip;
        if (mark.clip) canvas.narrow(x, y, ...mark.clip);
        yield* this.marks(mark.marks, [x, y]);
        canvas.clip = outer;
      }
    }
  }

  private stroke(paths: readonly Path[], origin: Origin, width: number, color: Color, opacity: number): void {
    const { canvas } = this;
    this.cover ??= new Cover(canvas.width, canvas.height);
    for (const path of paths) this.cover.addPath(path, ...origin, width);
    this.cover.drain((x, y, share) => canvas.paint(x, y, color, share * opacity));
  }

  private lines({ paths, color, width, opacity = 1, dash, halo }: Lines, origin: Origin): void {
    const drawn = dash ? paths.flatMap((path) => dashesOf(path, dash)) : paths;
    if (halo) this.stroke(drawn, origin, width + HALO.lineWidth, halo, HALO.lineOpacity * opacity);
    this.stroke(drawn, origin, width, color, opacity);
  }

  private text(mark: Text, [dx, dy]: Origin): void {
    const glyphs = outlinesOf({ ...mark, x: mark.x + dx, y: mark.y + dy });
    if (mark.halo) {
      const closed = glyphs.flat().map((path) => [...path, path[0], path[1]]);
      this.stroke(closed, [0, 0], HALO.textWidth * mark.size, mark.halo, HALO.textOpacity);
    }
    for (const glyph of glyphs) this.canvas.polygon(glyph, mark.color);
  }

  private bitmap({ x, y, width, height, data }: Bitmap, origin: Origin): void {
    this.canvas.cover(Math.round(origin[0] + x), Math.round(origin[1] + y), width, height, data);
  }
}

export function* painted(drawing: Drawing): Steps<Canvas> {
  const painter = new Painter(drawing);
  yield* painter.marks(drawing.marks, [0, 0]);
  return painter.canvas;
}
