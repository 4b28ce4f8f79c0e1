// Flattens the DejaVu Sans glyphs that figures use into polygons, so that drawing needs no font library.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import opentype from "opentype.js";

const EM = 256;
const CURVE_STEPS = 3;
const GREEK = "αβγδεζηθικλμνξοπρστυφχψωΔΩ";
const ascii = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
const bytes = readFileSync("node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf");
const font = opentype.parse(bytes.buffer.slice(bytes.byteOffset, bytes.byteOffset + bytes.length));

function contoursOf(glyph) {
  const contours = [];
  let from;
  for (const command of glyph.getPath(0, 0, EM).commands) {
    if (command.type === "Z") continue;
    if (command.type === "M") contours.push([]);
    const steps = command.type === "Q" ? CURVE_STEPS : 1;
    for (let step = 1; step <= steps; step++) {
      const t = step / steps;
      const along = (a, control, b) => (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t * t * b;
      const point =
        t === 1
          ? [command.x, command.y]
          : [along(from.x, command.x1, command.x), along(from.y, command.y1, command.y)];
      contours.at(-1).push(...point.map(Math.round));
    }
    from = command;
  }
  return contours;
}

const glyphs = {};
for (const character of [...ascii, ...GREEK, ..."°′″ʰᵐˢ⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻−–±×µ·ℓøØßłŁæÆ’…"]) {
  const glyph = font.charToGlyph(character);
  glyphs[character] = [Math.round((glyph.advanceWidth * EM) / font.unitsPerEm), contoursOf(glyph)];
}
mkdirSync("src/render/generated", { recursive: true });
writeFileSync(
  "src/render/generated/glyphs.ts",
  `/*! Outlines from DejaVu Sans, (c) 2003 Bitstream, Inc. See FONT-LICENSE. */
export const EM: number = ${EM};
export const GLYPHS: Record<string, [advance: number, contours: number[][]]> = ${JSON.stringify(glyphs)};
`,
);
