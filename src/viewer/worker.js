// Everything that takes time. Calls are answered one at a time, in order.
import { colorScale, explain, listProjections, openFits, project, toFits, toPng } from "fits-hpx";
import { imageScene, LAYOUTS, mapScene } from "./scene.js";

let file;
let scene;
let sample;
let colors;
let settings;

function formsOf({ name, H, K }) {
  const own =
    name === "healpix"
      ? H === 4 && K === 3
        ? LAYOUTS
        : ["rotated", "facets"]
      : name === "double"
        ? ["double", "cube"]
        : [];
  return [
    ...own.map((layout) => [layout, `Layout: ${layout}`]),
    ...listProjections()
      .filter(({ code }) => code.length === 3)
      .map(({ code, name }) => [code, `${code}: ${name}`]),
  ];
}

function planesOf({ shape, wcs, header }) {
  const count = shape.slice(wcs.axes[2]?.type === "CUBEFACE" ? 3 : 2).reduce((a, b) => a * b, 1);
  return Array.from({ length: Math.min(count, 4096) }, (_, i) =>
    String(header.get(`MTYPE${i + 1}`) ?? `Plane ${i + 1}`),
  );
}

/** The values under the pixels of a view, from its top row down. */
function valuesIn(shown, { x, y, step, width, height }) {
  const [xs, ys] = [new Float64Array(width * height), new Float64Array(width * height)];
  for (let j = 0; j < height; j++) {
    for (let i = 0; i < width; i++) xs[j * width + i] = x + (i + 0.5 - width / 2) * step;
    ys.fill(y - (j + 0.5 - height / 2) * step, j * width, (j + 1) * width);
  }
  return shown.valuesAt(xs, ys);
}

const styleOf = ({ colormap, stretch, min, max }) => ({ colormap, stretch, min, max });

const CALLS = {
  async open({ blob, assumeOrdering }) {
    const opened = await openFits(blob, { assumeOrdering });
    const { map, image } = opened;
    const { lines, warnings } = explain(map ?? image);
    const columns = map ? map.columns.map(({ name }) => name) : planesOf(image);
    [file, scene] = [opened, undefined];
    return {
      lines,
      warnings,
      columns,
      header: (map ?? image).header.cards,
      forms: map ? formsOf(map.grid) : [["", "As stored"]],
      H: map?.grid.H,
      K: map?.grid.K,
    };
  },

  async show(wanted, onProgress) {
    if (!scene || ["column", "form", "H", "K"].some((key) => wanted[key] !== settings[key])) {
      const next = await (file.map ? mapScene : imageScene)(file.map ?? file.image, wanted, onProgress);
      const { width, height } = next;
      // A small patch of a partial map would slip between the points of an even sample.
      sample = file.map?.listedCells()
        ? await file.map.listedValues(wanted.column)
        : await valuesIn(next, {
            x: width / 2,
            y: height / 2,
            step: Math.max(width, height) / 600,
            width: 600,
            height: 600,
          });
      scene = next;
    }
    settings = wanted;
    colors = await colorScale(sample, styleOf(wanted));
    const along = (count) => Array.from({ length: count }, (_, i) => colors.valueAt(i / (count - 1)));
    return { width: scene.width, height: scene.height, bar: colors.paint(along(256)), ticks: along(5) };
  },

  draw: async (view) => scene && new ImageData(colors.paint(await valuesIn(scene, view)), view.width),

  probe: ([x, y]) => scene?.probe(x, y) ?? {},

  async save(format, onProgress) {
    if (format === "fits") return new Blob([await toFits(scene.image, { onProgress })]);
    const { form, column, H, K } = settings;
    const isProjected = file.map && !LAYOUTS.includes(form);
    const image = isProjected
      ? await project(file.map, {
          projection: form,
          column,
          parameters: form === "HPX" ? { H, K } : {},
          defaultWidth: 1200,
        })
      : scene.image;
    return new Blob([
      await toPng(image, {
        ...styleOf(settings),
        graticule: Boolean(isProjected),
        plane: file.map ? 0 : column,
        onProgress,
      }),
    ]);
  },
};

/** A mend is named by the page's own control, where it has one. */
const TERMS = {
  option: (name, value) =>
    name === "assumeOrdering" && value ? `the ordering ${value}` : `the ${name} option`,
  call: (name) => `${name}()`,
};

let queue = Promise.resolve();
addEventListener("message", ({ data: { id, name, argument } }) => {
  queue = queue.then(async () => {
    try {
      postMessage({ id, result: await CALLS[name](argument, (progress) => postMessage({ id, progress })) });
    } catch (error) {
      postMessage({ id, error: { message: error.wordedFor?.(TERMS) ?? error.message, code: error.code } });
    }
  });
});
