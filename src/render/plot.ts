// A line plot of spectra, as l(l + 1)·C(l)/2π against l.
import type { BinnedSpectra } from "../harmonics/bins.ts";
import { type Color, INK, PAPER } from "./colors.ts";
import type { Drawing, Mark, Text } from "./marks.ts";
import { fitted, roundStep } from "./text.ts";
import { powerOfTen, typeset } from "./units.ts";

const [WIDTH, HEIGHT, LEFT, TOP, RIGHT, BOTTOM] = [1000, 660, 90, 70, 975, 590];
const FAINT: Color = [228, 228, 228];
/** Okabe and Ito's colors, which the color-blind can tell apart. */
const COLORS: readonly Color[] = [
  [0, 114, 178],
  [213, 94, 0],
  [0, 158, 115],
  [204, 121, 167],
  [230, 159, 0],
  [86, 180, 233],
];
const DECADES = 10;

/** The scale is logarithmic, so a cross spectrum is drawn by its size. A bin is drawn as a level step. */
export function plotSpectra(
  spectra: Readonly<Record<string, Float64Array>>,
  title: string,
  unit: string | undefined,
  bins?: Pick<BinnedSpectra, "ell" | "ellMin" | "ellMax">,
): Drawing {
  const marks: Mark[] = [];
  const curves = Object.entries(spectra).map(([name, power]) => ({
    label: power.some((value) => value < 0) ? `|${name}|` : name,
    logs: power.map((value, row) => {
      const l = bins?.ell[row] ?? row;
      return Math.log10(Math.abs((l * (l + 1) * value) / (2 * Math.PI)));
    }),
  }));
  const all = curves.flatMap(({ logs }) => [...logs.filter(Number.isFinite)]).sort((a, b) => a - b);
  const high = Math.floor(all.at(-1) ?? 0) + 1;
  const low = Math.max(Math.floor(all[Math.floor(all.length / 200)] ?? 0), high - DECADES);
  const lmax = Math.max(1, bins?.ellMax.at(-1) ?? curves[0].logs.length - 1);
  const place = (l: number, log: number): number[] => [
    LEFT + ((RIGHT - LEFT) * l) / lmax,
    BOTTOM - ((BOTTOM - TOP) * Math.max(log - low, 0)) / (high - low),
  ];
  const write = (
    text: string,
    x: number,
    y: number,
    anchor: Text["anchor"],
    color = INK,
    size = 16,
  ): void => {
    marks.push({ type: "text", text, x, y, size, color, anchor });
  };
  const rule = (path: number[], color: Color): void => {
    marks.push({ type: "lines", paths: [path.map((value) => Math.round(value) + 0.5)], color, width: 1 });
  };

  for (let power = low; power <= high; power++) {
    const [, y] = place(0, power);
    rule([LEFT, y, RIGHT, y], FAINT);
    write(powerOfTen(power), LEFT - 8, y + 6, 1);
  }
  for (let l = 0; l <= lmax; l += Math.max(1, roundStep(lmax / 8))) {
    const [x] = place(l, low);
    rule([x, TOP, x, BOTTOM], FAINT);
    write(String(l), x, BOTTOM + 24, 0.5);
  }
  rule([LEFT, TOP, LEFT, BOTTOM, RIGHT, BOTTOM], INK);
  for (const [i, { label, logs }] of [...curves.entries()].reverse()) {
    const paths: number[][] = [[]];
    for (const [row, log] of logs.entries()) {
      const ends = bins
        ? [Math.max(bins.ellMin[row] - 0.5, 0), Math.min(bins.ellMax[row] + 0.5, lmax)]
        : [row];
      if (Number.isFinite(log)) paths[paths.length - 1].push(...ends.flatMap((l) => place(l, log)));
      else paths.push([]);
    }
    marks.push({
      type: "lines",
      paths: paths.filter(({ length }) => length > 2),
      color: COLORS[i],
      width: 1.8,
    });
    write(label, RIGHT - 52 * (curves.length - 1 - i), TOP - 12, 1, COLORS[i]);
  }
  const squared = unit && typeset(unit) ? `  [(${typeset(unit)})²]` : "";
  write(fitted(title, 19, WIDTH - 40), WIDTH / 2, 28, 0.5, INK, 19);
  write(fitted(`ℓ(ℓ + 1) C(ℓ) / 2π${squared}`, 16, 500), LEFT, TOP - 12, 0);
  write("multipole ℓ", (LEFT + RIGHT) / 2, HEIGHT - 16, 0.5);
  return { width: WIDTH, height: HEIGHT, background: PAPER, marks };
}
