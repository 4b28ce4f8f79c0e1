// The worker's answer to each call, and what it keeps between them.
import { centerOfText } from "../../convert/points/arguments.ts";
import type { Pair } from "../../core/batch.ts";
import { ParameterError } from "../../core/errors.ts";
import type { Progress } from "../../core/progress.ts";
import { shown } from "../../core/text.ts";
import { closeContents } from "../../formats/open.ts";
import { namesShape } from "../../region/text/recognize.ts";
import type { OverlayInput } from "../../render/overlays/options.ts";
import { wrap360 } from "../../sphere/angles.ts";
import { frameTransform } from "../../sphere/frame-transform.ts";
import type { CallName, Calls, Description, Offer, Picture, Reading, Staged } from "../calls.ts";
import type { Settings } from "../settings.ts";
import { through } from "../view.ts";
import { describe } from "./describe.ts";
import { type Input, openInput, urlOf } from "./input.ts";
import { choiceOf, type Layer, layerOf } from "./layer.ts";
import { lastOf, Painter } from "./painter.ts";
import { readingsAt } from "./reading.ts";
import { type Scene, sceneOf } from "./scene.ts";

export interface Call<Update = never> {
  readonly signal: AbortSignal;
  readonly progress: Progress;
  send(update: Update): void;
}

type Argument<Name extends CallName> = Calls[Name][0];
type Answers = {
  [Name in CallName]: (argument: Argument<Name>, call: Call<Calls[Name][1]>) => Promise<Calls[Name][2]>;
};

/** A place on the scene's surface, from a position; or from a pixel, where there is no sky. */
function placeOf({ frame, sheet }: Scene, text: string): Pair {
  const [lon, lat] = centerOfText(text, frame);
  const refusal = (reason: string): ParameterError =>
    new ParameterError((terms) => `${terms.option("center")} ${reason}, got ${shown(text)}`);
  if (lat === undefined) throw refusal("needs two coordinates");
  if (sheet && !sheet.hasSky) return [lon - 0.5, sheet.height - lat + 0.5];
  if (Math.abs(lat) > 90) throw refusal("needs a latitude within ±90");
  if (!sheet) return [wrap360(lon), lat];
  const place = through(sheet.fromSky.bind(sheet), frameTransform(frame, sheet.frame).convert(lon, lat));
  if (Number.isNaN(place[0])) throw refusal("needs a position that is on the image");
  return place;
}

export class Session implements Answers {
  private input: Input | undefined;
  private layer: Layer | undefined;
  private staged: Painter | undefined;
  private overlays: readonly OverlayInput[] = [];

  async open({ offer, settings }: Argument<"open">, { signal }: Call): Promise<Description> {
    const input = await openInput(offer, settings, signal);
    signal.throwIfAborted();
    const description = describe(input);
    if (this.input) closeContents(this.input.contents);
    [this.input, this.layer, this.staged] = [input, undefined, undefined];
    return description;
  }

  async stage(settings: Settings, { signal }: Call): Promise<Staged> {
    const input = this.input as Input;
    const isSame = this.layer?.choice === choiceOf(input, settings.column)[0];
    const layer = isSame ? (this.layer as Layer) : await layerOf(input, settings.column, signal);
    const scene = await sceneOf(input, layer, settings, signal);
    signal.throwIfAborted();
    [this.layer, this.staged] = [layer, new Painter(scene, this.overlays)];
    return scene.staged;
  }

  async draw({ isQuick, ...drawn }: Argument<"draw">, call: Call<Picture>): Promise<undefined> {
    for await (const picture of this.painter.pictures(drawn, { ...call, depth: isQuick ? "sketch" : "full" }))
      call.send(picture);
  }

  backdrops(settings: Settings, call: Call): Promise<Picture[]> {
    return this.painter.backdrops(settings, { ...call, depth: "backdrop" });
  }

  async read({ shot, place }: Argument<"read">, { signal, send }: Call<Reading>): Promise<undefined> {
    for await (const reading of readingsAt(this.painter.scene, shot, [...place], signal)) send(reading);
  }

  async find(text: string): Promise<Pair> {
    return placeOf(this.painter.scene, text);
  }

  async overlay(offers: readonly Offer[], { signal }: Call): Promise<undefined> {
    const { openOverlay } = await import("../../convert/open-overlay.ts");
    const overlays: OverlayInput[] = [];
    for (const { source } of offers) {
      const isUrl = typeof source === "string" && !namesShape(source);
      overlays.push(await openOverlay(isUrl ? urlOf(source) : source, { signal }));
    }
    signal.throwIfAborted();
    this.overlays = overlays;
    this.staged?.setOverlays(overlays);
  }

  async save({ format, ...drawn }: Argument<"save">, call: Call): Promise<Blob> {
    const { painter } = this;
    const work = { ...call, depth: "full" } as const;
    const { figureOf, fitsOf } = await import("./save.ts");
    if (format === "fits") return fitsOf(painter.scene, drawn.shot, work);
    return figureOf(await lastOf(painter.pictures(drawn, work)), format);
  }

  private get painter(): Painter {
    if (!this.staged) throw new ParameterError("nothing is open");
    return this.staged;
  }
}
