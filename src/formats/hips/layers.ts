// The columns of a HiPS: one for each frame of FITS tiles, and three for each frame of pictures.

import { type Notice, notice } from "../../core/notice.ts";
import type { Encoding } from "../../fits/encoding.ts";
import { colorLayouts } from "../../map/color.ts";
import { type ColumnLayout, MAX_COLUMNS } from "../../map/column.ts";
import { recordedColumns, recordsColumns } from "../../map/image-cards.ts";
import { statedAxis } from "./cube.ts";
import type { Survey } from "./survey.ts";

/** A column, and where the tiles keep it. */
export interface Layer {
  readonly layout: ColumnLayout;
  readonly frame: number;
  /** Among those of a loaded tile. */
  readonly plane: number;
  /** Its encoding where only some tiles are there. */
  readonly withBlanks?: Encoding;
}

function colorLayers({ first }: Survey, frames: number): Layer[] {
  return Array.from({ length: frames }, (_, frame) =>
    colorLayouts(first.encoding).map((layout, plane) => ({
      ...{ frame, plane },
      layout: frame === 0 ? layout : { ...layout, name: `${layout.name}${frame + 1}` },
    })),
  ).flat();
}

/** Each frame of ours records its own column. Undefined if some frame does not, or two share a name. */
async function recordedFrames(survey: Survey, frames: number): Promise<ColumnLayout[] | undefined> {
  const { order, first } = survey;
  if (!recordsColumns(first.header, 1)) return undefined;
  const [index] = (await survey.tilesAt(order)).cells(0, 1);
  const layouts: ColumnLayout[] = [];
  for (let frame = 0; frame < frames; frame++) {
    const tile = await survey.load({ order, index, frame });
    if (!tile) return undefined;
    layouts.push(...recordedColumns(tile.header, 1, first.encoding));
  }
  return new Set(layouts.map(({ name }) => name)).size === frames ? layouts : undefined;
}

async function valueLayouts(survey: Survey, frames: number): Promise<ColumnLayout[]> {
  const { first, properties } = survey;
  const [layout] = recordedColumns(first.header, 1, first.encoding);
  if (frames === 1) return [layout];
  const recorded = await recordedFrames(survey, frames);
  if (recorded && properties.hpx_cube_ctype3 === undefined) return recorded;
  const axis = statedAxis(properties);
  const { unit, meaning } = layout;
  return Array.from({ length: frames }, (_, index) => ({
    ...(recorded?.[index] ?? { name: `VALUE${index + 1}`, encoding: first.encoding, unit, meaning }),
    positions: [{ axis, index }],
  }));
}

/** As the tiles describe them, which their values may not bear out. */
export async function describedLayers(survey: Survey, warnings: Notice[]): Promise<Layer[]> {
  const { planes, unread } = survey.first;
  const frames = Math.min(survey.frames, Math.floor(MAX_COLUMNS / planes.length));
  if (frames < survey.frames) {
    const wording = `a map holds at most ${MAX_COLUMNS} columns, so only the first ${frames} of the cube's ${survey.frames} frames are read`;
    warnings.push(notice("left-out", wording, { planes: survey.frames }));
  }
  if (unread > 0) {
    const wording = `only the first of the ${unread + 1} planes of each tile is read`;
    warnings.push(notice("left-out", wording, { planes: unread + 1 }));
  }
  if (survey.format !== "fits") return colorLayers(survey, frames);
  return (await valueLayouts(survey, frames)).map((layout, frame) => ({ layout, frame, plane: 0 }));
}
