// Keeps the screen in step with the view: bent pictures while it moves, and ever better ones once it rests.
import type { Pair } from "../../core/batch.ts";
import type { Drawn, Picture, Staged } from "../calls.ts";
import { dragged, type Field, fitted, panned, spanWithin, wholeOf, zoomed } from "../camera.ts";
import type { Settings } from "../settings.ts";
import type { Shot, Size, View } from "../view.ts";
import type { Link } from "./link.ts";
import { Screen } from "./screen.ts";

export interface StageListeners {
  /** The view has changed, or has come to rest. */
  onMove(): void;
  onRest(): void;
  onPicture(picture: Picture): void;
  /** Runs a drawing, and shows its progress and its faults. */
  watch(work: (onProgress: (share: number) => void) => Promise<void>): void;
}

/** In milliseconds. A pointer that is down is likely to move on, even after a slow frame. */
const [REST, HELD_REST] = [140, 700];
/** A rough picture waits this long for a better one, if something is on the screen already. */
const ROUGH_DELAY = 350;
/** Quick pictures of a moving view take at most this share of the time, and come no more often than this. */
const [SKETCH_SHARE, BETWEEN_SKETCHES] = [0.2, 400];
const MOST_PIXELS = 3e6;

export class Stage {
  private readonly element: HTMLElement;
  private readonly link: Link;
  private readonly listeners: StageListeners;
  private readonly screen: Screen;
  private scene: { staged: Staged; settings: Settings; view: View } | undefined;
  /** The field that the view was fitted to, until the user moves it. */
  private fitting: Field | undefined;
  private size: Size;
  private resting: ReturnType<typeof setTimeout> | undefined;
  private frame: number | undefined;
  private isSketching = false;
  private nextSketch = 0;
  private isHeld = false;
  private delayed: ReturnType<typeof setTimeout> | undefined;
  private pictures = 0;
  /** The colors and overlays that the backdrops have. */
  private backdropLook = "";

  constructor(element: HTMLElement, link: Link, listeners: StageListeners) {
    this.element = element;
    this.link = link;
    this.listeners = listeners;
    this.screen = new Screen(element);
    this.size = this.measured();
    new ResizeObserver(() => this.resize()).observe(element);
  }

  /** In CSS pixels. Undefined until something is staged. */
  get shot(): Shot | undefined {
    return this.scene && { ...this.size, surface: this.scene.staged.surface, view: this.scene.view };
  }

  get staged(): Staged | undefined {
    return this.scene?.staged;
  }

  get isHome(): boolean {
    return this.fitting !== undefined && this.fitting === this.scene?.staged.home;
  }

  /** What is on the screen, in the pixels of its picture. */
  get drawn(): Drawn | undefined {
    const { shot, scene } = this;
    if (!shot || !scene) return undefined;
    const most = Math.sqrt(MOST_PIXELS / (shot.width * shot.height));
    const density = Math.min(devicePixelRatio, Math.max(1, most));
    const [width, height] = [Math.round(shot.width * density), Math.round(shot.height * density)];
    return { shot: { ...shot, width, height }, settings: scene.settings, density };
  }

  /** Without a view, it shows the data. */
  show(staged: Staged, settings: Settings, view?: View): void {
    this.fitting = view ? undefined : staged.home;
    this.scene = { staged, settings, view: view ?? fitted(staged.home, this.size) };
    if (view) this.scene.view = { ...view, span: spanWithin(this.shot as Shot, view.span, staged.cellWidth) };
    [this.screen.picture, this.screen.backdrops] = [undefined, []];
    this.redraw(settings);
    this.listeners.onMove();
  }

  /** Stops all drawing, until something is shown again. */
  halt(): void {
    clearTimeout(this.resting);
    clearTimeout(this.delayed);
    this.link.stop("draw", "backdrops");
    this.scene = undefined;
    this.listeners.onMove();
  }

  clear(): void {
    this.halt();
    this.screen.clear();
  }

  redraw(settings: Settings): void {
    if (this.scene) this.scene.settings = settings;
    this.backdropLook = "";
    this.rest();
  }

  /** Whether a pointer is down. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    if (!isHeld && this.resting !== undefined) this.rest();
  }

  drag(from: Pair, to: Pair): void {
    this.move((shot) => dragged(shot, from, to));
  }

  pan(right: number, down: number): void {
    this.move((shot) => panned(shot, right, down));
  }

  zoom(factor: number, place: Pair = [this.size.width / 2, this.size.height / 2]): void {
    this.move((shot, { cellWidth }) =>
      zoomed(shot, spanWithin(shot, shot.view.span / factor, cellWidth), place),
    );
  }

  /** Brings a place to the middle, with north up. */
  goTo([x, y]: Pair): void {
    this.move(({ view }) => ({ ...view, x, y, roll: 0 }));
  }

