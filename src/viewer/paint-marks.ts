// Marks on a 2D canvas, in the page or in the worker.
import type { Color } from "../render/colors.ts";
import {
  type Bitmap,
  type Group,
  HALO,
  type Lines,
  type Mark,
  type Path,
  type Text,
} from "../render/marks.ts";

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** In CSS pixels. */
export const TEXT_SIZE = 15;

function css(color: Color, opacity = 1): string {
  return `rgb(${color.join(" ")} / ${opacity})`;
}

function trace(context: Context, paths: readonly Path[]): void {
  context.beginPath();
  for (const path of paths) {
    context.moveTo(path[0], path[1]);
    for (let i = 2; i < path.length; i += 2) context.lineTo(path[i], path[i + 1]);
  }
}

function stroke(context: Context, style: string, width: number): void {
  context.strokeStyle = style;
  context.lineWidth = width;
  context.stroke();
}

function paintLines(context: Context, { paths, color, width, opacity = 1, dash, halo }: Lines): void {
  trace(context, paths);
  context.setLineDash(dash ? [dash, dash] : []);
  if (halo) stroke(context, css(halo, HALO.lineOpacity * opacity), width + HALO.lineWidth);
  stroke(context, css(color, opacity), width);
}

function paintText(context: Context, { text, x, y, size, color, anchor, isUpward, halo }: Text): void {
  context.translate(x, y);
  if (isUpward) context.rotate(-Math.PI / 2);
  context.font = `${size}px "DejaVu Sans", Verdana, sans-serif`;
  context.textAlign = anchor === 0 ? "left" : anchor === 1 ? "right" : "center";
  if (halo) {
    context.strokeStyle = css(halo, HALO.textOpacity);
    context.lineWidth = size * HALO.textWidth;
    context.strokeText(text, 0, 0);
  }
  context.fillStyle = css(color);
  context.fillText(text, 0, 0);
}

export function canvasOf(pixels: ImageData): OffscreenCanvas {
  const canvas = new OffscreenCanvas(pixels.width, pixels.height);
  canvas.getContext("2d")?.putImageData(pixels, 0, 0);
  return canvas;
}

function paintBitmap(context: Context, { x, y, width, height, data }: Bitmap): void {
  context.drawImage(canvasOf(new ImageData(data, width, height)), x, y);
}

function paintGroup(context: Context, { x, y, clip, marks }: Group): void {
  context.translate(x, y);
  if (clip) {
    context.beginPath();
    context.rect(0, 0, ...clip);
    context.clip();
  }
  paintMarks(context, marks);
}

export function paintMarks(context: Context, marks: readonly Mark[]): void {
  for (const mark of marks) {
    context.save();
    context.lineJoin = "round";
    if (mark.type === "lines") paintLines(context, mark);
    else if (mark.type === "text") paintText(context, mark);
    else if (mark.type === "bitmap") paintBitmap(context, mark);
    else if (mark.type === "group") paintGroup(context, mark);
    else {
      trace(context, mark.paths);
      context.fillStyle = css(mark.color);
      context.fill();
    }
    context.restore();
  }
}
