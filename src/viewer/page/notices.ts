// What the page tells: faults, progress, the facts of an input, and the color bar.
import type { Description, Picture } from "../calls.ts";
import { paintMarks } from "../paint-marks.ts";
import { byId, element } from "./dom.ts";
import { Stopped } from "./link.ts";

let jobs = 0;

/** Empty text takes the last complaint away. */
export function complain(message: string): void {
  byId("error").hidden = message === "";
  byId("error").textContent = message;
}

/** Shows the progress of some work, and complains if it fails. */
export async function busy(
  work: (onProgress: (share: number) => void) => Promise<void>,
  onFault: (error: Error) => void = ({ message }) => complain(message),
): Promise<void> {
  const bar = byId<HTMLProgressElement>("progress");
  jobs++;
  bar.hidden = false;
  bar.removeAttribute("value");
  try {
    await work((share) => {
      bar.value = share;
    });
  } catch (error) {
    if (!(error instanceof Stopped)) onFault(error as Error);
  }
  bar.hidden = --jobs === 0;
}

function showList(id: string, texts: readonly string[]): void {
  byId(id).replaceChildren(...texts.map((text) => element("li", text)));
}

export function showFacts(name: string, { lines, warnings, header }: Description): void {
  document.title = `${name} – HEALPix viewer`;
  byId("name").textContent = name;
  byId("facts").replaceChildren(
    ...lines.flatMap(([label, text]) => [element("dt", label), element("dd", text)]),
  );
  showList("warnings", warnings);
  byId("header").textContent = header || "No cards";
}

export function showLegend({ legend, notes, shot }: Picture): void {
  const canvas = byId<HTMLCanvasElement>("bar");
  showList("notes", notes);
  canvas.width = legend?.width ?? 0;
  canvas.ariaLabel = legend
    ? `Color bar of ${legend.label}, from ${legend.min} to ${legend.max}`
    : "No color bar";
  if (!legend) return;
  canvas.height = legend.height;
  canvas.style.width = `${(100 * legend.width) / shot.width}%`;
  paintMarks(canvas.getContext("2d") as CanvasRenderingContext2D, legend.marks);
}
