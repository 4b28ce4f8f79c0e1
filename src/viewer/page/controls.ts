// The form of settings. Each control has the name of its setting.
import type { Choice, Description, Legend, Staged } from "../calls.ts";
import { OPENING, SETTINGS, type Setting, type Settings } from "../settings.ts";
import { byId } from "./dom.ts";
import { offerSliders } from "./sliders.ts";

type Control = HTMLInputElement | HTMLSelectElement;

const form = byId<HTMLFormElement>("settings");
/** The forms that H and K shape. */
const FACETED = ["rotated", "facets", "HPX"];
const ASSUMPTIONS: Readonly<Record<string, Setting>> = {
  "ordering-unknown": "assumeOrdering",
  "frame-unknown": "assumeFrame",
  "nside-unknown": "assumeNside",
};

function control<T extends Control = Control>(name: Setting): T {
  return form.elements.namedItem(name) as T;
}

function isCheckbox(each: Control): each is HTMLInputElement {
  return each.type === "checkbox";
}

function setShown(name: Setting, isShown: boolean): void {
  ((control(name).closest(".row") ?? control(name).closest("label")) as HTMLElement).hidden = !isShown;
}

function optionsOf(choices: readonly Choice[]): DocumentFragment {
  const options = document.createDocumentFragment();
  for (const [value, text] of choices) options.append(new Option(text, value));
  return options;
}

function groupOf(label: string, choices: readonly Choice[]): HTMLElement[] {
  const group = document.createElement("optgroup");
  group.label = label;
  group.append(optionsOf(choices));
  return choices.length > 0 ? [group] : [];
}

export function onChange(listener: (name: Setting, value: string) => void): void {
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("change", ({ target }) => {
    const changed = target as Control;
    const name = SETTINGS.find((each) => each === changed.name);
    if (!name || !changed.reportValidity()) return;
    listener(name, isCheckbox(changed) ? String(Number(changed.checked)) : changed.value);
  });
}

/** A menu that lacks the setting's value shows its first. */
export function showSettings(settings: Settings, isEarth: boolean): void {
  for (const name of SETTINGS) {
    const each = control(name);
    const value = name === "coasts" ? settings.coasts || String(Number(isEarth)) : settings[name];
    if (isCheckbox(each)) each.checked = value === "1";
    else each.value = value;
    if (each instanceof HTMLSelectElement && each.selectedIndex < 0) each.selectedIndex = 0;
  }
}

/** Offers to assume what the codes say is not known, if anything. What has been assumed stays in sight. */
export function offerAssumptions(codes: readonly (string | undefined)[], settings: Settings): boolean {
  const wanted = codes.map((code) => ASSUMPTIONS[code ?? ""]);
  for (const name of OPENING.filter((each) => Object.values(ASSUMPTIONS).includes(each)))
    setShown(name, wanted.includes(name) || settings[name] !== "");
  return wanted.some(Boolean);
}

export function offerChoices(description: Description, settings: Settings): void {
  const { hdus, columns, projections, layouts, frames, isEarth, hasSky } = description;
  control("hdu").replaceChildren(optionsOf([["", "First with data"], ...hdus]));
  control("column").replaceChildren(optionsOf(columns));
  control("form").replaceChildren(...groupOf("Projections", projections), ...groupOf("Lossless", layouts));
  control("frame").replaceChildren(optionsOf(frames));
  byId("column-name").textContent = description.columnWord;
  byId("hdu-name").textContent = description.hduWord;
  offerSliders(description.sliders, control<HTMLInputElement>("select"));
  setShown("assumeEllipsoid", (description.isStore && isEarth) || settings.assumeEllipsoid !== "");
  setShown("hdu", hdus.length > 1 || settings.hdu !== "");
  setShown("distortion", description.isDistorted || settings.distortion === "0");
  setShown("frame", hasSky && frames.length > 1);
  setShown("column", columns.length > 1);
  setShown("coasts", isEarth || description.codes.includes("frame-unknown"));
  setShown("equator", frames.length > 1);
  setShown("sticks", description.isPolarized);
  for (const name of ["graticule", "contour", "credible"] as const) setShown(name, hasSky);
  offerAssumptions(description.codes, settings);
  showSettings(settings, isEarth);
}

export function showStaged({ taken }: Staged): void {
  for (const [name, value] of Object.entries(taken)) control(name as Setting).value = value;
  for (const name of ["H", "K"] as const) control(name).disabled = !FACETED.includes(taken.form);
}

/** Says what has been taken for the limits and the stretch that are left open. */
export function showLimits(legend: Legend | undefined): void {
  for (const name of ["min", "max"] as const)
    control<HTMLInputElement>(name).placeholder = legend
      ? String(Number(legend[name].toPrecision(4)))
      : "auto";
  const stretch = control<HTMLSelectElement>("stretch");
  stretch.options[0].text = legend && stretch.value === "" ? `auto (${legend.stretch})` : "auto";
  control("colormap").disabled = !legend;
}
