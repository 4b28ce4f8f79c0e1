// The third axis of a HiPS cube (HiPS 1.0 §4.2.3), as its properties state it.

import { DataError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { cubeOf } from "../../map/further-axes.ts";
import type { FurtherAxis } from "../../map/meaning.ts";
import type { Properties } from "./properties.ts";

/** The standard gives the axis no name. */
const UNNAMED = "FRAME";

/** 1 if the properties tell of no cube. */
export function statedDepth({ hips_cube_depth: text = 1 }: Properties): number {
  if (/^\d{1,9}$/.test(String(text))) return Math.max(1, Number(text));
  throw new DataError(`hips_cube_depth must be a whole number, got ${shown(text)}`);
}

function statedNumber(properties: Properties, key: string, usual: number): number {
  const text = properties[key] ?? usual;
  if (text !== "" && Number.isFinite(Number(text))) return Number(text);
  throw new DataError(`${key} must be a number, got ${shown(text)}`);
}

/** With no keys for it, a frame's coordinate is its number from 1. */
export function statedAxis(properties: Properties): FurtherAxis {
  return {
    type: String(properties.hpx_cube_ctype3 ?? UNNAMED),
    unit: String(properties.data_cube_bunit3 ?? ""),
    crpix: statedNumber(properties, "data_cube_crpix3", 0),
    crval: statedNumber(properties, "data_cube_crval3", 0),
    step: statedNumber(properties, "data_cube_cdelt3", 1) || 1,
    computable: true,
    cards: [],
  };
}

/** The one axis that the frames lie along, if it is linear. */
function axisOf(frames: readonly ColumnLayout[]): FurtherAxis | undefined {
  const cube = frames.length > 1 ? cubeOf(frames) : undefined;
  const axis = cube?.axes[cube.shape.indexOf(frames.length)];
  return axis?.computable && axis.type ? axis : undefined;
}

/** Whether the properties say all that the frames' positions do. */
export function statesPositions(frames: readonly ColumnLayout[]): boolean {
  return axisOf(frames) !== undefined && frames[0].positions?.length === 1;
}

/** Aladin Lite takes every cube for a spectrum: it needs wavelengths, and then draws only a picture's red. */
export function cubeNotes(depth: number): string[] {
  const advice = "which Aladin Lite does not open; for that, choose one column";
  return depth > 1 ? [`the HiPS is a cube of ${depth} frames, ${advice}`] : [];
}

export function cubeProperties(frames: readonly ColumnLayout[]): Properties {
  if (frames.length === 1) return {};
  const axis = axisOf(frames);
  return {
    hips_cube_depth: frames.length,
    hips_cube_firstframe: 0,
    data_cube_crpix3: axis?.crpix,
    data_cube_crval3: axis?.crval,
    data_cube_cdelt3: axis?.step,
    data_cube_bunit3: axis?.unit || undefined,
    hpx_cube_ctype3: axis?.type,
  };
}
