// Every kind, through every operation, from every form of map. What must be kept is worked out from the inputs.
// Clipping a whole sky takes up to seconds, so by default only the trips in CLIPPED_TRIPS do it.
// HPX_FULL_CROSS=1 takes them all, in a few minutes.
import {
  doubleHealpix,
  frameTransform,
  healpix,
  hexagonal,
  mosaic,
  openImage,
  openMap,
  project,
  regrid,
  toFits,
  triangular,
} from "fits-hpx";
import { glesp } from "fits-hpx/grids";
import { smooth } from "fits-hpx/harmonics";
import { openHips, saveHips } from "fits-hpx/node";
import { describe, expect, test } from "vitest";
import { workspace } from "../support/command.js";
import {
  distanceMoments,
  fullForm,
  imageForm,
  LABELS,
  LEVEL,
  multiOrderForm,
  NOISE,
  partialForm,
  readImage,
  readMap,
  total,
} from "../support/kinds.js";
import { filled } from "../support/maps.js";
import { range, sum } from "../support/sphere.js";

const EXACT = 1e-9;
/** Where cells do not nest, their curved sides are clipped as short straight ones. So much of an integral may move. */
const CLIPPED = 2e-3;
/** The same, for any one cell. Along a seam, parts 1/64 of a cell wide count as points, and a trip may have two steps. */
const CLIPPED_CELL = 2 / 64;
/** Sums over so few cells only approximate the integrals that give the harmonics. */
const ANALYZED = 5e-3;

const byName = (columns) =>
  Object.fromEntries(columns.map(({ name, values }) => [name, Float64Array.from(values)]));
const without = (names, result) => ({
  ...result,
  columns: result.columns.filter(({ name }) => !names.test(name)),
});
const allBits = (values) => values.reduce((bits, value) => bits | value, 0);

function expectRatio(what, got, wanted, bound) {
  expect.soft(Math.abs(got / wanted - 1), what).toBeLessThanOrEqual(bound);
}

function expectAll(what, values, wanted, bound) {
  const worst = filled(values).reduce((a, b) => (Math.abs(a - wanted) > Math.abs(b - wanted) ? a : b));
  expectRatio(what, worst, wanted, bound);
}

/** The whole sky's mean of r and of r². */
function skyMoments({ PROB, PROBDENSITY, DISTMU, DISTSIGMA }, areas) {
  const chances = PROB ?? PROBDENSITY.map((value, i) => value * areas[i]);
  const moments = Array.from(chances, (chance, i) =>
    chance > 0 ? distanceMoments(DISTMU[i], DISTSIGMA[i]) : [0, 0],
  );
  return [0, 1].map(
    (power) =>
      total(
        chances,
        moments.map((each) => each[power]),
      ) / total(chances),
  );
}

