// A HiPS as a map, which also knows its way to the lower orders.

import { memoryScratch } from "../../bytes/source.ts";
import { pause } from "../../core/abort.ts";
import { checkChoice } from "../../core/check.ts";
import { notice } from "../../core/notice.ts";
import { isFloat } from "../../fits/encoding.ts";
import { ORDERINGS, type Ordering } from "../../grid/healpix-options.ts";
import type { Column } from "../../map/column.ts";
import { type Coverage, MAX_LISTED } from "../../map/coverage.ts";
import { recordedCards } from "../../map/image-cards.ts";
import { unknownFrame } from "../../map/map-cards.ts";
import type { MapParts } from "../../map/parts.ts";
import { type Level, type Pyramid, placeIn } from "../../map/pyramid.ts";
import { reordered } from "../../map/reorder.ts";
import { SkyMap } from "../../map/sky-map.ts";
import { gatherValues } from "../../resample/field.ts";
import { readingOfTiles } from "../../resample/tiles-under.ts";
import { type Frame, type FrameName, toFrame } from "../../sphere/frame.ts";
import { Levels } from "./level.ts";
import { frameOfProperties, hierarchyOf } from "./properties.ts";
import type { Survey } from "./survey.ts";

export interface SurveyOptions {
  /** Default: the deepest, and any lower one that suits what is made from the map. */
  order?: number;
  /** Default: that of the map that the HiPS was made from, or else "nested". */
  ordering?: Ordering;
  assumeFrame?: Frame | FrameName;
}

/** Reordering a partial map reads all of it, so that waits until a value is asked for. */
async function inRingOrder(parts: MapParts): Promise<MapParts> {
  if (!parts.coverage) return (await reordered(new SkyMap(parts), "ring")).parts;
  const { grid, coverage } = (await reordered(new SkyMap({ ...parts, columns: [] }), "ring")).parts;
  let made: Promise<SkyMap> | undefined;
  const moved = async (place: number): Promise<Column> => {
    made ??= reordered(new SkyMap(parts), "ring");
    return (await made).parts.columns[place];
  };
  const columns = parts.columns.map(
    (column, place): Column => ({
      ...column,
      read: async (start, into) => (await moved(place)).read(start, into),
      listed: async (start, into) => (await moved(place)).listed?.(start, into),
    }),
  );
  return { ...parts, grid, coverage, columns };
}

function pyramidFor(survey: Survey, levels: Levels, opened: Pyramid["opened"], isPinned: boolean): Pyramid {
  const { properties, orders, order, formats, format, first, skyFraction, isRemote, tilesAt, isWhole } =
    survey;
  const hierarchy = hierarchyOf(properties, format);
  const title = properties.obs_title?.toString();
  let own: Promise<[Level, Coverage]> | undefined;
  const pyramid: Pyramid = {
    ...{ order, isRemote, opened, tilesAt, isWhole },
    facts: { title, orders, tileWidth: first.width, formats, format, hierarchy, skyFraction },
    usable: isPinned ? [order] : orders.filter((each) => each <= order),
    isExact: hierarchy === properties.hpx_hierarchy && (hierarchy !== "mean" || isFloat(first.encoding)),
    at: (at, reading) => levels.at(at, reading),
    async valuesAt(column, lons, lats, signal): Promise<Float64Array> {
      own ??= Promise.all([levels.at(order), tilesAt(order)]);
      const [{ grid }, tiles] = await own;
      const cells = grid.pixelAtMany(lons, lats);
      const under = cells.map((cell) => Math.floor(cell / first.width ** 2)).sort();
      const { columns } = await levels.at(order, readingOfTiles(under, tiles));
      const chosen = columns[placeIn(pyramid, column)];
      const read: Column["read"] = async (start, into) => {
        await pause(signal);
        await chosen.read(start, into);
      };
      return (await gatherValues({ columns: [{ ...chosen, read }] }, cells))[0];
    },
  };
  return pyramid;
}

export async function mapOfSurvey(survey: Survey, options: SurveyOptions): Promise<SkyMap> {
  const { order, first, properties } = survey;
  const stated = frameOfProperties(properties);
  const frame = stated.name === "unknown" ? toFrame(options.assumeFrame ?? stated) : stated;
  const warnings = frame.name === "unknown" ? [unknownFrame("no hips_frame")] : [];
  const levels = await Levels.of(survey, warnings);
  const { count } = await survey.tilesAt(order);
  const all = 12 * 4 ** order;
  if (count < all)
    warnings.push(
      notice(
        "incomplete",
        `${count} of the ${all} tiles of order ${order} are there; the other cells are blank`,
      ),
    );
  const nested: MapParts = {
    ...(await levels.at(order)),
    frame,
    cards: recordedCards(first.header),
    warnings: [...warnings, ...survey.warnings],
    scratch: survey.scratch ?? memoryScratch,
    close: () => levels.store.close(),
  };
  const wasRing = /ordering=ring/.test(first.header.string("HPXGRID") ?? "");
  const canReorder = (nested.coverage?.count ?? 0) <= MAX_LISTED;
  const ordering = options.ordering ?? (wasRing && canReorder ? "ring" : "nested");
  const parts = checkChoice("ordering", ordering, ORDERINGS) === "ring" ? await inRingOrder(nested) : nested;
  return new SkyMap({ ...parts, pyramid: pyramidFor(survey, levels, parts, options.order !== undefined) });
}
