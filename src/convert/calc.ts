// Arithmetic on any inputs.
import type { Labels } from "../analysis/calc/calculate.ts";
import type { NamedMap } from "../analysis/match.ts";
import { checkKeys } from "../core/check.ts";
import { ParameterError } from "../core/errors.ts";
import { shown } from "../core/text.ts";
import { OPEN_KEYS, type OpenMapOptions } from "../formats/format.ts";
import { withSelection } from "../formats/selection.ts";
import type { Grid } from "../grid/grid.ts";
import type { KindOptions } from "../map/choose-kinds.ts";
import { withKinds } from "../map/restate.ts";
import type { SkyMap } from "../map/sky-map.ts";
import { asMultiOrder } from "../map/to-multi-order.ts";
import { watchedMap } from "../map/watched.ts";
import { atOrderForGrid } from "../resample/choose-order.ts";
import { type Frame, toFrame, UNKNOWN_FRAME } from "../sphere/frame.ts";
import { refuseOptions } from "./choices.ts";
import type { Data } from "./inputs.ts";
import type { MapOptions } from "./map-options.ts";
import { namedMap } from "./stats.ts";
import { givesResolution, targetGrid } from "./target-grid.ts";

/** `grid`, `nside`, `ordering` and `frame` are for an expression with no maps. `kind` is that of the result. */
export interface CalcOptions
  extends OpenMapOptions,
    Labels,
    KindOptions,
    Pick<MapOptions, "grid" | "nside" | "ordering" | "frame"> {}

const GRID_KEYS = ["grid", "nside", "ordering", "frame"] as const;

async function patternGrid(options: CalcOptions): Promise<[Grid, Frame]> {
  if (!givesResolution(options))
    throw new ParameterError((terms) => `an expression with no maps needs ${terms.option("nside")}`, {
      code: "nside-unknown",
    });
  return [await targetGrid(options, 0), toFrame(options.frame ?? UNKNOWN_FRAME)];
}

/** The map of an expression such as "(a - b) / 2". Its values are worked out when they are read or saved. */
export async function calc(
  expression: string,
  inputs: Readonly<Record<string, Data>> = {},
  options: CalcOptions = {},
): Promise<SkyMap> {
  checkKeys("calc", options, [...GRID_KEYS, "name", "unit", "kind", ...OPEN_KEYS]);
  const entries = Object.entries(inputs ?? {});
  const stray = entries.find(([name]) => !/^[A-Za-z_]\w*$/.test(name));
  if (stray)
    throw new ParameterError(
      `calc takes its maps by name, as in { a: map }, got the name ${shown(stray[0])}`,
    );
  if (entries.length > 0)
    refuseOptions(
      options,
      GRID_KEYS,
      (terms) => `is for an expression with no maps; ${terms.call("toMap")} converts a map`,
    );
  const [{ calculate }, { parse }] = await Promise.all([
    import("../analysis/calc/calculate.ts"),
    import("../analysis/calc/parse.ts"),
  ]);
  const tree = parse(expression);
  const maps: NamedMap[] = [];
  await withSelection(options, async (shared) => {
    for (const [name, data] of entries) {
      const { map } = await namedMap(data, name, { ...shared, kind: undefined });
      maps.push({ name, map: await atOrderForGrid(map, map.grid, {}) });
    }
  });
  const made = await calculate({ tree, text: expression }, maps, options, () => patternGrid(options));
  const result = await withKinds(made, options.kind);
  return watchedMap(made.parts.multiOrder ? await asMultiOrder(result) : result, options.signal);
}
