// Changes that move no value to another cell: a column's kind, the sign of U, and densities to amounts.

import { cellRange } from "../core/batch.ts";
import { checkChoice } from "../core/check.ts";
import { DataError } from "../core/errors.ts";
import { notice } from "../core/notice.ts";
import { allOf } from "../core/text.ts";
import { bytesPer, plain } from "../fits/encoding.ts";
import type { ReadValues } from "../fits/table.ts";
import { decode, encode } from "../fits/values.ts";
import { historyCard } from "./account.ts";
import { type KindChoices, withChosenKinds } from "./choose-kinds.ts";
import type { RangedColumn } from "./column.ts";
import { type Column, type ColumnLayout, layoutOf, withMapBlanks } from "./column.ts";
import { isDensity, isProbability, kindOf } from "./kind.ts";
import { rangedOf, withoutUsualAccount, withRanged } from "./multi-order.ts";
import { areasOf, rangedColumnOf } from "./own-cells.ts";
import { partialColumn } from "./partial.ts";
import type { MapParts } from "./parts.ts";
import { SkyMap } from "./sky-map.ts";
import { changedColumn, withAccount } from "./stale-cards.ts";
import {
  CONVENTION_KEYS,
  CONVENTIONS,
  findOddInU,
  type PolarizationConvention,
  statedConvention,
} from "./stokes.ts";
import { perCellUnit, solidAngleOf } from "./units.ts";

/** A column becomes `layout`, with each value times `factor`, and times its cell's area if `byArea`. */
interface Scaling {
  readonly layout: ColumnLayout;
  readonly factor: number;
  readonly byArea: boolean;
}

function scaledReader(
  { read, encoding }: Column,
  { layout, factor, byArea }: Scaling,
  areasAt: (start: number, count: number) => Float64Array,
): ReadValues {
  return async (start, into): Promise<void> => {
    const count = into.length / bytesPer(layout.encoding);
    const stored = new Uint8Array(count * bytesPer(encoding));
    await read(start, stored);
    const values = decode(stored, encoding, new Float64Array(count));
    const areas = byArea ? areasAt(start, count) : undefined;
    for (let i = 0; i < count; i++) values[i] *= areas ? factor * areas[i] : factor;
    encode(values, layout.encoding, into);
  };
}

async function scaledRanged(ranged: RangedColumn, scaling: Scaling): Promise<RangedColumn> {
  const { starts } = ranged.ranges;
  const { encoding } = scaling.layout;
  const stored = new Uint8Array(starts.length * bytesPer(encoding));
  await scaledReader(ranged.column, scaling, () => areasOf(ranged.ranges))(0, stored);
  return rangedColumnOf(scaling.layout, ranged.ranges, stored, ranged.outside);
}

async function scaledColumn({ grid, coverage }: MapParts, column: Column, scaling: Scaling): Promise<Column> {
  const areasAt = (start: number, count: number): Float64Array =>
    grid.areaMany(coverage?.cells(start, start + count) ?? cellRange(start, count));
  const read = scaledReader(
    { ...column, read: (coverage && column.listed) || column.read },
    scaling,
    areasAt,
  );
  return coverage ? partialColumn({ ...scaling.layout, read }, coverage) : { ...scaling.layout, read };
}

/** Scales the columns that `isChosen` picks. `describe` gives each its new name, unit and factor. */
async function scaled(
  given: MapParts,
  isChosen: (column: ColumnLayout) => boolean,
  describe: (column: ColumnLayout) => Scaling,
  history: string,
): Promise<SkyMap> {
  const scalingOf = (column: Column): Scaling => {
    const encoding = withMapBlanks(plain(column.encoding.type === "float32" ? "float32" : "float64"));
    return describe(changedColumn({ ...layoutOf(column), encoding }, column.encoding));
  };
  const parts = withAccount(withoutUsualAccount(given), {
    history: [historyCard(history)],
    notes: [],
    warnings: [],
  });
  if (parts.multiOrder) {
    const ranged = rangedOf(parts.columns).map((each) =>
      isChosen(each.column) ? scaledRanged(each, scalingOf(each.column)) : each,
    );
    return new SkyMap(await withRanged(parts, await Promise.all(ranged)));
  }
  const columns = parts.columns.map((column) =>
    isChosen(column) ? scaledColumn(parts, column, scalingOf(column)) : column,
  );
  return new SkyMap({ ...parts, columns: await Promise.all(columns), produce: undefined });
}

