// The axes of a cube beyond the sky: Stokes, frequency, velocity, energy, time. Each plane becomes a column
// that keeps its position on them, so the axes can be written again for any choice of columns.

import type { Card } from "../fits/card.ts";
import type { CarriedTable } from "../fits/carried-table.ts";
import type { Axis } from "../wcs/description.ts";
import { Wcs } from "../wcs/wcs.ts";
import type { ColumnLayout } from "./column.ts";
import type { FurtherAxis, Position } from "./meaning.ts";

/** The axes that a set of planes has, and their lengths. */
export interface Stack {
  readonly axes: readonly FurtherAxis[];
  readonly shape: readonly number[];
}

const AXIS_KEY = /^(CNAME|CRDER|CSYER|P[VS])(\d+)(_\d+)?$/;

/** The axis of planes that are unrelated columns. */
const COLUMN_AXIS: FurtherAxis = {
  type: "COLUMN",
  unit: "",
  crpix: 1,
  crval: 1,
  step: 1,
  computable: true,
  cards: [],
};

/** `number` counts from 1. */
export function cardsOfAxis(cards: readonly Card[], number: number): Card[] {
  return cards.flatMap((card) => {
    const [, stem, digits, tail = ""] = AXIS_KEY.exec(card.key) ?? [];
    return Number(digits) === number ? [{ ...card, key: `${stem}#${tail}` }] : [];
  });
}

export function numberedAxisCards({ cards }: FurtherAxis, number: number): Card[] {
  return cards.map((card) => ({ ...card, key: card.key.replace("#", String(number)) }));
}

export function withAxisTable(axis: FurtherAxis, tables: readonly CarriedTable[]): FurtherAxis {
  const wanted = String(axis.cards.find(({ key }) => key === "PS#_0")?.value).toUpperCase();
  return { ...axis, table: tables.find(({ name }) => name === wanted) };
}

export function coordinateOf({ axis, index }: Position): number {
  return axis.computable ? axis.crval + (index + 1 - axis.crpix) * axis.step : NaN;
}

export function isStokesAxis({ type }: Axis): boolean {
  return type.toUpperCase() === "STOKES";
}

/** Such as "VRAD 1500 m/s". */
export function describePositions(positions: readonly Position[]): string {
  const named = positions.filter(({ axis }) => axis.type);
  const texts = named.map((position) => {
    const { type, unit, computable } = position.axis;
    if (!computable) return `${type} pixel ${position.index + 1}`;
    return `${type} ${Number(coordinateOf(position).toPrecision(12))} ${unit}`.trim();
  });
  return texts.join(", ");
}

/** The axis for planes that were at these indices on it, if they are evenly spaced. */
function cutAxis(axis: FurtherAxis, indices: readonly number[]): FurtherAxis | undefined {
  const [first, second = first + 1] = indices;
  const stride = second - first;
  if (indices.some((index, i) => index !== first + i * stride)) return undefined;
  if (first === 0 && stride === 1) return axis;
  return { ...axis, crpix: 1 + (axis.crpix - 1 - first) / stride, step: axis.step * stride };
}

/** The axes of columns that fill a box of their cube, in its order. Undefined for any other choice. */
export function cubeOf(columns: readonly ColumnLayout[]): Stack | undefined {
  const first = columns[0].positions;
  if (!first || !columns.every(({ positions }) => positions?.[0].axis === first[0].axis)) return undefined;
  const axes: FurtherAxis[] = [];
  const shape: number[] = [];
  let pitch = 1;
  for (const [k, { axis }] of first.entries()) {
    const indices = columns.map(({ positions = [] }) => positions[k].index);
    const distinct = [...new Set(indices)];
    const cut = cutAxis(axis, distinct);
    const inOrder = indices.every((index, i) => index === distinct[Math.floor(i / pitch) % distinct.length]);
    if (!cut || !inOrder) return undefined;
    axes.push(cut);
    shape.push(distinct.length);
    pitch *= distinct.length;
  }
  return pitch === columns.length ? { axes, shape } : undefined;
}

/** The further axes of an image with one plane a column. */
export function stackOf(columns: readonly ColumnLayout[]): Stack {
  const plain =
    columns.length > 1 ? { axes: [COLUMN_AXIS], shape: [columns.length] } : { axes: [], shape: [] };
  return cubeOf(columns) ?? plain;
}

export function tablesOfAxes(axes: readonly FurtherAxis[]): CarriedTable[] {
  return [...new Set(axes.flatMap(({ table }) => table ?? []))];
}

export function withStack(wcs: Wcs, { axes }: Stack): Wcs {
  if (axes.length === 0) return wcs;
  const { description } = wcs;
  const before = description.axes.length;
  const zeros = (count: number): number[] => Array(count).fill(0);
  return new Wcs({
    ...description,
    axes: [
      ...description.axes,
      ...axes.map(({ type, unit, crpix, crval, computable }) => ({ type, unit, crpix, crval, computable })),
    ],
    matrix: [
      ...description.matrix.map((row) => [...row, ...zeros(axes.length)]),
      ...axes.map(({ step }, k) => zeros(before + axes.length).with(before + k, step)),
    ],
    carried: [...description.carried, ...axes.flatMap((axis, k) => numberedAxisCards(axis, before + k + 1))],
  });
}
