// Point sources added to a map, with their flux kept.

import { type AbortOptions, pause } from "../core/abort.ts";
import { commonLength } from "../core/batch.ts";
import { checkKeys } from "../core/check.ts";
import { DataError, ParameterError } from "../core/errors.ts";
import { type Notice, notice } from "../core/notice.ts";
import type { ProgressOptions } from "../core/progress.ts";
import { shown } from "../core/text.ts";
import type { Grid } from "../grid/grid.ts";
import { describeMeaning, historyCard } from "../map/account.ts";
import type { Column } from "../map/column.ts";
import { valuesOfCells } from "../map/interpolate.ts";
import { hintedKind, kindOf } from "../map/kind.ts";
import { type Change, revalued } from "../map/revalue.ts";
import { type ColumnChoice, chooseColumn } from "../map/select.ts";
import { checkMap, SkyMap } from "../map/sky-map.ts";
import { withAccount } from "../map/stale-cards.ts";
import { findStokes } from "../map/stokes.ts";
import { checkAngle } from "../region/shapes/checks.ts";
import { cosd } from "../sphere/angles.ts";
import { FWHM_PER_SIGMA, REACH, sharesOf } from "./sources-beam.ts";
import { type FluxScale, fluxScale } from "./sources-units.ts";

export interface Sources {
  /** In the map's frame. */
  lons: ArrayLike<number>;
  lats: ArrayLike<number>;
  fluxes: ArrayLike<number>;
  /** Such as "mJy". Default: the map's, times the solid angle that an intensity is per. */
  unit?: string;
}

export interface SourceOptions extends AbortOptions, ProgressOptions {
  /** The FWHM of a Gaussian beam, in degrees. Default 0, which leaves each source in its own cell. */
  fwhm?: number;
  /** Default: the first intensity or amount, but for Q and U. */
  column?: ColumnChoice;
}

/** What the cells gain is held in pages, so that a fine map with few sources takes little memory. */
const PAGE = 64;
const MOST_PAGES = 2 ** 21;
const MOST_IN_BEAM = 2 ** 24;

class Gains {
  private readonly pages = new Map<number, Float64Array>();

  add(cell: number, gain: number): void {
    const number = Math.floor(cell / PAGE);
    let page = this.pages.get(number);
    if (!page) {
      if (this.pages.size === MOST_PAGES)
        throw new ParameterError(
          `the sources reach more than ${MOST_PAGES} stretches of ${PAGE} cells; use a coarser map or fewer sources`,
          { code: "too-large" },
        );
      page = new Float64Array(PAGE);
      this.pages.set(number, page);
    }
    page[cell - number * PAGE] += gain;
  }

  /** Adds the gains of `count` cells from `cell` to the values from `at`. */
  addTo(values: Float64Array, at: number, cell: number, count: number): void {
    for (let first = cell - (cell % PAGE); first < cell + count; first += PAGE) {
      const page = this.pages.get(first / PAGE);
      if (!page) continue;
      for (let own = Math.max(first, cell); own < Math.min(first + PAGE, cell + count); own++)
        values[at + own - cell] += page[own - first];
    }
  }
}

function columnFor(all: readonly Column[], choice: ColumnChoice | undefined): Column {
  const takesFlux = (column: Column): boolean => ["intensity", "amount"].includes(kindOf(column));
  const polarized = findStokes(all).flat();
  const usual = all.find((each) => takesFlux(each) && !hintedKind(each) && !polarized.includes(each));
  const column = choice === undefined ? usual : chooseColumn(all, choice);
  if (column && takesFlux(column)) return column;
  const { name } = column ?? all[0];
  const what =
    polarized.includes(all[0]) && !column
      ? "polarization"
      : (hintedKind(column ?? all[0]) ?? describeMeaning(column ?? all[0]));
  throw new DataError(`sources are added to an intensity or an amount, not to ${name} (${what})`, {
    code: "no-such-column",
  });
}

