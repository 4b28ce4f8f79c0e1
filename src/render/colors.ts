import type { Colormap } from "./options.ts";

export type Color = readonly [number, number, number];

export const INK: Color = [30, 30, 30];
export const FAINT_INK: Color = [110, 110, 110];
export const PAPER: Color = [255, 255, 255];
export const BLANK: Color = [190, 190, 190];

/** The color at a place from 0 to 1 along a color map. The packages are loaded only when a figure is drawn. */
export async function palette(colormap: Colormap): Promise<(place: number) => Color> {
  const [{ rgb }, d3] = await Promise.all([import("d3-color"), import("d3-scale-chromatic")]);
  const ramps: Record<Colormap, (t: number) => string> = {
    viridis: d3.interpolateViridis,
    inferno: d3.interpolateInferno,
    magma: d3.interpolateMagma,
    plasma: d3.interpolatePlasma,
    cividis: d3.interpolateCividis,
    turbo: d3.interpolateTurbo,
    diverging: (t: number): string => d3.interpolateRdBu(1 - t),
    gray: (t: number): string => rgb(255 * t, 255 * t, 255 * t).toString(),
  };
  const colors = Array.from({ length: 256 }, (_, i): Color => {
    const { r, g, b } = rgb(ramps[colormap](i / 255));
    return [r, g, b];
  });
  return (place: number): Color => colors[place > 0 ? Math.min(255, Math.floor(place * 256)) : 0];
}
