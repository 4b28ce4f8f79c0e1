// The column that is shown: where its values come from, and where on the sky they are worth a look.
import type { ColumnLayout } from "../../map/column.ts";
import { isFlagsOrLabel } from "../../map/kind.ts";
import type { SkyImage } from "../../map/sky-image.ts";
import { typeset } from "../../render/units.ts";
import type { Circle } from "../../resample/plane.ts";
import type { Merging } from "./bins.ts";
import { columnChoices, columnsOf, IN_COLOR } from "./describe.ts";
import { fieldOf } from "./field.ts";
import { imageSource } from "./image-source.ts";
import type { Input } from "./input.ts";
import { mapSource } from "./map-source.ts";
import { Sheet } from "./sheet.ts";
import type { Source } from "./source.ts";

export interface Layer {
  /** As its menu names it. */
  readonly choice: string;
  /** Of its column, or of its three colors. */
  readonly places: readonly number[];
  readonly column: ColumnLayout;
  readonly unit: string;
  readonly merging: Merging;
  readonly source: Source;
  /** For an image: the first channel. */
  readonly sheet?: Sheet;
  /** Undefined if the data is all over the sky. */
  readonly field?: Circle;
}

/** A choice that the input does not offer falls back to its first. */
export function choiceOf(input: Input, wanted: string): [choice: string, places: number[]] {
  const choices = columnChoices(input).map(([value]) => value);
  const choice = choices.includes(wanted) ? wanted : choices[0];
  const extra = choices.length - columnsOf(input).length;
  return [choice, extra && choice === IN_COLOR ? [0, 1, 2] : [choices.indexOf(choice) - extra]];
}

export function sheetsOf(image: SkyImage, places: readonly number[]): Sheet[] {
  return places.map((plane) => new Sheet(image, plane));
}

export async function layerOf(input: Input, wanted: string, signal: AbortSignal): Promise<Layer> {
  const { map, image, isFar } = input;
  const [choice, places] = choiceOf(input, wanted);
  const column = columnsOf(input)[places[0]];
  const merging = isFlagsOrLabel(column) ? "largest" : "mean";
  const sheets = map ? [] : sheetsOf(image as SkyImage, places);
  return {
    choice,
    places,
    column,
    unit: typeset(column.unit ?? ""),
    merging,
    source: map ? mapSource(map, places, merging, isFar) : imageSource(sheets, merging),
    sheet: sheets[0],
    field: await fieldOf(input, places[0], signal),
  };
}
