// What lies under the pointer, or in the middle. It is asked again whenever either could have changed.
import type { Pair } from "../../core/batch.ts";
import type { Reading } from "../calls.ts";
import type { Shot } from "../view.ts";
import { byId } from "./dom.ts";
import { type Link, Stopped } from "./link.ts";

const FIELDS = ["lon", "lat", "sexagesimal", "cell", "value"] as const;
/** In milliseconds. An answer that comes sooner takes the old one's place with no flicker. */
const PATIENCE = 80;

function showAll(text: string): void {
  for (const id of FIELDS) byId(id).textContent = text;
}

function show(reading: Reading): void {
  for (const id of FIELDS) byId(id).textContent = reading[id] ?? "…";
  [byId("lon-name").textContent, byId("lat-name").textContent] = reading.names;
  byId("cell-name").textContent = reading.cellWord;
}

export class Readout {
  private readonly link: Link;
  private readonly shotOf: () => Shot | undefined;
  private place: Pair | undefined;
  private frame: number | undefined;
  private waiting: ReturnType<typeof setTimeout> | undefined;

  constructor(link: Link, shotOf: () => Shot | undefined) {
    this.link = link;
    this.shotOf = shotOf;
  }

  point(place: Pair | undefined): void {
    this.place = place;
    byId("middle").hidden = place !== undefined;
    // A screen reader would chatter as a pointer moved.
    byId("readout").ariaLive = place ? "off" : "polite";
    this.refresh();
  }

  refresh(): void {
    byId("readout").ariaBusy = "true";
    this.waiting ??= setTimeout(showAll, PATIENCE, "…");
    this.frame ??= requestAnimationFrame(() => this.ask());
  }

  private answered(): void {
    clearTimeout(this.waiting);
    this.waiting = undefined;
  }

  private async ask(): Promise<void> {
    this.frame = undefined;
    const shot = this.shotOf();
    const onUpdate = (reading: Reading): void => {
      this.answered();
      show(reading);
    };
    try {
      if (shot) {
        const place = this.place ?? [shot.width / 2, shot.height / 2];
        await this.link.call("read", { shot, place }, { onUpdate });
      } else {
        this.link.stop("read");
        this.answered();
        showAll("–");
      }
    } catch (error) {
      if (error instanceof Stopped) return;
      byId("value").textContent = "cannot be read";
    }
    if (this.frame === undefined) byId("readout").ariaBusy = "false";
  }
}
