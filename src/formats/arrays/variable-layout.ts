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

function statedMeaning(
  { name, attributes }: Variable,
  { unit, encoding }: ColumnLayout,
): Meaning | undefined {
  const kind = textOf(attributes, "hpx_kind");
  if (kind) return { kind: fromFile(name, () => checkChoice("hpx_kind", kind, KINDS)), by: "card" };
  if (attributes.flag_masks !== undefined && holdsIntegers(encoding)) return { kind: "flags", by: "format" };
  if (attributes.flag_values !== undefined) return { kind: "label", by: "format" };
  if (attributes.dtype === "bool") return { kind: "fraction", by: "format" };
  const isSum = AREA_SUM.test(textOf(attributes, "cell_methods") ?? "") && !PER_AREA.test(unit ?? "");
  const isTotal = /^cell_area$|number_of_observations$/.test(textOf(attributes, "standard_name") ?? "");
  return isSum || isTotal ? { kind: "amount", by: "format" } : undefined;
}

/** Where the sky's names and units mislead: prob is the chance of rain, uv_cov an eddy flux, and pH no photons. */
function earthMeaning(layout: ColumnLayout): Meaning | undefined {
  const { name, unit } = layout;
  const { kind } = foundMeaning(layout, []);
  if (kind !== "amount" && kind !== "variance") return undefined;
  const isCount = isAmountUnit(unit) ? unit !== "pH" : !/^prob/i.test(name) && (unit ?? "1") === "1";
  if (kind === "amount" && isCount) return undefined;
  return { kind: "intensity", by: "format", hint: unit ? undefined : kind };
}

/** `isSky` is for data that is not the Earth's, whose names mean what they do in FITS. */
export function layoutOfVariable(variable: Variable, encoding: Encoding, isSky = false): ColumnLayout {
  const { attributes } = variable;
  const standard = textOf(attributes, "standard_name");
  const description = textOf(attributes, "long_name") ?? standard?.replaceAll("_", " ");
  const cards: Card[] = description ? [{ key: "TCOMM", value: description }] : [];
  if (standard || !isSky) cards.push({ key: "TUTYP", value: CF_PREFIX + (standard ?? "") });
  const layout = { name: nameOf(variable), unit: textOf(attributes, "units"), encoding, cards };
  return {
    ...layout,
    meaning: statedMeaning(variable, layout) ?? (isSky ? undefined : earthMeaning(layout)),
  };
}
