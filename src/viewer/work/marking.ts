// The overlays that the settings ask for, kept ready for one scene.
import { HpxError, ParameterError } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { findStokes } from "../../map/stokes.ts";
import type { Lens } from "../../render/lens.ts";
import type { Mark } from "../../render/marks.ts";
import { type Overlay, overlayMarks, prepareOverlays } from "../../render/overlays/index.ts";
import type { OverlayInput, OverlayOptions } from "../../render/overlays/options.ts";
import { parseDecimal } from "../../sphere/sexagesimal.ts";
import type { Settings } from "../settings.ts";
import { columnsOf, isEarth } from "./describe.ts";
import type { Scene } from "./scene.ts";
import { TERMS } from "./terms.ts";

export interface Marked {
  readonly marks: Mark[];
  readonly notes: string[];
}

/** These follow the values, so they wait for a finished picture. */
const OF_VALUES = ["contour", "credible", "sticks"] as const;

export function followsValues(settings: Settings): boolean {
  return OF_VALUES.some((name) => settings[name] === "1");
}

/** Empty text asks for the usual ones. */
function levelsOf(name: string, text: string): number[] | true {
  const words = text.split(/[\s,;%]+/).filter(Boolean);
  const levels = words.map((word) => parseDecimal(word) ?? NaN);
  if (levels.every(Number.isFinite)) return levels.length === 0 || levels;
  throw new ParameterError(
    (terms) => `${terms.option(name)} takes numbers, such as 50, 90; got ${shown(text)}`,
  );
}

export class Marking {
  private readonly scene: Scene;
  private readonly inputs: readonly OverlayInput[];
  private readonly prepared = new Map<string, Overlay[]>();

  constructor(scene: Scene, inputs: readonly OverlayInput[]) {
    this.scene = scene;
    this.inputs = inputs;
  }

  /** An overlay that fails becomes a note, and the others are still drawn. */
  async marksOf(
    settings: Settings,
    given: { lens: Lens; values?: Float64Array; textSize: number; signal: AbortSignal },
  ): Promise<Marked> {
    const { values, signal } = given;
    const overlays: Overlay[] = [];
    const notes: string[] = [];
    for (const [key, optionsOf] of this.wanted(settings)) {
      if (!values && OF_VALUES.some((name) => key.startsWith(name))) continue;
      try {
        overlays.push(...(this.prepared.get(key) ?? (await this.prepare(key, optionsOf(), signal))));
      } catch (error) {
        if (!(error instanceof HpxError)) throw error;
        notes.push(error.wordedFor(TERMS));
      }
    }
    const marks = await overlayMarks(overlays, { ...given, values: values ?? new Float64Array() });
    // What one view had to say does not hold for the next.
    for (const { name, warnings } of overlays)
      notes.push(
        ...(name === "contours" ? warnings.splice(0) : warnings).map((each) => each.wordedFor(TERMS)),
      );
    return { marks, notes };
  }

  private async prepare(key: string, options: OverlayOptions, signal: AbortSignal): Promise<Overlay[]> {
    const { input, layer, frame } = this.scene;
    const data = input.map ? { map: input.map } : { image: input.image };
    const overlays = await prepareOverlays({ ...data, frame, column: layer.places[0] }, options, signal);
    this.prepared.set(key, overlays);
    return overlays;
  }

  /** In the order in which they are drawn. */
  private wanted(settings: Settings): [key: string, options: () => OverlayOptions][] {
    const { coasts, sticks, equator, contour, levels, credible, percents } = settings;
    const { frame, input } = this.scene;
    const hasCoasts = coasts === "1" || (coasts === "" && isEarth(frame));
    const all: [boolean, string, () => OverlayOptions][] = [
      [hasCoasts && (isEarth(frame) || frame.name === "unknown"), "coasts", () => ({ coasts: true })],
      [sticks === "1" && findStokes(columnsOf(input)).length > 0, "sticks", () => ({ sticks: true })],
      [equator !== "" && !isEarth(frame), `equator ${equator}`, () => ({ equator })],
      [contour === "1", `contour ${levels}`, () => ({ contour: levelsOf("contour", levels) })],
      [credible === "1", `credible ${percents}`, () => ({ credible: levelsOf("credible", percents) })],
      [this.inputs.length > 0, "files", () => ({ overlay: this.inputs })],
    ];
    return all.filter(([isWanted]) => isWanted).map(([, key, options]) => [key, options]);
  }
}
