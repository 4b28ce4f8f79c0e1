// A formula as a column that is worked out when it is read.
import { bytesPer, type Encoding } from "../../fits/encoding.ts";
import type { ReadValues } from "../../fits/table.ts";
import { decode, encode } from "../../fits/values.ts";
import type { Column } from "../../map/column.ts";
import { columnsIn, type Formula } from "./formula.ts";
import type { Positions } from "./positions.ts";

/** Values that are read at once, and that are worked on at once, so as to stay in the cache. */
const READ = 2 ** 16;
const STEP = 2 ** 11;

/** Gives the values of `count` places from `start`, in an array that is used again. */
type Step = (start: number, count: number) => Float64Array;

function first(values: Float64Array, count: number): Float64Array {
  return count === values.length ? values : values.subarray(0, count);
}

function stepOf({ source }: Formula, decoded: ReadonlyMap<Column, Float64Array>, positions: Positions): Step {
  const own =
    source.from === "column" ? (decoded.get(source.column) as Float64Array) : new Float64Array(STEP);
  if (source.from === "number") own.fill(source.value);
  const operands =
    source.from === "operation" ? source.operands.map((each) => stepOf(each, decoded, positions)) : [];
  return (start, count) => {
    const out = first(own, count);
    const [a, b, c] = operands.map((operand) => operand(start, count));
    if (source.from === "operation") source.operation.loop(out, a, b, c);
    if (source.from === "position") positions.fill(source.position, start, out);
    return out;
  };
}

/** `byPlace` gives each column of the formula as it is read by place. */
export function formulaReader(
  formula: Formula,
  encoding: Encoding,
  byPlace: (column: Column) => Column,
  positions: Positions,
): ReadValues {
  const decoded = new Map(columnsIn(formula).map((column) => [column, new Float64Array(STEP)]));
  const inputs = Array.from(decoded, ([column, values]) => ({ ...byPlace(column), values }));
  const step = stepOf(formula, decoded, positions);
  const size = bytesPer(encoding);
  // Reads may overlap in time, so each takes buffers of its own.
  const spare: Uint8Array[][] = [];
  return async (start, into): Promise<void> => {
    const stored = spare.pop() ?? inputs.map((input) => new Uint8Array(READ * bytesPer(input.encoding)));
    for (let from = 0; from < into.length / size; from += READ) {
      const length = Math.min(READ, into.length / size - from);
      for (const [k, input] of inputs.entries())
        await input.read(start + from, stored[k].subarray(0, length * bytesPer(input.encoding)));
      for (let done = 0; done < length; done += STEP) {
        const count = Math.min(STEP, length - done);
        for (const [k, input] of inputs.entries())
          decode(
            stored[k].subarray(done * bytesPer(input.encoding)),
            input.encoding,
            first(input.values, count),
          );
        encode(step(start + from + done, count), encoding, into.subarray((from + done) * size));
      }
    }
    spare.push(stored);
  };
}
