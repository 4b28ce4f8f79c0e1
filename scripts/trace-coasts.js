// Packs Natural Earth's 1:50m coasts into a short text, which src/render/overlays/coasts.ts unpacks.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { mesh } from "topojson-client";

const STEPS_A_DEGREE = 100;
const world = JSON.parse(readFileSync("node_modules/world-atlas/land-50m.json", "utf8"));

/** The sides that close a polygon along ±180 or around the south pole are no coast. */
function isCut(a, b) {
  const isAtEnd = ([lon]) => Math.abs(lon) > 179.995;
  return (isAtEnd(a) && isAtEnd(b)) || Math.min(a[1], b[1]) < -86;
}

function withoutCuts(line) {
  const parts = [[line[0]]];
  for (let i = 1; i < line.length; i++) {
    if (isCut(line[i - 1], line[i])) parts.push([]);
    parts.at(-1).push(line[i]);
  }
  return parts.filter((part) => part.length > 1);
}

/** The sign is the lowest bit. Each character holds five bits, from the lowest, and a sixth if more follow. */
function packedNumber(number) {
  let text = "";
  let rest = number < 0 ? -2 * number - 1 : 2 * number;
  for (; rest >= 32; rest >>= 5) text += String.fromCharCode(63 + 32 + (rest & 31));
  return text + String.fromCharCode(63 + rest);
}

function packedLine(line) {
  const steps = line.flat().map((degrees) => Math.round(degrees * STEPS_A_DEGREE));
  return steps.map((step, i) => packedNumber(step - (steps[i - 2] ?? 0))).join("");
}

const lines = mesh(world, world.objects.land).coordinates.flatMap(withoutCuts);
mkdirSync("src/render/generated", { recursive: true });
writeFileSync(
  "src/render/generated/coasts.ts",
  `/*! Coasts from Natural Earth (public domain), by way of world-atlas, (c) 2013-2019 Michael Bostock, ISC license. */
export const STEPS_A_DEGREE: number = ${STEPS_A_DEGREE};
export const COASTS: string = ${JSON.stringify(lines.map(packedLine).join(" "))};
`,
);
