// Keywords from before the standard, given their present names.
import type { Card } from "../fits/card.ts";
import { Header } from "../fits/header.ts";

const RENAMED: Readonly<Record<string, string>> = {
  RADECSYS: "RADESYS",
  EPOCH: "EQUINOX",
  LONGPOLE: "LONPOLE",
};

/** Some headers keep a date in EPOCH, or a word. */
const YEAR = /^\s*[BJ]?\d{4}(\.\d*)?$/i;

function presentName(key: string, latitudeAxis: number): string {
  const matrix = /^(PC|CD)(\d{3})(\d{3})$/.exec(key) ?? /^(PC|CD|PV)(\d+)_(\d+)$/.exec(key);
  if (matrix) return `${matrix[1]}${Number(matrix[2])}_${Number(matrix[3])}`;
  if (/^PROJP\d+$/.test(key) && latitudeAxis > 0) return `PV${latitudeAxis}_${Number(key.slice(5))}`;
  return RENAMED[key] ?? key;
}

/** A card in its present form wins over an old one. */
export function modernized(header: Header, warn: (message: string) => void): Header {
  const latitude = header.cards.find(
    ({ key, value }) => /^CTYPE\d+$/.test(key) && /^(DEC|.LAT|..LT)-/i.test(String(value)),
  );
  // With no CDELT to scale them, old PC cards beside a CD matrix only describe its angle.
  const skipPc = header.has("CD1_1") && !header.has("CDELT1");
  const changed = new Map<string, string>();
  const cards = header.cards.flatMap((card): Card[] => {
    const key = card.commentary ? card.key : presentName(card.key, Number(latitude?.key.slice(5)));
    if (key === card.key) return [card];
    if (header.has(key) || (card.key === "EPOCH" && !YEAR.test(String(card.value)))) return [];
    const skipped = skipPc && key.startsWith("PC");
    const family = card.key.replace(/\d/g, "");
    if (!changed.has(family))
      changed.set(
        family,
        `the old keyword ${card.key} is ${skipped ? "passed over for the CD matrix" : `read as ${key}`}`,
      );
    return skipped ? [] : [{ ...card, key }];
  });
  for (const message of changed.values()) warn(message);
  return new Header(cards);
}
