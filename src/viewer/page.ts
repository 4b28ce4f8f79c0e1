// Ties the page's elements to the viewer, and opens the first input.
import type { Offer } from "./calls.ts";
import { onChange } from "./page/controls.ts";
import { byId } from "./page/dom.ts";
import { listen, ZOOM_STEP } from "./page/gestures.ts";
import { type Listed, listedInputs, offerOfUrl } from "./page/inputs.ts";
import { busy } from "./page/notices.ts";
import { OverlayList } from "./page/overlay-list.ts";
import { Viewer } from "./page/viewer.ts";
import { addressOf } from "./settings.ts";

/** A dropped file with such a name is drawn over what is open. */
const OVERLAY_NAME = /\.(reg|ds9|json|geojson)$/i;

const viewer = new Viewer(addressOf(location.hash).settings);
const { stage, readout } = viewer;
const overlays = new OverlayList((offers) => viewer.overlay(offers));
const menu = byId<HTMLSelectElement>("inputs");
let inputs: readonly Listed[] = [];
let dropped: Offer | undefined;

function offersOf(files: FileList | null | undefined): Offer[] {
  return Array.from(files ?? [], (file) => ({ name: file.name, source: file }));
}

function openFile([offer]: readonly Offer[]): void {
  if (!offer) return;
  [dropped, menu.selectedIndex] = [offer, -1];
  viewer.open(offer);
}

/** The first of the list needs no name in the address. */
function nameInAddress(listed: Listed): string | undefined {
  return listed === inputs[0] ? undefined : listed.name;
}

function followAddress(): void {
  const address = addressOf(location.hash);
  const { input } = address;
  const listed = input === undefined ? (dropped ?? inputs[0]) : inputs.find(({ name }) => name === input);
  menu.selectedIndex = listed ? inputs.indexOf(listed) : -1;
  if (listed) viewer.open(listed, input, address);
  else if (input !== undefined) viewer.open(offerOfUrl(input), input, address);
  else [byId("welcome").hidden, byId("sky").dataset.state] = [false, "empty"];
}

function onFiles(id: string, take: (offers: Offer[]) => void): void {
  const chooser = byId<HTMLInputElement>(id);
  chooser.addEventListener("change", () => {
    take(offersOf(chooser.files));
    // The same file may be chosen again.
    chooser.value = "";
  });
}

function onEnter(id: string, take: (text: string) => void): void {
  const box = byId<HTMLInputElement>(id);
  box.form?.addEventListener("submit", (event) => {
    event.preventDefault();
    if (box.value.trim()) take(box.value.trim());
  });
}

listen(byId("sky"), {
  hold: (isHeld) => stage.hold(isHeld),
  drag: (from, to) => stage.drag(from, to),
  pan: (right, down) => stage.pan(right, down),
  zoom: (factor, place) => stage.zoom(factor, place),
  point: (place) => readout.point(place),
  fit: () => stage.fit(),
  fitWhole: () => stage.fitWhole(),
});
onChange((name, value) => viewer.change(name, value));
onFiles("file", openFile);
onFiles("overlay-file", (offers) => overlays.add(offers));
onEnter("goto", (text) => viewer.isOpen && viewer.goTo(text));
onEnter("url", (text) => {
  menu.selectedIndex = -1;
  viewer.open(offerOfUrl(text), text);
});
menu.addEventListener("change", () => {
  const listed = inputs[menu.selectedIndex];
  dropped = undefined;
  viewer.open(listed, nameInAddress(listed));
});
const BUTTONS = {
  "zoom-in": () => stage.zoom(ZOOM_STEP),
  "zoom-out": () => stage.zoom(1 / ZOOM_STEP),
  fit: () => stage.fit(),
  whole: () => stage.fitWhole(),
  "save-png": () => viewer.save("png"),
  "save-svg": () => viewer.save("svg"),
  "save-fits": () => viewer.save("fits"),
};
for (const [id, action] of Object.entries(BUTTONS)) byId(id).addEventListener("click", action);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  const offers = offersOf(event.dataTransfer?.files);
  const marks = offers.filter(({ name }) => viewer.isOpen && (event.shiftKey || OVERLAY_NAME.test(name)));
  if (marks.length > 0) overlays.add(marks);
  openFile(offers.filter((offer) => !marks.includes(offer)));
});
addEventListener("hashchange", followAddress);

busy(async () => {
  const listed = await listedInputs();
  inputs = listed.inputs;
  menu.replaceChildren(...inputs.map(({ name }) => new Option(name)));
  menu.hidden = inputs.length < 2;
  if (listed.overlays.length > 0) await overlays.add(listed.overlays);
  if (!dropped) followAddress();
});
