// Each layout as its size and header. docs/layouts.md shows them.
import { ParameterError } from "../core/errors.ts";
import { oneOf } from "../core/text.ts";
import { describeGrid, type Grid } from "../grid/grid.ts";
import type { HealpixGrid } from "../grid/healpix.ts";
import type { Seam } from "../wcs/seam.ts";
import { LAYOUTS, type Layout } from "./layouts.ts";
import { facetSheets, hpxCards, rotatedSheet } from "./rotated.ts";
import type { Sheet } from "./sheet.ts";

/** The layouts that hold a grid, the default first. */
export function layoutsFor({ name, parameters: { H, K } }: Grid): Layout[] {
  if (name === "healpix") return H === 4 && K === 3 ? LAYOUTS.slice(0, 6) : ["rotated", "facets"];
  if (name === "double") return ["double", "cube"];
  return LAYOUTS.filter((layout) => layout === name);
}

export function checkLayout(layout: Layout | undefined, grid: Grid): Layout {
  const allowed = layoutsFor(grid);
  if (allowed.includes(layout ?? allowed[0])) return layout ?? allowed[0];
  if (allowed.length === 0)
    throw new ParameterError(
      (terms) => `the ${grid.name} grid has no lossless layout; draw it with ${terms.call("project")}`,
      { code: "grid-unsuitable" },
    );
  const need = layout === "triangular" || layout === "hexagonal" ? `a ${layout} grid` : "H = 4 and K = 3";
  throw new ParameterError(
    `the ${layout} layout needs ${need}; ${describeGrid(grid)} allows ${oneOf(allowed)}`,
  );
}

function upright(nside: number, H: number, center: number, shape: number[], crpix: [number, number]): Sheet {
  const d = 180 / (H * nside);
  return {
    shape,
    code: "HPX",
    crpix,
    crval: [center, 0],
    matrix: [
      [-d, 0],
      [0, d],
    ],
    cards: hpxCards(H, 3),
  };
}

function butterfly(nside: number, pole: number, center: number): Sheet {
  const step = (Math.sign(pole) * Math.SQRT2 * 45) / nside;
  return {
    shape: [4 * nside, 4 * nside],
    code: "XPH",
    crpix: [2 * nside + 0.5, 2 * nside + 0.5],
    crval: [(center + 180) % 360, pole],
    matrix: [
      [-step, 0],
      [0, step],
    ],
    cards: [{ key: "LONPOLE", value: 180 }],
  };
}

/** Each row is half a cell from the last, which a shear states. */
function honeycomb(nside: number, center: number): Sheet {
  const d = 60 / nside;
  const rows = Math.floor((2 * nside) / 3);
  const columns = Math.floor((3 * nside + rows) / 2);
  const sheet = upright(nside, 3, center, [2 * columns + 1, 2 * rows + 1], [columns + 1, rows + 1]);
  return {
    ...sheet,
    matrix: [
      [-2 * d, d],
      [0, 3 * d],
    ],
  };
}

export function sheetsOf(layout: Layout, grid: Grid, seam: Seam, center: number): Sheet[] {
  const n = grid.parameters.nside as number;
  const makers: Record<Layout, () => Sheet | Sheet[]> = {
    rotated: () => rotatedSheet(grid as HealpixGrid, seam, center),
    facets: () => facetSheets(grid as HealpixGrid, center),
    "xph-north": () => butterfly(n, 90, center),
    "xph-south": () => butterfly(n, -90, center),
    double: () => upright(n, 4, center, [8 * n + 1, 4 * n + 1], [4 * n + 1, 2 * n + 1]),
    cube: () => upright(n, 4, center, [2 * n + 1, 2 * n + 1, 6], [2 * n + 1, n + 1]),
    triangular: () => upright(n, 6, center, [12 * n, 4 * n], [6 * n + 1, 2 * n + 0.5]),
    hexagonal: () => honeycomb(n, center),
  };
  return [makers[layout]()].flat();
}
