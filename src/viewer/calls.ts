// What the page asks of the worker, and what comes back.
import type { Drawing, Mark } from "../render/marks.ts";
import type { Field } from "./camera.ts";
import type { Settings } from "./settings.ts";
import type { Shot, Surface } from "./view.ts";

/** A file, or the absolute address of a file or a folder. */
export interface Offer {
  readonly name: string;
  readonly source: Blob | string;
}

/** An entry of a menu. */
export type Choice = readonly [value: string, text: string];

/** Time, level or any other axis on which one place is shown. */
export interface Slider {
  readonly name: string;
  readonly length: number;
  readonly index: number;
  readonly label: string;
  /** Of every place, unless there are very many. */
  readonly labels: readonly string[];
}

export interface Description {
  readonly lines: readonly (readonly [label: string, text: string])[];
  readonly warnings: readonly string[];
  /** Those of the warnings, which say what is worth assuming. */
  readonly codes: readonly string[];
  readonly header: string;
  readonly hdus: readonly Choice[];
  /** "HDU" or "Group". */
  readonly hduWord: string;
  readonly sliders: readonly Slider[];
  readonly isStore: boolean;
  /** "Column" or "Plane". */
  readonly columnWord: string;
  readonly columns: readonly Choice[];
  readonly projections: readonly Choice[];
  readonly layouts: readonly Choice[];
  readonly frames: readonly Choice[];
  readonly isEarth: boolean;
  readonly isPolarized: boolean;
  readonly hasSky: boolean;
  readonly isDistorted: boolean;
}

/** A column on a surface. */
export interface Staged {
  readonly surface: Surface;
  /** Where the data is. */
  readonly home: Field;
  /** Of the finest cell, in the surface's units. */
  readonly cellWidth: number;
  readonly unit: string;
  /** What was taken for the settings that were left open. */
  readonly taken: Pick<Settings, "form" | "column" | "H" | "K">;
}

/** A color bar, drawn in the pixels of its picture. */
export interface Legend extends Drawing {
  readonly min: number;
  readonly max: number;
  readonly stretch: string;
  readonly label: string;
}

export interface Picture {
  readonly shot: Shot;
  /** It covers the shot from its top left corner, with `pitch` of the shot's pixels to one of its own. */
  readonly pixels: ImageData;
  readonly pitch: number;
  /** In the shot's pixels, as the graticule is. */
  readonly overlays: readonly Mark[];
  readonly graticule: readonly Mark[];
  /** None for a picture in its own colors. */
  readonly legend?: Legend;
  /** What the picture lacks. */
  readonly notes: readonly string[];
}

export interface Reading {
  readonly lon: string;
  readonly lat: string;
  readonly names: readonly [lon: string, lat: string];
  readonly sexagesimal: string;
  readonly cellWord: string;
  readonly cell: string;
  /** Undefined while it is being read. */
  readonly value?: string;
}

export interface Drawn {
  readonly shot: Shot;
  readonly settings: Settings;
  /** The shot's pixels in one of the page's. */
  readonly density: number;
}

/** For each call: its argument, what it sends while it works, and its result. A call stops the last of its name. */
export interface Calls {
  open: [{ offer: Offer; settings: Settings }, never, Description];
  stage: [Settings, never, Staged];
  draw: [Drawn & { isQuick: boolean }, Picture, undefined];
  /** Pictures of the whole surface, to show while the view moves. */
  backdrops: [Settings, never, Picture[]];
  read: [{ shot: Shot; place: readonly [number, number] }, Reading, undefined];
  /** The place on the surface of a position in words. */
  find: [string, never, [x: number, y: number]];
  /** Puts these overlays in the place of any others. */
  overlay: [readonly Offer[], never, undefined];
  save: [Drawn & { format: "png" | "svg" | "fits" }, never, Blob];
}

export type CallName = keyof Calls;

export interface Fault {
  readonly message: string;
  readonly code?: string;
}

export type Request = { id: number; name: CallName; argument: unknown } | { stop: CallName };

export type Reply = { id: number } & (
  | { type: "update" | "result"; value: unknown }
  | { type: "progress"; share: number }
  | { type: "fault"; fault: Fault }
  | { type: "stopped" }
);
