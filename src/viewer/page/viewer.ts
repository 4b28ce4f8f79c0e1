// What is open and what is chosen, and all that follows from a change of either.
import type { Description, Offer, Staged } from "../calls.ts";
import {
  type Address,
  DEFAULTS,
  hashOf,
  OPENING,
  type Setting,
  type Settings,
  STAGING,
} from "../settings.ts";
import type { Shot, View } from "../view.ts";
import { carried } from "./carry.ts";
import { offerAssumptions, offerChoices, showLimits, showSettings, showStaged } from "./controls.ts";
import { byId, download } from "./dom.ts";
import type { Listed } from "./inputs.ts";
import { type Failure, Link } from "./link.ts";
import { busy, complain, showFacts, showLegend } from "./notices.ts";
import { Readout } from "./readout.ts";
import { Stage } from "./stage.ts";

/** These are in a column's unit, and so last only to another of the same. */
const IN_UNITS = { min: "", max: "", levels: "" };

interface Offered {
  readonly offer: Offer;
  /** How the address names it. */
  readonly input?: string;
}

interface Opened extends Offered, Pick<Description, "isEarth" | "codes"> {
  readonly opening: Partial<Settings>;
}

function openingOf(settings: Settings): Partial<Settings> {
  return Object.fromEntries(OPENING.map((name) => [name, settings[name]]));
}

export class Viewer {
  readonly stage: Stage;
  readonly readout: Readout;
  private readonly link = new Link();
  private readonly sky = byId("sky");
  private settings: Settings;
  /** The input that was last asked for, which may be waiting for an assumption. */
  private offered: Offered | undefined;
  /** The one that is open. */
  private opened: Opened | undefined;
  /** What was shown last. Its shot is set only if the user had moved it. */
  private left: { staged: Staged; shot?: Shot } | undefined;

  constructor(settings: Settings) {
    this.settings = settings;
    this.readout = new Readout(this.link, () => this.stage.shot);
    this.stage = new Stage(this.sky, this.link, {
      onMove: () => this.readout.refresh(),
      onRest: () => this.writeAddress(),
      onPicture(picture): void {
        showLegend(picture);
        showLimits(picture.legend);
      },
      watch: (work) => busy(work, (error) => this.fail(error)),
    });
    showSettings(settings, false);
  }

  get isOpen(): boolean {
    return this.opened !== undefined;
  }

  /** `input` is how the address is to name it. An `address` gives all the settings, and perhaps the view. */
  open(listed: Listed, input?: string, address?: Address): Promise<void> {
    const stated = Object.entries(address?.settings ?? {}).filter(
      ([name, text]) => text !== DEFAULTS[name as Setting],
    );
    const lasting = address ? DEFAULTS : { ...this.settings, ...openingOf(DEFAULTS) };
    this.offered = { offer: { name: listed.name, source: listed.source }, input };
    this.settings = { ...lasting, ...listed.settings, ...Object.fromEntries(stated) };
    return this.reopen(address);
  }

  change(name: Setting, value: string): void {
    this.settings = { ...this.settings, [name]: value };
    if (name === "levels" && value) this.settings = { ...this.settings, contour: "1" };
    if (name === "percents" && value) this.settings = { ...this.settings, credible: "1" };
    complain("");
    if (OPENING.includes(name)) this.reopen();
    else if (STAGING.includes(name)) this.restage();
    else {
      this.showControls();
      this.stage.redraw(this.settings);
    }
  }

  goTo(text: string): void {
    complain("");
    busy(async () => {
      this.stage.goTo(await this.link.call("find", text));
      this.readout.point(undefined);
    });
  }

  /** Rejects if one cannot be read, and then leaves the overlays as they were. */
  async overlay(offers: readonly Offer[]): Promise<void> {
    await this.link.call("overlay", offers);
    this.stage.redraw(this.settings);
  }

  save(format: "png" | "svg" | "fits"): void {
    const { drawn, staged } = this.stage;
    if (!drawn || !staged || !this.opened) return;
    const stem = this.opened.offer.name.replace(/(\.(fits?|fts|gz|fz|e?csv|txt|zarr|nc|tiff?))+$|\/$/i, "");
    complain("");
    busy(async (onProgress) => {
      const blob = await this.link.call("save", { ...drawn, format }, { onProgress });
      download(blob, `${stem}-${staged.taken.form}.${format}`);
    });
  }

  private showControls(): void {
    showSettings(this.settings, this.opened?.isEarth ?? false);
    if (this.stage.staged) showStaged(this.stage.staged);
  }

  private writeAddress(): void {
    const view = this.stage.isHome ? undefined : this.stage.shot?.view;
    const hash = hashOf({ input: this.opened?.input, settings: this.settings, view });
    history.replaceState(null, "", hash ? `#${hash}` : location.pathname + location.search);
  }

  private fail({ message }: Error): void {
    complain(message);
    this.sky.dataset.state = "failed";
  }

  private leave(): void {
    const { staged, shot, isHome } = this.stage;
    if (staged) this.left = { staged, shot: isHome ? undefined : shot };
    this.stage.halt();
    this.sky.dataset.state = "loading";
  }

  /** What was open stays on the screen if this fails. */
  private reopen(address?: Address): Promise<void> {
    const { offered } = this;
    if (!offered) return Promise.resolve();
    const { offer } = offered;
    complain("");
    this.sky.dataset.state = "loading";
    this.link.stop("stage", "draw", "backdrops");
    const work = async (): Promise<void> => {
      const description = await this.link.call("open", { offer, settings: this.settings });
      const isAnother = this.opened?.offer !== offer;
      this.leave();
      this.stage.clear();
      if (address) this.left = undefined;
      const { isEarth, codes } = description;
      this.opened = { ...offered, isEarth, codes, opening: openingOf(this.settings) };
      byId("welcome").hidden = true;
      showFacts(offer.name, description);
      offerChoices(description, this.settings);
      await this.staging(address?.view, isAnother);
    };
    return busy(work, (error) => {
      const isNamed = error.message.includes(offer.name);
      this.fail(isNamed ? error : new Error(`${offer.name}: ${error.message}`));
      const mayBeMended = offerAssumptions([(error as Failure).code], this.settings);
      if (mayBeMended) showSettings(this.settings, false);
      else this.giveUp(offer);
    });
  }

  /** The controls go back to the input that is still open. */
  private giveUp(offer: Offer): void {
    const { opened } = this;
    if (!opened || opened.offer === offer) return;
    this.offered = opened;
    this.settings = { ...this.settings, ...opened.opening };
    offerAssumptions(opened.codes, this.settings);
    this.showControls();
  }

  private restage(): void {
    if (!this.opened) return;
    this.leave();
    busy(
      () => this.staging(),
      (error) => this.fail(error),
    );
  }

  private async staging(stated?: View, isAnother = false): Promise<void> {
    const staged = await this.link.call("stage", this.settings);
    const { left } = this;
    const { surface, home } = staged;
    if (left && left.staged.unit !== staged.unit) this.settings = { ...this.settings, ...IN_UNITS };
    // Another input that fills only a part of the sky is opened on its data, wherever the last was left.
    const keepsPlace = !isAnother || home.width === surface.width;
    const isSound = stated && (surface.type === "flat" || Math.abs(stated.y) <= 90);
    const kept = left?.shot && keepsPlace ? carried(left.shot, surface) : undefined;
    this.stage.show(staged, this.settings, isSound ? stated : kept);
    this.showControls();
  }
}
