// The pictures of one scene.
import { graticuleMarks } from "../../render/graticule.ts";
import type { OverlayInput } from "../../render/overlays/options.ts";
import type { Drawn, Picture } from "../calls.ts";
import { fitted, wholeOf } from "../camera.ts";
import { TEXT_SIZE } from "../paint-marks.ts";
import type { Settings } from "../settings.ts";
import type { Globe, Shot } from "../view.ts";
import { type Coloring, coloringOf } from "./coloring.ts";
import { followsValues, Marking } from "./marking.ts";
import { outlineMarks } from "./outlines.ts";
import type { Pass, Work } from "./passes.ts";
import type { Channels } from "./read.ts";
import type { Scene } from "./scene.ts";

type Marked = Pick<Picture, "graticule" | "overlays" | "notes">;

const BACKDROP = { width: 640, height: 640 };
/** In degrees. Two hemispheres with room to overlap have no seam between them. */
const HEMISPHERE_SPAN = 200;
const BACKDROP_SPACING = 30;
const SAMPLED = "This view has too many cells to read, so it shows a sample. Zoom in, and every cell counts.";
const UNMARKED: Marked = { graticule: [], overlays: [], notes: [] };

function keyOf({ view, width, height }: Shot): string {
  return JSON.stringify([view, width, height]);
}

function backdropShots({ staged: { surface } }: Scene): Shot[] {
  if (surface.type === "flat") return [{ ...BACKDROP, surface, view: fitted(wholeOf(surface), BACKDROP) }];
  const polar: Globe = { ...surface, code: "ARC", parameters: {} };
  return [90, -90].map((y) => ({
    ...BACKDROP,
    surface: polar,
    view: { x: 0, y, roll: 0, span: HEMISPHERE_SPAN },
  }));
}

function hasRange([values]: Channels): boolean {
  const first = values.find(Number.isFinite);
  return values.some((value) => value !== first && Number.isFinite(value));
}

export async function lastOf<T>(all: AsyncIterable<T>): Promise<T> {
  let last: T | undefined;
  for await (const each of all) last = each;
  return last as T;
}

export class Painter {
  readonly scene: Scene;
  private marking: Marking;
  /** The values that the limits are taken from, unless they follow the view: those of the view of the data. */
  private reference: Channels | undefined;
  private hasSought = false;
  private coloring: { sample: Channels; key: string; coloring: Coloring } | undefined;
  /** The last view that was finished, which new colors or overlays need not read again. */
  private finished: { key: string; pass: Pass } | undefined;
  private readonly backdropPasses: Pass[] = [];

  constructor(scene: Scene, overlays: readonly OverlayInput[]) {
    this.scene = scene;
    this.marking = new Marking(scene, overlays);
  }

  setOverlays(overlays: readonly OverlayInput[]): void {
    this.marking = new Marking(this.scene, overlays);
  }

  /** Each is better than the last. The first of a scene does not wait for its overlays. */
  async *pictures(drawn: Drawn, work: Work): AsyncGenerator<Picture> {
    const { shot, settings } = drawn;
    let marked = this.coloring && (await this.marksOf(drawn, work));
    let last: Pass | undefined;
    let isMarked = false;
    for await (const pass of this.passes(shot, settings, work)) {
      if (last) marked ??= await this.marksOf(drawn, work);
      [last, isMarked] = [pass, marked !== undefined];
      yield await this.pictureOf(drawn, pass, marked ?? UNMARKED);
    }
    if (!last || (isMarked && (work.depth !== "full" || !followsValues(settings)))) return;
    const values = last.pitch === 1 ? last.channels[0] : undefined;
    yield await this.pictureOf(drawn, last, await this.marksOf(drawn, work, values));
  }

  async backdrops(settings: Settings, work: Work): Promise<Picture[]> {
    const { source, sightOf } = this.scene;
    const pictures: Picture[] = [];
    for (const [i, shot] of backdropShots(this.scene).entries()) {
      this.backdropPasses[i] ??= await lastOf(source.passes(sightOf(shot), work));
      const pass = this.backdropPasses[i];
      const coloring = this.coloring?.coloring ?? (await this.coloringFor(pass, settings));
      const marked = await this.marksOf({ shot, density: 1, settings }, work);
      pictures.push({ ...marked, shot, pixels: coloring.pixelsOf(pass), pitch: pass.pitch });
    }
    return pictures;
  }

  private async *passes(shot: Shot, settings: Settings, work: Work): AsyncGenerator<Pass> {
    const { source, sightOf, staged } = this.scene;
    const home = fitted(staged.home, shot);
    const isHome =
      shot.view.x === home.x && shot.view.y === home.y && Math.abs(shot.view.span / home.span - 1) < 0.01;
    if (!isHome && settings.follow !== "1") await this.seekReference(work);
    const key = keyOf(shot);
    if (this.finished?.key === key) return yield this.finished.pass;
    const isReference = isHome && (work.depth === "full" || !this.reference);
    let last: Pass | undefined;
    for await (const pass of source.passes(sightOf(shot), work)) {
      last = pass;
      if (isReference) this.reference = hasRange(pass.channels) ? pass.channels : undefined;
      yield pass;
    }
    if (last && work.depth === "full") this.finished = { key, pass: last };
  }

  /** A sample that shows no range has missed a sparse signal, and then each view's own values must serve. */
  private async seekReference(work: Work): Promise<void> {
    if (this.reference || this.hasSought) return;
    const { source, staged, sightOf } = this.scene;
    const shot = { ...BACKDROP, surface: staged.surface, view: fitted(staged.home, BACKDROP) };
    const { channels } = await lastOf(source.passes(sightOf(shot), { ...work, depth: "sketch" }));
    this.hasSought = true;
    if (hasRange(channels)) this.reference = channels;
  }

  private async coloringFor(pass: Pass, settings: Settings): Promise<Coloring> {
    const sample = (settings.follow !== "1" && this.reference) || pass.channels;
    const key = JSON.stringify([
      settings.colormap,
      settings.stretch,
      settings.limits,
      settings.min,
      settings.max,
    ]);
    if (this.coloring?.sample !== sample || this.coloring.key !== key)
      this.coloring = { sample, key, coloring: await coloringOf(this.scene.layer, sample, settings) };
    return this.coloring.coloring;
  }

  private async marksOf(
    { shot, settings, density }: Drawn,
    { signal, depth }: Work,
    values?: Float64Array,
  ): Promise<Marked> {
    const { source, sightOf, skyOf } = this.scene;
    const lens = skyOf(shot);
    const textSize = TEXT_SIZE * density;
    const outlines = settings.cells === "1" ? outlineMarks(source, sightOf(shot), density) : [];
    if (!lens) return { ...UNMARKED, overlays: outlines };
    const { marks, notes } = await this.marking.marksOf(settings, { lens, values, textSize, signal });
    const labels = depth === "full" ? "edges" : "none";
    const spacing = depth === "backdrop" && shot.surface.type === "globe" ? BACKDROP_SPACING : undefined;
    const graticule = settings.graticule === "1" ? graticuleMarks(lens, { textSize, labels, spacing }) : [];
    return { graticule, overlays: [...outlines, ...marks], notes };
  }

  private async pictureOf({ shot, settings, density }: Drawn, pass: Pass, marked: Marked): Promise<Picture> {
    const coloring = await this.coloringFor(pass, settings);
    return {
      ...marked,
      notes: pass.isSampled ? [SAMPLED, ...marked.notes] : marked.notes,
      shot,
      pixels: coloring.pixelsOf(pass),
      pitch: pass.pitch,
      legend: coloring.legendOf(shot.width, density),
    };
  }
}
