// The pictures of one scene.
import { graticuleMarks } from "../../render/graticule.ts";
import type { OverlayInput } from "../../render/overlays/options.ts";
import type { Drawn, Picture } from "../calls.ts";
import { fitted, wholeOf } from "../camera.ts";
import { TEXT_SIZE } from "../paint-marks.ts";
import type { Settings } from "../settings.ts";
import type { Globe, Shot } from "../view.ts";
import { type Coloring, coloringOf } from "./coloring.ts";
import { Marking } from "./marking.ts";
import { outlineMarks } from "./outlines.ts";
import type { Pass, Work } from "./passes.ts";
import type { Channels } from "./read.ts";
import type { Scene } from "./scene.ts";

const BACKDROP = { width: 640, height: 640 };
/** In degrees. Two hemispheres with room to overlap have no seam between them. */
const HEMISPHERE_SPAN = 200;
const SAMPLED = "This view has too many cells to read, so it shows a sample. Zoom in, and every cell counts.";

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

export class Painter {
  readonly scene: Scene;
  private marking: Marking;
  /** The values that the limits are taken from, unless they follow the view: those of the view of the data. */
  private reference: { channels: Channels; isFinal: boolean } | undefined;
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

  /** Each is better than the last. */
  async *pictures(drawn: Drawn, work: Work): AsyncGenerator<Picture> {
    const { shot, settings } = drawn;
    const { source, staged } = this.scene;
    const key = keyOf(shot);
    const isHome =
      Math.abs(shot.view.span / fitted(staged.home, shot).span - 1) < 0.01 && !this.reference?.isFinal;
    const isReference = isHome && shot.view.x === staged.home.x && shot.view.y === staged.home.y;
    const follows = settings.follow === "1";
    if (!isReference && !follows && !this.reference) await this.findReference({ ...work, depth: "backdrop" });
    let last = this.finished?.key === key ? this.finished.pass : undefined;
    for await (const pass of last ? [] : source.passes(this.scene.sightOf(shot), work)) {
      last = pass;
      if (isReference) this.reference = { channels: pass.channels, isFinal: false };
      yield await this.pictureOf(drawn, pass, work.signal);
    }
    if (work.depth !== "full" || !last) return;
    this.finished = { key, pass: last };
    if (isReference) this.reference = { channels: last.channels, isFinal: true };
    yield await this.pictureOf(drawn, last, work.signal, true);
  }

  async backdrops(settings: Settings, work: Work): Promise<Picture[]> {
    const { source, sightOf } = this.scene;
    const pictures: Picture[] = [];
    for (const [i, shot] of backdropShots(this.scene).entries()) {
      let pass = this.backdropPasses[i];
      if (!pass) for await (pass of source.passes(sightOf(shot), work));
      this.backdropPasses[i] = pass;
      const coloring = this.coloring?.coloring ?? (await this.coloringFor(pass, settings));
      const drawn = {
        shot,
        density: 1,
        settings: shot.surface.type === "flat" ? settings : { ...settings, graticule: "0" },
      };
      pictures.push({
        ...(await this.marksOf(drawn, false, undefined, work.signal)),
        shot,
        pixels: coloring.pixelsOf(pass),
        pitch: pass.pitch,
      });
    }
    return pictures;
  }

  private async findReference(work: Work): Promise<void> {
    const { source, staged, sightOf } = this.scene;
    const shot = { ...BACKDROP, surface: staged.surface, view: fitted(staged.home, BACKDROP) };
    let channels: Channels = [];
    for await (const pass of source.passes(sightOf(shot), work)) ({ channels } = pass);
    // A sample that shows no range has missed a sparse signal, and the view's own values must serve.
    const first = channels[0].find(Number.isFinite);
    if (channels[0].some((value) => Number.isFinite(value) && value !== first))
      this.reference = { channels, isFinal: false };
  }

  private async coloringFor(pass: Pass, settings: Settings): Promise<Coloring> {
    const sample = (settings.follow !== "1" && this.reference?.channels) || pass.channels;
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
    hasLabels: boolean,
    values: Float64Array | undefined,
    signal: AbortSignal,
  ): Promise<Pick<Picture, "graticule" | "overlays" | "notes">> {
    const { source, sightOf, skyOf } = this.scene;
    const lens = skyOf(shot);
    const textSize = TEXT_SIZE * density;
    const outlines = settings.cells === "1" ? outlineMarks(source, sightOf(shot), density) : [];
    if (!lens) return { graticule: [], overlays: outlines, notes: [] };
    const { marks, notes } = await this.marking.marksOf(settings, { lens, values, textSize, signal });
    const labels = hasLabels ? "edges" : "none";
    const graticule = settings.graticule === "1" ? graticuleMarks(lens, { textSize, labels }) : [];
    return { graticule, overlays: [...outlines, ...marks], notes };
  }

  private async pictureOf(
    drawn: Drawn,
    pass: Pass,
    signal: AbortSignal,
    isFinished = false,
  ): Promise<Picture> {
    const { shot, settings, density } = drawn;
    const coloring = await this.coloringFor(pass, settings);
    const marked = await this.marksOf(
      drawn,
      true,
      isFinished && pass.pitch === 1 ? pass.channels[0] : undefined,
      signal,
    );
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
