// Spectra from columns of text: which is which, and whether they are C(l) or l(l + 1)·C(l)/2π.
import { DataError } from "../core/errors.ts";
import { type Notice, notice, type Terms } from "../core/notice.ts";
import { allOf, shown } from "../core/text.ts";
import { SPECTRUM_NAMES, type Spectra } from "./spectra.ts";
import type { TextColumns } from "./text-columns.ts";

/** "cl" is C(l), and "dl" is l(l + 1)·C(l)/2π. */
export type SpectrumForm = "cl" | "dl";

type Warn = (warning: Notice) => void;

/** Such as TT, Cl, D_ell and Dl_TE. */
const NAME = /^(?:([CD])_?\(?(?:ell|l)?\)?_?)?([TEB]{2})?$/i;

function spectrumNamed(name: string): keyof Spectra | undefined {
  const [whole, , pair = "TT"] = NAME.exec(name) ?? [];
  const letters = pair.toUpperCase();
  return whole ? SPECTRUM_NAMES.find((each) => [letters, letters[1] + letters[0]].includes(each)) : undefined;
}

function spectrumNames({ names, columns }: TextColumns, warn: Warn): (keyof Spectra | undefined)[] {
  if (!names) {
    if (![1, 4, 6].includes(columns.length))
      throw new DataError(
        `${columns.length} spectra need a first line that names the columns, such as: ell TT EE TE`,
      );
    if (columns.length > 1)
      warn(
        notice(
          "convention-assumed",
          `the columns have no names, and are taken for ${allOf(SPECTRUM_NAMES.slice(0, columns.length))}`,
        ),
      );
    return SPECTRUM_NAMES.slice(0, columns.length);
  }
  const found = names.map(spectrumNamed);
  if (names.length === 1 && !found[0]) return ["TT"];
  const twice = found.find((name, i) => name && found.indexOf(name) < i);
  if (twice) throw new DataError(`two columns hold ${twice}`);
  if (!found.includes("TT"))
    throw new DataError(`no column is named TT, among ${allOf(names.map(shown), 8)}`);
  const others = names.filter((_, i) => !found[i]);
  if (others.length > 0) warn(notice("left-out", `left out: ${allOf(others.map(shown), 8)}`));
  return found;
}

function mend(terms: Terms): string {
  return `give ${terms.option("form", "dl")} for l(l+1)C(l)/2pi, as CAMB writes, or ${terms.option("form", "cl")} for C(l)`;
}

function formOf({ names = [], first, comments }: TextColumns, warn: Warn): SpectrumForm {
  const letters = new Set(names.flatMap((name) => NAME.exec(name)?.[1]?.toLowerCase() ?? []));
  if (letters.size === 1) return letters.has("d") ? "dl" : "cl";
  // CLASS says so.
  if (comments.includes("[l(l+1)/2pi] C_l")) return "dl";
  if (first > 0 || letters.size > 1)
    throw new DataError(
      (terms) => `the file starts at l = ${first}, and does not say what it holds; ${mend(terms)}`,
    );
  const isOurs = names[0] === "TT" && !comments;
  if (!isOurs) warn(notice("convention-assumed", (terms) => `the values are taken for C(l); ${mend(terms)}`));
  return "cl";
}

/** l(l + 1)·C(l)/2π says nothing of l = 0. */
export function inFormCl(spectra: Spectra, form: SpectrumForm): Spectra {
  if (form === "cl") return spectra;
  const entries = Object.entries(spectra).map(([name, values]) => [
    name,
    values.map((value, l) => l && (2 * Math.PI * value) / (l * (l + 1))),
  ]);
  return Object.fromEntries(entries);
}

export function spectraOfText(table: TextColumns, form: SpectrumForm | undefined, warn: Warn): Spectra {
  const warnings: Notice[] = [];
  const keep: Warn = (warning) => void warnings.push(warning);
  const entries = spectrumNames(table, keep).flatMap((name, i) => (name ? [[name, table.columns[i]]] : []));
  const spectra = inFormCl(Object.fromEntries(entries), form ?? formOf(table, keep));
  for (const warning of warnings) warn(warning);
  return spectra;
}
