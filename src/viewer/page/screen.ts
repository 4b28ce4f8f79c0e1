// The canvases of the sky: one for a finished picture, one for pictures that are bent, and one for the graticule.
import { graticuleMarks } from "../../render/graticule.ts";
import type { Picture } from "../calls.ts";
import { canvasOf, paintMarks, TEXT_SIZE } from "../paint-marks.ts";
import { lensOf, type Shot, stepOf } from "../view.ts";
import { type Held, plainWarper, type Warper } from "./warp.ts";
import { webglWarper } from "./warp-webgl.ts";

/** A backdrop that is magnified by more than this would show its overlays as smears. */
const MOST_MARKED_ZOOM = 4;

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

function paintPixels(context: Context, { pixels, pitch }: Picture): void {
  context.imageSmoothingEnabled = false;
  if (pitch === 1) context.putImageData(pixels, 0, 0);
  else context.drawImage(canvasOf(pixels), 0, 0, pixels.width * pitch, pixels.height * pitch);
}

/** A flat surface has no graticule that the page could draw itself, so that is bent too. */
function heldOf(picture: Picture, isMarked: boolean): Held {
  const { shot, overlays, graticule } = picture;
  const canvas = new OffscreenCanvas(shot.width, shot.height);
  const context = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;
  paintPixels(context, picture);
  if (isMarked) paintMarks(context, shot.surface.type === "flat" ? [...graticule, ...overlays] : overlays);
  return { shot, canvas };
}

function cleared(canvas: HTMLCanvasElement, { width, height }: Shot): CanvasRenderingContext2D {
  if (canvas.width !== width || canvas.height !== height) [canvas.width, canvas.height] = [width, height];
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.clearRect(0, 0, width, height);
  return context;
}

export class Screen {
  /** The latest picture, and those of the whole surface. */
  picture: Picture | undefined;
  backdrops: readonly Picture[] = [];
  private readonly element: HTMLElement;
  private readonly still = document.createElement("canvas");
  private readonly lines = document.createElement("canvas");
  private moving = document.createElement("canvas");
  private warper: Warper | undefined;
  private readonly held = { plain: new WeakMap<Picture, Held>(), marked: new WeakMap<Picture, Held>() };
  private frames = 0;

  constructor(element: HTMLElement) {
    this.element = element;
    element.prepend(this.still, this.moving, this.lines);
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
    this.still.hidden = this.moving.hidden = this.lines.hidden = true;
  }

  /** The latest picture, as it is. */
  showStill(picture: Picture): void {
    const context = cleared(this.still, picture.shot);
    paintPixels(context, picture);
    paintMarks(context, [...picture.graticule, ...picture.overlays]);
    this.shown(false, false);
  }

  showMoving(shot: Shot, hasGraticule: boolean): void {
    const pictures = this.picture ? [this.picture, ...this.backdrops] : this.backdrops;
    const held = pictures.map((picture) =>
      this.heldFor(picture, stepOf(picture.shot) < MOST_MARKED_ZOOM * stepOf(shot)),
    );
    this.prepare().draw(shot, held);
    const hasLines = hasGraticule && shot.surface.type === "globe";
    if (hasLines)
      paintMarks(
        cleared(this.lines, shot),
        graticuleMarks(lensOf(shot), { textSize: TEXT_SIZE, labels: "none" }),
      );
    this.shown(true, hasLines);
  }

  private shown(isMoving: boolean, hasLines: boolean): void {
    [this.still.hidden, this.moving.hidden, this.lines.hidden] = [isMoving, !isMoving, !hasLines];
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
