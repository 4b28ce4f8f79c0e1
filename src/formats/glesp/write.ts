import { ParameterError } from "../../core/errors.ts";
import { followedBy } from "../../fits/carried-table.ts";
import { bytesPer, plain } from "../../fits/encoding.ts";
import { padded } from "../../fits/hdu.ts";
import { encode } from "../../fits/values.ts";
import { emptyPrimary, type FilePlan, headerBytes, leadingCards } from "../../fits/write.ts";
import { MAX_COLUMNS } from "../../map/column.ts";
import { inOrder } from "../../map/column-values.ts";
import { withFrameCards } from "../../map/map-cards.ts";
import type { MapParts } from "../../map/parts.ts";
import { versionCard } from "../../map/version.ts";
import { sind } from "../../sphere/angles.ts";
import { axesToWrite, badDataCards, fieldCards } from "../fits-map/write.ts";

/** One row: the cosine of each ring, its length, and then each column as one array. */
export function planGlesp(parts: MapParts): FilePlan {
  const { grid, columns } = parts;
  if (columns.length > MAX_COLUMNS - 2)
    throw new ParameterError(`a GLESP table holds at most ${MAX_COLUMNS - 2} columns, got ${columns.length}`);
  const rings = Array.from({ length: grid.ringCount }, (_, ring) => grid.ring(ring));
  const leading = [
    {
      name: "COS_THETA",
      unit: undefined,
      encoding: plain("float64"),
      values: rings.map(({ latitude }) => sind(latitude)),
    },
    {
      name: "RING_LENGTH",
      unit: undefined,
      encoding: plain("int32"),
      values: rings.map(({ count }) => count),
    },
  ];
  const fields = [...leading, ...columns];
  const repeatOf = (field: number): number => (field < 2 ? rings.length : grid.size);
  const offsets = [0];
  for (const [i, { encoding }] of fields.entries())
    offsets.push(offsets[i] + repeatOf(i) * bytesPer(encoding));
  const ofFields = fields.flatMap((field, i) => fieldCards([field], i + 1, columns, repeatOf(i)));
  const [ofAxes, tables] = axesToWrite(parts);
  const primary = emptyPrimary();
  const header = headerBytes([
    ...leadingCards("BINTABLE", 8, [offsets[fields.length], 1]),
    { key: "TFIELDS", value: fields.length },
    ...ofFields,
    { key: "PIXTYPE", value: "GLESP", comment: "Gauss-Legendre sky pixelisation" },
    { key: "NSIDE", value: 0, comment: "makes HEALPix readers refuse the table" },
    versionCard(ofFields),
    ...ofAxes,
    ...badDataCards(columns).filter(({ key }) => !parts.cards.some((card) => card.key === key)),
    ...withFrameCards(parts.cards, parts.frame),
  ]);
  const start = primary.length + header.length;
  const plan: FilePlan = {
    size: start + padded(offsets[fields.length]),
    async writeTo(store, job): Promise<void> {
      await store.write(0, primary);
      await store.write(primary.length, header);
      for (const [i, { values, encoding }] of leading.entries())
        await store.write(
          start + offsets[i],
          encode(values, encoding, new Uint8Array(offsets[i + 1] - offsets[i])),
        );
      await (parts.produce ?? inOrder(columns, grid.size))(async (first, _count, values) => {
        for (const [i, { encoding }] of columns.entries())
          await store.write(start + offsets[i + 2] + first * bytesPer(encoding), values[i]);
      }, job);
    },
  };
  return followedBy(plan, tables);
}