/** `nests` says that no old cell is cut by a new one's edge, and `isCut` that the sky's outline cuts some pixels. */
function expectKept(form, result, { nests, conserves, isCut, betweenMaps }) {
  const [old, now] = [byName(form.columns), byName(result.columns)];
  const { areas } = result;
  const [integralBound, cellBound] = nests ? [EXACT, EXACT] : [CLIPPED, CLIPPED_CELL];
  const has = (...names) => names.filter((name) => now[name]);

  for (const name of has("PROB", "COUNTS", "EVEN", "IVAR"))
    expectRatio(`total of ${name}`, total(now[name]), total(old[name]), EXACT);
  // A mean is of the part of a cell that has values, so at an edge only "conserve" keeps the integral.
  for (const name of conserves || !(form.hasGaps || isCut) ? has("DENSITY", "PROBDENSITY") : [])
    expectRatio(
      `integral of ${name}`,
      total(now[name], areas),
      total(old[name], form.areas),
      conserves || (betweenMaps && name === "PROBDENSITY") ? EXACT : integralBound,
    );

  // "conserve" adds up plain intensities and fractions, as it did before there were kinds.
  if (conserves) {
    for (const name of has("LEVEL", "FRACDET"))
      expectRatio(`total of ${name}`, total(now[name]), total(old[name]), EXACT);
  } else {
    if (now.LEVEL) expectAll("a constant", now.LEVEL, LEVEL, 1e-12);
    if (now.FRACDET) expect.soft(filled(now.FRACDET).filter((value) => value < 0 || value > 1)).toEqual([]);
    if (now.FRACDET && !isCut)
      expectRatio("covered area", total(now.FRACDET, areas), total(old.FRACDET, form.areas), integralBound);
  }

  if (!form.hasGaps && !isCut) {
    expect
      .soft(
        result.columns.filter(({ values }) => values.some(Number.isNaN)).map(({ name }) => name),
        "blanks",
      )
      .toEqual([]);
    if (now.EVEN)
      expectAll(
        "an even amount",
        now.EVEN.map((value, i) => value / areas[i]),
        1,
        cellBound,
      );
    if (now.NOISE)
      expectAll(
        "white noise",
        now.NOISE.map((value, i) => value * areas[i]),
        NOISE,
        cellBound,
      );
  }
  // The noise of a mean goes with the area that had values, which EVEN measures.
  if (now.NOISE && now.EVEN) {
    const products = now.NOISE.map((value, i) => (now.EVEN[i] > 0.2 * areas[i] ? value * now.EVEN[i] : NaN));
    expectAll("noise of the part that is set", products, NOISE, cellBound);
  }

  if (now.FLAGS) {
    expect.soft(allBits(now.FLAGS), "all bits").toBe(allBits(old.FLAGS));
    const cells = result.cellsAt(frameTransform("icrs", result.frame).convertMany(...form.centers));
    expect
      .soft(
        [...old.FLAGS].filter((bits, i) => bits & ~now.FLAGS[cells[i]]),
        "bits lost in place",
      )
      .toEqual([]);
  }
  if (now.CLASS)
    expect.soft(LABELS, "labels").toEqual(expect.arrayContaining([...new Set(filled(now.CLASS))]));

  // The distances are weighted by a probability that must itself be kept.
  if (now.DISTMU && (now.PROB || conserves || (now.PROBDENSITY && betweenMaps && !form.hasGaps))) {
    const [before, after] = [skyMoments(old, form.areas), skyMoments(now, areas)];
    expectRatio("mean distance", after[0], before[0], EXACT);
    expectRatio("mean square distance", after[1], before[1], EXACT);
  }
}

async function throughFile(map, form) {
  const reopened = await openMap(await toFits(map));
  const kinds = ({ columns }) => columns.map(({ name, kind }) => `${name} ${kind}`);
  expect(kinds(reopened)).toEqual(kinds(form));
  return readMap(reopened);
}

const LEADERS = [
  ["by kind", "PROB", undefined],
  ["by kind, with a density of probability", "PROBDENSITY", undefined],
  ["conserve", "PROBDENSITY", "conserve"],
];

const MAPS = {
  RING: (leader, seed) => fullForm(healpix({ nside: 8 }), leader, seed),
  NESTED: (leader, seed) => fullForm(healpix({ nside: 8, ordering: "nested" }), leader, seed),
  partial: (leader, seed) => partialForm(8, leader, seed),
  "multi-order": multiOrderForm,
  triangular: (leader, seed) => fullForm(triangular({ nside: 4 }), leader, seed),
  double: (leader, seed) => fullForm(doubleHealpix({ nside: 4 }), leader, seed),
  glesp: (leader, seed) => fullForm(glesp({ rings: 11 }), leader, seed),
};
const isHealpix = (name) => /RING|NESTED|partial|multi-order/.test(name);