export async function withKinds(map: SkyMap, choices: KindChoices | undefined): Promise<SkyMap> {
  if (choices === undefined) return map;
  const { parts } = map;
  if (!parts.multiOrder) return new SkyMap({ ...parts, columns: withChosenKinds(parts.columns, choices) });
  const ranged = rangedOf(parts.columns);
  const columns = withChosenKinds(
    ranged.map(({ column }) => column),
    choices,
  );
  return new SkyMap(
    await withRanged(
      parts,
      ranged.map((each, i) => ({ ...each, column: columns[i] })),
    ),
  );
}

export async function withConvention(
  map: SkyMap,
  given: PolarizationConvention | undefined,
): Promise<SkyMap> {
  if (given === undefined) return map;
  const wanted = checkChoice("polcconv", given, CONVENTIONS);
  const odd = findOddInU(map.parts.columns).map(({ name }) => name);
  if (odd.length === 0)
    throw new DataError("no column is named like U or U_STOKES, so there is no POLCCONV to change");
  const stated = statedConvention(map.parts.cards, "to be changed");
  const parts = {
    ...map.parts,
    cards: [
      { key: "POLCCONV", value: wanted, comment: "the sign of U" },
      ...map.parts.cards.filter(({ key }) => !CONVENTION_KEYS.includes(key)),
    ],
    warnings: [
      ...map.parts.warnings,
      ...(stated
        ? []
        : [
            notice(
              "convention-assumed",
              "there is no POLCCONV card, so Q and U are taken as COSMO, the HEALPix default",
              { polcconv: "COSMO" },
            ),
          ]),
    ],
  };
  if ((stated ?? "COSMO") === wanted) return new SkyMap(parts);
  const history = `POLCCONV to ${wanted}: the sign of ${allOf(odd, 4)} changed`;
  return scaled(
    parts,
    ({ name }) => odd.includes(name),
    (layout) => ({ layout, factor: -1, byArea: false }),
    history,
  );
}

/** The steradians that a density is per. A probability density with no unit is per steradian. */
function solidAngleFor(column: ColumnLayout): number | undefined {
  if (kindOf(column) !== "intensity" || !isDensity(column)) return undefined;
  return column.unit ? solidAngleOf(column.unit) : 1;
}

/** Each density times its cell's area. PROBDENSITY becomes PROB. */
export async function perCell(map: SkyMap): Promise<SkyMap> {
  const isChosen = (column: ColumnLayout): boolean => solidAngleFor(column) !== undefined;
  const names = map.parts.columns.filter(isChosen).map(({ name }) => name);
  if (names.length === 0)
    throw new DataError(
      "no column is per solid angle, as PROBDENSITY or a unit of sr-1 is, so none can be made per cell",
    );
  const describe = (column: ColumnLayout): Scaling => ({
    layout: {
      ...column,
      name: isProbability(column) && !column.vector ? "PROB" : column.name,
      unit: perCellUnit(column.unit ?? ""),
      meaning: { kind: "amount", by: "unit" },
    },
    factor: 1 / (solidAngleFor(column) as number),
    byArea: true,
  });
  const cards = map.parts.cards.filter(({ key }) => key !== "BUNIT");
  return scaled(
    { ...map.parts, cards },
    isChosen,
    describe,
    `${allOf(names, 4)} multiplied by the cells' areas`,
  );
}
