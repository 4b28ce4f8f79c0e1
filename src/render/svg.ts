// A drawing as SVG: text is text, lines are paths, and only the data are pixels.
import type { Color } from "./colors.ts";
import { encodePng } from "./encode-png.ts";
import {
  type Bitmap,
  type Drawing,
  type Group,
  HALO,
  type Lines,
  type Mark,
  type Path,
  type Text,
} from "./marks.ts";

type Attributes = Readonly<Record<string, string | number | undefined>>;

const FONTS = "'DejaVu Sans', Verdana, sans-serif";
const ANCHORS = { 0: undefined, 0.5: "middle", 1: "end" } as const;
/** XML cannot hold these, even as references. */
const UNWRITABLE = /[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

function escaped(text: string): string {
  return text.replace(UNWRITABLE, " ").replace(/[&<>"]/g, (character) => ENTITIES[character]);
}

function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}

function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${typeof value === "number" ? rounded(value) : escaped(value)}"`,
  );
  return `<${name}${written.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

function hex(color: Color): string {
  return `#${color.map((level) => Math.round(level).toString(16).padStart(2, "0")).join("")}`;
}

function pathData(paths: readonly Path[], end = ""): string {
  return paths.map((path) => `M${path.map(rounded).join(" ")}${end}`).join("");
}

function linesElement({ paths, color, width, opacity = 1, dash, halo }: Lines): string {
  const d = pathData(paths);
  const stroke = (ink: Color, thickness: number, strength: number): string =>
    element("path", {
      d,
      fill: "none",
      stroke: hex(ink),
      "stroke-width": thickness,
      "stroke-opacity": strength < 1 ? strength : undefined,
      "stroke-dasharray": dash,
    });
  const rim = halo ? stroke(halo, width + HALO.lineWidth, HALO.lineOpacity * opacity) : "";
  return d && rim + stroke(color, width, opacity);
}

function textElement({ text, x, y, size, color, anchor, isUpward, halo }: Text): string {
  const rim = halo && {
    stroke: hex(halo),
    "stroke-width": HALO.textWidth * size,
    "stroke-opacity": HALO.textOpacity,
    "paint-order": "stroke",
  };
  const transform = isUpward ? `rotate(-90 ${rounded(x)} ${rounded(y)})` : undefined;
  const style = { "font-size": size, "text-anchor": ANCHORS[anchor], fill: hex(color), ...rim };
  return element("text", { x, y, ...style, transform }, escaped(text));
}

function base64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 2 ** 13)
    pieces.push(String.fromCharCode(...bytes.subarray(start, start + 2 ** 13)));
  return btoa(pieces.join(""));
}

async function bitmapElement(bitmap: Bitmap): Promise<string> {
  const { x, y, width, height } = bitmap;
  const link = `data:image/png;base64,${base64(await encodePng(bitmap))}`;
  return element("image", { x, y, width, height, "image-rendering": "optimizeSpeed", "xlink:href": link });
}

/** An inner `svg` clips with no id, which could clash with another figure's in one page. */
async function groupElement({ x, y, clip, name, marks }: Group): Promise<string> {
  const content = `\n${await elementsOf(marks)}\n`;
  if (clip) return element("svg", { class: name, x, y, width: clip[0], height: clip[1] }, content);
  const transform = x || y ? `translate(${rounded(x)} ${rounded(y)})` : undefined;
  return element("g", { class: name, transform }, content);
}

async function elementsOf(marks: readonly Mark[]): Promise<string> {
  const elements: string[] = [];
  for (const mark of marks) {
    if (mark.type === "lines") elements.push(linesElement(mark));
    else if (mark.type === "text") elements.push(textElement(mark));
    else if (mark.type === "bitmap") elements.push(await bitmapElement(mark));
    else if (mark.type === "group") elements.push(await groupElement(mark));
    else elements.push(element("path", { d: pathData(mark.paths, "Z"), fill: hex(mark.color) }));
  }
  return elements.filter(Boolean).join("\n");
}

export async function svgOf({ width, height, background, marks }: Drawing): Promise<string> {
  const paper = background ? `${element("rect", { width, height, fill: hex(background) })}\n` : "";
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    "font-family": FONTS,
    "stroke-linecap": "round",
    "stroke-linejoin": "round",
  };
  return `${element("svg", root, `\n${paper}${await elementsOf(marks)}\n`)}\n`;
}
