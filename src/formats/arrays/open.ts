// From the arrays of a Zarr or NetCDF store to a map.
import { DataError } from "../../core/errors.ts";
import { type Notice, notice, type Terms } from "../../core/notice.ts";
import { shown } from "../../core/text.ts";
import type { Card } from "../../fits/card.ts";
import { type Column, withMapBlanks } from "../../map/column.ts";
import { unknownFrame } from "../../map/map-cards.ts";
import type { MapParts } from "../../map/parts.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { withAccount } from "../../map/stale-cards.ts";
import { describeFrame, type Frame, frameNamed, isSurface, sameFrame, toFrame } from "../../sphere/frame.ts";
import type { Contents, OpenMapOptions, Probe } from "../format.ts";
import { textOf } from "./attributes.ts";
import { bodyOf } from "./body.ts";
import { type CellTable, cellTableOf, variablesLeftOut } from "./cell-table.ts";
import { chooseSteps } from "./choose.ts";
import { agreed, otherGrid, statesHealpix } from "./conventions.ts";
import type { Attributes, Dataset } from "./dataset.ts";
import { finestTable, groupName, groupsToTry, noGrid } from "./groups.ts";
import { watchedDataset } from "./late-warnings.ts";
import { packingOf } from "./packing.ts";
import { rowReader, Slices } from "./slices.ts";
import { layoutOfVariable } from "./variable-layout.ts";

/** The attributes that say what the data is and whose, with the cards that take them. */
const CARRIED = {
  title: "TITLE",
  institution: "ORIGIN",
  source: "SOURCE",
  license: "LICENSE",
  POLCCONV: "POLCCONV",
};
const MOST_HISTORY = 200;

function cardsOf(attributes: Attributes): Card[] {
  const cards = Object.entries(CARRIED).map(([name, key]) => ({ key, value: textOf(attributes, name) }));
  const history = textOf(attributes, "history")?.split(/\r?\n/).slice(0, MOST_HISTORY) ?? [];
  return [
    ...cards.flatMap(({ key, value }) => (value ? [{ key, value: value.replace(/\s+/g, " ") }] : [])),
    ...history.map((comment) => ({ key: "HISTORY", comment, commentary: true })),
  ];
}

function frameOf({ statements }: CellTable, { assumeFrame }: OpenMapOptions, warnings: Notice[]): Frame {
  const word = agreed(statements, "frame", "the frame");
  const assumed = assumeFrame === undefined ? undefined : toFrame(assumeFrame, "assumeFrame");
  if (word === undefined) return assumed ?? toFrame("terrestrial");
  const stated = frameNamed(word);
  if (!stated) throw new DataError(`hpx_frame is ${shown(word)}, which names no frame`);
  if (stated.name === "unknown" && assumed) return assumed;
  if (stated.name === "unknown") warnings.push(unknownFrame("hpx_frame says so"));
  const wording = (terms: Terms): string =>
    `the store says that it is ${describeFrame(stated)}, so ${terms.option("assumeFrame")} is not used`;
  if (assumed && !sameFrame(stated, assumed))
    warnings.push(notice("assumption-unused", wording, { frame: stated }));
  return stated;
}

async function openTables(
  dataset: Dataset,
  tables: readonly CellTable[],
  options: OpenMapOptions,
): Promise<Contents> {
  const warnings: Notice[] = [];
  const table = finestTable(tables, warnings);
  const { group, variables, dimension, statements } = table;
  const frame = frameOf(table, options, warnings);
  const isSky = !isSurface(frame) || group.attributes.POLCCONV !== undefined;
  const steps = await chooseSteps(group, variables, [dimension], options);
  const slices = new Slices();
  const columns = (mustBlank: boolean): Column[] =>
    variables.map((variable) => {
      const packing = packingOf(variable, mustBlank);
      return {
        ...layoutOfVariable(variable, withMapBlanks(packing.encoding), isSky),
        read: rowReader(variable, dimension, steps.startOf(variable), packing, slices),
      };
    });
  const body = await bodyOf(table, columns, options, warnings);
  const parts: MapParts = {
    ...body,
    frame,
    cards: [...cardsOf(group.attributes), ...steps.cards],
    warnings: [...warnings, ...variablesLeftOut(table), ...steps.warnings],
    scratch: dataset.scratch,
    close: dataset.close,
    store: {
      format: dataset.format,
      conventions: [...new Set(statements.map(({ convention }) => convention))],
      group: groupName(group),
      groups: tables.map((each) => groupName(each.group)),
      axes: steps.axes,
    },
  };
  return {
    sort: "map",
    map: new SkyMap(body.multiOrder ? withAccount(parts, body.multiOrder.account) : parts),
  };
}

async function openGroups(dataset: Dataset, probe: Probe): Promise<Contents> {
  const { options } = probe;
  const groups = groupsToTry(dataset, options.hdu);
  const stated = groups.filter(statesHealpix).flatMap((group) => cellTableOf(group) ?? []);
  if (stated.length > 0) return openTables(dataset, stated, options);
  const { openLonLat } = await import("./lon-lat.ts");
  for (const group of groups) {
    const image = await openLonLat(dataset, group, probe, cardsOf(group.attributes));
    if (image) return image;
  }
  const unstated = groups.flatMap((group) => (otherGrid(group) ? [] : (cellTableOf(group) ?? [])));
  if (unstated.length > 0) return openTables(dataset, unstated, options);
  throw noGrid(dataset, groups);
}

/** What it gives owns the dataset, and closes it. */
export async function openDataset(dataset: Dataset, probe: Probe): Promise<Contents> {
  let warnings: Notice[] = [];
  const watched = watchedDataset(dataset, (warning) => {
    warnings.push(warning);
    probe.options.onReadWarning?.(warning);
  });
  const contents = await openGroups(watched, probe);
  const own = (contents.map ?? contents.image)?.parts.warnings as Notice[];
  own.push(...warnings);
  warnings = own;
  return contents;
}
