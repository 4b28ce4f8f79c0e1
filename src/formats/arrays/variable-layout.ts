// What a variable's attributes say of it as a column: its name, unit, kind and description.
import { checkChoice } from "../../core/check.ts";
import { fromFile } from "../../core/errors.ts";
import type { Card } from "../../fits/card.ts";
import type { Encoding } from "../../fits/encoding.ts";
import type { ColumnLayout } from "../../map/column.ts";
import { foundMeaning, holdsIntegers, KINDS } from "../../map/kind.ts";
import type { Meaning } from "../../map/meaning.ts";
import { CF_PREFIX } from "../../map/stokes.ts";
import { isAmountUnit } from "../../map/units.ts";
import { textOf } from "./attributes.ts";
import type { Variable } from "./dataset.ts";

/** CF 1.13, section 7.3: a sum over the cell's area, and not over time. */
const AREA_SUM = /(^|\s)(area|cells?|lat(itude)?|lon(gitude)?):\s+(\w+:\s+)*sum\b/;
/** Depths of rain and the like, which are per area whatever was summed. */
const PER_AREA = /(^|[^a-z])[ck]?m(\^|\*\*)?-[23]|\/\s*\(?[ck]?m(\^|\*\*)?[23]|^[mc]?m($|[\s/])/;

export function nameOf({ name, attributes }: Variable): string {
  return textOf(attributes, "hpx_name") ?? name;
}

function meaningOf({ name, attributes }: Variable, layout: ColumnLayout): Meaning | undefined {
  const kind = textOf(attributes, "hpx_kind");
  if (kind) return { kind: fromFile(name, () => checkChoice("hpx_kind", kind, KINDS)), by: "card" };
  const { unit, encoding } = layout;
  if (attributes.flag_masks !== undefined && holdsIntegers(encoding)) return { kind: "flags", by: "format" };
  if (attributes.flag_values !== undefined) return { kind: "label", by: "format" };
  if (attributes.dtype === "bool") return { kind: "fraction", by: "format" };
  const standard = textOf(attributes, "standard_name") ?? "";
  const isSum = AREA_SUM.test(textOf(attributes, "cell_methods") ?? "") && !PER_AREA.test(unit ?? "");
  if (isSum || /^cell_area$|number_of_observations$/.test(standard)) return { kind: "amount", by: "format" };
  // The sky's names mislead here: prob is the chance of rain in each cell, and has no total.
  const found = foundMeaning(layout, []);
  if (found.kind !== "amount" || isAmountUnit(unit)) return undefined;
  const isCount = !/^prob/i.test(layout.name) && (unit ?? "1") === "1";
  return isCount ? found : { kind: "intensity", by: "format", hint: unit ? undefined : "amount" };
}

/** `isSky` is for data that is not the Earth's, whose names mean what they do in FITS. */
export function layoutOfVariable(variable: Variable, encoding: Encoding, isSky = false): ColumnLayout {
  const { attributes } = variable;
  const standard = textOf(attributes, "standard_name");
  const description = textOf(attributes, "long_name") ?? standard?.replaceAll("_", " ");
  const cards: Card[] = description ? [{ key: "TCOMM", value: description }] : [];
  if (standard || !isSky) cards.push({ key: "TUTYP", value: CF_PREFIX + (standard ?? "") });
  const layout = { name: nameOf(variable), unit: textOf(attributes, "units"), encoding, cards };
  const meaning = meaningOf(variable, layout);
  return {
    ...layout,
    meaning: isSky && meaning?.kind === "intensity" && meaning.by !== "card" ? undefined : meaning,
  };
}