/** Each with whether it nests with HEALPix of a power of two. */
const TARGETS = [
  ["a coarser nside", { grid: healpix({ nside: 2 }) }, true],
  ["a finer nside", { grid: healpix({ nside: 16, ordering: "nested" }) }, true],
  ["nside 8 NESTED", { grid: healpix({ nside: 8, ordering: "nested" }) }, true],
  ["nside 4 RING", { grid: healpix({ nside: 4 }) }, true],
  ["an nside that is no multiple", { grid: healpix({ nside: 5 }) }],
  ["triangles", { grid: triangular({ nside: 3 }) }],
  ["hexagons", { grid: hexagonal({ nside: 3 }) }],
  ["the double grid", { grid: doubleHealpix({ nside: 8 }) }],
  ["GLESP", { grid: glesp({ rings: 9 }) }],
  ["another frame", { grid: healpix({ nside: 8 }), frame: "galactic" }],
];

const CLIPPED_TRIPS = {
  "by kind": {
    RING: ["an nside that is no multiple"],
    NESTED: ["the double grid"],
    partial: ["another frame", "MOL"],
    "multi-order": ["CAR"],
    triangular: ["a coarser nside"],
    double: ["nside 4 RING"],
    image: ["a coarser nside"],
  },
  "by kind, with a density of probability": {
    RING: ["another frame", "hexagons"],
    "multi-order": ["an nside that is no multiple"],
    glesp: ["a coarser nside"],
    image: ["a finer nside"],
  },
  conserve: {
    partial: ["an nside that is no multiple", "CAR"],
    image: ["hexagons"],
  },
};
const IS_FULL = Boolean(process.env.HPX_FULL_CROSS);

const SEED = 2004;

describe.each(LEADERS)("%s", (title, leader, method) => {
  const isTaken = (form, trip) => IS_FULL || CLIPPED_TRIPS[title][form]?.includes(trip);
  const conserves = method === "conserve";

  describe.each(Object.keys(MAPS).filter((name) => IS_FULL || isHealpix(name) || CLIPPED_TRIPS[title][name]))(
    "a %s map",
    (name) => {
      const form = MAPS[name](leader, SEED);
      const { kind } = form;

      const targets = TARGETS.filter(([trip, , nests]) => (nests && isHealpix(name)) || isTaken(name, trip));
      test.each(targets)("to %s", async (trip, target, nests) => {
        const map = await regrid(await form.open(), { ...target, kind, method });
        // Between HEALPix and its own double grid, intensities keep their bits unless a method is named.
        const isTwin =
          !method &&
          (name === "double"
            ? trip === "nside 4 RING"
            : /RING|NESTED|partial/.test(name) && trip === "the double grid");
        const result = await throughFile(map, form);
        expectKept(form, isTwin ? without(/DENSITY/, result) : result, {
          nests: nests && isHealpix(name),
          conserves,
          betweenMaps: true,
        });
      });

      test.each(["CAR", "MOL"].filter((trip) => isTaken(name, trip)))("to a %s image", async (projection) => {
        const options = { projection, size: [24, 12], column: "all", kind, method: method ?? "area" };
        const image = await openImage(await toFits(await project(await form.open(), options)));
        expectKept(form, await readImage(image, form.columns), { conserves, isCut: projection === "MOL" });
      });
    },
  );

  describe("an image", () => {
    const names = (columns) =>
      Object.fromEntries(
        columns.flatMap(({ name, unit }, i) => [
          [`MTYPE${i + 1}`, name],
          [`MUNIT${i + 1}`, unit],
        ]),
      );
    const form = imageForm(24, names, leader, SEED);

    test.each(TARGETS.filter(([trip]) => isTaken("image", trip)))("to %s", async (_, target) => {
      const map = await mosaic(await form.open(), { ...target, kind: form.kind, method });
      expectKept(form, await throughFile(map, form), { conserves });
    });
  });
});

describe.each(IS_FULL ? Object.keys(MAPS) : ["partial"])("a %s map, with no method named", (name) => {
  const form = MAPS[name]("PROB", SEED);
  const { kind } = form;

  test("to an image and back, through both files", async () => {
    const options = { projection: "CAR", size: [20, 10], frame: "galactic", column: "all", kind };
    const image = await openImage(await toFits(await project(await form.open(), options)));
    // Intensities are sampled, which keeps no integral.
    expectKept(form, without(/DENSITY/, await readImage(image, form.columns)), {});
    const back = await mosaic(image, { grid: healpix({ nside: 3 }) });
    // An image does not record how much of a pixel was set, which its noise would need.
    expectKept(form, without(form.hasGaps ? /DENSITY|NOISE/ : /DENSITY/, await throughFile(back, form)), {});
  });
});

