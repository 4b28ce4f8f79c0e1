// The grids that files and the command can name.
import { ParameterError } from "../core/errors.ts";
import { oneOf, shown } from "../core/text.ts";
import { doubleHealpix } from "./double.ts";
import type { Grid } from "./grid.ts";
import { healpix } from "./healpix.ts";
import { hexagonal } from "./hexagonal.ts";
import { triangular } from "./triangular.ts";

export type GridOptions = Readonly<Record<string, number | string | undefined>>;

type GridMaker = (options: never) => Grid;

export interface GridEntry {
  readonly name: string;
  readonly summary: string;
  /** The first sets the resolution. */
  readonly parameters: readonly string[];
  /** The resolution that gives about this many cells. */
  resolutionFor(cells: number, options: GridOptions): number;
  /** Grids outside the core are fetched only when a file or an option names them. */
  load(): GridMaker | Promise<GridMaker>;
}

function nsideFor(cells: number, perSquare: number): number {
  return Math.max(1, Math.round(Math.sqrt(cells / perSquare)));
}

function depthFor(cells: number, roots: number): number {
  return Math.max(0, Math.round(Math.log2(cells / roots) / 2));
}

export function nearestPowerOfTwo(value: number): number {
  return 2 ** Math.max(0, Math.round(Math.log2(value)));
}

export const GRIDS: readonly GridEntry[] = [
  {
    name: "healpix",
    summary: "H·K·nside² equal diamonds; H=4, K=3 and ellipsoid=sphere unless given",
    parameters: ["nside", "ordering", "H", "K", "ellipsoid"],
    resolutionFor: (cells, { H = 4, K = 3 }) => nearestPowerOfTwo(nsideFor(cells, Number(H) * Number(K))),
    load: () => healpix,
  },
  {
    name: "double",
    summary: "24·nside² + 2 upright squares, half of them on HEALPix centers",
    parameters: ["nside"],
    resolutionFor: (cells) => nsideFor(cells, 24),
    load: () => doubleHealpix,
  },
  {
    name: "triangular",
    summary: "36·nside² equal triangles; centers=midheight or centroid",
    parameters: ["nside", "centers"],
    resolutionFor: (cells) => nsideFor(cells, 36),
    load: () => triangular,
  },
  {
    name: "hexagonal",
    summary: "about 3·nside² hexagons",
    parameters: ["nside"],
    resolutionFor: (cells) => nsideFor(cells, 3),
    load: () => hexagonal,
  },
  {
    name: "htm",
    summary: "8·4^depth triangles of the Hierarchical Triangular Mesh",
    parameters: ["depth"],
    resolutionFor: (cells) => depthFor(cells, 8),
    load: async () => (await import("./schemes/htm.ts")).htm,
  },
  {
    name: "quadcube",
    summary: "6·4^depth squares of COBE's sky cube; projection=CSC or QSC",
    parameters: ["depth", "projection"],
    resolutionFor: (cells) => depthFor(cells, 6),
    load: async () => (await import("./schemes/quad-cube.ts")).quadCube,
  },
  {
    name: "icosahedral",
    summary: "40r(r−1) + 12 equal hexagons, for resolution=r",
    parameters: ["resolution"],
    resolutionFor: (cells) => Math.max(1, Math.round(0.5 + Math.sqrt(cells / 40))),
    load: async () => (await import("./schemes/icosahedral.ts")).icosahedral,
  },
  {
    name: "igloo",
    summary: "12·4^depth cells between parallels; equal=area or latitude",
    parameters: ["depth", "equal"],
    resolutionFor: (cells) => depthFor(cells, 12),
    load: async () => (await import("./schemes/igloo.ts")).igloo,
  },
  {
    name: "cylindrical",
    summary: "2·rings² cells of equal angles",
    parameters: ["rings"],
    resolutionFor: (cells) => Math.max(2, nsideFor(cells, 2)),
    load: async () => (await import("./schemes/igloo.ts")).cylindrical,
  },
  {
    name: "glesp",
    summary: "rings at the Gauss–Legendre nodes; lengths=equal or full",
    parameters: ["rings", "lengths"],
    resolutionFor: (cells, { lengths }) => Math.max(3, nsideFor(cells, lengths === "full" ? 2 : 4 / Math.PI)),
    load: async () => (await import("./schemes/glesp.ts")).glesp,
  },
];

export function gridEntry(name: string): GridEntry {
  const entry = GRIDS.find((each) => each.name === name.toLowerCase());
  if (entry) return entry;
  throw new ParameterError(`unknown grid ${shown(name)}; use ${oneOf(GRIDS.map((each) => each.name))}`);
}

export async function makeGrid(name: string, options: GridOptions): Promise<Grid> {
  return (await gridEntry(name).load())(options as never);
}

/** Reads NAME or NAME:KEY=VALUE,KEY=VALUE. */
export function parseGridSpec(text: string): [GridEntry, GridOptions] {
  const [name, ...settings] = text.trim().split(/\s*[:,]\s*/);
  const entry = gridEntry(name);
  const options = settings.map((setting) => {
    const [given, value = ""] = setting.split(/\s*=\s*/);
    const key = entry.parameters.find((each) => each.toLowerCase() === given.toLowerCase());
    if (!key || !value)
      throw new ParameterError(
        `${entry.name} takes ${oneOf(entry.parameters.map((each) => `${each}=…`))}, got ${shown(setting)}`,
      );
    return [key, Number.isNaN(Number(value)) ? value : Number(value)];
  });
  return [entry, Object.fromEntries(options)];
}

/** What `parseGridSpec` reads. */
export function gridSpec({ name, parameters }: Grid): string {
  return `${name}:${Object.entries(parameters).map((entry) => entry.join("="))}`;
}
