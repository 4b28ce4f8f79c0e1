// A grid or an image's header, in a form that can be sent to another thread.

import { cellRange } from "../core/batch.ts";
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";
import { BaseGrid } from "../grid/base-grid.ts";
import { GRIDS, type GridOptions, makeGrid } from "../grid/catalog.ts";
import type { Grid } from "../grid/grid.ts";
import { skyOfPixels } from "../wcs/footprint.ts";
import { Wcs } from "../wcs/wcs.ts";
import type { Field, ImageField } from "./field.ts";

/** Where the values of a map or an image lie. */
export type Geometry = { readonly grid: Grid } | { readonly wcs: Wcs; readonly shape: readonly number[] };

export type SentGeometry =
  | { readonly name: string; readonly parameters: GridOptions }
  | { readonly cards: readonly Card[]; readonly shape: readonly number[] };

export function geometryOf(field: Field): Geometry {
  if (field.grid) return { grid: field.grid };
  const { wcs, width, size } = field as ImageField;
  return { wcs, shape: [width, size / width / (wcs.sky?.celestial.face === undefined ? 1 : 6)] };
}

/** Two headers are compared at this many pixels a side. */
const PROBES = 5;

function wcsOf(cards: readonly Card[]): Wcs {
  return Wcs.fromHeader(new Header(cards));
}

function agree(a: Wcs, b: Wcs, [width, height]: readonly number[]): boolean {
  const numbers = cellRange(0, PROBES ** 2);
  const xs = numbers.map((k) => (((k % PROBES) + 0.5) * width) / PROBES);
  const ys = numbers.map((k) => ((Math.floor(k / PROBES) + 0.5) * height) / PROBES);
  const [first, second] = [a, b].map((wcs) => skyOfPixels(wcs, xs, ys).join());
  return a.distortion === b.distortion && first === second;
}

/** Undefined for what another thread could not make again: a user's own grid, or more than cards can say. */
export function toSend(geometry: Geometry): SentGeometry | undefined {
  if ("grid" in geometry) {
    const { name, parameters } = geometry.grid;
    const isListed = geometry.grid instanceof BaseGrid && GRIDS.some((entry) => entry.name === name);
    return isListed ? { name, parameters } : undefined;
  }
  const { wcs, shape } = geometry;
  const sizes = wcs.description.shape?.map((value, i) => ({ key: `NAXIS${i + 1}`, value })) ?? [];
  const cards = [{ key: "NAXIS", value: sizes.length }, ...sizes, ...wcs.toHeader().cards];
  return agree(wcs, wcsOf(cards), shape) ? { cards, shape } : undefined;
}

export async function received(sent: SentGeometry): Promise<Geometry> {
  if ("cards" in sent) return { wcs: wcsOf(sent.cards), shape: sent.shape };
  return { grid: await makeGrid(sent.name, sent.parameters) };
}
