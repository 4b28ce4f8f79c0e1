// A MOC as ASCII and as JSON: IVOA MOC 2.0, sections 4.3.2 and 4.3.3.

import { DataError, fromFile } from "../../core/errors.ts";
import { shown } from "../../core/text.ts";
import { checkCellAt, checkOrder, DEEPEST } from "../../grid/orders.ts";
import { eachCellOf } from "../keys.ts";
import { RunList, type Runs } from "../runs.ts";
import { withoutComments } from "../text/recognize.ts";
import { indexOfKey, keyOfCell } from "./lists.ts";

const LINE_WIDTH = 80;

/** The last order is listed even if it is empty, since it states the MOC's own. */
function cellsByOrder(keys: Runs, finest: number): [order: number, cells: bigint[]][] {
  const lists = Array.from({ length: DEEPEST + 1 }, (): bigint[] => []);
  eachCellOf(keys, (start, order) => lists[order].push(indexOfKey(start, order)));
  return [...lists.entries()].filter(([order, cells]) => cells.length > 0 || order === finest);
}

export function mocToAscii(keys: Runs, finest: number): string {
  const lines = [""];
  const add = (word: string): void => {
    const line = lines[lines.length - 1];
    if (line.length + word.length >= LINE_WIDTH) lines.push(word);
    else lines[lines.length - 1] = line ? `${line} ${word}` : word;
  };
  for (const [order, cells] of cellsByOrder(keys, finest)) {
    if (cells.length === 0) add(`${order}/`);
    for (let first = 0, last = 0; first < cells.length; first = ++last) {
      while (cells[last + 1] === cells[last] + 1n) last++;
      add(`${first === 0 ? `${order}/` : ""}${cells[first]}${last > first ? `-${cells[last]}` : ""}`);
    }
  }
  return `${lines.join("\n")}\n`;
}

export function mocToJson(keys: Runs, finest: number): string {
  const members = cellsByOrder(keys, finest).map(([order, cells]) => `"${order}":[${cells.join(",")}]`);
  return `{${members.join(",\n")}}\n`;
}

/** JSON.parse would round the numbers past 2^53, so the form is checked and then read as ASCII. */
function asciiOfJson(text: string): string {
  const members = /^\{\s*"s"\s*:\s*\{([^{}]*)\}\s*\}$/.exec(text) ?? /^\{([^{}]*)\}$/.exec(text);
  if (!members)
    throw new DataError('a MOC in JSON is one object, such as {"3":[1,2]}; this one may be cut short');
  return members[1].replace(/"(\d+)"\s*:\s*\[([\d,\s]*)\]/g, "$1/ $2");
}

export function readMocText(text: string): [keys: Runs, order: number] {
  if (typeof text !== "string") throw new DataError(`expected the text of a MOC, got ${shown(text)}`);
  const bare = withoutComments(text);
  if (/(^|\s)[tf]\d+\/|"[tf]"\s*:/.test(bare))
    throw new DataError("only a MOC of the sky can be read, but this one has times or frequencies");
  const words = (bare.startsWith("{") ? asciiOfJson(bare) : bare).matchAll(/[^\s,]+/g);
  const list = new RunList();
  let finest = Number(/^#MOCORDER\s+(\d+)/m.exec(text)?.[1] ?? 0);
  let order = -1;
  fromFile("the MOC", () => {
    for (const [word] of words) {
      const [match, stated, first, last = first] =
        /^(?:s?(\d+)\/)?(?:(\d{1,19})(?:-(\d{1,19}))?)?$/.exec(word) ?? [];
      if (stated) order = checkOrder(Number(stated));
      if (!match || order < 0) throw new DataError(`${shown(word)} is no part of a MOC, such as 3/10-12 15`);
      finest = Math.max(finest, order);
      if (!first) continue;
      const [from, to] = [first, last].map((digits) => checkCellAt(order, BigInt(digits)));
      if (to < from) throw new DataError(`the MOC's range ${word} runs backward`);
      list.add(keyOfCell(order, from), keyOfCell(order, to + 1n));
    }
    checkOrder(finest);
  });
  return [list.finish(), finest];
}