  fit(): void {
    if (this.scene) this.fitTo(this.scene.staged.home);
  }

  fitWhole(): void {
    if (this.scene) this.fitTo(wholeOf(this.scene.staged.surface));
  }

  private fitTo(field: Field): void {
    this.move(() => fitted(field, this.size), field);
  }

  /** The canvases get this size in whole pixels, since a fraction more or less would blur them. */
  private measured(): Size {
    const { clientWidth, clientHeight, style } = this.element;
    style.setProperty("--width", `${clientWidth}px`);
    style.setProperty("--height", `${clientHeight}px`);
    return { width: Math.max(1, clientWidth), height: Math.max(1, clientHeight) };
  }

  private resize(): void {
    const [before, size] = [this.size, this.measured()];
    if (size.width === before.width && size.height === before.height) return;
    this.size = size;
    if (this.fitting) this.fitTo(this.fitting);
    else this.move(({ view }) => ({ ...view, span: (view.span * size.width) / before.width }));
  }

  private move(change: (shot: Shot, staged: Staged) => View, fitting?: Field): void {
    const { shot, scene } = this;
    if (!shot || !scene) return;
    scene.view = change(shot, scene.staged);
    this.fitting = fitting;
    this.element.dataset.state = "drawing";
    if (!this.isSketching) this.link.stop("draw");
    this.frame ??= requestAnimationFrame(() => this.drawFrame());
    if (this.resting === undefined) this.nextSketch = performance.now() + BETWEEN_SKETCHES;
    clearTimeout(this.delayed);
    clearTimeout(this.resting);
    this.resting = setTimeout(() => this.rest(), this.isHeld ? HELD_REST : REST);
    this.listeners.onMove();
  }

  private drawFrame(): void {
    const { shot, scene, screen } = this;
    this.frame = undefined;
    if (!shot || !scene || screen.picture?.shot.view === scene.view) return;
    screen.showMoving(shot);
    if (!screen.isBacked(shot) && this.resting !== undefined) this.sketch(shot, scene.settings);
  }

  /** One quick picture at a time. */
  private sketch(shot: Shot, settings: Settings): void {
    const start = performance.now();
    if (this.isSketching || start < this.nextSketch) return;
    this.isSketching = true;
    const onUpdate = (picture: Picture): void => {
      this.screen.picture = picture;
      if (this.shot) this.screen.showMoving(this.shot);
    };
    // A fault will come again, and be shown, once the view rests.
    this.link
      .call("draw", { shot, settings, density: 1, isQuick: true }, { onUpdate })
      .catch(() => undefined)
      .finally(() => {
        this.isSketching = false;
        this.nextSketch = start + Math.max(BETWEEN_SKETCHES, (performance.now() - start) / SKETCH_SHARE);
      });
  }

  private rest(): void {
    const { drawn, element, screen } = this;
    clearTimeout(this.resting);
    clearTimeout(this.delayed);
    this.resting = undefined;
    if (!drawn) return;
    element.dataset.state = "drawing";
    this.listeners.onRest();
    const show = (picture: Picture): void => {
      screen.picture = { ...picture, shot: drawn.shot };
      screen.showStill(picture);
      element.dataset.pictures = String(++this.pictures);
      this.listeners.onPicture(picture);
    };
    let latest: Picture | undefined;
    const onUpdate = (picture: Picture): void => {
      const waits = !latest && picture.pitch > 1 && screen.picture !== undefined;
      latest = picture;
      clearTimeout(this.delayed);
      if (waits) this.delayed = setTimeout(show, ROUGH_DELAY, picture);
      else show(picture);
    };
    this.listeners.watch(async (onProgress) => {
      // Backdrops are slow to wait for only if the picture is, so then they are fetched beside it.
      const early = setTimeout(
        () => screen.picture && this.fetchBackdrops(drawn.settings).catch(() => {}),
        1500,
      );
      await this.link
        .call("draw", { ...drawn, isQuick: false }, { onUpdate, onProgress })
        .finally(() => clearTimeout(early));
      screen.prepare();
      await this.fetchBackdrops(drawn.settings);
      if (this.scene?.view === drawn.shot.view && this.scene.settings === drawn.settings)
        element.dataset.state = "ready";
    });
  }

  private async fetchBackdrops(settings: Settings): Promise<void> {
    const legend = this.screen.picture?.legend;
    const look = JSON.stringify([legend?.min, legend?.max, legend?.stretch]);
    if (look === this.backdropLook) return;
    this.screen.backdrops = await this.link.call("backdrops", settings);
    this.backdropLook = look;
  }
}