function checkBeam(grid: Grid, given: number): number {
  const fwhm = checkAngle("the sources' FWHM", given, 0, 60);
  const cells = (grid.size * (1 - cosd((REACH * fwhm) / FWHM_PER_SIGMA))) / 2;
  if (cells <= MOST_IN_BEAM) return fwhm;
  throw new ParameterError(
    `a beam may reach ${MOST_IN_BEAM} cells, and one of ${fwhm} deg reaches about ${Math.round(cells)}`,
    { code: "too-large" },
  );
}

function addSource(
  gains: Gains,
  grid: Grid,
  [cells, weights]: ReturnType<typeof sharesOf>,
  flux: number,
  scale: FluxScale,
): void {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  for (let i = 0; i < cells.length; i++)
    gains.add(
      cells[i],
      (flux * scale.factor * weights[i]) / total / (scale.isPerArea ? grid.area(cells[i]) : 1),
    );
}

function counted(count: number): string {
  return `${count} ${count === 1 ? "source" : "sources"}`;
}

function lossWarnings(skipped: number, onBlanks: number): Notice[] {
  return [
    ...(skipped > 0
      ? [
          notice("points-skipped", `left out: ${counted(skipped)} with no position or no finite flux`, {
            skipped,
          }),
        ]
      : []),
    ...(onBlanks > 0
      ? [notice("incomplete", `on blank cells, which stay blank: ${counted(onBlanks)}`, { onBlanks })]
      : []),
  ];
}

/** The map with point sources on it. Each adds its flux to the integral of an intensity, or to the sum of an amount. */
export async function addSources(
  map: SkyMap,
  sources: Sources,
  options: SourceOptions = {},
): Promise<SkyMap> {
  checkMap(map);
  checkKeys("addSources", options, ["fwhm", "column", "signal", "onProgress"]);
  if (!sources?.lons || !sources.lats || !sources.fluxes)
    throw new ParameterError(`addSources takes sources as { lons, lats, fluxes }, got ${shown(sources)}`);
  const { lons, lats, fluxes, unit } = sources;
  const { signal, onProgress } = options;
  const { grid, coverage, columns } = map.parts;
  const count = commonLength([lons, lats, fluxes]);
  const fwhm = checkBeam(grid, options.fwhm ?? 0);
  const column = columnFor(columns, options.column);
  const scale = fluxScale(column, map.header, unit, fwhm);

  const gains = new Gains();
  const holders: number[] = [];
  for (let i = 0; i < count; i++) {
    if (fwhm > 0 || i % 4096 === 0) {
      await pause(signal);
      onProgress?.(i / count);
    }
    const cell = grid.pixelAt(lons[i], lats[i]);
    if (cell < 0 || !Number.isFinite(fluxes[i])) continue;
    holders.push(cell);
    addSource(gains, grid, sharesOf(grid, lons[i], lats[i], fwhm), fluxes[i], scale);
  }
  if (signal) await map.parts.prepare?.(signal);
  const onBlanks = (await valuesOfCells(column, Float64Array.from(holders))).filter(Number.isNaN).length;
  onProgress?.(1);

  const change: Change = (values, start) =>
    coverage
      ? coverage.eachRun(start, start + values.length, (cell, place, length) =>
          gains.addTo(values, place - start, cell, length),
        )
      : gains.addTo(values, 0, start, values.length);
  // A beam does not follow cells of many sizes, so a multi-order map is taken as it is on its grid.
  const flat = { ...map.parts, multiOrder: undefined };
  const parts = await revalued(
    flat,
    columns.map((each) => (each === column ? change : undefined)),
  );
  const shape = fwhm > 0 ? `FWHM ${Number(fwhm.toPrecision(9))} deg` : "each in its own cell";
  const done = `${column.name}: added ${counted(holders.length)}, ${shape}, as flux ${scale.words}`;
  const warnings = lossWarnings(count - holders.length, onBlanks);
  return new SkyMap(withAccount(parts, { history: [historyCard(done)], notes: [done], warnings }));
}
