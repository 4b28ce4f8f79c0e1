// One slider for each of a store's axes, such as time and level. Together they make the setting `select`.
import type { Slider } from "../calls.ts";
import { byId } from "./dom.ts";

const box = byId("sliders");

function rangesIn(): HTMLInputElement[] {
  return [...box.querySelectorAll("input")];
}

function rowOf({ name, length }: Slider, setting: HTMLInputElement): HTMLElement {
  const [row, range] = [document.createElement("label"), document.createElement("input")];
  Object.assign(range, { type: "range", min: "1", max: String(length) });
  range.dataset.axis = name;
  range.addEventListener("change", () => {
    setting.value = rangesIn()
      .map(({ dataset, value }) => `${dataset.axis}=#${value}`)
      .join();
    setting.dispatchEvent(new Event("change", { bubbles: true }));
  });
  const heading = document.createElement("span");
  heading.append(`${name} `, document.createElement("output"));
  row.append(heading, range);
  return row;
}

function show(row: Element, { index, length, label, labels }: Slider): void {
  const range = row.querySelector("input") as HTMLInputElement;
  const say = (): void => {
    const place = range.valueAsNumber - 1;
    const text = (place === index ? label : labels[place]) || `${place + 1} of ${length}`;
    (row.querySelector("output") as HTMLOutputElement).textContent = text;
    range.ariaValueText = text;
  };
  // One that is being moved is ahead of the picture, and is left alone.
  if (range !== document.activeElement) range.value = String(index + 1);
  range.oninput = say;
  say();
}

/** Sliders that are there already stay, and so keep the focus. */
export function offerSliders(sliders: readonly Slider[], setting: HTMLInputElement): void {
  const axes = JSON.stringify(sliders.map(({ name, length }) => [name, length]));
  if (box.dataset.axes !== axes) box.replaceChildren(...sliders.map((slider) => rowOf(slider, setting)));
  box.dataset.axes = axes;
  box.hidden = sliders.length === 0;
  for (const [i, slider] of sliders.entries()) show(box.children[i], slider);
}
