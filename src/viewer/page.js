// The controls. Whatever comes from a file is put on the page as text.
import { createCamera } from "./camera.js";

const $ = (id) => document.getElementById(id);
const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
const fields = $("settings").elements;
const worker = new Worker("worker.js", { type: "module" });
const waiting = new Map();
let calls = 0;
let offered;
let name = "";
let shown;

worker.addEventListener("message", ({ data: { id, progress, result, error } }) => {
  if (progress !== undefined) {
    $("progress").value = progress;
    return;
  }
  if (error) waiting.get(id).reject(Object.assign(new Error(), error));
  else waiting.get(id).resolve(result);
  waiting.delete(id);
});

function call(name, argument) {
  worker.postMessage({ id: ++calls, name, argument });
  return new Promise((resolve, reject) => waiting.set(calls, { resolve, reject }));
}

function complain(message) {
  Object.assign($("error"), { hidden: !message, textContent: message });
}

let jobs = 0;
async function busy(work, about = name) {
  complain("");
  jobs++;
  $("progress").hidden = false;
  $("progress").removeAttribute("value");
  try {
    await work();
  } catch (error) {
    // An error in opening a file names it already.
    complain(error.message.startsWith(`${about}: `) ? error.message : `${about}: ${error.message}`);
  }
  $("progress").hidden = --jobs === 0;
}

/** While `work` runs, only the latest request is kept for afterwards. */
function latest(work) {
  let running;
  let next;
  return (...request) => {
    next = request;
    running ??= (async () => {
      while (next) {
        const taken = next;
        next = undefined;
        await work(...taken).catch((error) => complain(`${name}: ${error.message}`));
      }
      running = undefined;
    })();
    return running;
  };
}

let sharpening;
const draw = latest(async (density) => {
  const [width, height] = [$("sky").clientWidth, $("sky").clientHeight].map((side) =>
    Math.max(1, Math.round(side * density)),
  );
  const picture =
    shown && (await call("draw", { ...camera.view, step: camera.view.step / density, width, height }));
  if (picture) Object.assign($("sky"), { width, height }).getContext("2d").putImageData(picture, 0, 0);
});

/** A quick coarse picture, then a sharp one once the view is still. */
function redraw() {
  draw(0.4);
  clearTimeout(sharpening);
  sharpening = setTimeout(draw, 150, Math.min(devicePixelRatio, 2));
}

const probe = latest(async (point) => {
  const { lon, lat, cell, value } = await call("probe", point);
  for (const [id, angle] of Object.entries({ lon, lat }))
    $(id).textContent = Number.isFinite(angle) ? `${angle.toFixed(6)}°` : "–";
  $("cell").textContent = cell >= 0 ? cell : "–";
  $("value").textContent = Number.isNaN(value)
    ? Number.isNaN(lon)
      ? "–"
      : "blank"
    : value === undefined
      ? "–"
      : Number.isInteger(value)
        ? value
        : Number(value.toPrecision(9));
});

const camera = createCamera($("sky"), { onMove: redraw, onPoint: probe });

async function show() {
  const number = (key) => (fields[key].value === "" ? undefined : Number(fields[key].value));
  const [form, colormap, stretch] = ["form", "colormap", "stretch"].map((key) => fields[key].value);
  for (const key of ["H", "K"]) fields[key].disabled = !["rotated", "facets", "HPX"].includes(form);
  const numbers = Object.fromEntries(["column", "H", "K", "min", "max"].map((key) => [key, number(key)]));
  const next = await call("show", { form, colormap, stretch, ...numbers });
  const isResized = next.width !== shown?.width || next.height !== shown?.height;
  shown = next;
  $("bar").getContext("2d").putImageData(new ImageData(next.bar, 256), 0, 0);
  $("ticks").replaceChildren(...next.ticks.map((tick) => element("span", Number(tick.toPrecision(3)))));
  if (isResized) camera.fit(next);
  await draw(Math.min(devicePixelRatio, 2));
}

function describe({ lines, warnings, header, columns, forms, H = 4, K = 3 }, style) {
  $("name").textContent = name;
  $("facts").replaceChildren(
    ...lines.flatMap(([label, text]) => [element("dt", label), element("dd", text)]),
  );
  $("warnings").replaceChildren(...warnings.map((warning) => element("li", warning)));
  $("header").textContent = header
    .map(({ key, value, comment }) =>
      value === undefined
        ? `${key} ${comment ?? ""}`
        : `${key.padEnd(8)}= ${value}${comment ? ` / ${comment}` : ""}`,
    )
    .join("\n");
  fields.column.replaceChildren(...columns.map((column, i) => new Option(column, i)));
  fields.form.replaceChildren(...forms.map(([value, text]) => new Option(text, value)));
  for (const [key, value] of Object.entries({
    H,
    K,
    min: "",
    max: "",
    colormap: "viridis",
    stretch: "linear",
    ...style,
  }))
    fields[key].value = value;
}

function open(blob, assumeOrdering, style = {}) {
  offered = blob;
  if (!assumeOrdering) $("ordering").value = "";
  return busy(async () => {
    const opened = await call("open", { blob, assumeOrdering }).catch((error) => {
      $("assume").hidden = error.code !== "ordering-unknown";
      throw error;
    });
    $("assume").hidden = !assumeOrdering;
    [name, shown] = [blob.name, undefined];
    $("sky").width = 0;
    describe(opened, style);
    await show();
  }, blob.name);
}

async function save(format) {
  const href = URL.createObjectURL(await call("save", format));
  const download = `${name.replace(/(\.(fits?|fts|gz|fz))+$/i, "")}-${fields.form.value || "image"}.${format}`;
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(URL.revokeObjectURL, 60_000, href);
}

$("settings").addEventListener("change", () => $("settings").reportValidity() && busy(show));
$("settings").addEventListener("submit", (event) => event.preventDefault());
$("file").addEventListener("change", ({ target }) => target.files[0] && open(target.files[0]));
$("ordering").addEventListener("change", ({ target }) => open(offered, target.value || undefined));
$("zoom-in").addEventListener("click", () => camera.zoom(1.5));
$("zoom-out").addEventListener("click", () => camera.zoom(1 / 1.5));
$("fit").addEventListener("click", () => camera.fit());
for (const format of ["fits", "png"])
  $(`save-${format}`).addEventListener("click", () => busy(() => save(format)));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files[0]) open(event.dataTransfer.files[0]);
});

const sample = new File([await (await fetch("coast-distance.fits")).blob()], "coast-distance.fits");
if (!offered) open(sample, undefined, { colormap: "diverging", stretch: "asinh", min: -2500, max: 2500 });
