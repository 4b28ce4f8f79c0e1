// A multi-order map as a NUNIQ table, in the form that gravitational-wave alerts have.

import type { Card } from "../../fits/card.ts";
import { plain } from "../../fits/encoding.ts";
import { fromStoredArray } from "../../fits/values.ts";
import type { FilePlan } from "../../fits/write.ts";
import type { Column } from "../../map/column.ts";
import { onOwnCells, uniqOf } from "../../map/own-cells.ts";
import type { MapParts } from "../../map/parts.ts";
import { finestOrder } from "../../map/ranges.ts";
import { versionCard, versionOf } from "../../map/version.ts";
import { ellipsoidCards } from "./grid-cards.ts";
import { planTable } from "./write.ts";

export function planMultiOrder(parts: MapParts): FilePlan {
  const own = onOwnCells(parts.columns);
  const uniq = uniqOf(own[0].ranges);
  const index: Column = {
    name: "UNIQ",
    unit: undefined,
    encoding: plain("int64"),
    read: (start, into) => fromStoredArray(uniq.subarray(start, start + into.length / 8), into),
  };
  const columns = own.map(({ column }) => column);
  const body = ellipsoidCards(parts.grid);
  const cellCards = (fields: readonly Card[]): Card[] => [
    { key: "PIXTYPE", value: "HEALPIX", comment: "HEALPix pixelisation" },
    { key: "ORDERING", value: "NUNIQ", comment: "cells of many orders" },
    { key: "MOCORDER", value: finestOrder(own[0].ranges), comment: "the finest order" },
    { key: "INDXSCHM", value: "EXPLICIT", comment: "the UNIQ column gives the cell" },
    ...body,
    ...(versionOf([...fields, ...body]) > 1 ? [versionCard([...fields, ...body])] : []),
  ];
  return planTable({ ...parts, columns }, [index, ...columns], uniq.length, cellCards);
}
