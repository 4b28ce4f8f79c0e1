// IRAF's pixel lists, a run-length code for masks: FITS Standard 4.0, section 10.4.3.
import { DataError } from "../core/errors.ts";
import { viewOf } from "./values.ts";

/** The top four bits of an instruction, under the standard's mnemonics. The other twelve are its number. */
const [ZN, SH, IH, DH, HN, PN, IS, DS] = [0, 1, 2, 3, 4, 5, 6, 7];

function damaged(): DataError {
  return new DataError("a PLIO tile is damaged: its list of instructions is not whole");
}

/** The first instruction and the end of the list, in words. The older header has the length as its third word. */
function extentOf(word: (at: number) => number): [number, number] {
  return word(2) > 0 ? [3, word(2)] : [word(1), word(3) + word(4) * 2 ** 15];
}

/** Pixels that the list does not reach are zero. */
export function decodePlio(bytes: Uint8Array, count: number): Int32Array {
  const view = viewOf(bytes);
  const word = (at: number): number => {
    if (at < 0 || 2 * at + 2 > bytes.length) throw damaged();
    return view.getInt16(2 * at);
  };
  const [first, end] = extentOf(word);
  const values = new Int32Array(count);
  let high = 1;
  let done = 0;
  for (let at = first; at < end && done < count; at++) {
    const operation = word(at) >> 12;
    const number = word(at) & 0xfff;
    if (operation === ZN) done += number;
    else if (operation === SH) high = (word(++at) << 12) + number;
    else if (operation === IH) high += number;
    else if (operation === DH) high -= number;
    else if (operation === HN) {
      values.fill(high, done, done + number);
      done += number;
    } else if (operation === PN) {
      done += number;
      if (number > 0 && done <= count) values[done - 1] = high;
    } else if (operation === IS || operation === DS) {
      high += operation === IS ? number : -number;
      values[done++] = high;
    } else throw damaged();
  }
  return values;
}
