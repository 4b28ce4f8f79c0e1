import { createMap, healpix, listProjections, openImage, toImage, toSvg } from "fits-hpx";
import { expect, test } from "vitest";
import { drawFigure } from "../../dist/render/figure.js";
import { makeScale } from "../../dist/render/scale.js";
import { boundsOf } from "../../dist/render/text.js";
import { numberLabels, typeset } from "../../dist/render/units.js";
import { svgFigure } from "../support/figures.js";
import { imageFile, indices, mapFile } from "../support/fits.js";

const mapIn = (frame, extra) =>
  createMap({ grid: healpix({ nside: 8 }), values: indices(768), frame, ...extra });
const field = (center, scale) => ({ projection: "TAN", center, scale, size: [200] });
const STYLE = { width: 420 };

const VIEWS = [
  ...listProjections()
    .filter(({ code }) => code.length === 3)
    .map(({ code }) => ({ projection: code })),
  ...["rotated", "xph-north", "cube", "double", "facets"].map((layout) => ({ layout })),
  { projection: "AIT", center: [30, 40] },
  { projection: "ZEA", center: [0, 90] },
  field([0, 88], 0.1),
  field([0, 0], 1e-5),
];

test.each(VIEWS)("labels stay off the data and off each other: %j", async (options) => {
  const { marks } = await drawFigure(await toImage(mapIn("icrs"), { ...options, figure: STYLE }), STYLE);
  const sky = marks.find(({ name }) => name === "sky").marks;
  const [{ width, height, data }] = sky;
  const labels = sky.find(({ name }) => name === "labels").marks.filter(({ type }) => type === "text");
  const boxes = labels.map(boundsOf);
  for (const [i, [left, top, right, bottom]] of boxes.entries()) {
    let covered = 0;
    for (let y = Math.max(0, Math.ceil(top)); y < Math.min(height, Math.floor(bottom)); y++)
      for (let x = Math.max(0, Math.ceil(left)); x < Math.min(width, Math.floor(right)); x++)
        covered += data[4 * (y * width + x) + 3];
    const meeting = boxes.filter(([l, t, r, b]) => l < right && left < r && t < bottom && top < b);
    expect([labels[i].text, covered, meeting.length]).toEqual([labels[i].text, 0, 1]);
  }
  for (const mark of [/ʰ/, /°/])
    expect(labels.filter(({ text }) => mark.test(text)).length).toBeGreaterThan(1);
});

test("a label is beside the line that it names", async () => {
  const image = await toImage(mapIn("galactic"), field([30, 20], 0.1));
  const { marks } = await drawFigure(image, { width: 200 });
  const labels = marks.find(({ name }) => name === "sky").marks.find(({ name }) => name === "labels").marks;
  const lon = labels.find(({ text }) => text === "35°");
  const lat = labels.find(({ text }) => text === "+25°");
  expect(image.wcs.pixelToWorld([lon.x - 0.5, -0.5])[0]).toBeNear(35, 0.05);
  expect(image.wcs.pixelToWorld([-0.5, 199.5 - lat.y + 0.35 * lat.size])[1]).toBeNear(25, 0.05);
});

test.each([
  ["icrs", { projection: "MOL" }, ["Right ascension", "Declination", "0ʰ", "20ʰ", "+30°", "−60°"]],
  ["galactic", { projection: "MOL" }, ["Galactic longitude", "Galactic latitude", "0°", "300°"]],
  ["terrestrial", { projection: "CAR" }, ["Longitude", "Latitude", "60°E", "120°W", "30°S"]],
  ["icrs", field([83.8221, -5.3911], 1 / 3600), ["5ʰ35ᵐ20ˢ", "−5°23′00″"]],
  ["icrs", field([0, 0], 0.01 / 3600), ["0ʰ00ᵐ00.00ˢ", "23ʰ59ᵐ59.96ˢ", "−0°00′00.5″"]],
  ["galactic", field([0, 0], 0.005), ["359°50′", "0°00′", "+0°10′"]],
])("%s, %j is labeled in its own way", async (frame, options, wanted) => {
  expect((await svgFigure(mapIn(frame), options, { width: 600 })).texts).toEqual(
    expect.arrayContaining(wanted),
  );
});

test("an image with no coordinates gets those of its pixels", async () => {
  const image = await openImage(imageFile(indices(800), [40, 20]));
  const { texts } = await svgFigure(image, {}, STYLE);
  expect(texts).toEqual(expect.arrayContaining(["x [pixel]", "y [pixel]", "20", "40"]));
});

test.each([
  ["sr-1", "sr⁻¹"],
  ["MJy sr^-1", "MJy sr⁻¹"],
  ["erg cm**-2 s**(-1)", "erg cm⁻² s⁻¹"],
  ["kg m-2 s-1", "kg m⁻² s⁻¹"],
  ["km.s-1", "km s⁻¹"],
  ["1/deg2", "1/deg²"],
  ["uK_CMB^2", "µK_CMB²"],
  ["10**-3 Jy", "10⁻³ Jy"],
  ["1e-3 m", "1e-3 m"],
  ["ppm CO2", "ppm CO2"],
  ["m^0.5", "m^0.5"],
  ["unknown", ""],
])("the unit %s is set as %s", (unit, set) => {
  expect(typeset(unit)).toBe(set);
});

test("the numbers of one axis have one notation", () => {
  expect(numberLabels([0, 5e5, 1e6])).toEqual(["0", "5×10⁵", "10⁶"]);
  expect(numberLabels([-0.002, 0.1 + 0.2])).toEqual(["−0.002", "0.3"]);
});

test("text from a file stays text in an SVG", async () => {
  const title = '</text><script>alert("x")</script> & \u0007\ud800';
  const svg = await toSvg(await toImage(mapIn("icrs", { unit: "<b>K" })), { title, width: 900 });
  expect(svg).toMatch("&lt;/text&gt;&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt; &amp;   <");
  expect(svg).toMatch("[&lt;b&gt;K]");
  expect(svg).not.toMatch(/<script|<b>/);
});

test("the stretch suits the values unless a stretch or a limit is given", () => {
  const ramp = indices(10000, Float64Array);
  const steep = ramp.map((i) => 10 ** (i / 2000));
  expect([ramp, steep].map((values) => makeScale(values, undefined, {}).stretch)).toEqual([
    "linear",
    "asinh",
  ]);
  expect(makeScale(steep, undefined, { max: 100 }).stretch).toBe("linear");
  expect(makeScale(steep, undefined, { limits: "minmax" })).toMatchObject({ stretch: "linear", min: 1 });
  const sparse = new Float64Array(10000);
  sparse.set([-2, 3]);
  expect(makeScale(sparse, undefined, {})).toMatchObject({ min: -2, max: 3 });
});

test("a step of a store is titled with what it is and when", async () => {
  const cards = { TCOMM1: "Air temperature", SELNAM1: "time", SELTXT1: "2020-01-02" };
  const { texts } = await svgFigure(mapFile(indices(48), cards), {}, STYLE);
  expect(texts).toContain("Air temperature, 2020-01-02");
});
