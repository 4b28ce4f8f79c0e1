// The canvases of the sky: one for a picture as it came, and one for pictures that are bent while the view moves.
import type { Mark } from "../../render/marks.ts";
import type { Picture } from "../calls.ts";
import { canvasOf, paintMarks } from "../paint-marks.ts";
import { type Shot, stepOf } from "../view.ts";
import { type Held, plainWarper, type Warper } from "./warp.ts";
import { webglWarper } from "./warp-webgl.ts";

/** A picture that is magnified by more than this is too coarse to stay, and its overlays would be smears. */
const MOST_ZOOM = 3;

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

function isSharp(picture: Picture, shot: Shot): boolean {
  return stepOf(picture.shot) <= MOST_ZOOM * stepOf(shot);
}

function paintPixels(context: Context, { pixels, pitch }: Picture): void {
  context.imageSmoothingEnabled = false;
  if (pitch === 1) context.putImageData(pixels, 0, 0);
  else context.drawImage(canvasOf(pixels), 0, 0, pixels.width * pitch, pixels.height * pitch);
}

/** Labels would be bent out of shape. */
function isLines(mark: Mark): boolean {
  return mark.type !== "group" || mark.name !== "labels";
}

function heldOf(picture: Picture, isMarked: boolean): Held {
  const { shot, overlays, graticule } = picture;
  const canvas = new OffscreenCanvas(shot.width, shot.height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  paintPixels(context, picture);
  if (isMarked) paintMarks(context, [...graticule.filter(isLines), ...overlays]);
  return { shot, canvas };
}

function cleared(canvas: HTMLCanvasElement, { width, height }: Shot): CanvasRenderingContext2D {
  if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
  // Long paths are drawn sooner in memory than by a graphics card.
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.clearRect(0, 0, width, height);
  return context;
}

export class Screen {
  /** The latest picture, and those of the whole surface. */
  picture: Picture | undefined;
  backdrops: readonly Picture[] = [];
  private readonly element: HTMLElement;
  private readonly still = document.createElement("canvas");
  private moving = document.createElement("canvas");
  private warper: Warper | undefined;
  private readonly held = { plain: new WeakMap<Picture, Held>(), marked: new WeakMap<Picture, Held>() };
  private frames = 0;

  constructor(element: HTMLElement) {
    this.element = element;
    element.prepend(this.still, this.moving);
  }

  /** Starts WebGL, which is slow enough to be kept from delaying the first picture. */
  prepare(): Warper {
    if (this.warper) return this.warper;
    this.moving.addEventListener("webglcontextlost", () => this.fallBack());
    this.warper = webglWarper(this.moving) ?? this.fallBack();
    this.element.dataset.painter = this.warper.name;
    return this.warper;
  }

  clear(): void {
    [this.picture, this.backdrops] = [undefined, []];
    this.still.hidden = this.moving.hidden = true;
  }

  /** Whether the backdrops alone are good enough for a moving view. */
  isBacked(shot: Shot): boolean {
    return this.backdrops.some((backdrop) => isSharp(backdrop, shot));
  }

  /** The latest picture, as it is. */
  showStill(picture: Picture): void {
    const context = cleared(this.still, picture.shot);
    paintPixels(context, picture);
    paintMarks(context, [...picture.graticule, ...picture.overlays]);
    this.shown(false);
  }

  showMoving(shot: Shot): void {
    const { picture, backdrops } = this;
    // A small triangle can span the narrow end of a gap unnoticed, and would show as a hole.
    const hasGaps = shot.surface.type === "globe" && ["HPX", "XPH"].includes(shot.surface.code);
    const pictures = picture && !(hasGaps && this.isBacked(shot)) ? [picture, ...backdrops] : backdrops;
    const held = pictures.map((each) => this.heldFor(each, isSharp(each, shot)));
    this.prepare().draw(shot, held);
    this.shown(true);
  }

  private shown(isMoving: boolean): void {
    [this.still.hidden, this.moving.hidden] = [isMoving, !isMoving];
    this.element.dataset.frames = String(++this.frames);
  }

  private heldFor(picture: Picture, isMarked: boolean): Held {
    const known = isMarked ? this.held.marked : this.held.plain;
    const held = known.get(picture) ?? heldOf(picture, isMarked);
    known.set(picture, held);
    return held;
  }

  /** A canvas that has had WebGL can have no other context, so a new one takes its place. */
  private fallBack(): Warper {
    const canvas = document.createElement("canvas");
    canvas.hidden = this.moving.hidden;
    this.moving.replaceWith(canvas);
    this.moving = canvas;
    this.warper = plainWarper(canvas);
    this.element.dataset.painter = this.warper.name;
    return this.warper;
  }
}