const TILED = IS_FULL ? Object.keys(MAPS).filter(isHealpix) : ["NESTED", "partial"];

test.each(TILED)("every order of a HiPS of a %s map", async (name) => {
  const form = MAPS[name]("PROB", SEED);
  const [{ path }, map] = [workspace(), await form.open()];
  const tileWidth = map.grid.nside / 2;
  for (const { name: column } of form.columns)
    await saveHips(path(column), map, { column, kind: form.kind, tileWidth, formats: ["fits"] });
  for (const order of [0, 1]) {
    const layers = [];
    for (const { name } of form.columns) layers.push(await readMap(await openHips(path(name), { order })));
    const columns = layers.flatMap((layer) => layer.columns);
    expect(columns.map(({ kind }) => kind)).toEqual(form.columns.map(({ kind }) => kind));
    expectKept(form, { ...layers[0], columns }, { nests: true });
  }
});

const EQUAL_AREA = ["CEA", "AIT", "HPX", "ZEA", "SFL", "PAR", "MOL", "COE", "BON", "QSC", "XPH"];

test.each(IS_FULL ? EQUAL_AREA : EQUAL_AREA.slice(0, 3))(
  "conserve keeps a density's integral in the equal pixels of %s",
  async (projection) => {
    // The area of the whole projection over the sphere's: Calabretta & Greisen 2002, and Calabretta & Roukema 2007.
    const scale =
      { CEA: 2, PAR: Math.PI / 3, QSC: (3 * Math.PI) / 8, HPX: (3 * Math.PI) / 8, XPH: (3 * Math.PI) / 8 }[
        projection
      ] ?? 1;
    const parameters = { CEA: { lambda: 0.5 }, COE: { thetaA: 40 }, BON: { theta1: 30 } }[projection];
    const form = MAPS.partial("PROBDENSITY", SEED);
    const options = { projection, parameters, size: [24, 24], column: "PROBDENSITY", method: "conserve" };
    const { columns, areas } = await readImage(await project(await form.open(), options), [form.columns[1]]);
    expectRatio(
      "integral",
      total(columns[0].values, areas) / scale,
      total(form.columns[1].values, form.areas),
      EXACT,
    );
  },
);

test.each(Object.keys(MAPS))("smoothing a %s map", async (name) => {
  const form = MAPS[name]("PROB", SEED);
  const map = await regrid(await form.open(), { kind: form.kind });
  const result = await throughFile(await smooth(map, { fwhm: 40 }), form);
  const [old, now] = [byName((await readMap(map)).columns), byName(result.columns)];
  for (const column of ["PROB", "EVEN"])
    expectRatio(`smoothed total of ${column}`, total(now[column]), total(old[column]), EXACT);
  expect([now.FLAGS, now.CLASS]).toEqual([old.FLAGS, old.CLASS]);
  expectRatio("smoothed mean distance", skyMoments(now)[0], skyMoments(old)[0], EXACT);
  if (form.hasGaps) return;
  expectAll("a smoothed constant", now.LEVEL, LEVEL, ANALYZED);
  expectRatio(
    "smoothed integral",
    total(now.DENSITY, result.areas),
    total(old.DENSITY, result.areas),
    ANALYZED,
  );
  // White noise has a flat spectrum, which the beam multiplies by exp(−ℓ(ℓ + 1)σ²).
  const sigma = (40 * Math.PI) / 180 / Math.sqrt(8 * Math.LN2);
  const modes = sum(range(50).map((l) => (2 * l + 1) * Math.exp(-l * (l + 1) * sigma ** 2)));
  // Its beam is narrower by √2, and so has twice the modes for those cells to miss.
  expectAll("smoothed noise", now.NOISE, (NOISE * modes) / (4 * Math.PI), 2 * ANALYZED);
});
